"""A number that is typed into a dialog, with its unit beside it and its problem under it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QLineEdit, QVBoxLayout, QWidget

from workbench.common.errors import InputError
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.notices import Severity

from ..widgets import theme
from ..widgets.controls import paragraph, row, stack


class NumberBox(QWidget):
    def __init__(self, number: Number) -> None:
        super().__init__()
        self.number, self.edit, self.problem = number, QLineEdit(), paragraph()
        widths = map(self.fontMetrics().horizontalAdvance, ("0" * 12, _("optional") + "00"))
        self.edit.setFixedWidth(max(widths))
        self.edit.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.edit.setAccessibleName(_(number.label))
        self.edit.setPlaceholderText(_("optional") if number.optional else "")
        self._red = f"color: {theme.severity_colour(Severity.ERROR).name()}"
        self.problem.setStyleSheet(self._red)
        self.problem.hide()
        self.setMinimumWidth(230)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        stack(layout, row(self.edit, QLabel(number.measure.label, indent=5), None), self.problem)

    def read(self) -> tuple[bool, float | None]:
        """Whether the box is in order, and its value. One that is still empty is not marked."""
        try:
            value = self.number.parse(self.edit.text())
        except InputError as error:
            self.mark(str(error) if self.edit.text().strip() else "")
            return False, None
        self.mark("")
        return True, value

    def mark(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.setMinimumHeight(0)
        # A form gives a wrapped label too little height unless it is told.
        self.problem.setMinimumHeight(max(0, self.problem.heightForWidth(self.minimumWidth())))
        self.problem.setVisible(bool(problem))
        self.edit.setStyleSheet(self._red if problem else "")
