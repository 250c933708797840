"""Finds text that a window shows only in part."""

from itertools import pairwise

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPicture
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QCommandLinkButton,
    QGroupBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QTabBar,
    QTableView,
    QTreeWidget,
    QTreeWidgetItemIterator,
    QWidget,
)
from workbench.ui.charts.panel import ChartPane
from workbench.ui.forms.combo_box import ComboBox
from workbench.ui.sheet.view import SheetView
from workbench.ui.widgets.cells import TEXT_MARGIN

_MOST_ROWS = 60


def cut_texts(window):
    """Each as "what: text"."""
    for widget in (window, *window.findChildren(QWidget)):
        if widget.isVisible():
            for kind, check in _CHECKS.items():
                if isinstance(widget, kind):
                    yield from (f"{type(widget).__name__}: {text}" for text in check(widget))


def fits(text, font, width, height, wraps=True):
    flags = Qt.TextFlag.TextWordWrap.value if wraps else 0
    needed = QFontMetrics(font).boundingRect(QRect(0, 0, width, 0), flags, text)
    return not text or (needed.width() <= width + 1 and needed.height() <= height + 1)


def _label(label):
    if not label.text():
        return
    if label.wordWrap():
        is_plain = label.textFormat() == Qt.TextFormat.PlainText
        words = label.text().replace("-", "- ").split(" ") if is_plain else ()
        is_cut = label.heightForWidth(label.width()) > label.height()
        if is_cut or not all(fits(word, label.font(), label.width(), 1000) for word in words):
            yield label.text()
    elif label.sizeHint().width() > label.width():
        yield label.text()


def _button(button):
    if isinstance(button, QCommandLinkButton):
        is_cut = button.heightForWidth(button.width()) > button.height()
    else:
        is_cut = button.sizeHint().width() > button.width()
    if button.text() and (is_cut or button.geometry().right() > button.parentWidget().width()):
        yield button.text()


def _group(box):
    if box.fontMetrics().horizontalAdvance(box.title()) > box.width():
        yield box.title()


def _combo(combo):
    option = QStyleOptionComboBox()
    combo.initStyleOption(option)
    control, part = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
    room = combo.style().subControlRect(control, option, part, combo)
    wraps = isinstance(combo, ComboBox)
    if not fits(combo.currentText(), combo.font(), room.width() - 2, combo.height(), wraps):
        yield combo.currentText()


def _line_edit(edit):
    text = edit.text() or edit.placeholderText()
    if edit.fontMetrics().horizontalAdvance(text) > edit.width() - 6:
        yield text


def _tabs(bar):
    if bar.sizeHint().width() > bar.width():
        yield " | ".join(map(bar.tabText, range(bar.count())))


def _table(view):
    """A sheet of inputs may scroll sideways, as a spreadsheet does."""
    model, header = view.model(), view.horizontalHeader()
    columns = [at for at in range(model.columnCount()) if not view.isColumnHidden(at)]
    titles = {at: model.headerData(at, Qt.Orientation.Horizontal) or "" for at in columns}
    if header.length() > view.viewport().width() and not isinstance(view, SheetView):
        yield f"scrolls sideways by {header.length() - view.viewport().width()}: {titles}"
    for at, title in titles.items() if header.isVisible() else ():
        if not fits(title, header.font(), view.columnWidth(at) - 2, header.height(), wraps=False):
            yield title
    last = view.rowAt(view.viewport().height()) if isinstance(view, SheetView) else -1
    for row in range(min(model.rowCount(), _MOST_ROWS) if last < 0 else last + 1):
        for at in columns:
            index = model.index(row, at)
            width = sum(map(view.columnWidth, range(at, at + view.columnSpan(row, at))))
            font = index.data(Qt.ItemDataRole.FontRole) or view.font()
            room = width - 2 * TEXT_MARGIN - view.showGrid()
            if not fits(index.data() or "", font, room, view.rowHeight(row)):
                yield index.data()


def _tree(tree):
    for each in QTreeWidgetItemIterator(tree):
        item = each.value()
        cell = tree.visualRect(tree.indexFromItem(item, 0))
        room = cell.width() - 6 - (0 if item.icon(0).isNull() else 22)
        font = item.font(0).resolve(tree.font())
        if cell.isValid() and not fits(item.text(0), font, room, cell.height(), tree.wordWrap()):
            yield item.text(0)


def _list(listed):
    if listed.horizontalScrollBar().maximum():
        yield "scrolls sideways"


def _page(area):
    if (
        area.widget() is not None
        and (excess := area.widget().width() - area.viewport().width()) > 0
    ):
        yield f"scrolls sideways by {excess}"


def _chart(pane):
    view = pane.view
    if pane.chooser.isHidden() and pane.caption.text() != pane.chooser.currentText():
        yield pane.caption.text()
    if view.geometry().bottom() > pane.caption.geometry().top():
        yield f"the chart runs under {pane.caption.text()}"
    view.grab()  # the axes take their sizes when they are painted
    view.plotItem.layout.activate()
    frame = view.sceneRect().adjusted(-8, -8, 8, 8)  # a label has a blank margin
    for side, described in (("left", view.chart.y), ("bottom", view.chart.x)):
        axis = view.plotItem.getAxis(side)
        if described.heading and not frame.contains(axis.label.sceneBoundingRect()):
            yield described.heading
        picture = QPicture()
        painter = QPainter(picture)
        ticks = axis.generateDrawSpecs(painter)[2]
        painter.end()
        drawn = "".join("".join([axis.label.toPlainText(), *(tick[-1] for tick in ticks)]).split())
        for name in described.in_full or described.categories:
            if "…" in name or ("".join(name.split()) not in drawn and not name.isdigit()):
                yield name
        for one, other in pairwise(ticks if described.categories else ()):
            if one[0].adjusted(2, 2, -2, -2).intersects(other[0].adjusted(2, 2, -2, -2)):
                yield f"{one[-1]} overlaps {other[-1]}"
    for place, name in zip(view.legend.places, view.legend.names, strict=True):
        room = view.legend.text_room(place)
        is_inside = frame.contains(view.legend.mapRectToScene(place))
        if not (is_inside and fits(name, view.legend.font(), int(room.width()), room.height())):
            yield name


_CHECKS = {
    QLabel: _label,
    QAbstractButton: _button,
    QGroupBox: _group,
    QComboBox: _combo,
    QLineEdit: _line_edit,
    QTabBar: _tabs,
    QTableView: _table,
    QTreeWidget: _tree,
    QListWidget: _list,
    QScrollArea: _page,
    ChartPane: _chart,
}
