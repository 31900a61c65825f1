"""The meter and the fluid of a reading, as labels and texts for a title block."""

from venturi_gui.model.calculators.venturi import fields as f
from venturi_gui.model.display import Display
from venturi_gui.model.outcome import Outcome


def meter_facts(outcome: Outcome, display: Display) -> list[tuple[str, str]]:
    meter, state = outcome.case.devices.get("meter"), outcome.state
    return [
        ("Meter", meter.name if meter else "not from the library"),
        ("Serial number", (meter and meter.serial) or "none given"),
        ("D", display.brief(f.PIPE_DIAMETER, state["pipe_diameter"])),
        ("β", display.brief(f.BETA, state["beta"], 4)),
        ("C′", display.brief(f.FLOW_COEFFICIENT, state["flow_coefficient"], 4)),
    ]


def fluid_facts(outcome: Outcome, display: Display) -> list[tuple[str, str]]:
    return [("Fluid", "Air"), ("Room humidity", display.brief(f.HUMIDITY, outcome.state["humidity"]))]
