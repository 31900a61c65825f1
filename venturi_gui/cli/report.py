"""`venturi report`."""

from argparse import Namespace

from venturi_gui.cli.common import library
from venturi_gui.cli.paper import save
from venturi_gui.model.context import Context
from venturi_gui.paper.report import session_report
from venturi_gui.storage.sessions import read_session
from venturi_gui.storage.settings import load_settings


def run(options: Namespace) -> int:
    session, _ = read_session(options.session)
    return save(session_report(Context(session, library(), options.units or load_settings().system)), options)
