"""Above every page: its title, what it is for, and the way to the next step."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from workbench.analyses.core.analysis import Stage
from workbench.common.errors import Place
from workbench.common.i18n import _

from ..pages.study_pages import Page
from ..widgets.controls import button, heading, paragraph

_LONGEST_NAME = 24


class PageHeader(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.next_place: Place = ()
        self.title, self.purpose = heading("", 1.25), paragraph()
        self.next = button("", lambda: self.chosen.emit(self.next_place))
        grid = QGridLayout(self)
        grid.setContentsMargins(7, 4, 6, 2)
        grid.setVerticalSpacing(0)
        grid.addWidget(self.title, 0, 0)
        grid.addWidget(self.next, 0, 1, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.purpose, 1, 0, 1, 2)
        grid.setColumnStretch(0, 1)

    def show_page(self, page: Page, following: Page) -> None:
        title = _("{name}: {topic}").format(name=page.title, topic=page.owner)
        self.title.setText(title if page.owner else page.title)
        self.purpose.setText(page.purpose)
        name = following.title
        is_item = len(following.place) == 2
        is_new_step = page.stage not in (following.stage, Stage.SUMMARY)
        if is_item and (is_new_step or len(name) > _LONGEST_NAME):
            name = _(following.stage.value)
        text = _("Next: {step}").format(step=name.replace("&", "&&"))
        if following.stage is Stage.SUMMARY:
            text = _("Back to the summary")
        self.next_place = following.place
        if self.next.text() != text:
            self.next.setText(text)
            self.next.setShortcut("Alt+Right")  # a new text clears it
