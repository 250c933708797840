"""Life data as other tools lay it out. In a table's text, | ends a row."""

import pytest

from workbench.analyses.fitting.samples import sample_of_rows
from workbench.common.errors import InputError
from workbench.common.notices import Severity
from workbench.field_data.fitting import fit
from workbench.importing.field_data.life_data import read_lives
from workbench.importing.tables.questions import QuestionError


@pytest.fixture
def read(tmp_path):
    def read(text, answer=""):
        """With an answer, the table must first ask for it."""
        path, answers = tmp_path / "lives.csv", {}
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        for key, value in (each.split("=") for each in answer.split()):
            with pytest.raises(QuestionError) as asked:
                read_lives(path, answers, any_unit=True)
            assert asked.value.key == key
            assert value in asked.value.options
            answers[key] = value
        found = read_lives(path, answers, any_unit=True)
        if errors := [each.text for each in found.notices if each.severity is Severity.ERROR]:
            raise InputError(errors[0])
        return found.rows

    return read


def spelt(row):
    """Such as 3x100-200 for an interval, 250+ for a suspension, and 900@800 for a late entry."""
    count = f"{row.count}x" if (row.count or 1) > 1 else ""
    since = "" if row.since in (None, row.time) else f"{row.since:g}-"
    entry = f"@{row.entry:g}" if row.entry else ""
    return f"{count}{since}{row.time:g}{'+' * (row.status == 'suspended')}{entry}"


GROUPED = "3x0-150 6x150-300 10x500+"
LAYOUTS = [
    ("Hours,Failed,Entry|900,1,800|700,0,", "", "900@800 700+"),
    ("Наробіток, год;Стан;Початковий наробіток, тис. год|900;відмова;0,8", "", "900@800"),
    ("entry,exit,event|800,900,1|0,700,0", "", "900@800 700+"),
    ("Entry,Hours|1,900|2,700|3,40", "", "900 700 40"),
    ("x,c,n,tl,tr|900,0,1,800,inf|700,1,2,-inf,inf", "", "900@800 2x700+"),
    ("start,stop,event|800,900,1|0,700,0", "start-means=entry", "900@800 700+"),
    ("Start,End,State|800,900,F|0,700,S", "start-means=entry", "900@800 700+"),
    ("Initial hours,Final hours|800,900", "start-means=interval", "800-900"),
    ("L,U,T|100,140,1|210,inf,2", "entry-column=C", "100-140@1 210+@2"),
    ("Hours,Status,Was|900,F,800|700,S,0", "entry-column=C", "900@800 700+"),
    ("Hours,Status,Was|900,F,800|700,S,0", "entry-column=none", "900 700+"),
    ("Hours,Status,w|900,F,4|700,S,2", "count-column=C", "4x900 2x700+"),
    ("Hours,Next|100,200|300,450", "to-column=B", "100-200 300-450"),
    ("Hours,d|900,1|700,0", "status-column=B state-codes=1-failed", "900 700+"),
    ("Hours,Comment|900,|700,still running", "status-column=B", "900 700+"),
    ("Unit,Hours,Status,Temperature|4,900,F,85|9,700,S,60", "", "900 700+"),
    ("Hours,Failure mode|310,Suspension|520,Censored|640,C", "", "310 520+ 640"),
    ("Hours,Failure type|310,Seal|520,Censored", "", "310 520+"),
    ("Hours,Failure mode|310,Seal|520,Bearing", "", "310 520"),
    ("Hours,Failure mode|310,Seal|520,", "status-column=B", "310 520+"),
    ("Hours,Cause|310,Seal|520,S", "status-column=B", "310 520+"),
    (
        "Hours,Censoring Indicator,Truncation Indicator|140,Failed,None|210,Right,None",
        "",
        "140 210+",
    ),
    ("Hours,Censored,Type|140,no,Pump|210,yes,Fan", "", "140 210+"),
    ("time,c,n|35,0,1|70,1,5|25,-1,1", "", "35 5x70+ 0-25"),
    ("xl,xr,c|35,35,0|70,90,2|25,25,-1", "", "35 70-90 0-25"),
    ("time,status|140,2|210,1", "state-codes=2-failed", "140 210+"),
    ("Hours,Censored|35,0|70,1|25,-1", "state-codes=0-failed", "35 70+ 0-25"),
    ("Hours,Left censored|35,0|25,1", "", "35 0-25"),
    ("From,To,Censoring|200,200,Left|300,,Left|900,900,Right", "", "0-200 0-300 900+"),
    ("Start,End,Frequency|*,150,3|150,300,6|500,*,10", "", GROUPED),
    ("left,right,qty|0,150,3|150,300,6|500,-1,10", "", GROUPED),
    ("time1,time2,n|NA,150,3|150,300,6|500,NA,10", "", GROUPED),
    ("Интервал, ч;Число отказов|0-150;3|150 – 300;6|свыше 500;10", "", GROUPED),
    ("Interval\tCount|(0,150]\t3|(150, 300]\t6|(500,Inf)\t10", "", GROUPED),
    ("Наробіток, тис. год;Кількість|до 0,15;3|від 0,15 до 0,3;6|0,5…∞;10", "", GROUPED),
    ("From,To,At risk,Failed|0,150,19,3|150,300,16,6", "", "3x0-150 6x150-300 10x300+"),
    ("Hours,Inspected,Failed|500,30,2|900,29,6", "", "2x0-500 28x500+ 6x0-900 23x900+"),
    (
        "Hours,Tested,Failed|500,30,2|900,25,6",
        "inspections=repeated",
        "2x0-500 3x500+ 6x500-900 19x900+",
    ),
    ("Hours,Tested,Failed|500,30,2|900,30,6", "inspections=repeated", "2x0-500 6x500-900 22x900+"),
    (
        "Hours,Tested,Failed|500,30,2|900,30,6",
        "inspections=cumulative",
        "2x0-500 4x500-900 24x900+",
    ),
    ("Hours,Count,Number failed|500,30,2", "inspections=once", "2x0-500 28x500+"),
    (
        "Hours,Wheels,Number cracked|500,30,2",
        "inspected-column=B inspections=once",
        "2x0-500 28x500+",
    ),
    ("Inspection time,Failed,Survived|500,2,28", "inspections=once", "2x0-500 28x500+"),
    ("Наробіток до відмови, год;Наробіток до цензурування, год|140;210|470;", "", "140 210+ 470"),
    ("Suspension times,Failure times|210,140|520,", "", "140 210+ 520+"),
    ("failures,right_censored|140,210|470,", "", "140 210+ 470"),
    ("Failures (h),Suspensions (h)|140,210|470,", "", "140 210+ 470"),
    ("Inspection hours,Failed|500,1|900,0", "inspections=once", "0-500 900+"),
    ("Hours,Mode|500,2|900,0|40,1", "status-column=B state-codes=modes", "500 900+ 40"),
    (
        "Hours,L,U|500,4,5|900,3,12",
        "from-column=none count-column=none",
        "500 900",
    ),
    ("Hundreds of hours,Status|3.5,F|11,S", "", "350 1100+"),
    ("Наробіток, сотні год;Стан|3,5;F|11;S", "", "350 1100+"),
    ("Наработка, десятки часов;Стан|35;F|110;S", "", "350 1100+"),
    ("Hours (x100),Status|3.5,F|11,S", "", "350 1100+"),
    ("Time (100 h),Status|3.5,F|11,S", "", "350 1100+"),
    ("Life (100s of hours),Status|3.5,F|11,S", "", "350 1100+"),
    ("Hours at 100 V,Status|3.5,F|11,S", "", "3.5 11+"),
    ("Times in thousands of hours|Hours,Status|3.5,F", "time-unit=thousand-hours", "3500"),
    ("Time to failure,Censored at 1000 h|140,0|1000,1", "", "140 1000+"),
    ("Censoring time,Failed|140,1|470,0", "", "140 470+"),
]


