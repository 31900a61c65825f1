"""The open session, its history, the library and the preferences. Tabs share nothing else."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, Protocol

import msgspec
from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QApplication

from venturi_gui.files import as_text, is_folder_at_hand
from venturi_gui.model.calculators import calculator_named
from venturi_gui.model.context import Context
from venturi_gui.model.errors import counted
from venturi_gui.model.framework.barometer import ELEVATION
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.devices import Device, Library
from venturi_gui.model.framework.field_text import shown_with_unit
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.unknown_site import with_example_kept, without_question
from venturi_gui.model.records.session import TEXT_COLUMNS, LogEntry, Session, names_page
from venturi_gui.model.records.site import site_entries, site_names, with_page, with_site_value
from venturi_gui.model.site_changes import (
    ElevationChange,
    impossible_barometer_count,
    typed_elevation,
    with_site_of_readings,
)
from venturi_gui.model.units.unit import System
from venturi_gui.storage.library import change_library, load_library
from venturi_gui.storage.settings import sound_settings, store_settings

UNDO_LIMIT = 500
_ELEVATION_TOPIC = "site/elevation"


def new_session() -> Session:
    return Session(date=date.today().isoformat())


class _Edit(QUndoCommand):
    """Sessions share whatever an edit did not touch, so keeping both whole costs little."""

    def __init__(self, workspace: "Workspace", label: str, after: Session, topic: str) -> None:
        super().__init__(label)
        self.workspace, self.before, self.after, self.topic = workspace, workspace.session, after, topic
        self.is_open = True
        """Whether the user is still in the field, so that more keystrokes join it."""
        self._tab, self._undone = workspace.tab, False

    def redo(self) -> None:
        self.workspace.show(session=self.after)
        if self._undone:
            self._undone = False
            self._point_out("Redid")

    def undo(self) -> None:
        self.workspace.elevation_change = None
        self.workspace.show(session=self.before)
        self._undone = True
        self._point_out("Undid")

    def _point_out(self, verb: str) -> None:
        """On another tab, a reading could otherwise go unseen."""
        self.workspace.tab_wanted.emit(self._tab)
        self.workspace.announced.emit(f"{verb}: {self.text()}.")


class LiveWork(Protocol):
    """What the rest of the window asks of the live instruments, which are loaded only when first wanted."""

    def mean_reading(self, calculator: Calculator) -> LogEntry: ...
    def is_recording(self) -> bool: ...
    def stop_all_recordings(self) -> None: ...
    def finish(self) -> None: ...


class Workspace(QObject):
    changed = Signal()
    """`context` is a new one."""
    leaving_session = Signal()
    """Nobody waits any longer for what is being worked out."""
    ticked = Signal()
    """The same, but only its live values differ. They change too often for every tab to follow."""
    announced = Signal(str)
    warned = Signal(str)
    """Something to say in the status bar."""
    recording_changed = Signal(str, str)
    """What is being recorded, and any problem with it. Both are empty when nothing is."""
    tab_wanted = Signal(str)
    named = Signal()
    """Enter was pressed in the next reading's machine, area, tag or note."""
    log_wanted = Signal()
    next_visit_wanted = Signal()
    logged = Signal()
    examples_not_logged = Signal()
    may_have_moved = Signal(ElevationChange)
    """Logged readings have followed a new elevation, which may be another plant's."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.settings, self.settings_faults = sound_settings()
        library, self.library_problem = load_library()
        self.context = Context(new_session(), library, self.settings.system, self.settings.units)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(UNDO_LIMIT)
        self._last_edit: _Edit | None = None
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self.finish_edit)
        self.elevation_change: ElevationChange | None = None
        """While the elevation is being typed."""
        self.is_launching = False
        """While it is set, a tab shows its answer and not yet its plot."""
        self.live: LiveWork | None = None
        self.secure: Callable[[], str] = lambda: "There is no autosave."
        """Puts the session on the disk at once. Returns why that failed, or nothing."""
        self.session_file: Path | None = None
        self.tab = ""
        """The one in front, to which undoing an edit goes back."""

    @property
    def session(self) -> Session:
        return self.context.session

    @property
    def library(self) -> Library:
        return self.context.library

    def show(self, **changes: Any) -> None:
        self.context = replace(self.context, **changes)
        self.changed.emit()

    def start(self, session: Session, unsaved: bool = False, logs: dict | None = None) -> None:
        """Replace the session and forget the history."""
        self.leaving_session.emit()
        self._last_edit = self.elevation_change = None
        self.history.clear()
        self.show(session=session, logs=logs or {})
        if unsaved:
            self.history.resetClean()

    def edit(self, label: str, session: Session, topic: str = "") -> None:
        """Consecutive edits on one `topic`, such as the keystrokes in a field, undo together."""
        if topic != _ELEVATION_TOPIC:
            self.finish_elevation()
        if not topic and session.log is not self.session.log:
            session = with_site_of_readings(session)
        history, last = self.history, self._last_edit
        # Merged here and not by Qt, since PySide never frees a command that Qt has merged away.
        if (
            topic
            and last
            and last.is_open
            and last.topic == topic
            and last.after is self.session
            and not history.isClean()
            and not history.canRedo()
        ):
            last.after = session
            last.redo()
            history.indexChanged.emit(history.index())
        else:
            self._last_edit = _Edit(self, label, session, topic)
            self.announced.emit("")  # what was last said no longer describes the last step
            history.push(self._last_edit)

    def finish_edit(self) -> None:
        """The next edit is a step of its own, even in the same field."""
        if self._last_edit:
            self._last_edit.is_open = False

    def follow_up(self, label: str, session: Session, topic: str) -> None:
        """An edit that undoes together with the typing on that topic, although the user has left the field."""
        if self._last_edit:
            self._last_edit.is_open = True
        self.edit(label, session, topic)
        self.finish_edit()

    def set_form(self, page: str, form: Form, label: str, topic: str = "") -> None:
        """A `topic` that names one of the site's inputs changes it for every page."""
        session = with_page(self.session, page, self._as_typed(page, form))
        if shared := site_names(page).get(topic):
            session = with_site_value(session, shared, form.inputs.get(topic, ""))
        if session.forms == self.session.forms:
            return
        if page == "survey" and form.tables.get("pumps") != self.session.forms.get(page, Form()).tables.get("pumps"):
            from venturi_gui.model.survey.power_logs.editing import with_shifts_following_the_pumps

            session = with_shifts_following_the_pumps(replace(self.context, session=session))
        if shared == ELEVATION.name:
            self._change_elevation(label, session)
        else:
            self.edit(label, session, topic and f"{page}/{topic}")

    def _change_elevation(self, label: str, session: Session) -> None:
        change = self.elevation_change = self.elevation_change or ElevationChange(self.session)
        self.edit(label, change.with_readings_following(session), _ELEVATION_TOPIC)
        if readings := self.readings_in_words(change):
            self.announced.emit(f"The new elevation also holds for {readings}.")

    def readings_in_words(self, change: ElevationChange) -> str:
        """Those that follow it. Empty if there are none."""
        followers = change.followers()
        if not followers:
            return ""
        page = followers[-1].calculator
        former = shown_with_unit(ELEVATION, typed_elevation(change.before, page), self.context.display(page))
        return f"the {counted(sum(entry.length for entry in followers), 'reading')} logged at {former}"

    def finish_elevation(self) -> None:
        """The user has left its field, or gone on to another edit."""
        change, self.elevation_change = self.elevation_change, None
        if change and change.may_be_a_move(self.session, datetime.now()):
            self.may_have_moved.emit(change)
        if change and (count := impossible_barometer_count(self.session)):
            self.warned.emit(
                f"The barometer of {counted(count, 'logged reading')} cannot occur at this elevation. "
                "If it is a weather report's, select them and clear it with Edit."
            )

    def leave_readings_behind(self, change: ElevationChange) -> None:
        self.follow_up("keep the readings' elevation", change.with_readings_left_behind(self.session), _ELEVATION_TOPIC)
        self.announced.emit(f"Nothing has changed for {self.readings_in_words(change)}.")

    def keep_examples(self, page: str, form: Form, names: Collection[str]) -> None:
        """One that is the site's then holds for every page, as if it had been typed."""
        kept = with_example_kept(form) if ELEVATION.name in names else form
        own = without_question(form).confirmed(names)
        session = with_page(self.session, page, self._as_typed(page, own))
        for name, shared in site_names(page).items():
            if name in names and name in form.examples:
                session = with_site_value(session, shared, kept.inputs.get(name, ""))
        if session.forms != self.session.forms:
            self.edit("keep the example's values", session)

    def keep_barometer(self) -> None:
        """As today's."""
        barometer = site_entries(self.session, "venturi")["barometer"]
        self.edit("keep the barometer", with_site_value(self.session, "barometer", barometer))

    def _as_typed(self, page: str, shown: Form) -> Form:
        live = self.context.live.get(page)
        return live.taken_out_of(shown, self.context.typed_form(calculator_named(page))) if live else shown

    def typed_reading(self, calculator: Calculator) -> LogEntry:
        """As it would be logged now."""
        entry = LogEntry(calculator.name, self.context.form(calculator), datetime.now().replace(microsecond=0))
        return msgspec.structs.replace(entry, **self.log_names(calculator))

    def log_names(self, calculator: Calculator) -> dict[str, str]:
        """The machine, area, tag and note that the next reading gets."""
        typed = self.form(names_page(calculator.name)).inputs
        return {name: typed.get(name, "").strip() for name in TEXT_COLUMNS}

    def form(self, page: str) -> Form:
        return self.session.forms.get(page) or Form()

    def remember(self, **changes: Any) -> None:
        self.settings = msgspec.structs.replace(self.settings, **changes)
        store_settings(**changes)

    def set_system(self, system: System) -> None:
        """Units picked for single fields give way, so that the whole window changes."""
        self.remember(system=system, units={})
        self.show(system=system, units={})

    def choose_unit(self, page: str, name: str, symbol: str) -> None:
        units = {**self.settings.units, page: {**self.settings.units.get(page, {}), name: symbol}}
        self.remember(units=units)
        self.show(units=units)

    def folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folders = map(Path, filter(None, (self.settings.folder, documents)))
        return next(filter(is_folder_at_hand, folders), Path.home())

    def used_file(self, path: Path) -> None:
        self.remember(folder=as_text(path.parent))

    def reload_library(self) -> None:
        library, self.library_problem = load_library()
        if library != self.library:
            self.show(library=library)

    def change_library(self, remove: Iterable[Device] = (), add: Iterable[Device] = ()) -> None:
        """Raises VenturiError, and then nothing has changed."""
        warnings: list[str] = []
        self.show(library=change_library(remove, add, warnings.append))
        if warnings:
            self.warned.emit(f"The library is saved. {warnings[-1]}")

    def replace_device(self, old: Device, new: Device) -> None:
        """Tabs that are using the device follow the edit. Logged readings keep their own copy."""
        self.change_library([old], [new])
        session = self.session
        for page, form in self.session.forms.items():
            for name in (name for name, device in form.devices.items() if device == old):
                edited = session.forms[page].with_device(name, new)
                if name not in form.inputs:  # a budget's instruments are named by its rows
                    edited = edited.with_inputs({name: ""})
                session = session.with_form(page, edited)
        if session is not self.session:
            self.edit("use the edited device", session)
