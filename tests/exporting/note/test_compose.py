import math
import re
import shutil
import subprocess
from dataclasses import fields, replace
from itertools import pairwise

import pytest
from varied_studies import varied_study

from workbench import __version__
from workbench.analyses import study_jobs
from workbench.analyses.core import notation
from workbench.analyses.core.job import Job
from workbench.analyses.core.section import (
    Column,
    Requirement,
    Section,
    SectionOrigin,
    Table,
    Value,
)
from workbench.analyses.verdict import Check
from workbench.common.i18n import language
from workbench.common.places import with_value
from workbench.exporting.note.blocks import (
    Equation,
    Heading,
    Math,
    Note,
    NumberedCaption,
    Paragraph,
    Picture,
    TableBlock,
)
from workbench.exporting.note.content import compose as composing
from workbench.exporting.note.content.compose import compose, fingerprint
from workbench.exporting.note.docx.document import docx_of
from workbench.exporting.note.pdf.document import pdf_of
from workbench.exporting.pictures import images
from workbench.exporting.verdict_table import calculated
from workbench.parts.part import Part
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.note import Contents, NoteSettings, OwnTexts
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import Sensitivity
from workbench.study.schema.uncertainties import ErrorFactor, Uncertainties
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example

NOTHING = Contents(**{field.name: False for field in fields(Contents)})
SEEDS = [(1, "en"), (7, "uk"), (20, "en"), (21, "uk")]
AVAILABILITY = ("arrays", "a", "requirements", "availability")
MEETS = "The design meets every"
STUB = re.compile(r"(?i)\b(see (table|figure)|див\. (табл|рис))|^(Result|Результат)[:,]")


@pytest.fixture(autouse=True)
def no_drawing(monkeypatch):
    monkeypatch.setattr(images, "_image", lambda *_arguments: b"png")


def pair(mean_life=1000.0, unit=None, **changes):
    """Two units of mean 1000 h, one of which may fail: a mean life of 1500 h."""
    unit = unit or Unit("u", "Module", law=TypedLaw(mean=1000.0))
    levels = (ArrayLevel("Channel", 2, 1, "u"),)
    array = Array("a", "Pair", levels, requirements=Requirements(mean_life=mean_life))
    return Study(units=(unit,), arrays=(array,), **changes)


def blocks(study, kind):
    return [block for block in compose(study, {})[0].blocks if isinstance(block, kind)]


def prose(note):
    return "\n".join(
        "".join(piece for piece in block.pieces if isinstance(piece, str))
        for block in note.blocks
        if isinstance(block, Paragraph)
    ).replace("\xa0", " ")


def text_of(study):
    return prose(compose(study, {})[0])


def bare(study):
    return replace(study, note=NoteSettings(contents=NOTHING))


def compliance(study):
    rows = blocks(study, TableBlock)[0].rows
    return [[cell.replace("\xa0", " ") for cell in row[-3:]] for row in rows]


def written(block):
    pieces = (each if isinstance(each, str) else each.source for each in block.pieces)
    return "".join(pieces).replace("\xa0", " ")


def faults(note):
    """Tables and figures that no sentence of substance points to, and stubs."""
    found = []
    for before, block in pairwise(note.blocks):
        if isinstance(block, TableBlock | Picture):
            caption = block.caption
            reference = f" ({caption.word.lower()} {caption.prefix}{caption.count})."
            said, is_cited, _rest = (
                written(before).rpartition(reference)
                if isinstance(before, Paragraph)
                else ("", "", "")
            )
            lead = re.split(r"(?<=[^\W\d]{3}\.) (?![a-z\u0430-\u045f])", said)[-1]
            if not is_cited or len(lead.replace(caption.title, "").split()) < 5:
                found.append(str(caption))
        elif isinstance(block, Paragraph) and STUB.search(written(block)):
            found.append(written(block))
        elif isinstance(block, Equation) and re.match(r"(P|x|p|Pr)\(\d", block.source):
            found.append(block.source)
    return found


@pytest.fixture(scope="module")
def full():
    """With its figures drawn, as they take room on the page."""
    return example_note(Contents())


def example_note(contents):
    study = replace(example("array-6400"), note=NoteSettings(number=5, contents=contents))
    return compose(study, {})[0]


