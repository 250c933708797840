"""`apaa run` on large studies: processor time with the launch, under a 2 GB cap on Linux."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from large_studies import binary_tree, chain, ladder, modules_in_arrays, rows
from measure import Report, compile_sources

from workbench.common.limits import MOST_ITEMS, MOST_ROWS_COMPUTED
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit
from workbench.study.storage.study_file import dumps

START = """
import sys, time
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from workbench.cli import main
status = main()
print(status, time.process_time(), file=sys.stderr)
"""
REFUSED = 2


def seconds(text, expected=0):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "study.apaa"
        path.write_text(text, encoding="utf-8")
        command = [sys.executable, "-c", START, "run", path]
        done = subprocess.run(
            command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        )
    status, spent = done.stderr.split()[-2:]
    assert int(status) == expected, done.stderr
    return float(spent)


def long_list(count):
    """Repeating a row in the text is much quicker than writing such a study."""
    text = dumps(Study(units=(Unit("m", "m", rows(1)),)))
    (row,) = (line for line in text.splitlines() if "Part 0" in line)
    return text.replace(row, ",\n".join([row] * count))


def main():
    compile_sources()
    report = Report("Large studies")
    tenth, whole = (seconds(dumps(modules_in_arrays(count))) for count in (1, 10))
    report.figure("50 modules of 200 rows in a station of 10 arrays", whole, "s")
    report.figure("  against a tenth of that", whole / tenth, "×", at_most=10)
    counted = Criteria(by_levels=False, by_channels=True, allowed_channels=100_000)
    many = Study(units=tuple(replace(chain(1).units[0], id=f"m{n}") for n in range(MOST_ITEMS + 1)))
    for name, study, status in (
        ("20 levels", binary_tree(20), 0),
        ("40 modules nested 20 deep, each in two others", ladder(20), 0),
        ("a chain of 2,000 modules", chain(2000), 0),
        ("refusing an exact count on 20 levels", binary_tree(20, criteria=counted), 0),
        ("refusing one item too many", many, REFUSED),
    ):
        report.figure(name, seconds(dumps(study), status), "s", at_most=5)
    for name, count in (("one row too many", MOST_ROWS_COMPUTED), ("100 MB", 850_000)):
        report.figure(f"refusing {name}", seconds(long_list(count), REFUSED), "s", at_most=5)
    report.figure("12 levels, with the state matrix", seconds(dumps(binary_tree(12))), "s")
    report.figure(
        "the most rows that are computed", seconds(long_list(MOST_ROWS_COMPUTED - 1)), "s"
    )
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
