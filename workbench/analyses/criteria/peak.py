"""What the criterion on the peak side lobe allows on each level."""

from collections.abc import Iterator

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Table,
    Value,
    assumption,
    finding,
)
from workbench.analyses.topology.wording import level_name, percent
from workbench.arrays.aperture.peak_limit import PeakChances, intact_level
from workbench.arrays.tree import Tree
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT, PIECES
from workbench.common.numerals import format_number, format_quantity
from workbench.study.schema.arrays import Array

_MOST_POINTS = 200


def peak_part(tree: Tree, array: Array) -> Section:
    if tree.peak is None:
        return Section()
    chances, rows, curves = tree.peak.rule(tree).chances, [], []
    for look, tier in enumerate(chances.tiers):
        name, size, alone = level_name(array, tier - 1), _size(tree, tier), chances.alone(tier)
        counts = [int(np.argmax(alone >= share)) for share in (0.1, 0.5, 0.9)]
        row: list[Cell] = [name, size, float(alone[1]), *counts]
        rows.append(row)
        failed = np.unique(np.linspace(0, alone.size - 1, _MOST_POINTS).astype(int))
        curves.append(Curve(name, failed * float(size), alone[failed], look))
    columns = [
        Column("level", _("Level")),
        Column("channels", _("Channels in a unit"), PIECES),
        Column("one", _("Chance with one failed"), PERCENT),
        *(
            Column(f"failed_{share}", _("Failed for {chance}").format(chance=label), PIECES)
            for share in (10, 50, 90)
            for label in [percent(share / 100)]
        ),
    ]
    title = _("Chance that the peak side lobe passes its limit")
    x, y = Axis(_("Channels out"), PIECES), Axis(_("Chance"), PERCENT)
    intact = intact_level(tree.peak.geometry, tree.channels)
    text = _(
        "The peak is that of the broadside beam, with exact phases. Whole units of each level "
        "were failed at random, alone and together, in {trials} trials; the error of those "
        "trials is part of the error of each index."
    )
    return Section(
        values=[Value("intact_peak", _("Peak side lobe with no failures"), intact, DECIBELS)],
        tables=[Table("peak_chances", title, columns, rows)],
        charts=[Chart("peak_chances", title, _("Peak side lobe"), x, y, curves)],
        statements=[
            *map(finding, single_failures(tree, array)),
            assumption(text.format(trials=format_number(chances.trials))),
        ],
    )


def single_failures(tree: Tree, array: Array) -> Iterator[str]:
    """Says so of each level on which one failed unit may be too many."""
    if tree.peak is None:
        return
    chances: PeakChances = tree.peak.rule(tree).chances
    for tier in chances.tiers:
        if chance := float(chances.alone(tier)[1]):
            yield _(
                "In “{array}”, one failed unit of the level “{level}” is enough to lift the peak "
                "side lobe above {limit} in {chance} of cases."
            ).format(
                array=array.name,
                level=level_name(array, tier - 1),
                limit=format_quantity(tree.peak.level, DECIBELS),
                chance=percent(chance, 2),
            )


def _size(tree: Tree, tier: int) -> int:
    return int(np.prod([level.count for level in tree.levels[tier:]]))
