"""The Qt application."""

import os

# Qt would hand every tall line to a pool of threads, which takes longer than drawing it.
os.environ.setdefault("QT_NO_GUI_THREADPOOL", "1")
