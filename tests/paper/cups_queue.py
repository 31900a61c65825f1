"""A CUPS server of the tests' own, on a socket in a scratch folder. Its one queue holds every job."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

SEARCH_PATH = f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin"
TOOLS = {name: shutil.which(name, path=SEARCH_PATH) for name in ("cupsd", "lpadmin", "lpstat", "cupsdisable")}
_SIZES = {"A4": (595, 842), "Letter": (612, 792)}


def _description(border):
    """A PPD for a printer that takes A4 unless told otherwise, and cannot print within `border` points of the edge."""
    lines = [
        '*PPD-Adobe: "4.3"', '*FormatVersion: "4.3"', '*FileVersion: "1"', "*LanguageVersion: English",
        "*LanguageEncoding: ISOLatin1", '*PCFileName: "TEST.PPD"', '*Manufacturer: "Test"', '*Product: "(Test)"',
        '*ModelName: "Test"', '*ShortNickName: "Test"', '*NickName: "Test"', '*PSVersion: "(3010.000) 0"',
        '*cupsFilter2: "application/pdf application/pdf 0 -"',
    ]  # fmt: skip
    for key in ("PageSize", "PageRegion"):
        lines += [f"*OpenUI *{key}: PickOne", f"*Default{key}: A4"]
        lines += [f'*{key} {name}: "<</PageSize[{w} {h}]>>setpagedevice"' for name, (w, h) in _SIZES.items()]
        lines.append(f"*CloseUI: *{key}")
    lines += ["*DefaultImageableArea: A4", "*DefaultPaperDimension: A4"]
    for name, (width, height) in _SIZES.items():
        lines.append(f'*ImageableArea {name}: "{border} {border} {width - border} {height - border}"')
        lines.append(f'*PaperDimension {name}: "{width} {height}"')
    return "\n".join([*lines, ""])


class Queue:
    def __init__(self, folder):
        self.folder = folder
        self.environment = {**os.environ, "CUPS_SERVER": str(folder / "socket"), "HOME": str(folder)}

    def run(self, tool, *arguments):
        return subprocess.run(
            [TOOLS[tool], *arguments], env=self.environment, capture_output=True, text=True, timeout=180
        )

    def add_printer(self, border):
        (self.folder / "test.ppd").write_text(_description(border))
        added = self.run("lpadmin", "-p", "Office", "-E", "-v", "file:///dev/null", "-P", self.folder / "test.ppd")
        assert added.returncode == 0, added.stderr
        self.run("lpadmin", "-d", "Office")
        self.run("cupsdisable", "Office")

    def jobs(self):
        """Each job's document, and the bytes that hold its options."""
        documents = sorted((self.folder / "spool").glob("d*"))
        return [(path, path.with_name(f"c{path.name[1:6]}").read_bytes()) for path in documents]


@contextmanager
def private_queue():
    with tempfile.TemporaryDirectory() as name:  # pytest's own folders are too deep for a socket's name
        folder = Path(name)
        places = {"ServerRoot": "", "RequestRoot": "spool", "CacheDir": "cache", "StateDir": "state", "TempDir": "temp"}
        for part in places.values():
            (folder / part).mkdir(exist_ok=True)
        files = {key: folder / part for key, part in places.items()}
        files |= {key: folder / key for key in ("AccessLog", "ErrorLog", "PageLog", "Printcap")}
        (folder / "cups-files.conf").write_text("".join(f"{key} {place}\n" for key, place in files.items()))
        policy = "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
        (folder / "cupsd.conf").write_text(f"Listen {folder / 'socket'}\nBrowsing No\nDirtyCleanInterval 0\n{policy}")
        command = [TOOLS["cupsd"], "-f", "-c", folder / "cupsd.conf", "-s", folder / "cups-files.conf"]
        with subprocess.Popen(command) as server:
            try:
                queue, deadline = Queue(folder), time.monotonic() + 180
                while not (folder / "socket").exists():
                    assert server.poll() is None and time.monotonic() < deadline, "cupsd did not start"
                    time.sleep(0.05)
                yield queue
            finally:
                server.terminate()
