"""A grid of input rows that shows a Form and reports edits as new Forms."""

from collections.abc import Callable, Container, Iterable, Mapping
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from venturi_gui.model.calculators import inputs_of_kind
from venturi_gui.model.errors import Problem
from venturi_gui.model.framework.barometer import BAROMETER, ELEVATION
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.devices import Device, Library
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import has_lapsed
from venturi_gui.model.framework.examples import example_fields
from venturi_gui.model.framework.field_text import shown_with_unit
from venturi_gui.model.framework.fields import Choice, DeviceChoice, Field, Input, TableInput
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.unknown_site import EXAMPLE_ELEVATION, has_question, without_question
from venturi_gui.ui import theme
from venturi_gui.ui.widgets.basics import Label, OneLine
from venturi_gui.ui.widgets.field_rows import ChoiceRow, DeviceRow, Row, TextRow
from venturi_gui.ui.widgets.layout import column, fill
from venturi_gui.ui.workspace import Workspace


class FormPanel(QWidget):
    edited = Signal(object, object)
    """The new form, and the input that changed."""
    unit_chosen = Signal(str, str)
    grew = Signal()
    submitted = Signal()
    """Enter was pressed in a field."""

    def __init__(self, in_session: bool = False) -> None:
        super().__init__()
        self.rows: dict[str, Row] = {}
        self.form = Form()
        self.alternatives: tuple[tuple[str, ...], ...] = ()
        """Typing in one of a group clears the others."""
        self._in_session = in_session
        self._overrides: dict[str, str] = {}
        self._lines: dict[str, int] = {}
        self._waiting: dict[str, Callable[[], Row]] = {}
        self._shown_with: tuple[Display, Library, Mapping[str, str] | None] | None = None
        self.with_a_hint: Container[str] = ()
        """Fields that keep a line for their hint. The others' messages go below the form, where they move nothing."""
        self.below = QWidget()
        """It holds those messages. An owner may put it lower still."""
        self._messages = QGridLayout(self.below)
        self._messages.setContentsMargins(0, 0, 0, 0)
        self._messages.setVerticalSpacing(3)
        self._messages.setColumnStretch(1, 1)
        self._grid = QGridLayout()
        whole = column(self._grid, self.below)
        whole.setSpacing(3)
        fill(self, whole, 0)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)

    def add_later(self, spec: Input, label: str = "", placeholder: str = "") -> None:
        """A field that most people never see. It keeps its place, and is made when it is first shown."""
        line = self._lines[spec.name] = self._grid.rowCount()
        self._grid.setRowMinimumHeight(line + 1, 0)
        self._waiting[spec.name] = partial(self.add, spec, label, placeholder)

    def _make(self, name: str) -> None:
        self._waiting.pop(name)().editor.show()  # at once, so that it can take the cursor
        self.rows = dict(sorted(self.rows.items(), key=lambda pair: self._lines[pair[0]]))
        for before, after in pairwise(self.rows.values()):
            self.setTabOrder(before.editor, after.editor)
        if self._shown_with:
            self.show_form(self.form, *self._shown_with)
        self.grew.emit()

    def add(self, spec: Input, label: str = "", placeholder: str = "", beside: QWidget | None = None) -> Row:
        row: Row
        if isinstance(spec, DeviceChoice):
            row = DeviceRow(spec, label, placeholder)
        elif isinstance(spec, Choice):
            row = ChoiceRow(spec, label, placeholder)
        else:
            row = TextRow(spec, label, self._in_session, placeholder or ("optional" if spec.optional else ""))
        row.beside = beside or row.beside
        line = self._lines.setdefault(spec.name, self._grid.rowCount())
        self._grid.addWidget(row.label, line, 0)
        self._grid.addWidget(row.editor, line, 1, 1, 1 if row.beside else 2)
        if row.beside:
            self._grid.addWidget(row.beside, line, 2)
        self._place_message(row, line)
        if self.rows:  # Tab runs straight from one value to the next, and comes to the units afterwards
            self.setTabOrder(next(reversed(self.rows.values())).editor, row.editor)
        row.typed.connect(partial(self._typed, spec))
        row.picked.connect(partial(self._picked, spec))
        row.unit_chosen.connect(partial(self.unit_chosen.emit, spec.name))
        row.submitted.connect(self.submitted)
        self.rows[spec.name] = row
        return row

    def _place_message(self, row: Row, line: int) -> None:
        if row.spec.name in self.with_a_hint:
            row.message = OneLine(scale=0.92)
            self._grid.addWidget(row.message, line + 1, 1, 1, 2)
            return
        row.message_label = Label(f"{row.spec.label}:", theme.MUTED, scale=0.92)
        row.message_label.hide()
        self._messages.addWidget(row.message_label, line, 0, Qt.AlignmentFlag.AlignTop)
        self._messages.addWidget(row.message, line, 1)

    def keep_messages_out(self) -> None:
        """For a form with controls under it, whose problems are said elsewhere. Its fields are still marked."""
        self.below.hide()

    def add_labelled(self, label: Label, editor: QWidget, beside: QWidget | None = None) -> None:
        """A control that is no input, in line with those that are."""
        line = self._grid.rowCount()
        label.setBuddy(editor)
        self._grid.addWidget(label, line, 0)
        self._grid.addWidget(editor, line, 1, 1, 1 if beside else 2)
        if beside:
            self._grid.addWidget(beside, line, 2)

    def add_all(self, specs: Iterable[Input]) -> None:
        for spec in specs:
            self.add(spec)

    def add_inputs_of(self, calculator: Calculator, typed: Container[str]) -> None:
        """For a dialog. The rare ones wait until `ask_for` names them."""
        usual = calculator.usual_inputs(typed)
        for spec in calculator.inputs:
            if spec in usual:
                self.add(spec)
            elif not isinstance(spec, TableInput):
                self.add_later(spec)

    def ask_for(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self._waiting:
                self._make(name)

    def add_barometer(self) -> None:
        """On a tab, these are the site's."""
        self.add(BAROMETER, "Station barometer", "not read")
        self.add(ELEVATION, "or elevation", "not given")

    def answer_site_unknown(self) -> None:
        self._typed(ELEVATION, ELEVATION.word)

    def add_heading(self, text: str) -> Label:
        heading = Label(text, bold=True)
        heading.setContentsMargins(0, 5 if self.rows else 0, 0, 0)
        self.add_across(heading)
        return heading

    def add_across(self, part: QWidget | QLayout) -> None:
        add = self._grid.addLayout if isinstance(part, QLayout) else self._grid.addWidget
        add(part, self._grid.rowCount(), 0, 1, 3)  # type: ignore[arg-type]

    def _typed(self, spec: Input, entry: str) -> None:
        rivals = next((group for group in self.alternatives if entry and spec.name in group), ())
        lapsed = spec.clears if entry != self.form.inputs.get(spec.name, "") else ()
        self.edited.emit(self.form.with_inputs({**dict.fromkeys((*rivals, *lapsed), ""), spec.name: entry}), spec)

    def _picked(self, spec: Input, device: Device | None) -> None:
        """A device replaces what was typed over the last one. With none, the last one's visible values stay."""
        old = self.form.devices.get(spec.name)
        old_values = old.values if old else {}
        if device:
            changes = dict.fromkeys((each.name for each in inputs_of_kind(device.kind)), "")
        else:
            changes = {name: text for name, text in old_values.items() if name in self._lines.keys() - self.form.inputs}
        if device != old:
            changes |= dict.fromkeys(spec.clears, "")
            if device and isinstance(spec, DeviceChoice):
                changes |= dict.fromkeys(spec.clears_with(device.values), "")
        self.edited.emit(self.form.with_inputs(changes).with_device(spec.name, device), spec)

    def choose(self, device: Device) -> None:
        """In the list that offers its kind, if there is one."""
        for row in self.rows.values():
            if isinstance(row.spec, DeviceChoice) and row.spec.kind == device.kind and row.spec.offers(device.values):
                row.picked.emit(device)
                return

    def show_form(
        self, form: Form, display: Display, library: Library, defaults: Mapping[str, str] | None = None
    ) -> None:
        """A field with nothing typed shows its device's value, or else the one in `defaults`."""
        self.form, self._shown_with = form, (display, library, defaults)
        presets = {
            name: (device, text)
            for device in form.devices.values()
            for name, text in device.values.items()
            if name in self.rows and not has_lapsed(self.rows[name].spec, device, form.inputs)
        }
        fallbacks = {**(defaults or {}), **{name: text for name, (_, text) in presets.items()}}
        self._overrides = {
            name: f"✎ Changed: {device.name} has {shown_with_unit(self.rows[name].spec, text, display)}"
            for name, (device, text) in presets.items()
            if form.inputs.get(name, text) != text
        }
        if has_question(form):  # as a default, so that it does not come back under the cursor when it is deleted
            fallbacks[ELEVATION.name] = EXAMPLE_ELEVATION
        typed = without_question(form)
        for name, row in self.rows.items():
            row.show_value(typed, fallbacks.get(name, ""), display, library)
            row.mark_example(name in form.examples)

    def examples(self) -> list[Field]:
        """The fields here that still hold the example's values."""
        return example_fields(self.form, (row.spec for row in self.rows.values()))

    def show_messages(self, problems: Iterable[Problem] = (), hints: Mapping[str, str] | None = None) -> None:
        reasons = {problem.name: problem.reason for problem in reversed(list(problems)) if not problem.table}
        hints = {**(hints or {}), **self._overrides}
        for name, row in self.rows.items():
            row.show_message(reasons.get(name, ""), hints.get(name, ""))

    def set_shown(self, specs: Iterable[Input], shown: bool) -> None:
        """A field with something typed in it stays, since it still counts."""
        for spec in specs:
            is_wanted = shown or spec.name in self.form.inputs
            if is_wanted and spec.name in self._waiting:
                self._make(spec.name)
            if spec.name in self.rows:
                self.rows[spec.name].set_shown(is_wanted)

    def lock(self, names: Container[str]) -> None:
        """Only those fields cannot be typed in."""
        for name, row in self.rows.items():
            if isinstance(row, TextRow) and row.edit.isReadOnly() != (name in names):
                row.edit.setReadOnly(name in names)

    def focus(self, name: str) -> None:
        row = self.rows[name]
        row.editor.setFocus()
        if isinstance(row, TextRow):
            row.edit.selectAll()


class SessionPanel(FormPanel):
    """A form kept in the session under a page name, with undo."""

    def __init__(self, workspace: Workspace, page: str | Callable[[], str], unit_page: str = "") -> None:
        super().__init__(in_session=True)
        self.workspace = workspace
        self._page = (lambda: page) if isinstance(page, str) else page
        self._unit_page = unit_page
        self.edited.connect(self._store)
        self.unit_chosen.connect(lambda name, symbol: workspace.choose_unit(self.unit_page, name, symbol))

    def add(self, spec: Input, label: str = "", placeholder: str = "", beside: QWidget | None = None) -> Row:
        row = super().add(spec, label, placeholder, beside)
        if isinstance(row, TextRow):
            row.edit.editingFinished.connect(self.workspace.finish_edit)
            if spec.name == ELEVATION.name:
                row.edit.editingFinished.connect(self.workspace.finish_elevation)
        return row

    @property
    def unit_page(self) -> str:
        return self._unit_page or self._page()

    def _store(self, form: Form, spec: Input) -> None:
        self.workspace.set_form(self._page(), form, f"change {spec.label.lower()}", spec.name)

    def keep_examples(self, names: Iterable[str] | None = None) -> None:
        """All of them, unless some are named."""
        self.workspace.keep_examples(self._page(), self.form, [*(self.rows if names is None else names)])

    def refresh(self, defaults: Mapping[str, str] | None = None, barometer: float | None = None) -> Display:
        """Show the page's form, and return the display used."""
        display = self.workspace.context.display(self.unit_page)
        display = display if barometer is None else display.at(barometer)
        self.show_form(self.workspace.form(self._page()), display, self.workspace.library, defaults)
        return display

    def texts(self, defaults: Mapping[str, str]) -> dict[str, str]:
        return {**defaults, **self.form.inputs}


class LocalPanel(FormPanel):
    """A form that keeps its own state, for dialogs."""

    changed = Signal()

    def __init__(self, display: Display, library: Library) -> None:
        super().__init__()
        self.display, self._library = display, library
        self.edited.connect(lambda form, spec: self.set_form(form))
        self.unit_chosen.connect(self._choose_unit)

    def set_form(self, form: Form) -> None:
        self.form = form
        self.changed.emit()  # a listener may set the display's barometer from the form
        self.show_form(self.form, self.display, self._library)

    def _choose_unit(self, name: str, symbol: str) -> None:
        self.display = Display(self.display.system, {**self.display.chosen, name: symbol}, self.display.barometer)
        self.set_form(self.form)
