"""Versions of saved files, kept in the user's data folder.

They are ordered by a serial number and never by the clock, which can be set back.
"""

import filecmp
import re
import shutil
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TypeAlias

from msgspec import Struct

from venturi_gui.files import FileError, cause, matching, replacing, resolved
from venturi_gui.storage.locks import locked
from venturi_gui.storage.places import data_folder

Warn: TypeAlias = Callable[[str], object]
"""Told in a sentence that a backup failed, where that does not stop the work."""

LATEST_KEPT = 5
ROOM_FOR_OLDER = 2**30
"""Bytes, for the versions of one file that are kept only for their age."""

_TIME_FORMAT = "%Y-%m-%d %H.%M.%S"
_NAME = re.compile(r"(?:Version (?P<serial>\d+), )?(?P<time>\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d)(?P<replaced>, replaced)?")


class _Period(Struct, frozen=True):
    """The last version of each of so many periods is kept."""

    count: int
    characters: int
    """Two times are in one period if they begin with the same so many characters."""


_PERIODS = (
    _Period(6, len("2026-03-01 14.3")),
    _Period(7, len("2026-03-01")),
    _Period(6, len("2026-03")),
)


class _Backup(Struct, frozen=True):
    path: Path
    serial: int
    """0 for one whose name has only a time."""
    time: str
    was_replaced: bool
    """Whether it holds other work, which a save wrote over. Nothing newer has that work in it."""


def backup_folder(path: Path) -> Path:
    """Files of one name in different folders get different backup folders."""
    import hashlib  # kept out of the launch

    place = hashlib.sha256(str(resolved(path)).encode(errors="replace")).hexdigest()[:8]
    return data_folder() / "backups" / f"{path.stem[:40]} {place}"


def backups_of(path: Path) -> list[Path]:
    """Newest first."""
    return [backup.path for backup in _backups_in(backup_folder(path))]


def _backups_in(folder: Path) -> list[_Backup]:
    backups = []
    for path in matching(folder, "*"):
        if name := _NAME.match(path.name):
            backups.append(_Backup(path, int(name["serial"] or 0), name["time"], bool(name["replaced"])))
    return sorted(backups, key=lambda backup: (backup.serial, backup.path.name), reverse=True)


def back_up(path: Path, is_being_replaced: bool = False) -> None:
    """Keep a copy of `path` as it is now. Raises FileError.

    `is_being_replaced` says that it holds other work, which is about to be written over.
    """
    folder = backup_folder(path)
    try:
        with locked(folder / "backups"):
            _add(path, folder, is_being_replaced)
            _thin_out(_backups_in(folder))
    except (OSError, FileError) as error:
        origin = error if isinstance(error, OSError) else error.__cause__
        why = cause(origin) if isinstance(origin, OSError) else "another running copy is using it"
        raise FileError(f"No backup of {path.name} could be made in {folder.parent}: {why}.") from error


def try_to_back_up(path: Path, warn: Warn | None) -> None:
    try:
        back_up(path)
    except FileError as error:
        if warn:
            warn(str(error))


def _add(path: Path, folder: Path, is_being_replaced: bool) -> None:
    earlier = _backups_in(folder)
    filecmp.clear_cache()  # it goes by size and time, which two quick saves can share
    alike = next((backup for backup in earlier if filecmp.cmp(path, backup.path, shallow=False)), None)
    if alike and alike is earlier[0] and (alike.was_replaced or not is_being_replaced):
        return
    serial = earlier[0].serial + 1 if earlier else 1
    is_other_work = is_being_replaced or (alike is not None and alike.was_replaced)
    mark = ", replaced" if is_other_work else ""
    newest = folder / f"Version {serial:04}, {datetime.now():{_TIME_FORMAT}}{mark}{path.suffix}"
    if alike:
        alike.path.rename(newest)
        return
    for half_written in matching(folder, ".*.tmp"):  # by a copy that was killed
        half_written.unlink()
    with replacing(newest) as temporary:
        shutil.copyfile(path, temporary)


def _thin_out(backups: list[_Backup]) -> None:
    replaced = [backup for backup in backups if backup.was_replaced]
    always_kept = {*backups[:LATEST_KEPT], *replaced[:LATEST_KEPT]}
    spread_over_time = {backup for period in _PERIODS for backup in _last_of_each(period, backups)}
    room = ROOM_FOR_OLDER
    for backup in backups:
        if backup in always_kept:
            continue
        size = backup.path.stat().st_size
        if backup in spread_over_time and size <= room:
            room -= size
        else:
            backup.path.unlink()


def _last_of_each(period: _Period, backups: list[_Backup]) -> list[_Backup]:
    last: dict[str, _Backup] = {}
    for backup in backups:
        last.setdefault(backup.time[: period.characters], backup)
    return list(last.values())[: period.count]
