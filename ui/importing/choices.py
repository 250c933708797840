"""The columns and units that a reader guessed, each in a list from which another can be chosen."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QWidget

from workbench.common.i18n import _
from workbench.importing.formats.cells import column_letters
from workbench.importing.tables.columns import column_names, usual_terms
from workbench.importing.tables.table import NO_COLUMN, SheetTable, TableGuesses
from workbench.importing.tables.unheaded import HEADER_ROW, NO_HEADER, header_row_options

from ..forms.combo_box import ComboBox
from ..widgets.controls import paragraph

_WIDTH_IN_LETTERS = 52


class Choices(QScrollArea):
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[str, ComboBox] = {}
        self._form = QFormLayout()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFixedWidth(_WIDTH_IN_LETTERS * self.fontMetrics().averageCharWidth())

    def show_guesses(
        self, guesses: TableGuesses, asked: Mapping[str, tuple[str, Mapping[str, str]]]
    ) -> None:
        """`asked` holds the label and the options of each question that the user has answered."""
        position, content = self.verticalScrollBar().value(), QWidget()
        self.lists, self._form = {}, QFormLayout(content)
        self._form.setContentsMargins(0, 0, 6, 0)
        for topic, guess in guesses.topics.items():
            if topic.options and (guess or topic.key in guesses):
                options = {value: _(label) for value, label in topic.options.items()}
                label = _(topic.help)
                self._add(
                    topic.key,
                    label[:1].upper() + label[1:],
                    options,
                    guesses.get(topic.key, guess),
                    is_wide=True,
                )
        terms = guesses.table.vocabulary.terms if guesses.table else ()
        columns = {HEADER_ROW.key, *(term.topic.key for term in terms)}
        for key, (label, offered) in asked.items():
            if key not in self.lists and key not in columns:
                self._add(key, label, offered, guesses.get(key), is_wide=True)
        if guesses.table is not None:
            self._add_columns(guesses.table, guesses.is_understood)
        self.setWidget(content)
        self.verticalScrollBar().setValue(position)

    def _add_columns(self, table: SheetTable, is_understood: bool) -> None:
        top = table.header.rows[-1].number
        rows = header_row_options(table.sheet, top)
        self._add(HEADER_ROW.key, _("Headings"), rows, str(top or NO_HEADER))
        options = {NO_COLUMN: _("not read")}
        for letters, name in column_names(table.sheet, table.header).items():
            options[letters] = f"{letters}: {name}"
        terms = list(dict.fromkeys([*usual_terms(table.vocabulary), *table.vocabulary.terms]))
        # While the columns are being assigned one by one, the lists keep their places.
        if is_understood:
            terms.sort(key=lambda term: table.columns.get(term.key, 1 << 20))
        for term in terms:
            column = table.columns.get(term.key)
            self._add(
                term.topic.key,
                _(term.label),
                options,
                NO_COLUMN if column is None else column_letters(column),
            )

    def _add(
        self,
        key: str,
        label: str,
        options: Mapping[str, str],
        chosen: str | None,
        is_wide: bool = False,
    ) -> None:
        values, combo = list(options), ComboBox()
        combo.addItems(list(options.values()))
        combo.setCurrentIndex(values.index(chosen) if chosen in values else -1)
        combo.setAccessibleName(label)
        combo.activated.connect(lambda at: self.answered.emit(key, values[at]))
        self.lists[key] = combo
        if is_wide:
            self._form.addRow(paragraph(label))
            self._form.addRow(combo)
        else:
            self._form.addRow(paragraph(label), combo)
