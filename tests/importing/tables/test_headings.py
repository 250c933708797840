import pytest

from workbench.importing.parts.headings import PARTS_VOCABULARY
from workbench.importing.tables.units import rate_unit, time_unit
from workbench.parts.part import NUMBERS

HEADINGS = {
    "name": ["Part", "НАИМЕНОВАНИЕ ЭРИ", "Наймену-\nвання", "Назва елемента", "part_name"],
    "quantity": ["Кол-во, шт.", "К-сть", "Кiлькiсть", "Qty", "Кол.", "n", "Кількість у модулі"],
    "rate": ["λэ·10⁶, 1/ч", "Експлуатаційна інтенсивність відмов", "FIT", "FailureRate"],
    "total_rate": ["n·λ, 10⁻⁶/h", "λ·n", "Total failure rate"],
    "base_rate": ["Базова інтенсивність відмов", "λб·10⁶", "λ0, 1/ч"],
    "mtbf": ["MTBF, h", "Середній наробіток на відмову, год"],
    "designators": ["Поз. позначення", "Поз. обозна-\nчение", "Reference(s)", "Parts", "RefDes"],
    "sudden_share": ["Внезапные отказы, %", "Частка раптових відмов"],
    "gradual_share": ["Постепенные отказы, %", "Wear-out share"],
    "min_time": ["Минимальная наработка, ч", "Мін. напрацювання", "Тн.м, тыс. ч", "t_min"],
    "gamma_life": ["Гамма-процентный ресурс", "95 % life, h", "Tγ, год", "Ресурс (γ = 90 %)"],
    "cv": ["Коэффициент вариации", "ν", "CV"],
    "gamma": ["γ, %", "γ ресурсу, %", "Гамма"],
    "weibull_shape": ["Параметр формы Вейбулла", "Форма Вейбулла"],
    "weibull_mean": ["Середнє Вейбулла, тис. год", "Среднее Вейбулла"],
    "dn_mean": ["Середнє DN, тис. год", "Среднее DN"],
    "module": ["Inner module", "Вкладений модуль"],
    "reserve": ["У резерві, шт."],
    "standby": ["Standby", "Вид резерву"],
}


@pytest.mark.parametrize(
    ("key", "heading"),
    [(key, heading) for key, headings in HEADINGS.items() for heading in headings]
    + [(key, number.heading) for key, number in NUMBERS.items()],
)
def test_a_heading_names_its_field(key, heading):
    assert PARTS_VOCABULARY.columns({0: heading}) == {key: [0]}


@pytest.mark.parametrize(
    "heading",
    [
        "Calibrated Weibull shape",
        "Calibrated DN mean, thousand h",
        "Influence E×W, %",
        "Інтенсивність раптових відмов",
        "Гамма-процентный срок сохраняемости",
        "Mean life, h",
        "Кількість відмов",
        "Rated voltage",
    ],
)
def test_a_look_alike_heading_names_nothing(heading):
    assert PARTS_VOCABULARY.columns({0: heading}) == {}


@pytest.mark.parametrize(
    ("heading", "per_hour"),
    [
        *((text, 1) for text in ("λ, 1/год", "Failure rate (per hour)", "λ, ч⁻¹")),
        *(
            (text, 1e-6)
            for text in (
                "λ, 10⁻⁶ 1/год",
                "λ·10⁶, 1/ч",
                "λ*10^6",
                "λ, 10-6 1/год",
                "λ, ×10⁻⁶ год⁻¹",
                "rate, 1E-6/h",
                "rate per 1,000,000 hours",
                "rate, failures per million hours",
                "λ, 1/млн год",
                "Rate (FPMH)",
                "λ at 25 °C, 1/10⁶ h",
            )
        ),
        ("λ·10⁷, 1/ч", 1e-7),
        ("Rate, FIT", 1e-9),
        ("Rate, FIT (10⁻⁹/h)", 1e-9),
        ("Rate, %/1000 h", 1e-5),
        ("Rate, 1/year", 1 / 8760),
        *(
            (text, None)
            for text in (
                "Failure rate",
                "λ, 10?? 1/год",
                "λ, 10⁻⁶/cycle",
                "λ, 10⁻⁶/min",
                "λ, 10⁻⁶ 1/с",
                "Rate, 1/Mh",
                "Rate, ppm/h",
                "Интенсивность отказов, 1/год",
            )
        ),
    ],
)
def test_rate_unit(heading, per_hour):
    unit = rate_unit(heading)
    assert (unit and float(unit)) == (per_hour and pytest.approx(per_hour, rel=1e-14, abs=0))


@pytest.mark.parametrize(
    ("heading", "hours"),
    [
        ("Ресурс, год", 1),
        ("Life (hrs)", 1),
        ("Ресурс, тис.год.", 1000),
        ("Ресурс, тыс. ч", 1000),
        ("Life, kh", 1000),
        ("Life, 10³ h", 1000),
        ("Life, ×1000 h", 1000),
        ("Ресурс, лет", 8760),
        ("Ресурс, років", 8760),
        ("Наработка, год", None),
        ("Ресурс, тис.", None),
        ("Ресурс, тис. циклів", None),
        ("Life", None),
        ("Мінімальний час, тис.", None),
        ("Час напрацювання", None),
        ("Час напрацювання, год", 1),
        ("Наработка, тыс. час", 1000),
    ],
)
def test_time_unit(heading, hours):
    assert time_unit(heading) == hours
