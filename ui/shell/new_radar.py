"""The few questions from which a station is built."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGroupBox,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from workbench.common.field_specs import Choice, Link, Number, captions
from workbench.common.i18n import N_, _
from workbench.common.numerals import format_exact
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.new_radar import USUAL, RadarAnswers, likely_module
from workbench.study.schema.study import Study

from ..rates.number_box import NumberBox
from ..widgets.controls import paragraph, stack

_COLUMNS = (
    {
        N_("Array"): (
            *("name", "paths", "subarrays", "channels", "module", "module_mttf"),
            *("receive_module", "receive_mttf", "criterion", "range_loss", "failed_share"),
        ),
    },
    {
        N_("Common equipment"): ("common",),
        N_("Maintenance"): ("years", "hours_a_year", "policy", "period", "restoration_time"),
        N_("Requirements"): ("mtbf", "availability"),
    },
)
_LONGEST_CHOICE = 36


class NewRadarDialog(QDialog):
    """`answers` is None while something that is typed cannot be read."""

    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New radar"))
        self._study = with_every_item_named(study)
        self.answers: RadarAnswers | None = None
        self.inputs: dict[str, Any] = {}
        self._forms: dict[str, QFormLayout] = {}
        columns = QHBoxLayout()
        for groups in _COLUMNS:
            column = QVBoxLayout()
            stack(column, *(self._group(title, names) for title, names in groups.items()))
            columns.addLayout(column)
        self.inputs["name"].setPlaceholderText(_("Radar station"))
        if (module := likely_module(study)) is not None:
            self.inputs["module"].setCurrentIndex(self.inputs["module"].findData(module.id))
        buttons = QDialogButtonBox()
        self.proceed = buttons.addButton(_("Create"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        text = _(
            "Type what you know; all of it can be changed later. The grey figures, and the MTTFs "
            "of the common equipment, are placeholders: they show as assumed until you confirm "
            "or replace them."
        )
        stack(QVBoxLayout(self), paragraph(text), columns, buttons)
        for control in self.inputs.values():
            if isinstance(control, QComboBox):
                control.currentIndexChanged.connect(self._read)
            else:
                getattr(control, "edit", control).textChanged.connect(self._read)
        self._read()

    def _group(self, title: str, names: tuple[str, ...]) -> QGroupBox:
        box = QGroupBox(_(title))
        form = QFormLayout(box)
        form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        for name in names:
            self.inputs[name], self._forms[name] = self._control(name), form
            form.addRow(_(captions(RadarAnswers)[name].label), self.inputs[name])
        return box

    def _control(self, name: str) -> QWidget:
        caption = captions(RadarAnswers)[name]
        if isinstance(caption, Number):
            box = NumberBox(caption)
            if name in USUAL:
                box.edit.setPlaceholderText(format_exact(USUAL[name], caption.measure))
            return box
        if not isinstance(caption, Choice | Link):
            return QLineEdit()
        combo = QComboBox()
        if isinstance(caption, Choice):
            for key, label in caption.options.items():
                combo.addItem(_(label), key)
        else:
            combo.addItem(_("New, with a typed MTTF"), None)
            for unit in self._study.units:
                combo.addItem(unit.name, unit.id)
        combo.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * (_LONGEST_CHOICE + 8))
        return combo

    def _read(self) -> None:
        chosen = {n: c.currentData() for n, c in self.inputs.items() if isinstance(c, QComboBox)}
        answers = RadarAnswers(name=self.inputs["name"].text(), **chosen)
        figures: dict[str, Any] = {}
        is_readable = True
        for name, control in self.inputs.items():
            self._forms[name].setRowVisible(control, answers.is_asked(name))
            if isinstance(control, NumberBox) and answers.is_asked(name):
                is_read, figures[name] = control.read()
                is_readable &= is_read
        module: Any = self._forms["module"].labelForField(self.inputs["module"])
        module.setText(_("Transmit module") if answers.paths == "separate" else _("Channel module"))
        self.answers = replace(answers, **figures) if is_readable else None
        self.proceed.setEnabled(is_readable)
