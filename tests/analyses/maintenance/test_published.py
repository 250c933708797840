"""The published methods of maintenance judge nothing."""

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.study_jobs import jobs
from workbench.common.places import with_value
from workbench.exporting.note.content.compose import compose
from workbench.study.storage.study_file import load

KINDS = ("period", "service", "strategy")


def test_they_say_what_they_are_and_carry_no_requirement(data):
    study = load(data / "faults" / "array-6400-format-1.apaa")
    sections = [job.run() for job in jobs(study) if job.origin.kind in KINDS]
    assert {each.origin.kind for each in sections} == set(KINDS)
    for each in sections:
        assert "published method" in each.title
        assert any("judged on the Plan page" in text for text in each.statements)
        assert not any(value.requirement for value in each.values)
        assert not list(analysis_of(each.origin.kind).required(study, study.arrays[0]))
    service = next(each for each in sections if each.origin.kind == "service")
    assert service.value("utilisation").label == "Steady-state probability of working"


def test_the_note_holds_them_only_in_an_appendix_on_request(data):
    study = load(data / "faults" / "calendar-hours-unlabelled.apaa")
    study = with_value(study, ("arrays", "A", "service", "time"), 100.0)
    assert "published method" not in repr(compose(study, {})[0].blocks)
    note, _sections = compose(with_value(study, ("note", "contents", "published"), True), {})
    text = repr(note.blocks)
    assert text.index("Object and conclusion") < text.index("service time, a published method")
