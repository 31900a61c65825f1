"""Small widgets with this program's habits: text is never markup, and Enter presses a button."""

import html
from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QLabel,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QStyle,
    QStyleOptionButton,
)

_ANY_DIGIT = str.maketrans("123456789", "000000000")
# On Linux these would edit the line, and Ctrl+U would erase it.
_MENU_KEYS = (Qt.Key.Key_U, Qt.Key.Key_D, Qt.Key.Key_E, Qt.Key.Key_K)


class Label(QLabel):
    _shape: str | None = None

    def __init__(
        self,
        text: str = "",
        role: QPalette.ColorRole | None = None,
        *,
        wrap: bool = False,
        scale: float = 1.0,
        bold: bool = False,
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(wrap)
        if wrap:
            self.setMinimumWidth(60)  # a long word must not widen the window
        if role is not None:
            self.setForegroundRole(role)
        if bold or scale != 1:
            font = self.font()
            font.setPointSizeF(font.pointSizeF() * scale)
            font.setBold(bold)
            self.setFont(font)

    def setText(self, text: str) -> None:
        """Digits are all of one width, so a change of digits alone need not lay the whole column out again."""
        if text == self.text():
            return
        shape, self._shape = self._shape, text.translate(_ANY_DIGIT)
        unmoved = shape == self._shape and not self.isHidden()
        if unmoved:  # Qt asks for no new layout on behalf of a hidden widget
            self.setAttribute(Qt.WidgetAttribute.WA_WState_Hidden, True)
        super().setText(text)
        if unmoved:
            self.setAttribute(Qt.WidgetAttribute.WA_WState_Hidden, False)

    def say(self, text: str, role: QPalette.ColorRole | None = None) -> None:
        """Show `text`, or take no room if there is none."""
        self.setText(text)
        if role is not None and role != self.foregroundRole():
            self.setForegroundRole(role)
        if self.parent() or not text:  # with no parent yet, it would open as a window
            self.setHidden(not text)

    def selectable(self) -> "Label":
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        return self


class OneLine(Label):
    """Always one line high, so that what it says moves nothing. The whole of a longer text is its tooltip."""

    def __init__(self, scale: float = 1.0) -> None:
        super().__init__(scale=scale)
        self.setFixedHeight(self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def say(self, text: str, role: QPalette.ColorRole | None = None) -> None:
        if text != self.text():
            self.setText(text)
            self.setToolTip(tooltip(text))
        if role is not None and role != self.foregroundRole():
            self.setForegroundRole(role)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so make it markup that shows `text` as it is."""
    return f"<qt>{html.escape(text[:1000]).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


class LineEdit(QLineEdit):
    """Leaves undo and redo to the session, whose history already holds what was typed here."""

    def __init__(self, name: str, in_session: bool = True) -> None:
        super().__init__()
        self._in_session = in_session
        self.setAccessibleName(name)
        self.setAcceptDrops(False)  # a dropped file is for the window

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            if self._in_session and (event.matches(keys.Undo) or event.matches(keys.Redo)):
                return False
            if event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in _MENU_KEYS:
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if self._in_session and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()  # Qt would pass it on to the tab, which would take it for a second press

    def show_text(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            if self.hasFocus():  # or the next number typed would run on from this one
                self.selectAll()
            elif len(text) > 30:
                self.setCursorPosition(0)


class _Button(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    made = _Button(text)
    made.setAutoDefault(False)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


class CheckBox(QCheckBox):
    """With an outline, without which an empty box cannot be seen in the dark theme."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        self.initStyleOption(option := QStyleOptionButton())
        box = self.style().subElementRect(QStyle.SubElement.SE_CheckBoxIndicator, option, self)
        with QPainter(self) as painter:
            painter.setPen(self.palette().placeholderText().color())
            painter.drawRect(box.adjusted(0, 0, -1, -1))
