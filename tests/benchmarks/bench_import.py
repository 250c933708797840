"""A workbook of distinct parts is read and analysed under all three models."""

import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from measure import Report, median_ms
from openpyxl import Workbook

from workbench.analyses.units.parts_summary import parts_summary
from workbench.importing.parts.parts_list import read_parts

HEADER = (
    "Найменування",
    "Кількість",
    "Інтенсивність відмов, 10⁻⁶/год",
    "Раптові відмови, %",
    "Мінімальний наробіток, тис. год",
    "90 % ресурс, тис. год",
    "Коефіцієнт варіації",
)


def write(folder, count):
    draw = Random(count)
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(HEADER)
    for at in range(count):
        rate, share = round(draw.uniform(0.001, 0.2), 4), draw.randint(20, 80)
        lives = draw.randint(20, 50), draw.randint(100, 200)
        sheet.append([f"Резистор С2-33-{at}", draw.randint(1, 9), rate, share, *lives, 0.8])
    path = Path(folder) / f"{count}.xlsx"
    book.save(path)
    return path


def analyse(path):
    models = parts_summary(read_parts(path).parts)["models"]
    if len(models) != 3 or not all(models.values()):
        raise RuntimeError("a model was not computed")


def main():
    report = Report("Import: read a workbook and analyse it under three models")
    with TemporaryDirectory() as folder:
        small, large = write(folder, 2000), write(folder, 20_000)
        short, long, reading = median_ms(
            lambda: analyse(small), lambda: analyse(large), lambda: read_parts(large), repeats=3
        )
    report.figure("20,000 rows", long, "ms", at_most=3000)
    report.figure("of which reading", reading, "ms")
    report.figure("time per row, 20,000 rows over 2,000", long / short / 10, "", at_most=1.3)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