@pytest.mark.parametrize(("text", "answer", "lives"), LAYOUTS)
def test_layouts(read, text, answer, lives):
    assert " ".join(map(spelt, read(text, answer))) == lives


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Hours,Entry age|900,950", "B2.*cannot exceed"),
        ("Hours,Entry age|900,900", "B2.*after the entry"),
        ("Hours,Inspected,Failed|500,3,4", "C2.*do not agree"),
        ("Hours,Right truncation|500,900", "B1.*right truncation"),
        ("Hours,Status,Truncation Indicator|500,F,Left", "C1.*entry age"),
        ("Hours|300-200", "A2.*begin after"),
        ("Hours|-1", "A2"),
        ("Hours,Mode|1,Seal|2,Censored|3,", "B4.*not clear"),
    ],
)
def test_what_cannot_be_read_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "answer", "shape", "scale"),
    [
        (
            "Hours,Failed,Entry|900,1,800|1200,1,1000|1500,0,1400|700,1,0|1300,0,1100|1650,1,1500"
            "|1000,0,0|1800,0,1600",
            "",
            2.30191,
            1067.3909,
        ),
        (
            "L,U,T|100,140,1|150,190,1|210,inf,2|60,110,2|180,240,2",
            "entry-column=C",
            3.136598,
            186.4184,
        ),
        ("Hours,Inspected,Failed|500,30,2|1000,25,6|1500,20,9|2000,18,13", "", 2.132525, 1830.7772),
        ("time,c,n|35,0,1|50,0,2|70,1,5|25,-1,1", "", 1.539938, 97.2385),
        (
            "Start,End,Frequency|*,150,3|150,300,6|340,340,1|400,500,4|500,*,10",
            "",
            1.498085,
            548.0033,
        ),
    ],
)
def test_the_fits_are_those_computed_independently(read, text, answer, shape, scale):
    found = fit(sample_of_rows(read(text, answer)), "weibull").parameters
    assert (found["shape"], found["scale"]) == pytest.approx((shape, scale), rel=1e-4)
