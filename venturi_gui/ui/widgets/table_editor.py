"""An editable table of typed rows, with add, remove, copy and paste."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QEvent, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from venturi_gui.model.devices import Row, Rows, name_key
from venturi_gui.model.display import Display
from venturi_gui.model.entries import is_numeric
from venturi_gui.model.errors import Problem, VenturiError
from venturi_gui.model.field_text import entry_for, shown_text, shown_with_unit
from venturi_gui.model.fields import Choice, Input, Table
from venturi_gui.model.session import LONGEST_TEXT, MOST_TABLE_ROWS
from venturi_gui.tables.clipboard import from_tab_separated
from venturi_gui.tables.pasted_rows import columns_headed, has_headings
from venturi_gui.ui import theme
from venturi_gui.ui.widgets.basics import ComboBox, Label, LineEdit, button, column, fill, row, tooltip
from venturi_gui.ui.widgets.text_table import (
    ALIGNMENT,
    DISPLAY,
    HORIZONTAL,
    RIGHT,
    ROOT,
    TOOLTIP,
    Index,
    TableView,
    copy_rows,
)

EDIT = Qt.ItemDataRole.EditRole
FOREGROUND = Qt.ItemDataRole.ForegroundRole
_ANSWERED = {DISPLAY, EDIT, TOOLTIP, ALIGNMENT, FOREGROUND}


class _Model(QAbstractTableModel):
    edited = Signal(object, str)

    def __init__(self, table: Table, computed: Sequence[str]) -> None:
        super().__init__()
        self.columns, self.computed = table.columns, computed
        self.rows: Rows = ()
        self.display = Display()
        self.cells: dict[tuple[int, int], dict[int, Any]] = {}
        self.faults: dict[tuple[int, str], str] = {}
        self.blanks: Mapping[tuple[int, str], str] = {}
        """What stands, greyed, in an empty cell."""
        self.results: Mapping[int, Sequence[str]] = {}
        self.options: Mapping[str, Mapping[str, str]] = {}

    def options_of(self, spec: Input) -> Mapping[str, str]:
        return spec.options if isinstance(spec, Choice) else self.options.get(spec.name, {})

    def heading(self, section: int) -> str:
        if section >= len(self.columns):
            return self.computed[section - len(self.columns)]
        spec = self.columns[section]
        return f"{spec.label}\n{self.display.unit(spec).symbol}".rstrip()

    def text(self, row: int, section: int, with_unit: bool = False) -> str:
        if section >= len(self.columns):
            return self.results[row][section - len(self.columns)] if row in self.results else ""
        spec = self.columns[section]
        entry = self.rows[row].get(spec.name) or spec.default
        if entry in self.options_of(spec):
            return self.options_of(spec)[entry]
        return (shown_with_unit if with_unit else shown_text)(spec, entry, self.display)

    def entry(self, spec: Input, text: str) -> str:
        keys = {name_key(label): key for key, label in self.options_of(spec).items()}
        return keys.get(name_key(text)) or entry_for(spec, text[: LONGEST_TEXT // 2], self.display)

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
            text, fault = self.text(row, section), self.faults.get((row, spec.name), "") if spec else ""
            blank = self.blanks.get((row, spec.name), "") if spec and not text else ""
            computed = "" if spec else look.warning if "⚠" in text else look.muted
            colour = look.error if fault else look.muted if blank else computed
            self.cells[row, section] = {
                EDIT: text,
                DISPLAY: f"⚠ {text}" if fault else text or blank,
                TOOLTIP: tooltip(fault or text or blank),
                ALIGNMENT: RIGHT if spec is None or is_numeric(spec) else None,
                FOREGROUND: QColor(colour) if colour else None,
            }
        return self.cells[row, section]

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        return self.cell(index.row(), index.column()).get(role) if role in _ANSWERED else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != HORIZONTAL:
            return str(section + 1) if role == DISPLAY else None
        if role == TOOLTIP and section < len(self.columns):
            return tooltip(self.columns[section].help)
        return self.heading(section) if role == DISPLAY else None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        spec, at = self.columns[index.column()], index.row()
        # An unchanged cell must keep its entry: the text shown may be a rounded conversion of it.
        if value != self.text(at, index.column()):
            changed = _without_blanks({**self.rows[at], spec.name: self.entry(spec, value)})
            self.edited.emit((*self.rows[:at], changed, *self.rows[at + 1 :]), f"{at}/{spec.name}")
        return True


def _without_blanks(cells: Row) -> Row:
    return {name: text for name, text in cells.items() if text}


class _Delegate(QStyledItemDelegate):
    """Commits on every keystroke, so that results follow and a save never misses a cell being edited."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model: Any = index.model()
        spec = model.columns[index.column()]
        editor: ComboBox | LineEdit
        if options := list(model.options_of(spec).values()):
            editor, current = ComboBox(spec.label), index.data(EDIT)
            labels = options if current in options else [current, *options]
            editor.offer(labels, labels.index(current))
            editor.activated.connect(lambda: self.commitData.emit(editor))
        else:
            editor = LineEdit(spec.label, in_session=False)
            editor.setText(index.data(EDIT))
            editor.textEdited.connect(lambda: self.commitData.emit(editor))
        editor.setParent(parent)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Nothing: the model's echo must not rewrite what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, ComboBox):
            model.setData(index, editor.currentText())
        elif isinstance(editor, LineEdit) and editor.isModified():
            model.setData(index, editor.text())


