import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.exporting.note.math.formula_boxes import formula_box, formula_lines
from workbench.exporting.note.math.omml import omml_of
from workbench.exporting.note.math.terms import operator_of, terms_of


def outline(source):
    """The equation's elements as nested calls, with plain text in quotes."""

    def told(element):
        tag = element.tag.split("}")[1]
        if tag == "r":
            text = element[-1].text.replace("\u200b", "")
            return f"'{text}'" if text and element.find("{*}rPr/{*}nor") is not None else text
        inner = "".join(told(child) for child in element if not child.tag.endswith("Pr"))
        return f"{tag}({inner})"

    xml = f"<w:p {nsdecls('w', 'm')}>{omml_of(terms_of(source))}</w:p>"
    return "".join(map(told, parse_xml(xml)[0]))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\frac{1}{\sqrt{λ}}", "f(num(1)den(rad(deg()e(λ))))"),
        (r"\hat{T}_γ", "sSub(e(acc(e(T)))sub(γ))"),
        ("0,95^{12}", "sSup(e('0,95')sup(12))"),
        ("(1 − p)^k", "sSup(e(d(e(1−p)))sup(k))"),
        ("exp(−λ·t)", "'exp'd(e(−λ⋅t))"),
        ("1,2·10⁻⁶^3", "sSup(e(d(e('1,2'⋅sSup(e(10)sup('−6')))))sup(3))"),
        ("∑_{k=0}^m {a·b} + c", "nary(sub(k=0)sup(m)e(a⋅b))+c"),
        ("∑ {a}/∑ {b}", "nary(sub()sup()e(a))'/'nary(sub()sup()e(b))"),
        ("∫_0^T {P(t) dt} = x", "nary(sub(0)sup(T)e(Pd(e(t))' 'dt))=x"),
        (r"\text{<b> & (год}", "'<b> & (год'"),
        ("(a]", "'('a']'"),
    ],
)
def test_a_formula_has_the_structure_that_it_means(source, expected):
    assert outline(source) == expected


def test_a_break_repeats_its_sign():
    first, second = formula_lines("a·b·c·d·e·f·g·h·i·j·k·l", 14, 110)
    assert operator_of(first[-1]) == operator_of(second[0]) == "×"


FORMS = (r"\frac{A}{B}", "(A + B)", "A·B", "A − B", r"\sqrt{A + B}", "(A + B)^n", "∑_i {A·B}")
formulas = st.recursive(
    st.just("0,123456"),
    lambda inner: st.builds(
        lambda form, a, b: form.replace("A", a).replace("B", b),
        st.sampled_from(FORMS),
        inner,
        inner,
    ),
    max_leaves=30,
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(formulas, min_size=1, max_size=4).map(" = ".join))
def test_broken_lines_fit_and_lose_no_number(source):
    lines = formula_lines(source, 14, 250)
    assert max(formula_box(line, 14).width for line in lines) <= 250
    assert "".join(map(omml_of, lines)).count("0,123456") == source.count("0,123456")


@pytest.mark.parametrize("width", range(150, 260, 10))
def test_a_function_keeps_its_bracket(width):
    for line in formula_lines("K = exp(123456 + 123456 + 123456 + 123456) = 1", 14, width):
        assert line[-1] != terms_of("exp")[0]
