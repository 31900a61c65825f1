"""The cells of an editable table: how each is shown, and how it is typed in."""

from collections.abc import Container, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QCompleter,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from venturi_gui.charts.document import WarningText
from venturi_gui.model.framework.devices import Row, Rows, name_key
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import is_numeric, remark_on_entry
from venturi_gui.model.framework.field_text import entry_for, shown_text, shown_with_unit, typed_unit
from venturi_gui.model.framework.fields import Choice, Input, TableInput
from venturi_gui.model.records.session import LONGEST_TEXT
from venturi_gui.ui import theme
from venturi_gui.ui.widgets.basics import LineEdit, tooltip
from venturi_gui.ui.widgets.combo_box import ComboBox
from venturi_gui.ui.widgets.table_view import ALIGNMENT, DISPLAY, HORIZONTAL, RIGHT, ROOT, TOOLTIP, Index

EDIT = Qt.ItemDataRole.EditRole
FOREGROUND = Qt.ItemDataRole.ForegroundRole
ARROW_WIDTH = 14
_SHORT_HEADING = 9
_BACKGROUND = Qt.ItemDataRole.BackgroundRole
_ANSWERED = {DISPLAY, EDIT, TOOLTIP, ALIGNMENT, FOREGROUND, _BACKGROUND}


class RowsModel(QAbstractTableModel):
    edited = Signal(object, str)

    def __init__(self, table: TableInput, computed: Sequence[str]) -> None:
        super().__init__()
        self.columns, self.computed, self._keeps_units = table.columns, computed, table.keeps_units
        self.rows: Rows = ()
        self.display = Display()
        self.cells: dict[tuple[int, int], dict[int, Any]] = {}
        self.problems: dict[tuple[int, str], str] = {}
        self.implied: Mapping[tuple[int, str], str] = {}
        """What stands, greyed, in a cell whose value follows from the rest of its row."""
        self.results: Mapping[int, Sequence[str]] = {}
        self.options: Mapping[str, Mapping[str, str]] = {}
        self.row_options: Mapping[tuple[int, str], Mapping[str, str]] = {}
        """For a cell whose choices depend on the rest of its row."""
        self.suggested: Container[str] = ()
        """The columns whose choices are only suggestions, so that any other name may be typed."""
        self.is_narrow = False
        """Whether long headings take another line, to save width."""

    def options_of(self, spec: Input, row: int = -1) -> Mapping[str, str]:
        if isinstance(spec, Choice):
            return spec.options
        return self.row_options.get((row, spec.name)) or self.options.get(spec.name, {})

    def has_list(self, index: Index) -> bool:
        is_typed = 0 <= index.column() < len(self.columns)
        return is_typed and bool(self.options_of(self.columns[index.column()], index.row()))

    def heading(self, section: int) -> str:
        if section >= len(self.columns):
            heading = self.computed[section - len(self.columns)]
        else:
            heading = f"{self.columns[section].label}\n{self.display.unit(self.columns[section]).symbol}".rstrip()
        return "\n".join(map(_in_two, heading.splitlines())) if self.is_narrow else heading

    def _has_warning(self, row: int) -> bool:
        return any(isinstance(text, WarningText) for text in self.results.get(row, ()))

    def text(self, row: int, section: int, with_unit: bool = False) -> str:
        if section >= len(self.columns):
            return self.results[row][section - len(self.columns)] if row in self.results else ""
        spec = self.columns[section]
        entry = self.rows[row].get(spec.name) or spec.default
        if entry in (options := self.options_of(spec, row)):
            return options[entry]
        if self._keeps_units and typed_unit(spec, entry) != self.display.unit(spec):
            return entry
        return (shown_with_unit if with_unit else shown_text)(spec, entry, self.display)

    def entry(self, spec: Input, text: str, row: int = -1) -> str:
        from venturi_gui.tables.pasting.headings import choice_meant  # kept out of the launch

        if isinstance(spec, Choice) and (key := choice_meant(spec, text)):
            return key
        options = self.options_of(spec, row).items()
        # An exact match comes first: a formula may have both d and D.
        keys = {name_key(label): key for key, label in options} | {label: key for key, label in options}
        return keys.get(text) or keys.get(name_key(text)) or entry_for(spec, text[: LONGEST_TEXT // 2], self.display)

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns) + len(self.computed)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() < len(self.columns) else flags

    def cell(self, row: int, section: int) -> dict[int, Any]:
        """By role. Qt asks for each many times a repaint, so they are worked out once."""
        if (row, section) not in self.cells:
            spec, look = self.columns[section] if section < len(self.columns) else None, theme.colours()
            text, problem = self.text(row, section), self.problems.get((row, spec.name), "") if spec else ""
            implied = self.implied.get((row, spec.name), "") if spec else ""
            remark = remark_on_entry(spec, self.rows[row].get(spec.name, "")) if spec else ""
            computed = "" if spec else look.warning if isinstance(text, WarningText) else look.muted
            colour = look.error if problem else look.muted if implied else computed
            self.cells[row, section] = {
                EDIT: str(text),
                DISPLAY: f"⚠ {text}" if problem else implied or str(text),
                TOOLTIP: tooltip(problem or implied or remark or text),
                ALIGNMENT: RIGHT if spec is None or is_numeric(spec) else None,
                FOREGROUND: QColor(colour) if colour else None,
                _BACKGROUND: None if spec else QColor(look.window),  # it cannot be typed in
            }
        return self.cells[row, section]

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        return self.cell(index.row(), index.column()).get(role) if role in _ANSWERED else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != HORIZONTAL:
            # The remark itself may be off the edge of the screen.
            return f"{section + 1}{' ⚠' if self._has_warning(section) else ''}" if role == DISPLAY else None
        if role == TOOLTIP and section < len(self.columns):
            return tooltip(self.columns[section].help)
        return self.heading(section) if role == DISPLAY else None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        spec, at = self.columns[index.column()], index.row()
        # An unchanged cell must keep its entry: the text shown may be a rounded conversion of it.
        if value != self.text(at, index.column()):
            self.set_entry(at, spec.name, self.entry(spec, value, at))
        return True

    def set_entry(self, at: int, name: str, entry: str) -> None:
        if at < len(self.rows) and entry != self.rows[at].get(name, ""):
            changed = without_blanks({**self.rows[at], name: entry})
            self.edited.emit((*self.rows[:at], changed, *self.rows[at + 1 :]), f"{at}/{name}")


def _in_two(line: str) -> str:
    """Broken at the space nearest its middle, if it is long."""
    spaces = [at for at, character in enumerate(line) if character == " "]
    if len(line) <= _SHORT_HEADING or not spaces:
        return line
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(line)))
    return f"{line[:at]}\n{line[at + 1 :]}"


