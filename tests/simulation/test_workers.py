import ctypes
import itertools
import multiprocessing
import os
import sys
import threading
import time

import pytest

from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.errors import InputError
from workbench.simulation.workers import Workers, stream


def test_the_results_and_their_order_do_not_depend_on_the_workers():
    def draws(count):
        with Workers(count) as workers:
            streams = workers.results(stream, ((7, number) for number in itertools.count()))
            return [each.random() for each in itertools.islice(streams, 9)]

    alone = draws(0)
    assert draws(2) == alone
    assert len(set(alone)) == 9


def test_a_cancel_stops_the_processes_in_the_middle_of_a_piece():
    def cancel(_done):
        raise CancelledError

    with pytest.raises(CancelledError), reporting_to(cancel), Workers(1) as workers:
        list(workers.results(time.sleep, [(3600,)]))
    assert not multiprocessing.active_children()


@pytest.mark.skipif(sys.platform == "win32", reason="imitates what Windows does by itself")
def test_a_worker_that_ends_before_it_takes_its_pipe_is_not_waited_for(monkeypatch):
    near, far = multiprocessing.Pipe()
    kept = os.dup(far.fileno())
    monkeypatch.setattr(multiprocessing.get_context("spawn"), "Pipe", lambda: (near, far))
    rescue = threading.Timer(20, os.close, [kept])
    rescue.start()
    with Workers(1) as workers:
        results = [workers.start(os.getpid) for _piece in range(2)]
        multiprocessing.active_children()[0].kill()
        for result in results:
            with pytest.raises(InputError, match="stopped from outside"):
                result()
    assert rescue.is_alive()
    rescue.cancel()
    rescue.join()
    os.close(kept)


@pytest.mark.skipif(sys.platform != "win32", reason="priority classes are Windows's")
def test_workers_run_below_normal_priority_on_windows():
    with Workers(1) as workers:
        workers.start(os.getpid)()
        handle = ctypes.c_void_p(multiprocessing.active_children()[0].sentinel)
        assert ctypes.windll.kernel32.GetPriorityClass(handle) == 0x4000


def test_a_lost_worker_is_reported_and_not_waited_for():
    with pytest.raises(InputError, match="stopped from outside"), Workers(1) as workers:
        list(workers.results(os._exit, [(1,)]))


def test_a_workers_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError), Workers(1) as workers:
        list(workers.results(divmod, [(1, 1), (1, 0)]))


def test_stopping_while_large_results_are_on_their_way_ends_everything():
    threads = threading.active_count()
    with Workers(2) as workers:
        results = workers.results(bytes, itertools.repeat((5_000_000,)))
        assert [len(each) for each in itertools.islice(results, 3)] == [5_000_000] * 3
    assert not multiprocessing.active_children()
    assert threading.active_count() == threads
