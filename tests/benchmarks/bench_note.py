"""`apaa report` of the array-6400 example, from the start of the process to the written file."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import Report, compile_sources, median_ms

from workbench.study.storage.examples import example
from workbench.study.storage.study_file import save

START = "import sys; from workbench.cli import main; sys.exit(main())"


def main():
    compile_sources()
    report = Report("The design note of array-6400")
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "study.apaa"
        save(example("array-6400"), study)
        for ending in (".docx", ".pdf"):
            command = [sys.executable, "-c", START, "report", study, study.with_suffix(ending)]
            run = partial(subprocess.run, command, check=True, capture_output=True)
            report.figure(f"apaa report to {ending}", median_ms(run, repeats=3), "ms", at_most=2000)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
