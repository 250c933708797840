from workbench.parts.conditions import Conditions
from workbench.parts.library import filled
from workbench.parts.part import Part
from workbench.parts.proposals import Basis, Proposal, proposals, tally, with_kind

NAME = "Resistor 10k"


def test_each_source_gives_way_to_the_one_before_it():
    def basis(part, rates=(), kinds=()):
        return proposals([part], rates, kinds).rows[0].basis

    rates, kinds = [Part(NAME, rate=1e-8)], [Part(NAME, kind="fuse")]
    assert basis(Part(NAME, rate=0.0), rates, kinds) is Basis.TYPED
    assert basis(Part(NAME, kind="led"), rates, kinds) is Basis.LIBRARY
    assert basis(Part("R", part_number=NAME), rates) is Basis.LIBRARY
    assert basis(Part(NAME, kind="led"), (), kinds) is Basis.CHOSEN
    assert basis(Part(NAME, kind="led", certainty="sure"), (), kinds) is Basis.REMEMBERED
    assert basis(Part(NAME, package="0603"), (), kinds) is Basis.RECOGNISED
    assert basis(Part(NAME), [Part("Resistor", rate=1e-8)]) is Basis.RECOGNISED
    assert (
        "several rates"
        in proposals([Part(NAME)], [*rates, Part(NAME, rate=1e-7)], ()).rows[0].reason
    )
    assert basis(Part("Whatsit")) is Basis.UNKNOWN


def test_the_missing_and_the_doubtful_come_before_the_influential():
    parts = [
        Part("a", 9, kind="not_counted", certainty="sure"),
        Part("b", 1, kind="led", certainty="sure"),
        Part("c", 1000, kind="crystal", certainty="sure"),
        Part("d", 5, kind="fuse", certainty="sure"),
        Part("e", 1, kind="fuse", certainty="guess"),
        Part("f", 1, kind="gan", certainty="sure"),
    ]
    rows = [Proposal(at, part, Basis.RECOGNISED) for at, part in enumerate(parts)]
    found = tally(rows, Conditions(works_in="GF"))
    assert "".join(x.proposal.part.name for group in found.groups for x in group.lines) == "fedcba"
    assert (found.lacking, round(found.guessed * 1e6, 9)) == (1, 0.02)


def test_another_kind_keeps_only_the_package():
    part = Part(kind="gaas_fet_power", certainty="guess", stresses="pins = 8; assume = nearest")
    assert with_kind(part, "linear_100") == Part(kind="linear_100", stresses="pins = 8")


def test_a_new_rate_does_not_keep_the_old_ones_temperature():
    part = Part("PA", rate=1e-6, reference_temperature=200, activation_energy=1.8)
    assert filled(part, Part(rate=1e-8), overwrite=True) == Part("PA", rate=1e-8)