def page_count(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def until_the_verdict(note):
    last = next(at for at, each in enumerate(note.blocks) if getattr(each, "is_bold", False))
    assert "does not meet" in written(note.blocks[last])
    return replace(note, blocks=note.blocks[: last + 1])


def test_the_example_is_short_with_its_verdict_on_the_first_page(full):
    assert 5 < page_count(pdf_of(full)) <= 14
    assert page_count(pdf_of(until_the_verdict(full))) == 1


def test_the_example_is_as_short_in_a_word_processor(full, tmp_path):
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    files = {tmp_path / "whole.docx": full, tmp_path / "opening.docx": until_the_verdict(full)}
    for path, note in files.items():
        path.write_bytes(docx_of(note, None))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, "--headless", profile, "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=120)
    whole, opening = (page_count(path.with_suffix(".pdf").read_bytes()) for path in files)
    assert 5 < whole <= 14
    assert opening == 1


def test_the_verdict_follows_the_closed_form():
    table = blocks(pair(1000.0), TableBlock)[0]
    assert [cell.replace("\xa0", " ") for cell in table.rows[0][1:]] == [
        "≥ 1000 h",
        "1500 h",
        "met, margin 50 %",
    ]
    assert MEETS in text_of(pair(1499.0))
    assert "does not meet" in text_of(pair(1501.0))
    assert MEETS not in text_of(pair(1501.0))


def test_the_curve_is_tabled_at_round_times():
    table = next(each for each in blocks(pair(), TableBlock) if "PFO against" in each.caption.title)
    cells = [pair for row in table.rows for pair in zip(row[::2], row[1::2], strict=True)]
    points = {int(time): float(shown) for time, shown in cells if time.isdigit()}
    assert sorted(points) == [*range(0, 7000, 500), 6925]  # P = 0.002 at 6907
    for time, shown in points.items():
        assert shown == pytest.approx(1 - (1 - math.exp(-time / 1000)) ** 2, rel=5e-4)
    area = re.search(r"trapezoid rule .* gives (\d+) h", text_of(pair()))
    assert int(area[1]) == pytest.approx(1500, rel=0.005)


def test_no_line_starts_with_a_per_cent_sign_or_a_reference(full):
    paragraphs = (block for block in full.blocks if isinstance(block, Paragraph))
    text = "\n".join(piece for each in paragraphs for piece in each.pieces if type(piece) is str)
    assert "(table\xa05.1)." in text
    assert not re.search(r"\d %|(table|figure|formula|equation) \(?5\.", text)


def test_the_conclusion_states_the_chance_under_uncertain_rates():
    doubt = Uncertainties((ErrorFactor(("units", "u"), 3.0),), draws=100)
    conclusion = text_of(pair(1500.0, uncertainties=doubt)).partition(MEETS)[2]
    assert re.search(r"Pair. Chance to meet all requirements – \(50.*\) %", conclusion)
    unchecked = with_value(pair(uncertainties=doubt), AVAILABILITY, 0.99)
    # Over a short life the formulas serve, and no draw needs a simulation.
    text = text_of(with_value(unchecked, ("arrays", "a", "plan", "life"), 5.0))
    assert "Pair. Chance to meet all requirements – not confirmed." in text
    assert "the draws that meet" in text


def test_the_tornados_table_keeps_its_top_rows():
    study = replace(example("array-256"), note=NoteSettings(contents=NOTHING))
    study = replace(study, sensitivity=Sensitivity(is_exported=True))
    table = next(each for each in blocks(study, TableBlock) if "What moves" in each.caption.title)
    assert [row[0] for row in table.rows] == [str(rank) for rank in range(1, 15)]


def test_shortfalls_and_assumptions_are_stated_with_no_chapter_chosen():
    text = text_of(pair(2000.0, note=NoteSettings(contents=NOTHING)))
    assert "required ≥ 2000 h, calculated 1500 h" in text
    assert "no source for the reliability of these units: “Module”" in text


@pytest.mark.parametrize(
    "unit",
    [
        Unit("u", "Module", law=TypedLaw()),
        Unit("u", "Module"),
        Unit("u", "Module", (Part("R1", 2),)),
        Unit("other", "Module", law=TypedLaw(mean=1000.0)),
    ],
)
def test_a_blocked_result_is_never_met(unit):
    text = text_of(pair(unit=unit))
    assert compliance(pair(unit=unit)) == [["≥ 1000 h", "—", "not checked"]]
    assert "required ≥ 1000 h, not calculated" in text_of(bare(pair(unit=unit)))
    assert "compliance is not confirmed" in text
    assert MEETS not in text


def test_a_requirement_without_its_inputs_is_not_met_by_silence():
    study = pair()
    study = with_value(study, AVAILABILITY, 0.99)
    text = text_of(study)
    assert "Availability: required ≥ 0.99, not calculated" in text
    assert MEETS not in text


def test_a_station_is_checked_at_its_own_time():
    station = Station("s", "Radar", (Member("u", 2),), Requirements(survival=0.9, time=100.0))
    text = text_of(bare(pair(stations=(station,))))
    assert f"100 h, with no service: required ≥ 0.9, calculated {math.exp(-0.2):.4f}." in text
    assert "not calculated" not in text


def test_rounding_does_not_hide_a_miss():
    value = Value("k", "K", 0.499996, requirement=Requirement(0.5))
    assert calculated(Check((), "Pair", value)) == "0.499996"


def test_an_empty_study_confirms_nothing():
    assert "The study is empty" in text_of(Study())


def test_the_fingerprint_follows_the_inputs_and_not_the_notes_settings():
    study = pair()
    assert fingerprint(study) == fingerprint(replace(study, note=NoteSettings(number=7)))
    assert fingerprint(study) != fingerprint(pair(1001.0))
    stamp = compose(study, {})[0].stamp
    assert __version__ in stamp
    assert fingerprint(study)[:16] in stamp


def test_a_sweep_lands_in_further_results_and_is_cut(monkeypatch):
    columns = [Column(str(at), f"Column {at}") for at in range(12)]
    table = Table("t", "Sweep", columns, [[row] * 12 for row in range(100)], marked=[37])
    variant = Value("mean_life", "Variant", 1.0, requirement=Requirement(2.0))
    section = Section(values=[variant], tables=[table])
    job = Job(
        "sweep:a", "A sweep", ("sweeps", "a"), lambda: section, (), origin=SectionOrigin("sweep")
    )
    monkeypatch.setattr(composing, "jobs", lambda study: [*study_jobs.jobs(study), job])
    headings = [heading.text for heading in blocks(pair(), Heading)]
    assert headings[headings.index("A sweep") - 1] == "Further results"
    parts = [grid for grid in blocks(pair(), TableBlock) if grid.caption.title.startswith("Sweep")]
    assert {name for part in parts for name in part.headings} == {c.label for c in columns}
    assert [part.rows[part.bold_rows[0]][0] for part in parts] == ["37"]
    assert "Rows shown: 11 of 100" in text_of(pair())
    assert MEETS in text_of(pair())


def test_a_long_parts_list_is_whole_with_its_sources():
    parts = tuple(Part(f"R{at}", 1, 1e-8, source=f"Sheet {at}") for at in range(60))
    grids = blocks(pair(unit=Unit("u", "Module", parts)), TableBlock)
    cells = {cell for grid in grids for row in grid.rows for cell in row}
    assert cells >= {part.name for part in parts} | {part.source for part in parts}


def test_ready_sections_are_used_and_unchosen_jobs_are_not_run():
    ready = {"unit:u": Section("unit:u", "Module")}
    _note, used = compose(pair(note=NoteSettings(contents=NOTHING)), ready)
    assert [section.key for section in used] == ["unit:u", "array:a"]
    assert used[0] is ready["unit:u"]


def test_everything_is_numbered_in_order(full):
    for kind in (TableBlock, Picture):
        counts = [block.caption.count for block in full.blocks if isinstance(block, kind)]
        assert counts == list(range(1, len(counts) + 1))
    formulas = [b.number for b in full.blocks if isinstance(b, Equation) and b.number]
    assert formulas == [f"5.{at + 1}" for at in range(len(formulas))]


def test_the_example_has_no_stub_and_no_window_talk(full):
    assert faults(full) == []
    assert not re.search(r"Apply|Press |Enter |Type |m_G|keeps its parts list", prose(full))
    assert "rates). 90 % life, with no service: required ≥ 8000 h, calculated 7930 h" in prose(full)
    pieces = [piece for b in full.blocks for piece in getattr(b, "pieces", [b])]
    assert all(notation.parse(p.source) for p in pieces if isinstance(p, Math | Equation))


@pytest.mark.parametrize(("name", "code"), [("array-256", "uk"), ("facility", "en"), *SEEDS])
def test_no_note_has_a_stub_even_with_its_appendices(name, code):
    everything = {field.name: field.name != "verification" for field in fields(Contents)}
    with language(code):
        study = example(name) if isinstance(name, str) else varied_study(name)
        note, _used = compose(
            replace(study, note=NoteSettings(contents=Contents(**everything))), {}
        )
    assert faults(note) == []


def test_the_check_sees_a_stub_and_a_table_that_nothing_points_to():
    table = TableBlock(NumberedCaption("Table", "1.", 1, "Times of repair"), ["a"], [["b"]], [True])
    for lead, count in (
        ("Units are replaced in 1 h (table 1.1).", 0),
        ("Units are replaced in 1 h.", 1),
        ("Times of repair (table 1.1).", 1),
        ("Times of repair: see table 1.1.", 2),
        ("Result: 1 h.", 2),
    ):
        note = Note("", "en", "", [Heading(1, "1", "Title"), Paragraph([lead]), table])
        assert len(faults(note)) == count


def test_the_plan_does_not_call_a_service_parallel_when_it_goes_by_the_piece(full):
    cells = {c for b in full.blocks if isinstance(b, TableBlock) for row in b.rows for c in row}
    assert "In a repair after a failure, units are replaced" in cells
    assert "Failed units are replaced" not in cells
    assert "replaces n units takes 0.05·(1 + n) h" in prose(full)


def test_a_symbol_has_one_meaning(full):
    legends = [b for b in full.blocks if isinstance(b, Paragraph) and b.kind == "legend"]
    symbols = [piece.source for each in legends for piece in each.pieces if isinstance(piece, Math)]
    assert len(symbols) == len(set(symbols)) > 15


def test_the_other_models_wait_for_their_appendix():
    parts = (Part("R1", 2, 1e-6),)

    def headings(contents):
        study = pair(unit=Unit("u", "Module", parts), note=NoteSettings(contents=contents))
        return {
            each.replace("\xa0", " ")
            for table in blocks(study, TableBlock)
            for each in table.headings
        }

    assert not any("E×DN" in each for each in headings(Contents()))
    assert {"E×DN", "Influence under E×DN, %"} <= headings(Contents(models=True))


def test_a_miss_is_stated_with_its_result_and_gets_a_recommendation():
    text = text_of(pair(3000.0))
    assert "is 1500 h (figure 1.2). This is below the required 3000 h, so the requirement" in text
    assert re.search(r"is recommended:\n(.*\n)*.*“Module”: 200\d h instead of 1000 h", text)
    assert "This is 50 % more than the required 1000 h." in text_of(pair())
    assert "is recommended" not in text_of(pair())


@pytest.mark.parametrize("subject", ["A {radar}, m_G.", "A long account. " * 99 + "End."])
def test_the_users_own_texts_are_printed_as_typed(subject):
    texts = OwnTexts(subject, "Outdoors.\n\nAll year.", "Corrosion.", "Model 1.", "Norm 1\nNorm 2")
    lines = text_of(pair(note=NoteSettings(texts=texts))).splitlines()
    assert {subject, "Outdoors.", "All year.", "Corrosion.", "Model 1.", "Norm 2"} <= {*lines}
    verdict = next(at for at, line in enumerate(lines) if MEETS in line)
    assert sum(map(len, lines[:verdict])) < 200


def linear(source):
    for _depth in range(3):
        source = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", source)
    return source


def test_a_checker_gets_each_result_from_the_printed_numbers():
    checked = 0
    for block in example_note(Contents(published=True)).blocks:
        sides = linear(block.source).split(" = ")[-3:] if isinstance(block, Equation) else []
        if len(sides) == 3 and re.fullmatch(r"(exp|[\d\s.·+−/()⁻⁰¹²³⁴⁵⁶⁷⁸⁹])+", sides[1]):
            line = re.sub("(⁻.)", r"**\1", sides[1])
            line = line.translate(str.maketrans("·−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "*--0123456789", "\xa0"))
            printed = float(re.sub(r"[^\d.]", "", sides[2].partition("±")[0]))
            printed /= 100 if "%" in sides[2] else 1
            assert eval(line, {"exp": math.exp}) == pytest.approx(printed, rel=5e-4)
            checked += 1
    assert checked >= 14


def test_the_ukrainian_note_has_decimal_commas():
    with language("uk"):
        note, _used = compose(pair(), {})
    assert note.language == "uk"
    assert any("0,3679" in b.source for b in note.blocks if isinstance(b, Equation))


def test_appendices_have_their_own_numbers():
    study = pair(note=NoteSettings(contents=Contents(nomograms=True)))
    assert Heading(1, "", "Appendix A. Nomograms", starts_page=True) in blocks(study, Heading)
    assert blocks(study, Picture)[-1].caption.prefix == "A."
