"""The tabs. Each module named here exports Tab, and is imported when its tab is first shown."""

from importlib import import_module

from venturi_gui.ui.tabs.page import Page
from venturi_gui.ui.workspace import Workspace

TITLES = {
    "venturi": "Venturi",
    "charts": "Charts",
    "uncertainty": "Uncertainty",
    "cavitation": "Cavitation",
    "furnace": "Furnace",
    "halmi": "Halmi nozzle",
    "survey": "Survey",
    "altitude": "Altitude",
}
TAB_OF_CALCULATOR = {
    "venturi": "venturi",
    "cavitation": "cavitation",
    "furnace": "furnace",
    "halmi": "halmi",
    "carburetor": "altitude",
}


def build_tab(name: str, workspace: Workspace) -> Page:
    return import_module(f"{__name__}.{name}").Tab(workspace)
