"""THIRD-PARTY-NOTICES.txt, made from the files that went into the app. Runs in the build environment."""

import base64
import json
import platform
import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

import debian_packages
from product import NAME, PACKAGING, ROOT, VERSION

_LICENCES = PACKAGING / "licences"
_LICENCE_FILE = re.compile(r"(?!LicenseRef).*(licen[cs]e|copying|notice)", re.IGNORECASE)
# Their wheels hold no open-source licence text.
_COVERED_BY_QT_NOTICE = ("PySide6", "shiboken6")
_WITHOUT_OWN_TEXT = ("pyserial",)
"""The wheel leaves its licence out, so a copy is kept in `licences`."""
_FULL_TEXTS = ("LGPL-3.0", "GPL-3.0", "LGPL-2.1", "Apache-2.0")

Section = tuple[str, str]


def write(path: Path, sources: Iterable[Path]) -> None:
    packages, libraries = _origins(sources)
    sections = [
        (f"Python {platform.python_version()}", _python_licence()),
        (f"Qt and PySide6 {metadata.version('PySide6-Essentials')}", _kept_text("Qt")),
        *(package_section(package) for package in packages if not package.name.startswith(_COVERED_BY_QT_NOTICE)),
        *((name, debian_packages.copyright_text(name)) for name in sorted(set(map(debian_packages.owner, libraries)))),
        *((f"Licence text: {name}", _kept_text(name)) for name in _FULL_TEXTS),
    ]
    parts = [
        f"{NAME} {VERSION}: third-party notices\n\n{_kept_text('introduction')}",
        "Contents\n\n" + "\n".join(f"  {title}" for title, _ in sections),
        *(f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}" for title, text in sections),
    ]
    path.write_text("\n\n".join(part.strip() for part in parts) + "\n", encoding="utf-8")


def _origins(sources: Iterable[Path]) -> tuple[list[metadata.Distribution], list[Path]]:
    """The Python packages that the files came from, and the files that came from Linux itself."""
    owners = {
        Path(str(package.locate_file(file))): name
        for package in metadata.distributions()
        for name in [package.name]
        for file in package.files or ()
    }
    names, libraries = {"pyinstaller"}, []  # its loader starts both programs
    for source in sources:
        if source in owners:
            names.add(owners[source])
        elif sys.platform == "linux" and _is_system_library(source):
            libraries.append(source)
    return [metadata.distribution(name) for name in sorted(names, key=str.lower)], libraries


def _is_system_library(file: Path) -> bool:
    return bool(re.match(r"lib(?!python).*\.so", file.name)) and not file.is_relative_to(ROOT)


def package_section(package: metadata.Distribution) -> Section:
    records = [file for file in package.files or () if file.parts[0].endswith(".dist-info")]
    texts = [
        Path(file.locate()).read_bytes().decode(errors="replace") for file in records if _LICENCE_FILE.match(file.name)
    ]
    if package.name in _WITHOUT_OWN_TEXT:
        texts.append(_kept_text(package.name))
    if not texts:
        raise LookupError(f"{package.name} comes with no licence text, so it cannot be shipped.")
    for file in records:
        if file.name.endswith(".cyclonedx.json"):
            texts.append(_compiled_in(json.loads(file.read_text(encoding="utf-8"))["components"]))
    return f"{package.name} {package.version}", "\n\n".join(text.replace("\r\n", "\n").strip() for text in texts)


def _compiled_in(components: list[dict]) -> str:
    """A Rust extension's crates, which only its bill of materials names."""
    lines, own_terms = ["Built from:"], []
    for part in components:
        names = []
        for each in part.get("licenses", ()):
            if text := each.get("license", {}).get("text"):
                terms = base64.b64decode(text["content"]).decode() if "encoding" in text else text["content"]
                own_terms.append(f"\nThe terms of {part['name']}:\n\n{terms}")
            names.append("its own terms, below" if text else each.get("expression") or each["license"]["id"])
        authors = re.sub(r" <.*?>", "", part.get("author", "its authors"))
        lines.append(f"  {part['name']} {part['version']} ({', '.join(names)}), by {authors}")
    return "\n".join([*lines, *own_terms])


def _python_licence() -> str:
    places = [Path(sys.base_prefix, "LICENSE.txt"), Path(sysconfig.get_path("stdlib"), "LICENSE.txt")]
    for place in places:
        if place.is_file():
            return place.read_text(encoding="utf-8")
    raise LookupError(f"Python's licence is in neither {places[0]} nor {places[1]}.")


def _kept_text(name: str) -> str:
    return (_LICENCES / f"{name}.txt").read_text(encoding="utf-8")
