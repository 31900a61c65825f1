"""Session files."""

from collections.abc import Iterable
from pathlib import Path

from msgspec.structs import asdict, replace

from venturi_gui.files import FileError, read_bytes, replacing
from venturi_gui.model.calculators import calculator_names
from venturi_gui.model.session import Session
from venturi_gui.storage.arrays import encode_in_pieces
from venturi_gui.storage.backups import back_up
from venturi_gui.storage.documents import Format, damaged, decode_document, encode_json

FORMAT = Format("venturi-session", 1, "Venturi session")
SUFFIX = ".venturi"
LARGEST = 1024 * 2**20


class ChangedElsewhere(FileError):
    """Another program changed the file after this one read it."""


class _Document(Session, frozen=True, kw_only=True):
    format: str
    version: int


def encode_session(session: Session) -> list[bytes]:
    """The file in pieces. An imported series takes one line, and not a line for each number."""
    content = {"format": FORMAT.name, "version": FORMAT.version, **asdict(replace(session, log=()))}
    pieces = [encode_json(content).removesuffix(b"]\n}")]
    for index, entry in enumerate(session.log):
        text = encode_in_pieces(entry) if entry.series else [encode_json(entry).replace(b"\n", b"\n    ")]
        pieces += [b",\n    " if index else b"\n    ", *text]
    return [*pieces, b"\n  ]\n}\n"]


def read_session(path: Path) -> tuple[Session, str]:
    """The session, and a stamp by which `save_session` can tell that the file is still the same."""
    data = read_bytes(path, LARGEST)
    content = asdict(decode_document(data, FORMAT, _Document, path))
    session = Session(**{name: content[name] for name in Session.__struct_fields__})
    if unknown := {entry.calculator for entry in session.log} - set(calculator_names()):
        raise damaged(path, f"its log names {min(unknown)[:40]!r}, which is not a calculator")
    return session, _stamp([data])


def write_session(path: Path, session: Session, backup: bool = False) -> list[bytes]:
    """Returns what was written."""
    pieces = encode_session(session)
    if sum(map(len, pieces)) > LARGEST:
        raise FileError(f"Cannot save {path}: the session is over {LARGEST // 2**20} MB. Delete some imported rows.")
    with replacing(path) as temporary:
        with temporary.open("wb") as file:
            file.writelines(pieces)
        if backup and path.exists():
            back_up(path)
    return pieces


def save_session(path: Path, session: Session, stamp: str | None = None) -> str:
    """Save with a backup of the old file, and return the new stamp.

    A file that is not the one `stamp` came from is replaced only if it is a sound session and no
    stamp was given: a damaged or newer file is never overwritten.
    """
    old = read_bytes(path, LARGEST) if path.is_file() else b""
    if old and _stamp([old]) != stamp:
        try:
            read_session(path)
        except FileError:
            raise FileError(
                f"Cannot save over {path}: it is damaged, from a newer version or not a session, so it is kept."
            ) from None
        if stamp is not None:
            raise ChangedElsewhere(f"{path} was changed by another program after it was opened here.")
    return _stamp(write_session(path, session, backup=True))


def _stamp(pieces: Iterable[bytes]) -> str:
    import hashlib  # kept out of the launch

    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest()
