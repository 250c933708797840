import re

import pytest
import study_keys
from translations import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_page_of_study_keys_is_up_to_date():
    assert study_keys.PAGE.read_text("utf-8") == study_keys.page(), "run packaging/study_keys.py"


def links(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    return {(page.parent / target).resolve() for target in targets}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_page_is_linked_to_and_its_links_lead_somewhere(page):
    assert [target for target in links(page) if not target.exists()] == []
    assert page == PAGES[0] or any(page in links(other) for other in PAGES if other != page)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_link_to_a_heading_finds_it(page):
    found = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text("utf-8"))
    assert [
        (file, heading)
        for file, heading in found
        if heading not in anchors(page.parent / file if file else page)
    ] == []
