"""Any study reaches every output in both languages. APAA_STUDIES=200 tries that many more."""

import io
import json
import os
import re

import docx
import openpyxl
import pytest
from heading_cells import broken_headings
from PIL import Image
from varied_studies import varied_study

from workbench.analyses.study_jobs import analyse
from workbench.common.i18n import LANGUAGES, _, language
from workbench.common.places import with_value
from workbench.exporting import json_output, plain_text
from workbench.exporting.pictures import images
from workbench.exporting.report import write_report
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.editing.default_names import with_default_names_translated
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit
from workbench.study.storage import study_file

SEEDS = [0, 3, 7, 14, 25, 32, 84, *range(100, 100 + int(os.environ.get("APAA_STUDIES", 0)))]
# Python's own words, a placeholder that was not filled, and a sentence about a nameless thing.
RAW = re.compile(r"\b(nan|inf|None(?!:))\b|\{(?!spare)[a-z_]{3,}\}|“”|«»|^[.:] ", re.MULTILINE)


@pytest.fixture(autouse=True)
def blank_pictures(monkeypatch):
    """Each figure is still built. Painting it would take most of the time."""
    blank = io.BytesIO()
    Image.new("1", (400, 300)).save(blank, "png", dpi=(200, 200))
    monkeypatch.setattr(images, "_image", lambda build, *_form: build() and blank.getvalue())


def requirements_in(study):
    limits = [facility.required_mtbf for facility in study.facilities]
    for each in study.systems:
        given = each.requirements
        limits += [given.mean_life, given.gamma_life, given.survival]
        limits += [given.restoration_time, given.availability, given.utilisation]
        limits += [given.mtbf, given.survival_in_service, given.readiness]
    return [limit for limit in limits if limit is not None]


def check_conclusion(study, sections, note):
    """The note may say "meets" only if the JSON finds every typed requirement met."""
    if _("The design meets every reliability requirement that the study sets.") not in note:
        return
    judged = [
        value["requirement"]
        for section in sections
        if not section["key"].startswith(("scenarios", "sweep", "facility-search"))
        for value in section["values"]
        if value["requirement"] and value["model"] in (None, study.settings.model)
    ]
    assert all(each["is_met"] for each in judged)
    assert {each["limit"] for each in judged} == set(requirements_in(study))


def numbers_in_every_output(study, folder):
    study = with_default_names_translated(study)
    found = analyse(study)
    ready = {section.key: section for section in found}
    assert len(ready) == len(found)
    assert not RAW.findall(plain_text.render(found))
    sections = json.loads(json_output.render(found))["sections"]
    for name in ("book.xlsx", "note.docx", "note.pdf"):
        write_report(study, folder / name, ready=ready)

    book = openpyxl.load_workbook(folder / "book.xlsx", read_only=True)
    assert len({name.casefold() for name in book.sheetnames}) == len(book.sheetnames) > 1
    assert not [
        name for name in book.sheetnames if len(name) > 31 or re.search(r"[][:*?/\\]", name)
    ]
    book.close()

    paragraphs = docx.Document(folder / "note.docx").paragraphs
    note = "\n".join(each.text for each in paragraphs).replace("\xa0", " ")
    assert _("Assumed and missing inputs") in note
    assert not RAW.findall(note)
    check_conclusion(study, sections, note)
    assert not broken_headings(folder / "note.docx", folder / "note.pdf")
    return [
        (section["key"], value["key"], value["model"], value["value"])
        for section in sections
        for value in section["values"]
    ]


def check_both_languages(study, folder):
    numbers = []
    for code in LANGUAGES:
        with language(code):
            numbers.append(numbers_in_every_output(study, folder))
    assert numbers[0] == numbers[1]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_varied_study_reaches_every_output(seed, tmp_path):
    study = varied_study(seed)
    if seed in (0, 3, 25):  # their draws take a minute each; seed 7 keeps its own
        study = with_value(study, ("uncertainties", "factors"), ())
    assert study_file.loads(study_file.dumps(study)) == study
    check_both_languages(study, tmp_path)


def test_predicted_and_temperature_moved_rows_reach_every_output(tmp_path):
    parts = (
        Part("", 1, kind="gan", certainty="guess", stresses="assume = nearest", rise=80.0),
        Part("{spare}", 9, kind="capacitor_CDR", certainty="likely", factors=(("K", 2.0),)),
        Part(),
        Part("Moved", 2, base_rate=1e-8, kind="linear_100"),
        Part("Hole", 4, kind="not_counted"),
    )
    conditions = Conditions("GB", "GM", 0.5, 0.1, ambient=70.0, reference_temperature=25.0)
    board = Unit("board", "Board", parts, conditions=conditions)
    check_both_languages(Study(units=(board,)), tmp_path)


def test_the_seeds_cover_every_kind_of_study():
    studies = [varied_study(seed) for seed in SEEDS]
    for kind in ("logs", "life_data", "fleets", "monitors", "facilities", "scenarios", "sweeps"):
        assert any(getattr(study, kind) for study in studies), kind
    members = [each for study in studies for station in study.stations for each in station.members]
    assert any(each.item and each.item.startswith("array") for each in members)
    assert any(each.reserve and each.standby != "hot" for each in members)
    assert any(array.two_paths for study in studies for array in study.arrays)
    assert any(study.uncertainties.factors for study in studies[:1] + studies[2:])


@pytest.mark.parametrize("name", ["format-1.apaa", "station-of-a-serviced-array.apaa"])
def test_a_saved_study_gives_its_note(name, data, tmp_path):
    study = with_value(study_file.load(data / name), ("note", "contents", "published"), True)
    write_report(study, tmp_path / "note.docx", "en")
    text = [each.text for each in docx.Document(tmp_path / "note.docx").paragraphs]
    assert sum("service period, a published method" in each for each in text) >= 2
