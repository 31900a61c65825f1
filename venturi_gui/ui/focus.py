"""Where the keyboard's focus goes, and showing where it is."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QAbstractScrollArea, QTabBar, QTabWidget, QWidget


def order_focus(window: QWidget, first: QWidget, groups: Iterable[QWidget]) -> None:
    """After `first` comes each group in turn. Within a group, the order stays as it was."""
    stops, widget = [], window.nextInFocusChain()
    while widget and widget is not window:
        # A tab widget would make its bar a stop twice, and arrow keys do the job of a bar's scroll buttons.
        if isinstance(widget, QTabWidget) or isinstance(widget.parent(), QTabBar):
            widget.setFocusProxy(None)  # type: ignore[arg-type]
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if _takes_tab(widget):
            stops.append(widget)
        widget = widget.nextInFocusChain()
    ordered = dict.fromkeys(stop for group in groups for stop in stops if group.isAncestorOf(stop))
    for before, after in zip([first, *ordered], ordered, strict=False):
        QWidget.setTabOrder(before, after)


def focus_next_view(window: QWidget) -> None:
    """The next table or chart that takes keys, past all the fields before it."""
    start = window.focusWidget() or window
    widget = start.nextInFocusChain()
    while widget and widget is not start:
        if isinstance(widget, QAbstractScrollArea) and widget.isVisible() and _takes_tab(widget):
            widget.setFocus(Qt.FocusReason.TabFocusReason)
            return
        widget = widget.nextInFocusChain()


def _takes_tab(widget: QWidget) -> bool:
    return bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus) and not widget.focusProxy()


def show_focus(view: QAbstractScrollArea) -> None:
    """For the end of a paint event. The style marks no focus on a chart or an empty table."""
    if view.hasFocus():
        with QPainter(view.viewport()) as painter:
            painter.setPen(QPen(view.palette().highlight().color(), 2))
            painter.drawRect(view.viewport().rect().adjusted(1, 1, -1, -1))
