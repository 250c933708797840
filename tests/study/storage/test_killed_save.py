import subprocess
import sys

import pytest

from workbench.study.storage import study_file
from workbench.study.storage.examples import example

# The process ends abruptly at the chosen step of the save, with half of the bytes written.
SAVE_AND_DIE = """
import os, pathlib, sys
from dataclasses import replace
from workbench.study.storage import study_file

path, moment = sys.argv[1:]
study, move = replace(study_file.load(path), title="new"), pathlib.Path.replace

def die_half_written(descriptor):
    os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
    os._exit(9)

if moment == "writing":
    os.fsync = die_half_written
else:
    pathlib.Path.replace = lambda *paths: (moment == "after" and move(*paths), os._exit(9))
study_file.save(study, path)
"""


@pytest.mark.parametrize(
    ("moment", "is_new"), [("writing", False), ("before", False), ("after", True)]
)
def test_a_killed_save_leaves_the_old_study_or_the_new_one(tmp_path, moment, is_new):
    old, path = example("array-256"), tmp_path / "study.apaa"
    study_file.save(old, path)
    assert (
        subprocess.run([sys.executable, "-c", SAVE_AND_DIE, path, moment], check=False).returncode
        == 9
    )
    left = study_file.load(path)
    assert (left.title, left.units) == ("new" if is_new else old.title, old.units)
