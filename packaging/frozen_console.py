"""What the bundle's `apaa` runs."""

import sys

from workbench.cli import main

if __name__ == "__main__":
    sys.exit(main())
