"""A working station from the answers to a few questions."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated, Any, Literal

from workbench.common.durations import HOURS_IN_YEAR
from workbench.common.errors import Place
from workbench.common.field_specs import Caption, Choice, Link, Number, hours, numbers, pieces
from workbench.common.i18n import N_, _
from workbench.common.measures import PERCENT
from workbench.common.places import with_item, with_value
from workbench.study.editing.assumed import with_assumed
from workbench.study.editing.items import free_name, new_unit
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.plan import POLICIES, Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

# Round placeholders, from no handbook. Each is marked as assumed wherever it is used.
USUAL: dict[str, float] = {
    "subarrays": 16,
    "channels": 64,
    "module_mttf": 200_000.0,
    "receive_mttf": 400_000.0,
    "range_loss": 0.05,
    "failed_share": 0.1,
    "years": 10.0,
    "hours_a_year": float(HOURS_IN_YEAR),
    "period": 2000.0,
    "restoration_time": 1.0,
}
COMMON_MTTFS = {N_("Exciter"): 60_000.0, N_("Processor"): 20_000.0, N_("Power supply"): 50_000.0}


def _like(owner: type, name: str) -> Number:
    return replace(numbers(owner)[name], optional=True, hint="")


@dataclass(frozen=True)
class RadarAnswers:
    """A figure left as None is taken from `USUAL`. A requirement left as None is not set."""

    name: Annotated[str, Caption(N_("Name"))] = ""
    paths: Annotated[
        Literal["shared", "separate"],
        Choice(
            N_("Channels"),
            {"shared": N_("Transceiver"), "separate": N_("Separate transmit and receive")},
        ),
    ] = "shared"
    subarrays: Annotated[int | None, pieces(N_("Subarrays"), 1, 10_000, optional=True)] = None
    channels: Annotated[
        int | None, pieces(N_("Channels in a subarray"), 1, 10_000, optional=True)
    ] = None
    module: Annotated[str | None, Link(N_("Channel module"))] = None
    module_mttf: Annotated[float | None, hours(N_("Its MTTF"), optional=True)] = None
    receive_module: Annotated[str | None, Link(N_("Receive module"))] = None
    receive_mttf: Annotated[float | None, hours(N_("Its MTTF"), optional=True)] = None
    criterion: Annotated[
        Literal["range", "share"],
        Choice(
            N_("The array fails by"),
            {"range": N_("Loss of range, two-way"), "share": N_("Share of failed channels")},
        ),
    ] = "range"
    range_loss: Annotated[float | None, _like(Criteria, "two_way_range_loss")] = None
    failed_share: Annotated[
        float | None, Number(N_("Channels that may fail"), PERCENT, least=0, below=1, optional=True)
    ] = None
    common: Annotated[
        Literal["single", "reserved", "none"],
        Choice(
            N_("Exciter, processor and power supply"),
            {
                "single": N_("One of each"),
                "reserved": N_("Each with a reserve"),
                "none": N_("Left out"),
            },
        ),
    ] = "single"
    years: Annotated[float | None, _like(Plan, "years")] = None
    hours_a_year: Annotated[float | None, _like(Plan, "hours_a_year")] = None
    policy: Annotated[
        Literal["period", "failure"],
        Choice(N_("Service policy"), {key: POLICIES[key] for key in ("period", "failure")}),
    ] = "period"
    period: Annotated[float | None, _like(Plan, "period")] = None
    restoration_time: Annotated[float | None, _like(Unit, "restoration_time")] = None
    mtbf: Annotated[float | None, _like(Requirements, "mtbf")] = None
    availability: Annotated[float | None, _like(Requirements, "availability")] = None

    def figure(self, name: str) -> Any:
        given = getattr(self, name)
        return USUAL[name] if given is None else given

    def is_asked(self, name: str) -> bool:
        """False for a question that the other answers leave with no bearing."""
        is_separate = self.paths == "separate"
        return {
            "module_mttf": self.module is None,
            "receive_module": is_separate,
            "receive_mttf": is_separate and self.receive_module is None,
            "range_loss": self.criterion == "range",
            "failed_share": self.criterion == "share",
            "period": self.policy == "period",
        }.get(name, True)


def likely_module(study: Study) -> Unit | None:
    """The newest parts list that is not inside another."""
    inner = {each for unit in study.units for each in unit.inner_ids}
    lists = (unit for unit in reversed(study.units) if unit.law is None and unit.id not in inner)
    return next((unit for unit in lists if not all(part.is_blank for part in unit.parts)), None)


def with_new_radar(study: Study, answers: RadarAnswers) -> Study:
    """The new station is the study's last. A module that has a restoration time keeps it."""
    return _Builder(study, answers).built()


