import re

import pytest
from published import each_row

from workbench.laws import ChannelPool, Exponential, Level, Redundant, Series, five_laws


def figures(at):
    return {name: float(value) for name, value in re.findall(r"(\w+)=(\S+)", at)}


@each_row("adequacy")
def test_both_mean_lives(at, expected):
    given = figures(at)
    law = Redundant(
        Exponential(rate=given["rate"]), total=given["n"] + given["m"], allowed=given["m"]
    )
    life = law.mean_life() if at.endswith("integral") else law.threshold_life()
    assert life == pytest.approx(expected, rel=1e-6)


@each_row("five-laws-survival")
def test_five_laws_survival(at, expected):
    size, _z, name = at.split()
    total, allowed = map(int, size.split("/"))
    law = Redundant(five_laws(1)[name], total=total, allowed=allowed)
    assert law.survival(figures(at)["z"]) == pytest.approx(expected, rel=1e-6, abs=0)


@each_row("five-laws-hazard")
def test_five_laws_hazard(at, expected):
    law = Redundant(five_laws(1)[at.split()[1]], total=64, allowed=3)
    assert law.hazard(figures(at)["z"]) == pytest.approx(expected, rel=1e-5, abs=0)


@each_row("channel-count")
def test_channel_count(at, expected):
    given, supply = figures(at), Exponential(rate=1e-6)
    module, channel = Series(Exponential(rate=5e-6), supply), Series(Exponential(rate=1e-5), supply)
    if at.startswith("nested"):
        subarray = Series(Redundant(channel, total=64, allowed=given["mG"]), module)
        law = Redundant(subarray, total=100, allowed=given["mS"])
    else:
        law = ChannelPool(
            [Level(count=100, unit=module), Level(count=64, unit=channel)], allowed=640
        )
    if "gamma" in given:
        life = law.gamma_life(given["gamma"])
    else:
        life = law.mean_life() if at.endswith("integral") else law.threshold_life()
    assert life == pytest.approx(expected, rel=1e-6)