def without_blanks(cells: Row) -> Row:
    return {name: text for name, text in cells.items() if text}


class OpenedCell(NamedTuple):
    row: int
    column: str
    entry: str
    """As it was before the typing began."""


class NameEdit(LineEdit):
    """For a name that may be new, or one of a list.

    The list opens only when it is asked for. If typing opened it, it would take a fast typist's keys for the next cell.
    """

    def __init__(self, label: str, names: Sequence[str]) -> None:
        super().__init__(label, in_session=False)
        self.names = QCompleter(names, self)
        self.names.setWidget(self)
        self.names.activated.connect(self._take)

    def showPopup(self) -> None:
        self.names.complete()

    def _take(self, name: str) -> None:
        self.selectAll()
        self.insert(name)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.names.popup()
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.showPopup()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and popup and popup.isVisible():
            event.ignore()  # it is for the list
        else:
            super().keyPressEvent(event)


class CellDelegate(QStyledItemDelegate):
    """Commits on every keystroke, so that results follow and a save never misses a cell being edited."""

    opened: OpenedCell | None = None

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """An arrow marks a cell that has a list, where it hides no text or the cell has the cursor."""
        super().paint(painter, option, index)
        model: Any = index.model()
        if not model.has_list(index):
            return
        has_room = option.fontMetrics.horizontalAdvance(index.data()) + ARROW_WIDTH <= option.rect.width()
        if has_room or option.state & QStyle.StateFlag.State_HasFocus:
            is_selected = option.state & QStyle.StateFlag.State_Selected
            painter.save()
            painter.setPen(option.palette.highlightedText().color() if is_selected else QColor(theme.colours().muted))
            painter.drawText(option.rect.adjusted(0, 0, -3, 0), RIGHT, "▾")
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model: Any = index.model()
        spec = model.columns[index.column()]
        editor: ComboBox | LineEdit
        options = list(model.options_of(spec, index.row()).values())
        if options and spec.name not in model.suggested:
            editor, current = ComboBox(spec.label), index.data(EDIT)
            labels = options if current in options else [current, *options]
            editor.offer(labels, labels.index(current))
            editor.activated.connect(lambda: self.commitData.emit(editor))
        else:
            editor = NameEdit(spec.label, options) if options else LineEdit(spec.label, in_session=False)
            editor.setText(index.data(EDIT))
            editor.textEdited.connect(lambda: self.commitData.emit(editor))
        editor.setParent(parent)
        self.opened = OpenedCell(index.row(), spec.name, model.rows[index.row()].get(spec.name, ""))
        self._put_back = partial(model.set_entry, *self.opened)
        return editor

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return super().eventFilter(editor, event)
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not event.modifiers() & Qt.KeyboardModifier.AltModifier:
            event.ignore()  # the table moves to another row, and a list does not step to another choice
            return True
        if event.key() == Qt.Key.Key_Escape:
            self._put_back()
        return super().eventFilter(editor, event)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Nothing: the model's echo must not rewrite what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, ComboBox):
            model.setData(index, editor.currentText())
        elif isinstance(editor, LineEdit) and editor.isModified():
            editor.setModified(False)  # or closing it would store the number again, in whatever unit is shown by then
            model.setData(index, editor.text())
