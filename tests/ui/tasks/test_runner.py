import sys
import threading

import pytest
from workbench.ui.tasks import runner as runner_module
from workbench.ui.tasks.runner import Runner

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section, Value
from workbench.common.cancellation import checkpoint, show_ahead, show_interim


@pytest.fixture
def runner(qtbot):
    made = Runner()
    yield made
    made.shut_down()


def job(number, gate=None, key="a", pace=Pace.LIVE):
    return Job(key, key, (), wait_and_answer, (number, gate), pace)


def wait_and_answer(number, gate):
    assert threading.current_thread() is not threading.main_thread()
    while gate is not None and not gate.wait(0.002):
        checkpoint()
    return Section(values=[Value("x", "x", 1 / number)])


def ask(runner, *jobs):
    runner.request(jobs, lambda _job: True)


def test_a_superseded_job_is_cancelled_and_never_shown(runner, qtbot):
    ask(runner, job(1, threading.Event()))
    ask(runner, job(2))
    qtbot.waitUntil(lambda: not runner.tasks)
    assert runner.result("a").section.value("x").number == 0.5


def test_unchanged_inputs_are_not_computed_again(runner, qtbot):
    ask(runner, job(1))
    qtbot.waitUntil(lambda: not runner.tasks)
    ask(runner, job(1))
    assert not runner.tasks
    assert not runner.result("a").is_stale


def test_long_jobs_do_not_hold_up_live_ones_and_can_be_cancelled(runner, qtbot):
    ask(runner, *(job(1, threading.Event(), str(at), Pace.LONG) for at in range(6)), job(4))
    qtbot.waitUntil(lambda: not runner.result("a").is_stale)
    runner.cancel_long_tasks()
    qtbot.waitUntil(lambda: not runner.tasks)
    assert runner.result("0").is_stale


def test_a_crash_replaces_the_old_numbers(runner, qtbot):
    ask(runner, job(1))
    qtbot.waitUntil(lambda: not runner.tasks)
    with qtbot.captureExceptions() as raised:
        ask(runner, job(0))
        qtbot.waitUntil(lambda: not runner.tasks)
    assert raised[0][0] is ZeroDivisionError
    assert not runner.result("a").section.values


def count_up(gate):
    show_interim(lambda: Section(statements=["so far"]))
    return wait_and_answer(2, gate)


def test_a_requested_job_waits_for_run_and_its_interim_estimate_is_never_exported(runner, qtbot):
    gate = threading.Event()
    ask(runner, Job("a", "a", ("page",), count_up, (gate,), Pace.ON_REQUEST))
    assert not runner.tasks
    runner.start_requested(("page",))
    qtbot.waitUntil(lambda: runner.result("a").section is not None)
    assert runner.result("a").section.statements == ["so far"]
    assert not runner.fresh_sections()
    gate.set()
    qtbot.waitUntil(lambda: "a" in runner.fresh_sections())


def charts_first(number, gate):
    show_ahead(Section(statements=[f"charts {number}"]))
    return wait_and_answer(number, gate)


def test_charts_that_come_ahead_are_fresh_only_for_their_own_inputs(runner, qtbot):
    def ask_for(number, gate=None):
        ask(runner, Job("a", "a", (), charts_first, (number, gate)))
        return runner.result("a")

    result = ask_for(1)
    qtbot.waitUntil(lambda: not runner.tasks)
    first = result.section
    ask_for(2, threading.Event())
    qtbot.waitUntil(lambda: not result.are_charts_stale)
    assert result.charted.statements == ["charts 2"]
    assert result.is_stale
    assert not runner.fresh_sections()

    ask_for(3, threading.Event())
    assert result.charted.statements == ["charts 2"]
    assert result.are_charts_stale

    ask_for(1)  # an undo
    qtbot.waitUntil(lambda: not runner.tasks)
    assert result.charted is first
    assert not result.are_charts_stale


def test_the_switch_interval_is_one_that_windows_can_wait(runner):
    assert sys.getswitchinterval() == pytest.approx(0.001, abs=1e-9)


@pytest.mark.parametrize("ending", ["finished", "timed out", "page left"])
def test_other_jobs_are_deferred_while_the_page_task_runs(qtbot, monkeypatch, ending):
    timeout = 1 if ending == "timed out" else 60_000
    monkeypatch.setattr(runner_module, "_PAGE_TASK_TIMEOUT_MS", timeout)
    runner, gate = Runner(), threading.Event()
    jobs = [job(2), Job("own", "own", ("page",), wait_and_answer, (1, gate))]
    try:
        runner.request(jobs, lambda _job: True, ("page",))
        if ending != "timed out":
            qtbot.wait(30)
            assert runner.result("a").is_stale
        if ending == "finished":
            gate.set()
        elif ending == "page left":
            runner.request(jobs, lambda _job: True, ("another",))
        qtbot.waitUntil(lambda: not runner.result("a").is_stale)
        assert runner.result("own").is_stale == (ending != "finished")
    finally:
        runner.shut_down()


def test_a_paused_worker_goes_on_if_the_window_waits_for_it(runner):
    done = threading.Event()
    runner.run("work", done.set, lambda _result: None)
    assert done.wait(10)  # the event loop never becomes idle here


def test_new_inputs_may_come_as_soon_as_charts_are_announced(runner, qtbot):
    """A slider's drag takes its next step then."""
    ask(runner, Job("a", "a", (), charts_first, (1, threading.Event())), job(1, key="b"))

    def step_on():
        if runner.result("a").ahead and runner.result("a").wanted != job(2):
            ask(runner, job(2), job(2, key="b"))

    runner.results_changed.connect(step_on)
    qtbot.waitUntil(lambda: not runner.tasks)
    assert [runner.result(key).section.value("x").number for key in "ab"] == [0.5, 0.5]
