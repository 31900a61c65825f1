import asyncio
import gc
import os
import threading

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or NumPy's idle threads would spin against the other workers
if os.name == "nt":  # the offscreen platform does not find Windows' fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ.get("WINDIR", "C:/Windows") + "/Fonts")

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.without_pyaga8"]

settings.register_profile(
    "seeded", derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the long statistical tests")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--long"):
        long = [item for item in items if item.get_closest_marker("long")]
        config.hook.pytest_deselected(items=long)
        items[:] = [item for item in items if not item.get_closest_marker("long")]


def pytest_collection_finish():
    gc.freeze()  # all that has been imported will stay, so no collection need look at it


@pytest.fixture(scope="session", autouse=True)
def application_first(qapp):
    """A command that prints would make an application with no widgets, and the next window would crash."""


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real user's data."""
    monkeypatch.setenv("VENTURI_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def known_names(monkeypatch):
    """Whatever a test types into the window must be stored under a name that a file may have."""
    from venturi_gui.model.records.session import Session
    from venturi_gui.storage.unknown_names import NameCheck
    from venturi_gui.ui.workspace import Workspace

    check, edit = NameCheck(), Workspace.edit

    def checked(workspace, label, session, topic=""):
        check.session(Session(forms=session.forms, log=session.log[-1:]))
        edit(workspace, label, session, topic)

    monkeypatch.setattr(Workspace, "edit", checked)
    yield
    assert not check.faults


@pytest.fixture
def open_window(qtbot, user, known_names):
    from PySide6.QtCore import Qt

    from venturi_gui.ui.window import Window

    windows = []

    def opened(path=None, examples_kept=False):
        window = Window()
        windows.append(window)
        if examples_kept:  # while it is hidden, which spares every test two redraws
            workspace, form = window.workspace, window.workspace.context.form(window.page().calculator)
            workspace.keep_examples("venturi", form, form.examples)
            workspace.start(workspace.session)
        window.setWindowState(Qt.WindowState.WindowNoState)  # maximised, it would take the small offscreen size
        window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        window.start(path)
        return window

    gc.disable()  # as in the app: Qt objects must not be collected on a worker thread
    yield opened
    for window in windows:
        window.workspace.history.setClean()
        window.files.path = None  # so that closing asks nothing
        window.close()
        window.deleteLater()
    qtbot.wait(1)
    gc.enable()


@pytest.fixture
def new_window(open_window):
    """As it first opens, with every value still the example's."""
    return open_window()


@pytest.fixture
def window(open_window):
    """With the Venturi tab's example kept, so that it can be logged."""
    return open_window(examples_kept=True)


@pytest.fixture
def user(qapp, monkeypatch):
    from tests.driving import User

    acting = User(monkeypatch)
    yield acting
    assert not acting.pending, "an expected dialog never opened"


@pytest.fixture
def plug_in(tmp_path):
    from tests.ports.cable import Cable

    cables = []

    def plugged(name="port"):
        cables.append(Cable(tmp_path / name))
        return cables[-1]

    yield plugged
    for step in (Cable.fall_silent, Cable.unplug):
        for cable in cables:
            step(cable)


@pytest.fixture
def record(monkeypatch, capsys, tmp_path):
    from tests.ports.recorder import Recorder

    return Recorder(monkeypatch, capsys, tmp_path / "out.csv")


@pytest.fixture
def modbus(plug_in):
    """pymodbus's server at the far end of a lead."""
    from pymodbus.server import ModbusSerialServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    ours, theirs, loop = plug_in("ours"), plug_in("theirs"), asyncio.new_event_loop()
    ours.join(theirs)
    registers = [0x4145, 0x851F, 0x851F, 0x4145, 0xFB2E]

    async def start():
        server = ModbusSerialServer(
            SimDevice(1, SimData(0, values=registers, datatype=DataType.REGISTERS)), port=theirs.name, baudrate=9600
        )
        await server.serve_forever(background=True)
        return server

    threading.Thread(target=loop.run_forever, daemon=True).start()
    server = asyncio.run_coroutine_threadsafe(start(), loop).result(120)
    yield ours
    asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(120)
    loop.call_soon_threadsafe(loop.stop)


@pytest.fixture
def nothing_unknown(monkeypatch):
    """Every plausible plant is the plant as typed, so that its savings can be worked out by hand."""
    from venturi_gui.model.survey import unknowns
    from venturi_gui.model.survey.plausible.draws import PLANTS, Draws

    def every(items, value):
        return np.full((PLANTS, len(items)), value)

    def of(self, allowance, items=("",), alike=0.0, part=""):
        is_an_error = allowance.low <= 0 or allowance is unknowns.DRIVE_LOSS
        return every(items, 0.0 if is_an_error else allowance.usual)

    def loss(self, loss, items, seen, noise):
        return np.maximum(np.nan_to_num(seen), 0.0), np.zeros(PLANTS)

    monkeypatch.setattr(Draws, "of", of)
    monkeypatch.setattr(Draws, "loss", loss)
    monkeypatch.setattr(Draws, "uniform", lambda self, unknown, items=("",), alike=0.0, part="": every(items, 0.45))
    monkeypatch.setattr(Draws, "normal", lambda self, unknown, items, part="": every(items, 0.0))
