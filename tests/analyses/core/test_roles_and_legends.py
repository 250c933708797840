"""Every statement has a role, and every formula explains its own symbols and no others."""

import pickle
import re
from functools import cache

import pytest
from varied_studies import varied_study

from workbench.analyses.core.analysis import InNote
from workbench.analyses.core.job import Pace
from workbench.analyses.core.narration import Worked
from workbench.analyses.core.notation import Command, Scripted, parse
from workbench.analyses.core.section import (
    Formula,
    Role,
    Section,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.study_jobs import jobs
from workbench.exporting.note.blocks import Math, Paragraph
from workbench.exporting.note.content.draft import Draft
from workbench.exporting.note.content.results import tell_plainly
from workbench.study.storage.examples import EXAMPLES, example

# The seeds are those that add laws, criteria and kinds of field data to the examples.
STUDIES = [*EXAMPLES, 0, 2, 4, 8, 10, 14, 16, 32, 41]
CONSTANTS = {"e", "π"}
# Functions and differentials, which a reader knows.
OPERATORS = re.compile(r"\\text\{(lg|ln|min)\}|\b(exp|ln|lg|min|max(_k)?)\b|(?<=\) )d(?=[tτ])")
INDICES = re.compile(r"[∑∏]_\{?(\w)|min\}?\((\w):")


def letters(row):
    """Each letter with its subscript and accent, as one symbol."""
    for node in row:
        if isinstance(node, Command):
            inner = [each for argument in node.arguments for each in letters(argument)]
            yield from [(node.name, *inner)] if node.name in ("hat", "bar") else inner
        elif isinstance(node, Scripted):
            if base := list(letters([node.base])):
                yield (*base, node.below) if node.below else base[0]
            else:  # the limits of a sum or an integral
                yield from letters(node.below)
            yield from letters(node.above)
        elif node.isalpha():
            yield node


def symbols_of(source):
    source = re.sub(r"(\\text\{Pr\}|Pr)", "ℙ", OPERATORS.sub(" ", source)).replace("ΔN", "𝐃")
    return list(letters(parse(source)))


def faults(formula):
    """The symbols that are left unexplained, and those that are explained but absent."""
    used = set(symbols_of(formula.symbols))
    defined = {symbols_of(each)[0] for key in formula.legend for each in key.split(", ")}
    indices = {"".join(pair) for pair in INDICES.findall(formula.symbols)}
    return used - defined - indices - CONSTANTS, defined - used


@cache
def sections(name):
    study = example(name) if name in EXAMPLES else varied_study(name)
    return [job.run() for job in jobs(study) if job.pace in (Pace.LIVE, Pace.ON_VIEW)]


@pytest.mark.parametrize("name", STUDIES)
def test_a_formula_explains_all_its_symbols_and_no_others(name):
    formulas = [v.formula for section in sections(name) for v in section.values if v.formula]
    assert formulas
    assert {each.symbols: faults(each) for each in formulas if any(faults(each))} == {}


def test_the_check_sees_a_missing_and_a_needless_symbol():
    formula = Formula("Λ = ∑_i {n_i·λ_i}", legend={"Λ": "", "n_i": "", "λ": ""})
    assert faults(formula) == ({("λ", ("i",))}, {"λ"})


@pytest.mark.parametrize("name", STUDIES)
def test_every_statement_has_a_role(name):
    assert all(each.role in Role for section in sections(name) for each in section.statements)


def test_the_loss_of_range_is_not_called_a_share_of_time():
    formulas = [v.formula for s in sections(4) for v in s.values if v.formula]
    meanings = {each.legend["δ_R"] for each in formulas if "(1 − δ_R)^4" in each.symbols}
    assert meanings == {"the allowed loss of range, as a share of the range"}


def test_the_headline_goes_by_role_and_not_by_position():
    how, ask, found = explanation("How."), invitation("Type."), finding("Found.")
    assert Section(statements=[how, ask, found]).headline is found
    assert Section(statements=[how, ask]).headline is ask
    assert Section(statements=[how, assumption("If.")]).headline is None


def test_a_statement_keeps_its_role_between_processes():
    copy = pickle.loads(pickle.dumps(invitation("Type it.", "It is not given.")))
    assert (copy, copy.role, copy.signed) == ("Type it.", Role.INVITATION, "It is not given.")


def test_the_note_says_the_fact_in_place_of_an_invitation():
    statements = [
        explanation("How."),
        invitation("Press Run."),
        invitation("Type it.", "It is not given."),
        assumption("Said elsewhere.", is_study_wide=True),
        finding("Found."),
    ]
    draft = Draft(1)
    draft.tell(tell_plainly(Section(statements=statements), InNote()))
    assert [each.pieces for each in draft.blocks] == [["Found."], ["How. It is not given."]]


def test_the_note_explains_a_symbol_again_when_its_meaning_changes():
    draft = Draft(1)
    for symbols, meaning in (("d", "loss"), ("2·d", "loss"), ("3·d", "duty"), ("4·d", "loss")):
        formula = Formula(f"{symbols} = 1", legend={"d": meaning})
        draft.tell([Worked(Value("key", "Label", 1.0, formula=formula))])
    legends = [b for b in draft.blocks if isinstance(b, Paragraph) and b.kind == "legend"]
    assert [each.pieces[1:] for each in legends] == [
        [Math("d"), f" – {meaning}."] for meaning in ("loss", "duty", "loss")
    ]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_warns_of_nothing_and_keeps_its_findings_short(name):
    for section in sections(name):
        assert [each.text for each in section.notices if each.severity != "note"] == []
        findings = section.statements_in(Role.FINDING)
        assert len(findings) <= 3 and len(" ".join(findings).split()) <= 80, section.key