class _Builder:
    def __init__(self, study: Study, answers: RadarAnswers) -> None:
        self._study, self._answers = study, answers

    def built(self) -> Study:
        answers = self._answers
        members = [Member(self._array())]
        for name, mttf in COMMON_MTTFS.items() if answers.common != "none" else ():
            unit = self._typed_unit(_(name), mttf)
            self._study = with_assumed(self._study, [(*unit.place, "law", "mean")])
            members.append(
                Member(self._restorable(unit), reserve=int(answers.common == "reserved"))
            )
        taken = (each.name for each in self._study.stations)
        station = Station(
            self._study.new_id("station"),
            free_name(answers.name.strip() or _("Radar station"), taken),
            tuple(members),
            Requirements(mtbf=answers.mtbf, availability=answers.availability),
            plan=Plan(policy=answers.policy),
        )
        self._study = with_item(self._study, ("stations",), station)
        for name in filter(answers.is_asked, ("years", "hours_a_year", "period")):
            self._put((*station.place, "plan", name), name)
        return replace(self._study, title=self._study.title or station.name)

    def _put(self, place: Place, name: str, value: float | None = None) -> None:
        """The answer `name`, or `value` that follows from it."""
        value = self._answers.figure(name) if value is None else value
        self._study = with_value(self._study, place, value)
        if getattr(self._answers, name) is None:
            self._study = with_assumed(self._study, [place])

    def _typed_unit(self, name: str, mttf: float | None = None) -> Unit:
        unit = new_unit(self._study, name, law=TypedLaw(mean=mttf))
        self._study = with_item(self._study, ("units",), unit)
        return unit

    def _restorable(self, unit: Unit) -> str:
        if unit.restoration_time is None:
            self._put((*unit.place, "restoration_time"), "restoration_time")
        return unit.id

    def _module(self, chosen: str | None, name: str, mttf: str) -> str:
        if (unit := self._study.unit(chosen)) is None:
            unit = self._typed_unit(name)
            self._put((*unit.place, "law", "mean"), mttf)
        return self._restorable(unit)

    def _array(self) -> str:
        answers = self._answers
        is_separate, by_range = answers.paths == "separate", answers.criterion == "range"
        name = _("Transmit module") if is_separate else _("Transceiver module")
        module = self._module(answers.module, name, "module_mttf")
        channel = ArrayLevel(_("Channel"), module=module)
        if is_separate:
            receive = self._module(answers.receive_module, _("Receive module"), "receive_mttf")
            channel = replace(channel, module=None, transmit_module=module, receive_module=receive)
        array = Array(
            self._study.new_id("array"),
            free_name(_("Array"), (each.name for each in self._study.arrays)),
            (ArrayLevel(_("Subarray")), channel),
            Criteria(by_levels=False, by_two_way_range=by_range, by_channels=not by_range),
            two_paths=is_separate,
        )
        self._study = with_item(self._study, ("arrays",), array)
        for level, count in enumerate(("subarrays", "channels")):
            self._put((*array.place, "levels", level, "count"), count)
        if by_range:
            self._put((*array.place, "criteria", "two_way_range_loss"), "range_loss")
        else:
            # As floats, 29 % of 100 channels would come to 28.
            share = Fraction(answers.figure("failed_share")).limit_denominator(10**9)
            allowed = math.floor(share * answers.figure("subarrays") * answers.figure("channels"))
            self._put((*array.place, "criteria", "allowed_channels"), "failed_share", allowed)
        return array.id
