"""The speed of a log's step table. Run by itself, it also measures the bounds' real coverage."""

import sys

import numpy as np
from log_studies import plain_study, section, with_log
from measure import Report, median_ms

from workbench.field_data.estimators import LifeEstimator
from workbench.field_data.history import History
from workbench.field_data.tabulated import TabulatedLaw
from workbench.laws import DN, Exponential, Weibull
from workbench.study.schema.units import TypedLaw

LOGS = 4000


def measure(report):
    chances = np.sort(np.random.default_rng(1).random(12_000))[:1000]
    for name, typed, law in [
        ("exponential", TypedLaw(mean=5e4), Exponential(mean=5e4)),
        ("DN", TypedLaw("dn", mean=5e4, cv=0.7), DN(mean=5e4, cv=0.7)),
    ]:
        study = with_log(plain_study(typed, 12_000, 1200), law.gamma_life(1 - chances))
        assert None not in section(study).table("steps").rows[999]
        time = median_ms(lambda study=study: section(study), repeats=3)
        report.figure(f"Step table of a 1,000-failure log, {name}", time, "ms", at_most=1000)


def coverage(law, method, failures):
    """The shares of logs of 100 modules whose 90 % lower and upper bounds hold the true life."""
    chances = np.sort(np.random.default_rng(1).random((LOGS, 100)))[:, :failures]
    table, held = TabulatedLaw(law), []
    for times in table.time_at(-np.log1p(-chances)):
        history = History(100)
        for time in times:
            history.fail(time)
        found = LifeEstimator(table, history, method, 0.9).at(*history.survivors(times[-1]), True)
        held.append((found.low <= 1, found.high >= 1))
    return 100 * np.mean(held, axis=0)


if __name__ == "__main__":
    report = Report("Failure logs")
    measure(report)
    for method in ("likelihood", "quantile", "latest"):
        for law in (Exponential(mean=1), Weibull(mean=1, shape=2), DN(mean=1, cv=0.7)):
            cells = ("{:.0f} / {:.0f}".format(*coverage(law, method, n)) for n in (3, 7, 20))
            print(method, type(law).__name__, *cells, sep=" | ")
    sys.exit(report.finish())
