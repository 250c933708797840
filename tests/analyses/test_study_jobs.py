"""The window's jobs leave out what it hides, and change nothing that it shows."""

from dataclasses import replace

import pytest
from varied_studies import varied_study

from workbench.analyses.core.answer import Showing
from workbench.analyses.study_jobs import jobs, jobs_on_show


@pytest.mark.parametrize("seed", range(4))
def test_the_answer_alone_is_the_answer_of_the_whole_section(seed):
    study = replace(varied_study(seed), shows_comparison=False)
    shown = Showing.of(study).shown
    alone = [job for job in jobs_on_show(study) if job.is_answer_only]
    assert alone
    for job in alone:
        own, whole = shown(job.run()), shown(replace(job, is_answer_only=False).run())
        assert repr(own.values) == repr(whole.values)
        assert (own.notices, own.causes, own.doubts) == (whole.notices, whole.causes, whole.doubts)
        looks = [[(c.key, [n.look for n in c.curves]) for c in s.charts] for s in (own, whole)]
        assert looks[0] == looks[1]


def test_a_comparison_on_show_needs_every_model():
    study = replace(varied_study(0), shows_comparison=True)
    assert jobs_on_show(study) == jobs(study)
