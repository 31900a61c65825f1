"""The About box."""

import platform

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QDialog, QWidget

from venturi_gui.storage.places import data_folder
from venturi_gui.ui import dialogs
from venturi_gui.ui.widgets.basics import Label, button
from venturi_gui.ui.widgets.layout import column, fill, row
from venturi_gui.version import __version__


def about_text() -> str:
    import fluids
    import numpy
    import pyqtgraph
    import PySide6

    libraries = ", ".join(f"{module.__name__} {module.__version__}" for module in (PySide6, pyqtgraph, numpy, fluids))
    return (
        f"Venturi {__version__}\n\nPython {platform.python_version()}, Qt {qVersion()}, {libraries}\n\n"
        f"Your library, settings, backups and autosaves are in\n{data_folder()}\n\n"
        "Qt and PySide6 are used under the GNU LGPL, version 3. A bundled copy has the licences of all its "
        "parts in THIRD-PARTY-NOTICES.txt, beside the program."
    )


def show_about(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("About Venturi")
    dialog.setMinimumWidth(460)
    fill(
        dialog,
        column(Label(about_text(), wrap=True).selectable(), row(1, button("Close", dialog.accept))),
        16,
    )
    dialogs.run(dialog)
