"""What the user wants in the session's report."""

import base64
import binascii
from collections.abc import Mapping
from enum import Enum

from msgspec import Struct

from venturi_gui.model.framework.forms import Form
from venturi_gui.model.records.session import Session

PAGE = "report"
SECTIONS = {
    "findings": "Findings",
    "measures": "The plan in full, and the plant after it",
    "sizing": "The pumps, receiver and pipes to buy",
    "history": "Change since earlier visits",
    "plant": "The plant: schematic, machines and pipes",
    "pumps": "Pumps and energy",
    "charts": "Loggers' plots and totals",
    "meter_charts": "The meters' charts",
    "unlogged": "Results on the tabs that were not logged",
    "readings": "Appendix: the log of readings, and the meters",
    "logger_rows": "In that appendix, every row of a logger",
    "calibrations": "Appendix: calibration records",
    "budgets": "Appendix: uncertainty budgets",
    "method": "Appendix: method and sources",
}
DETAILS = ("job", "title", "number", "signers", "logo")


class Job(Enum):
    """What a report opens with. Its value is the usual title."""

    AUDIT = "Vacuum system audit"
    RETURN_VISIT = "Vacuum system: return visit"
    SIZING = "Vacuum system: demand and sizing"
    CALIBRATION = "Calibration report"
    FURNACE = "Furnace firing report"
    METER_SIZING = "Flow meter sizing"
    READINGS = "Flow measurement report"


class ReportChoices(Struct, frozen=True):
    sections: Mapping[str, bool]
    """Only those that the user has ticked or cleared. The others follow the job."""
    number: str
    signers: tuple[str, ...]
    logo: bytes
    """A PNG or a JPEG."""
    job: Job | None = None
    title: str = ""

    def as_form(self) -> Form:
        texts = {name: "yes" if is_ticked else "no" for name, is_ticked in self.sections.items()}
        details = {
            "job": self.job.name.lower() if self.job else "",
            "title": self.title,
            "number": self.number,
            "signers": "; ".join(self.signers),
            "logo": base64.b64encode(self.logo).decode(),
        }
        return Form().with_inputs(texts | details)


def picture_format(picture: bytes) -> str:
    """Empty for any but PNG and JPEG. Others, such as SVG, can draw in the files that they link to."""
    if picture.startswith(b"\x89PNG\r\n\x1a\n"):
        return "PNG"
    return "JPEG" if picture.startswith(b"\xff\xd8\xff") else ""


def split_signers(text: str) -> tuple[str, ...]:
    return tuple(role.strip() for role in text.split(";") if role.strip())[:4]


def report_choices(session: Session) -> ReportChoices:
    texts = session.forms.get(PAGE, Form()).inputs
    sections = {name: texts[name] != "no" for name in SECTIONS if name in texts}
    try:
        logo = base64.b64decode(texts.get("logo", ""))
    except (binascii.Error, ValueError):
        logo = b""
    if not picture_format(logo):
        logo = b""
    job, signers = Job.__members__.get(texts.get("job", "").upper()), split_signers(texts.get("signers", ""))
    return ReportChoices(sections, texts.get("number", ""), signers, logo, job, texts.get("title", ""))
