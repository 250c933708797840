"""A facility, and the search for its best maintenance."""

from dataclasses import replace

from workbench.analyses.core.job import Pace
from workbench.analyses.core.section import Offer
from workbench.analyses.facility.steps import acceptance, check_steps, next_step, step_words
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.study.schema.facilities import Element, SearchStep

from ...files.study_files import finish_typing
from ...sheet.columns import SheetColumn
from ...sheet.records import RecordsModel
from ...tasks.runner import Result
from ...widgets.controls import button, paragraph, row
from ..editor import Editor
from ..field_data.rows_editor import RowsEditor

_LETTERS = {"name": 12, "upkeep": 9, "mean": 8, "price": 6}
_FACILITY = (
    *("name", "seed", "life", "required_mtbf", "troubleshooting_time", "failure_downtime_cost"),
    *("control_time", "planned_downtime_cost", "administrative_time"),
)
_SMOOTHING = {"holt": ("alpha", "beta"), "winters": ("alpha", "beta", "chi", "season")}
_GRID = ("wear_from", "wear_to", "wear_step", "lead_from", "lead_to", "lead_step")


class _ElementsModel(RecordsModel):
    def column(self, key: str) -> SheetColumn:
        """Narrow, so that all eleven fit the page."""
        column = super().column(key)
        title = column.title.replace(" ", "\n", 1)
        return replace(column, title=title, letters=_LETTERS.get(key, 5))


class FacilityEditor(RowsEditor):
    def shape(self) -> str:
        return str(self.item.inspection.kind)

    def build(self) -> None:
        run = (*self.place, "simulation")
        self.add_run_bar((*run, "is_on"))
        self.body.addWidget(self.form(self.place, *_FACILITY, across=2))
        panel = self.make_panel(_ElementsModel(self.document, (*self.place, "elements"), Element()))
        panel.tools.removeAction(panel.tools.actions()[-1])  # elements are pasted, not imported
        self.body.addWidget(panel)
        pace = "interval" if self.shape() == "fixed" else "lead"
        rule = ("kind", pace, *_SMOOTHING.get(self.shape(), ()))
        self.group(_("Inspection"), self.form((*self.place, "inspection"), *rule, across=2))
        self.group(_("Simulation"), self.form(run, "precision", "most_histories", across=2))
        self.add_findings()

    def leading_result(self) -> Result | None:
        """The simulation's, once it has been run."""
        runs = (each for each in self.results if each.wanted.pace is Pace.ON_REQUEST)
        done = (each for each in runs if each.section is not None and not each.is_stale)
        return next(done, super().leading_result())


class SearchEditor(Editor):
    def build(self) -> None:
        names = ("goal", "histories", "runs_through", "stops_when_met")
        self.body.addWidget(self.form(self.place, *names, across=2))
        self.body.addWidget(self.form(self.place, *_GRID, across=3))
        self.accepted = paragraph()
        self.own = button(_("Accept as the next step"), self._accept_own)
        self.back = button(_("Take back a step"), self._take_back)
        self.again = button(_("Start again"), lambda: self._keep((), _("Start the search again")))
        self.typed = self.form(self.place, "own_wear", "own_lead", across=2)
        self.group(
            _("Accepted steps"),
            row(self.accepted, self.back, self.again),
            row(self.typed, self.own),
        )
        for each in (self.own, self.back, self.again):
            each.setFixedWidth(each.sizeHint().width())
        self.add_run_bar((*self.place, "is_on"))
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        facility, steps = self.item, self.item.search.steps
        lines = [f"{at + 1}. {step_words(facility, at, step)}" for at, step in enumerate(steps)]
        none = _("None yet. Accepting a step also changes the facility's present settings.")
        self.accepted.setText("\n".join(lines) or none)
        self.back.setEnabled(bool(steps))
        self.again.setEnabled(bool(steps))
        self.own.setEnabled(len(steps) < len(facility.candidates))

    def take(self, offer: Offer) -> None:
        """Accepting a step goes straight on to the next."""
        super().take(offer)
        self.runner.start_requested(self.place)

    def _accept_own(self) -> None:
        finish_typing()
        facility, search = self.item, self.item.search
        refused = any(field.refusal for field in self.typed.fields.values())
        if refused or search.own_wear is None or search.own_lead is None:
            self.said.emit(_("Type your own wear level and lead ratio first."))
            self.reveal((*self.place, "own_wear" if search.own_wear is None else "own_lead"))
            return
        try:
            check_steps(facility)
        except InputError as error:
            self.said.emit(str(error))
            return
        step = next_step(facility, search.steps, search.own_wear, search.own_lead)
        self.take(acceptance(facility, (*search.steps, step)))

    def _take_back(self) -> None:
        self._keep(self.item.search.steps[:-1], _("Take back a step"))

    def _keep(self, steps: tuple[SearchStep, ...], label: str) -> None:
        """The facility's present settings stay until another step is accepted."""
        self.take(Offer(label, [((*self.place, "steps"), steps)]))
