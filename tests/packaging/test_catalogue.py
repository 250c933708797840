"""The Ukrainian catalogue is whole, sound, and the one that is shipped."""

import re

import pytest
import translations
from translations import forms

from workbench.common.i18n import _, language, ngettext, system_language


@pytest.fixture(scope="module")
def catalogue():
    return translations.updated()


def test_every_message_is_translated(catalogue):
    assert [message.id for message in translations.untranslated(catalogue)] == []


def test_the_compiled_catalogue_is_up_to_date(catalogue):
    with language("uk"):
        stale = [m.id for m in catalogue if m.id and not m.pluralizable and _(m.id) != m.string]
        plurals = [m for m in catalogue if m.pluralizable]
        stale += [
            m.id for m in plurals if [ngettext(*m.id, n) for n in (21, 3, 11)] != forms(m.string)
        ]
    assert stale == [], "run packaging/translations.py"


def marks(text):
    return set(re.findall(r"\{[^}]*\}|\[\*\]", text)), "&" in text


def test_a_translation_keeps_the_placeholders_and_the_accelerator(catalogue):
    broken = [
        message.id
        for message in catalogue
        for text in forms(message.string)
        if message.id and text and marks(text) != marks(forms(message.id)[-1])
    ]
    assert broken == []


DROPPED_TERMS = re.compile(
    r"stand-in|\bthe sources\b|sources'|\bthe thesis|by integral|mean (life )?by threshold"
    r"|textbook floor|замінник|першоджерел|\bз джерел\b|за інтегралом|експоненціальн",
    re.IGNORECASE,
)


def test_no_message_and_no_help_uses_a_term_that_a_newcomer_cannot_know(catalogue):
    texts = [text for each in catalogue for text in (*forms(each.id), *forms(each.string))]
    for page in (translations.ROOT / "resources" / "help").rglob("*.md"):
        texts += [" ".join(each.split()) for each in page.read_text("utf-8").split("\n\n")]
    assert [text for text in texts if DROPPED_TERMS.search(text)] == []


@pytest.mark.parametrize(
    ("variable", "code"), [("uk_UA.UTF-8", "uk"), ("de_DE", "en"), ("C", "en")]
)
def test_the_system_language_is_followed(monkeypatch, variable, code):
    monkeypatch.setenv("LANGUAGE", variable)
    assert system_language() == code
