"""The order in which Tab visits a window's widgets."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget


def order_focus(window: QWidget, first: QWidget, groups: Iterable[QWidget]) -> None:
    """After `first` comes each group in turn. Within a group, the order stays as it was."""
    stops, widget = [], window.nextInFocusChain()
    while widget and widget is not window:
        # A tab widget would make its bar a stop twice, and arrow keys do the job of a bar's scroll buttons.
        if isinstance(widget, QTabWidget) or isinstance(widget.parent(), QTabBar):
            widget.setFocusProxy(None)  # type: ignore[arg-type]
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
            stops.append(widget)
        widget = widget.nextInFocusChain()
    ordered = dict.fromkeys(stop for group in groups for stop in stops if group.isAncestorOf(stop))
    for before, after in zip([first, *ordered], ordered, strict=False):
        QWidget.setTabOrder(before, after)