class _View(TableView):
    def __init__(self, editor: "TableEditor", name: str) -> None:
        super().__init__(name)
        self._editor = editor
        self.setItemDelegate(_Delegate(self))
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)

    def keyboardSearch(self, search: str) -> None:
        """Nothing: a typed key must never move the selection to another row."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        for key, action in (
            (keys.Paste, self._editor.paste),
            (keys.Copy, self._editor.copy),
            (keys.Delete, self._editor.clear_cells),
        ):
            if event.matches(key):
                action()
                return
        super().keyPressEvent(event)


class TableEditor(QWidget):
    edited = Signal(object, str)
    """The new rows, and a topic under which consecutive edits undo together."""

    def __init__(self, table: Table, computed: Sequence[str] = (), *controls: QWidget) -> None:
        """`computed` heads read-only columns that follow the typed ones."""
        super().__init__()
        self.table = table
        self.new_row: Row = {}
        self._shown: object = None
        self.model = _Model(table, computed)
        self.model.edited.connect(self.edited)
        self.view = _View(self, table.label)
        self.view.setModel(self.model)
        self.message = Label(wrap=True, scale=0.92)
        self.add_button = button("Add row", self.add_row)
        self.remove_button = button("Remove", self.remove_rows, "Remove the selected rows")
        self.paste_button = button("Paste", self.paste, "Paste cells from a spreadsheet, at the selection or the end")
        buttons = row(self.add_button, self.remove_button, self.paste_button, 1, *controls)
        box = column(self.view, self.message, buttons)
        box.setSpacing(4)
        fill(self, box, 4)

    def set_computed(self, headings: Sequence[str] | None) -> None:
        """None keeps the columns as they are, so that a passing fault does not move the cell being edited."""
        if headings is not None:
            count, more = self.model.columnCount(), len(headings) - len(self.model.computed)
            if more:
                self.model.beginInsertColumns(ROOT, count, count + more - 1)
            self.model.computed = headings
            if more:
                self.model.endInsertColumns()

    def show_rows(
        self,
        rows: Rows,
        display: Display,
        problems: Iterable[Problem] = (),
        results: Mapping[int, Sequence[str]] | None = None,
        options: Mapping[str, Mapping[str, str]] | None = None,
    ) -> None:
        """`results` fills the computed columns, by row. `options` offers choices in text columns."""
        model = self.model
        own = [p for p in problems if self.table.name in (p.table, p.name) and p.table in ("", self.table.name)]
        self.message.say(f"⚠ {own[0]}" if own else self.table.help, theme.ERROR if own else theme.MUTED)
        faults = {(problem.row, problem.name): problem.reason for problem in own}
        shown = (rows, display, results or {}, options or {}, faults, model.blanks, model.computed)
        if shown == self._shown:
            return
        self._shown, resized = shown, len(rows) != len(model.rows)
        if resized:
            model.beginResetModel()
        model.rows, model.display, model.results, model.options, model.faults = shown[:5]
        model.cells = {}
        if resized:
            model.endResetModel()
        elif rows:
            model.dataChanged.emit(model.index(0, 0), model.index(len(rows) - 1, model.columnCount() - 1))
        model.headerDataChanged.emit(HORIZONTAL, 0, model.columnCount() - 1)
        if self.view.state() != QAbstractItemView.State.EditingState:
            sections = range(model.columnCount())
            sample = [[f"{model.cell(at, s)[DISPLAY]} " for s in sections] for at in range(min(len(rows), 30))]
            self.view.fit_columns([[model.heading(section).ljust(8) for section in sections], *sample], 220)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.model.cells = {}  # their colours are the theme's

    def add_row(self) -> None:
        if self._submit((*self.model.rows, self.new_row)):
            self.view.setCurrentIndex(self.model.index(len(self.model.rows) - 1, 0))
            self.view.setFocus()

    def remove_rows(self) -> None:
        chosen = {index.row() for index in self.view.selectedIndexes()}
        if chosen:
            self._submit(tuple(cells for at, cells in enumerate(self.model.rows) if at not in chosen))
        else:
            self.message.say("Select a cell in each row to remove.", theme.MUTED)

    def clear_cells(self) -> None:
        rows = [dict(cells) for cells in self.model.rows]
        for index in self.view.selectedIndexes():
            if index.column() < len(self.table.columns):
                rows[index.row()].pop(self.table.columns[index.column()].name, None)
        self._submit(tuple(rows))

    def copy(self) -> None:
        """Numbers carry their unit, so that they paste back right whatever is shown by then."""
        cells = self.view.selectedIndexes()
        rows, sections = sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
        copy_rows([self.model.text(at, section, with_unit=True) for section in sections] for at in rows)

    def paste(self) -> None:
        pasted, selected = from_tab_separated(QApplication.clipboard().text()), self.view.selectedIndexes()
        top = min((index.row() for index in selected), default=len(self.model.rows))
        left = min((index.column() for index in selected), default=0)
        specs = self.table.columns[left:]
        if specs and (whole := self.as_one_cell(top, specs[0], pasted)):
            pasted = [[whole]]
        if not pasted or any(any(cells[len(specs) + len(self.model.computed) :]) for cells in pasted):
            reason = (
                "The copied cells do not fit to the right of the selected one." if pasted else "Copy some cells first."
            )
            self.message.say(f"⚠ {reason}", theme.ERROR)
            return
        headed, targets = has_headings(pasted, self.table.columns, left), [(spec, "") for spec in specs]
        try:
            targets = columns_headed(pasted.pop(0), self.table.columns, left) if headed else targets
        except VenturiError as error:
            self.message.say(f"⚠ {error}", theme.ERROR)
            return
        rows = [dict(cells) for cells in self.model.rows]
        rows += [{} for _ in range(top + len(pasted) - len(rows))]
        for at, cells in enumerate(pasted, start=top):
            for (spec, unit), text in zip(targets, cells, strict=False):
                rows[at][spec.name] = self.model.entry(spec, f"{text} {unit}".strip() if text else "")
        if self._submit(tuple(map(_without_blanks, rows))) and headed and not self.model.faults:
            labels = ", ".join(spec.label for spec, _ in targets)
            self.message.say(f"The first row was taken as the headings of: {labels}.", theme.MUTED)

    def as_one_cell(self, row: int, spec: Input, pasted: list[list[str]]) -> str:
        """For a subclass with cells that hold a list: the pasted cells as one, or nothing."""
        return ""

    def _submit(self, rows: Rows) -> bool:
        if len(rows) > MOST_TABLE_ROWS:
            self.message.say(f"⚠ A table holds at most {MOST_TABLE_ROWS} rows. Nothing was added.", theme.ERROR)
            return False
        self.edited.emit(rows, "")
        return True
