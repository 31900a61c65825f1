"""One row of a form for each kind of input: label, editor, unit, and its hint or problem."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from venturi_gui.model.errors import ParseError
from venturi_gui.model.framework.devices import Device, Library
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import is_numeric, read_value, remark_on_entry
from venturi_gui.model.framework.field_text import entry_for, shown_text, typed_unit
from venturi_gui.model.framework.fields import Choice, DeviceChoice, Field, Input
from venturi_gui.model.framework.forms import Form
from venturi_gui.ui import theme
from venturi_gui.ui.widgets.basics import Label, LineEdit, menu_text, tooltip
from venturi_gui.ui.widgets.combo_box import ComboBox
from venturi_gui.ui.widgets.examples import ExampleTag
from venturi_gui.ui.widgets.thousands import thousands_warning


class UnitBox(ComboBox):
    chosen = Signal(str)

    def __init__(self, spec: Field) -> None:
        super().__init__(f"{spec.label} unit")
        self.spec = spec
        self.textActivated.connect(self.chosen)

    def show_unit(self, display: Display) -> None:
        unit = display.unit(self.spec)
        if self.currentText() != unit.symbol:
            symbols = [other.symbol for other in self.spec.quantity.units if other.listed or other is unit]
            self.offer(symbols, symbols.index(unit.symbol))
            self.setMinimumWidth(self.fontMetrics().horizontalAdvance(unit.symbol) + 36)


def has_unit_choice(spec: Field) -> bool:
    return len(spec.quantity.units) > 1


class Row(QObject):
    typed = Signal(str)
    """The new entry."""
    picked = Signal(object)
    """The new device, or None."""
    unit_chosen = Signal(str)
    submitted = Signal()

    def __init__(self, spec: Input, editor: QWidget, label: str) -> None:
        super().__init__()
        self.spec, self.editor = spec, editor
        self.label = Label(menu_text(label or " ".join(filter(None, (spec.label, spec.symbol)))))
        self.label.setBuddy(editor)
        self.beside: QWidget | None = None
        self.message = Label(wrap=True, scale=0.92)
        self.message.hide()
        self.message_label: Label | None = None
        """Names the field, beside a message that stands below the whole form. None if it has a line of its own."""
        self.shown, self.is_example = True, False
        self._tag: ExampleTag | None = None
        self.problem = self.notice = self.remark = ""
        for widget in (self.label, editor):
            widget.setToolTip(tooltip(spec.help))

    def show_value(self, form: Form, fallback: str, display: Display, library: Library) -> None:
        raise NotImplementedError

    def show_message(self, problem: str, hint: str) -> None:
        if problem != self.problem:
            border = f"QLineEdit {{ border: 2px solid {theme.colours().error}; border-radius: 2px; }}"
            if bool(problem) != bool(self.problem):
                if problem:  # a field with a style of its own would take another height
                    self.editor.setFixedHeight(self.editor.sizeHint().height())
                self.editor.setStyleSheet(border if problem else "")
            self.editor.setAccessibleDescription(problem)
            self.problem = problem
        text = f"⚠ {problem[0].upper()}{problem[1:]}" if problem else self.notice or self.remark or hint
        role = theme.ERROR if problem else theme.WARNING if self.notice else theme.MUTED
        self.message.say(text if self.shown else "", role)
        self._show_message_label()

    def _show_message_label(self) -> None:
        if self.message_label and self.message_label.isHidden() != self.message.isHidden():
            self.message_label.setHidden(self.message.isHidden())

    def mark_example(self, is_example: bool) -> None:
        if is_example != self.is_example:
            self.is_example, self._tag = is_example, self._tag or ExampleTag(self.editor)
            self._tag.mark(is_example)

    def set_shown(self, shown: bool) -> None:
        if shown != self.shown:
            self.shown = shown
            for widget in filter(None, (self.label, self.editor, self.beside)):
                widget.setVisible(shown)
            self.message.setVisible(shown and (bool(self.message.text()) or self.message_label is None))
            self._show_message_label()


class TextRow(Row):
    def __init__(self, spec: Input, label: str, in_session: bool, placeholder: str) -> None:
        self.edit = LineEdit(spec.label, in_session)
        super().__init__(spec, self.edit, label)
        self._placeholder = placeholder
        self._display = Display()
        self._typing: tuple[str, str] | None = None
        """The entry and unit that the text in the editor stands for, while the user is typing it."""
        self._shown: tuple[str, str, Display] | None = None
        self._entry = self._fallback = self._entry_with_notice = ""
        self.edit.setMinimumWidth(60)
        self.edit.textEdited.connect(self._edited)
        self.edit.editingFinished.connect(self._finished)
        self.edit.returnPressed.connect(self.submitted)
        self.units: UnitBox | None = None
        if is_numeric(spec) and has_unit_choice(spec):
            self.beside = self.units = UnitBox(spec)
            self.units.chosen.connect(self.unit_chosen)
        elif spec.quantity.us:
            self.beside = Label(spec.quantity.us)

    def _edited(self, text: str) -> None:
        entry = entry_for(self.spec, text, self._display)
        self._shown = None
        self._typing = entry, self._display.unit(self.spec).symbol
        self.notice, self._entry_with_notice = thousands_warning(entry) if is_numeric(self.spec) else "", entry
        self.typed.emit(entry)

    def _finished(self) -> None:
        """A unit typed after the number moves into the unit box."""
        was_typing, self._typing = self._typing, None
        unit = typed_unit(self.spec, self._entry) if was_typing else None
        if unit and unit != self._display.unit(self.spec):
            self.unit_chosen.emit(unit.symbol)
        self._render()

    def show_value(self, form: Form, fallback: str, display: Display, library: Library) -> None:
        shown = form.inputs.get(self.spec.name, ""), fallback, display
        if shown == self._shown:  # as most fields are, at each keystroke
            return
        self._entry, self._fallback, self._display = self._shown = shown
        self.remark = remark_on_entry(self.spec, self._entry) if self._entry else ""
        if self._entry != self._entry_with_notice:
            self.notice = ""
        if self.units:
            self.units.show_unit(display)
        if self._typing != (self._entry, display.unit(self.spec).symbol):
            self._typing = None
            self._render()

    def set_placeholder(self, text: str) -> None:
        if text != self._placeholder:
            self._placeholder = text
            self._render_placeholder()

    def _render(self) -> None:
        self.edit.show_text(shown_text(self.spec, self._entry or self._fallback, self._display))
        self._render_placeholder()

    def _render_placeholder(self) -> None:
        implied_device = shown_text(self.spec, self._fallback or self.spec.default, self._display)
        self.edit.setPlaceholderText(implied_device or self._placeholder)


class ChoiceRow(Row):
    def __init__(self, spec: Choice, label: str, placeholder: str) -> None:
        self.box = ComboBox(spec.label)
        super().__init__(spec, self.box, label)
        self._options = ({"": placeholder or spec.placeholder} if spec.optional else {}) | dict(spec.options)
        self.box.activated.connect(lambda index: self.typed.emit(list(self._options)[index]))

    def show_value(self, form: Form, fallback: str, display: Display, library: Library) -> None:
        entry = form.inputs.get(self.spec.name) or fallback or self.spec.default
        try:
            index = list(self._options).index(read_value(self.spec, entry)[0] if entry else "")
        except (ParseError, ValueError):
            index = -1
        self.box.offer(list(self._options.values()), index)


class DeviceRow(Row):
    def __init__(self, spec: DeviceChoice, label: str, placeholder: str) -> None:
        """With a `placeholder`, choosing no device is offered under that name."""
        self.box = ComboBox(spec.label)
        super().__init__(spec, self.box, label)
        self._kind, self._unwritten, self._placeholder = spec.kind, spec.implied_device, placeholder
        self._devices: list[Device | None] = []
        self._offers = spec.offers
        self.further: dict[str, Callable[[], None]] = {}
        """Entries at the end of the list that do something else than pick a device."""
        self.further_shown = ""
        """The one of those that stands for what the form now holds."""
        self.none_comes_last = False
        self.box.activated.connect(self._activated)

    def _activated(self, index: int) -> None:
        if index < len(self._devices):
            self.picked.emit(self._devices[index])
        else:
            [*self.further.values()][index - len(self._devices)]()

    def show_value(self, form: Form, fallback: str, display: Display, library: Library) -> None:
        current = form.devices.get(self.spec.name)
        if current is None and self._unwritten:
            current = library.find(self._kind, self._unwritten)
        self._devices = [device for device in library.of_kind(self._kind) if self._offers(device.values)]
        if self._placeholder:
            self._devices.insert(len(self._devices) * self.none_comes_last, None)
        labels = [device.name if device else self._placeholder for device in self._devices]
        # A meter that the library has in another edition was corrected since, and is not offered again.
        logged = (each for each in library.in_the_log if each.kind == self._kind and not library.find(*each.key))
        for copy in filter(None, (*(each for each in logged if self._offers(each.values)), current)):
            if copy not in self._devices:
                self._devices.append(copy)
                labels.append(f"{copy.name} (this session's copy)")
        labels += self.further
        if current is None and self.further_shown:
            self.box.offer(labels, len(self._devices) + list(self.further).index(self.further_shown))
        else:
            self.box.offer(labels, self._devices.index(current) if current in self._devices else -1)
