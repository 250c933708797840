import pytest

from workbench.parts.library import MatchKind, filled, matches
from workbench.parts.part import Part

NAMES = ("К10-1", "K10-17", "К10", "Конденсатор", "Р1-12", "ОС-1")
ENTRIES = [Part(name, rate=1e-8) for name in NAMES]


@pytest.mark.parametrize(
    ("name", "offers"),
    [
        ("к10 – 17", [("K10-17", MatchKind.EXACT)]),
        ("Конденсатор К10-17б-Н90-0,1 мкФ", [("K10-17", MatchKind.PARTIAL)]),
        ("Чип (К10-17)", [("K10-17", MatchKind.PARTIAL)]),
        ("Р1-125", []),
        ("ТР1-12", []),
        ("ОС-1,5", []),
        ("Р1-12 або К10-17", [("Р1-12", MatchKind.CONFLICT), ("K10-17", MatchKind.CONFLICT)]),
    ],
)
def test_matching(name, offers):
    assert [(one.entry.name, one.fit) for one in matches([Part(name)], ENTRIES)] == offers


def test_a_number_is_never_cut():
    assert matches([Part("К10-17")], ENTRIES[:1]) == []


def test_entered_figures_stay_unless_asked():
    entry = Part("A", base_rate=2e-8, gamma_life=9e4, gamma=0.9, source="Book")
    for part in (Part("A", rate=1e-8), Part("A").with_text("rate", "0,o1")):
        assert filled(part, entry) == part
        assert filled(part, entry, overwrite=True) == entry
    own_life = filled(Part("A", gamma_life=5e4), entry)
    assert own_life == Part("A", base_rate=2e-8, gamma_life=5e4, source="Book")
