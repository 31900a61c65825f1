"""Inputs, tables, columns and pages under names that the program does not know. Passed over, they change results."""

from collections.abc import Collection, Mapping
from typing import TypeVar

from msgspec.structs import replace

from venturi_gui.charts.flow_chart_settings import OVERLAID
from venturi_gui.model.errors import quoted
from venturi_gui.model.framework.devices import Device, Rows, name_key
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.records.session import LONGEST_TEXT, LogEntry, Session
from venturi_gui.model.uncertainty.measuring_instruments import COPY_PREFIX
from venturi_gui.storage.names import Names, names_in, names_on, page_names

T = TypeVar("T")

_LIKENESS = 0.75


class NameCheck:
    """Gives records back with only known names. A slip goes under the name that was meant, if that is free."""

    def __init__(self) -> None:
        self.faults: list[str] = []
        """A clause on each unknown name, with its place."""
        self.remedies: list[str] = []
        """For each of those, a sentence on what became of its value."""

    def session(self, session: Session) -> Session:
        pages = self._renamed(session.forms, page_names(), "among the pages")
        forms = {page: self._form(form, names_on(page), f"on the page {quoted(page)}") for page, form in pages.items()}
        log = (
            entry if _is_plainly_known(entry) else self._entry(entry, f"in log entry {number}")
            for number, entry in enumerate(session.log, start=1)
        )
        return replace(session, forms=forms, log=tuple(filter(None, log)))

    def device(self, device: Device, place: str) -> Device:
        if (names := names_in(device.kind)) is None:
            self.faults.append(f"the kind {quoted(device.kind)} {place} is not known")
            self.remedies.append("Choose that device again.")
            return device
        values = self._texts(device.values, names.inputs, place)
        return replace(device, values=values, tables=self._tables(device.tables, names, place))

    def _entry(self, entry: LogEntry, place: str) -> LogEntry | None:
        names = names_on(entry.calculator)
        form = self._form(entry.form, names, place)
        signals = self._renamed(entry.signals, names.inputs, f"in the signals {place}")
        if entry.series is None:
            return replace(entry, form=form, signals=signals)
        columns = self._renamed(entry.series.columns, names.inputs, f"in the columns {place}")
        if len(columns) < len(entry.series.columns):
            self.remedies[-1] += " That entry's readings are left out, since they would be wrong without a column."
            return None
        return replace(entry, form=form, signals=signals, series=replace(entry.series, columns=columns))

    def _form(self, form: Form, names: Names, place: str) -> Form:
        copies = (name for name in form.devices if name.startswith((OVERLAID, COPY_PREFIX)))
        devices = self._renamed(form.devices, names.devices.union(copies), f"in the devices {place}")
        return replace(
            form,
            inputs=self._texts(form.inputs, names.inputs, place),
            devices={name: self.device(device, f"in the {name} {place}") for name, device in devices.items()},
            tables=self._tables(form.tables, names, place),
        )

    def _tables(self, tables: dict[str, Rows], names: Names, place: str) -> dict[str, Rows]:
        return {
            name: tuple(
                self._texts(cells, names.tables[name], f"in row {number} of {quoted(name)} {place}")
                for number, cells in enumerate(rows, start=1)
            )
            for name, rows in self._renamed(tables, names.tables, f"in the tables {place}").items()
        }

    def _texts(self, texts: dict[str, str], known: frozenset[str], place: str) -> dict[str, str]:
        if texts.keys() <= known:
            return texts
        kept = {name: text for name, text in texts.items() if name in known}
        for name in (name for name in texts if name not in known):
            meant, text = meant_name(name, known - kept.keys()), texts[name]
            if meant is None:
                self.note(name, place, f"Its value, {quoted(text)}, is left out.")
            elif name_key(meant) == name_key(name):
                kept[meant] = text
                self.note(name, place, f"It is read as {quoted(meant)}.")
            else:
                # With the slip in front of it the value cannot be read, so a guess gives no result.
                kept[meant] = f"{name}: {text}"[:LONGEST_TEXT]
                self.note(name, place, f"Its value is in {quoted(meant)}, for you to correct.")
        return kept

    def _renamed(self, parts: Mapping[str, T], known: Collection[str], place: str) -> dict[str, T]:
        kept = {name: part for name, part in parts.items() if name in known}
        for name in (name for name in parts if name not in known):
            if meant := meant_name(name, {*known} - kept.keys()):
                kept[meant] = parts[name]
            self.note(name, place, f"It is read as {quoted(meant)}." if meant else "It is left out.")
        return kept

    def note(self, name: str, place: str, remedy: str) -> None:
        self.faults.append(f"the key {quoted(name)} {place} is not known")
        self.remedies.append(remedy)


def _is_plainly_known(entry: LogEntry) -> bool:
    """A quick look, which nearly all of a long log's typed readings pass."""
    form, names = entry.form, names_on(entry.calculator)
    if entry.series or entry.signals or form.tables or not names.inputs.issuperset(form.inputs):
        return False
    for name, device in form.devices.items():
        own = names_in(device.kind)
        if name not in names.devices or own is None or device.tables or not own.inputs.issuperset(device.values):
            return False
    return True


def meant_name(name: str, free: Collection[str]) -> str | None:
    from difflib import get_close_matches  # kept out of the launch

    by_key = {name_key(each): each for each in free}
    closest = get_close_matches(name_key(name[:100]), by_key, 1, _LIKENESS)
    return by_key[closest[0]] if closest else None
