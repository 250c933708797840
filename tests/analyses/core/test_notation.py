import pytest

from workbench.analyses.core.notation import as_html, as_text, words


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"T_0 = \frac{1}{λ}", "T_0 = 1/λ"),
        (r"\frac{m + 1}{256}", "(m + 1)/256"),
        (r"∑_{k=0}^{m} {p^{N−k}}", "∑_(k=0)^m p^(N−k)"),
        (r"\frac{1}{\frac{1}{8}}", "1/(1/8)"),
        (r"\sqrt{μ·t}", "√(μ·t)"),
    ],
)
def test_plain_text_keeps_the_grouping(source, text):
    assert as_text(source) == text


def test_a_users_words_are_never_markup():
    assert as_html("P_" + words("<b>{x")) == "P<sub>&lt;b&gt; x</sub>"
