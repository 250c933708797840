"""The spares kits and the peak side lobes."""

import sys

from measure import Report


def main():
    report = Report("Kits and peak side lobes")
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
