"""A list of choices that the wheel never changes, and in which typing "2" picks 2 in and not 20 in."""

import time
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox

from venturi_gui.model.devices import name_key

_PAUSE = 1.2
"""Seconds after which a key starts a new word."""
_COMMAND = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


def choice_for(typed: str, labels: Sequence[str], current: int) -> int | None:
    """The label that is what was typed; begins with it, as a whole word or at all; or else holds it, as "DN 100"."""
    keys, wanted = [name_key(label.replace(",", " ")) for label in labels], name_key(typed)
    if wanted in keys:
        return keys.index(wanted)
    starting = [at for at, key in enumerate(keys) if key.startswith(wanted)]
    if wanted.isalpha() and len(set(wanted)) == 1 and (len(wanted) == 1 or not starting):
        # One letter, pressed again and again, steps through the labels that begin with it.
        starting = [at for at, key in enumerate(keys) if key.startswith(wanted[0])]
        if starting:
            return next((at for at in starting if at > current), starting[0])
    # A size goes on in digits, as "1 1/4" does, while "1 in" is whole.
    whole = [at for at in starting if (rest := keys[at][len(wanted) :])[0] == " " and not rest[1].isdigit()]
    named = [
        at for at, key in enumerate(keys) if wanted[0].isalpha() and wanted.replace(" ", "") in key.replace(" ", "")
    ]
    return next(iter(whole or starting or named), None)


class ComboBox(QComboBox):
    def __init__(self, name: str, characters: int = 8) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(characters)
        self._labels: list[str] = []
        self._typed, self._typed_at = "", 0.0

    def offer(self, labels: Sequence[str], current: int) -> None:
        if list(labels) != self._labels:
            self._labels = list(labels)
            self.clear()
            self.addItems(self._labels)
        self.setCurrentIndex(current)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(600, self.view().sizeHintForColumn(0) + 24))
        self.view().installEventFilter(self)
        self._typed = ""
        super().showPopup()

    def _types(self, event: QKeyEvent) -> bool:
        """Whether the key adds to the word being typed."""
        text, now = event.text(), time.monotonic()
        word = self._typed if now - self._typed_at < _PAUSE else ""
        is_text = text and text.isprintable() and not event.modifiers() & _COMMAND
        self._typed, self._typed_at = (word + text).lstrip(" -") if is_text else "", now
        return bool(self._typed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._types(event):
            super().keyPressEvent(event)
        elif (index := choice_for(self._typed, self._labels, self.currentIndex())) is None:
            self.showPopup()  # there is no such choice, so show those that there are
        elif index != self.currentIndex():
            self.setCurrentIndex(index)
            self.activated.emit(index)
            self.textActivated.emit(self.itemText(index))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The same typing in the open list."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._types(event)):
            return False
        if (index := choice_for(self._typed, self._labels, self.view().currentIndex().row())) is not None:
            self.view().setCurrentIndex(self.model().index(index, 0))
        return True

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
