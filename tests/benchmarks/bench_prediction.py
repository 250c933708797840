"""A long list of varied parts is recognised and predicted, with nothing remembered beforehand."""

import subprocess
import sys
from random import Random
from statistics import median
from time import perf_counter

from measure import Report

from workbench.common.caches import collector_paused
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.parts.rates import row_rate
from workbench.parts.recognition import recognise_all, with_guess

ROWS = 20_000
CHIPS = ("0201", "0402", "0603", "0805", "1206")
PACKAGES = ("QFN", "SOIC", "TSSOP", "LQFP", "BGA")
# Designator, part number, value, package and description. "#" is a digit, and "?" a letter.
PATTERNS = (
    ("C", "GRM###R7#?###K?##", "##.#nF", "C_{chip}", "CAP CER {value} ##V X7R {chip}"),
    ("C", "TAJ?###K0##?NJ", "#.#uF", "CP_EIA-3528", "Tantalum capacitor, ## V"),
    ("C", "", "К10-17б-Н90-#,### мкФ ОЖ0.460.### ТУ", "", ""),
    ("R", "CRCW{chip}##K#FK??", "##.#k", "R_{chip}", "RES SMD {value} OHM 1% {chip}"),
    ("R", "", "###.##R", "R_{chip}", "Resistor"),
    ("R", "", "С2-33Н-0,125-###,# кОм±5% ОЖ0.467.093 ТУ", "", ""),
    ("L", "LQW##AN##N?##?", "##.#nH", "L_{chip}", "FIXED IND {value} ###MA"),
    ("D", "BZX84?##??#", "#V#", "SOT-23", "Zener diode, ### mW"),
    ("VT", "", "Транзистор 2Т6##? аА0.339.### ТУ", "", ""),
    ("Q", "??####??", "", "SOT-23", "MOSFET N-CH ##V #.#A"),
    ("U", "HMC5##LP#?", "", "{package}", "GaAs MMIC amplifier, #.# to ## GHz"),
    ("U", "STM32F###??T#", "", "{package}", "ARM Cortex-M4 MCU, ### KB flash, ## GPIO"),
    ("U", "???#####??", "", "{package}", "IC REG LINEAR #.#V ###MA"),
    ("DD", "", "Мікросхема 15##ЛА# бК0.347.###-## ТУ", "", ""),
    ("J", "#####-####", "", "PinHeader_2x0#_P2.54mm", "CONN HEADER VERT ##POS"),
)


def parts():
    draw = Random(0)
    symbols = {"#": "123456789", "?": "ABCDEFGHJKLM"}

    def filled(text, **words):
        own = "".join(draw.choice(symbols[each]) if each in symbols else each for each in text)
        return own.format(**words)

    for at in range(ROWS):
        letters, number, value, package, description = draw.choice(PATTERNS)
        words = {
            "chip": draw.choice(CHIPS),
            "package": f"{draw.choice(PACKAGES)}-{4 * draw.randint(2, 64)}",
            "value": filled(value),
        }
        texts = words["value"], filled(number, **words), filled(package, **words)
        yield Part(
            ", ".join(filter(None, texts)),
            draw.randint(1, 9),
            designators=f"{letters}{at + 1}",
            value=texts[0],
            part_number=texts[1],
            package=texts[2],
            description=filled(description, **words),
        )


def once():
    rows, conditions = list(parts()), Conditions(works_in="GF")
    start = perf_counter()
    with collector_paused():
        guesses = recognise_all(rows)
        rates = [
            row_rate(with_guess(part, guess), conditions).mean
            for part, guess in zip(rows, guesses, strict=True)
        ]
    took = perf_counter() - start
    if rates.count(None) > ROWS / 100 or len({part.name for part in rows}) < 0.9 * ROWS:
        raise RuntimeError("the rows were not predicted, or are too much alike")
    print(took)


def main():
    report = Report("Prediction: recognise and predict 20,000 varied rows")
    # A process for each run, so that the rules are read anew and every cache is empty.
    runs = [float(subprocess.check_output([sys.executable, __file__, "once"])) for _ in range(3)]
    report.figure("20,000 rows", median(runs), "s", at_most=2)
    return report.finish()


if __name__ == "__main__":
    sys.exit(once() if sys.argv[1:] == ["once"] else main())
