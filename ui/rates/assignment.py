"""One rate for all the rows of a class."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QTreeWidgetItem

from workbench.common.field_specs import Number
from workbench.common.i18n import N_, _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.parts.classes import PART_CLASSES
from workbench.parts.library import class_of, filled, is_own_part, lacks_rate
from workbench.parts.part import NUMBERS, Part

from ..forms.combo_box import ComboBox
from ..widgets.controls import finding_label
from .lists import flat_list
from .number_box import NumberBox
from .target import RateDialog, Target, rate_text

_RATE = Number(N_("Failure rate"), PER_MILLION_HOURS, above=0, most=1)


class Assignment(RateDialog):
    def __init__(self, target: Target, entries: Sequence[Part]) -> None:
        super().__init__(target, _("Assign by class"), _("Assign"))
        self._entries = [(class_of(entry), entry) for entry in entries]
        self._offered: list[Part] = []
        self._rows: dict[str | None, list[int]] = {key: [] for key in (*PART_CLASSES, None)}
        for at, part in enumerate(target.parts):
            if is_own_part(part):
                self._rows[class_of(part)].append(at)
        self.classes, self.entry = ComboBox(), ComboBox()
        for key, rows in self._rows.items():
            if rows:
                label = _(PART_CLASSES[key]) if key else _("class unknown")
                missing = sum(lacks_rate(target.parts[at]) for at in rows)
                text = _("{name} (rows: {rows}, with no rate: {missing})")
                self.classes.addItem(text.format(name=label, rows=len(rows), missing=missing), key)
        lacking = (class_of(p) for p in target.parts if is_own_part(p) and lacks_rate(p))
        self.classes.setCurrentIndex(max(0, self.classes.findData(next(lacking, ""))))
        self.rate, self.source = NumberBox(_RATE), QLineEdit()
        self.overwrite = QCheckBox(_("Replace the figures that are already entered"))
        self.list = flat_list({_("Row"): 50, _("Part"): 380, NUMBERS["rate"].heading: 0})
        self.summary, form = finding_label(), QFormLayout()
        form.addRow(_("Class"), self.classes)
        form.addRow(_("Library entry"), self.entry)
        form.addRow(_("Failure rate"), self.rate)
        form.addRow(_("Source of the rate"), self.source)
        self.arrange(form, self.overwrite, self.list, self.summary)
        self.resize(660, 500)
        self.classes.currentIndexChanged.connect(self._offer)
        for changed in (self.entry.currentIndexChanged, self.overwrite.toggled):
            changed.connect(self._list)
        for edit in (self.rate.edit, self.source):
            edit.textChanged.connect(self._check)
        self._offer()

    def _offer(self) -> None:
        wanted = self.classes.currentData()
        self._offered = [entry for key, entry in self._entries if key == wanted]
        self._offered += [entry for key, entry in self._entries if wanted and key is None]
        text = _("{part}: {rate}, {source}")
        self.entry.clear()
        self.entry.addItem(_("none: the rate is typed below"))
        self.entry.addItems(
            [text.format(part=e.name, rate=rate_text(e), source=e.source) for e in self._offered]
        )

    def _affected(self) -> list[int]:
        rows, overwrite = self._rows[self.classes.currentData()], self.overwrite.isChecked()
        return [at for at in rows if overwrite or lacks_rate(self.target.parts[at])]

    def _chosen(self) -> Part | None:
        if self.entry.currentIndex() > 0:
            self.rate.mark("")
            return self._offered[self.entry.currentIndex() - 1]
        (is_good, rate), source = self.rate.read(), self.source.text().strip()
        return Part(rate=rate, source=source) if is_good and source else None

    def _list(self) -> None:
        self.list.clear()
        for at in self._affected():
            part = self.target.parts[at]
            self.list.addTopLevelItem(QTreeWidgetItem([str(at + 1), part.name, rate_text(part)]))
        for field in (self.rate, self.source):
            field.setEnabled(self.entry.currentIndex() <= 0)
        self._check()

    def _check(self) -> None:
        count, entry = self.list.topLevelItemCount(), self._chosen()
        if not count:
            text = _("No row of this class lacks a rate.")
        elif entry is None:
            text = _("Choose a library entry, or type a rate and its source.")
        else:
            text = _("Rows that will get this rate: {count}.").format(count=count)
        self.summary.setText(text)
        self.proceed.setEnabled(bool(count and entry))

    def changed_rows(self) -> dict[int, Part]:
        entry, parts, overwrite = self._chosen(), self.target.parts, self.overwrite.isChecked()
        assert entry is not None
        entry = entry.with_value("part_class", self.classes.currentData() or entry.part_class)
        return {at: filled(parts[at], entry, overwrite) for at in self._affected()}
