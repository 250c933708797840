"""What the bundle's `apaa-workbench` runs."""

import multiprocessing
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    # A windowed program on Windows has no streams, and some libraries write to them unasked.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    multiprocessing.freeze_support()  # before the import, so that a worker does not load Qt

    from workbench.ui.app import main  # type: ignore[import-not-found]

    sys.exit(main())
