"""The installation: where each reading is taken, and the straight pipe that the meter needs."""

from venturi_gui.charts.calculators import Reading
from venturi_gui.model.calculators.venturi.meter import PIPE_DIAMETER
from venturi_gui.ui.tabs.reading_drawing import ReadingDrawing
from venturi_gui.ui.widgets.drawing import Pencil

_BEFORE, _AFTER = 5, 2
_AXIS, _RADIUS = 48, 13


class Installation(ReadingDrawing):
    def __init__(self) -> None:
        super().__init__("Drawing of the installation")
        self.setToolTip("A leaking bypass valve or manometer line spoils the reading.")

    def straight_length(self, diameters: int) -> str:
        if self.reading is None:
            return f"{diameters} D"
        length = self.reading.display.brief(PIPE_DIAMETER, diameters * self.reading.outcome.state["pipe_diameter"], 3)
        return f"{diameters} D = {length}"

    def depends_on(self, reading: Reading) -> object:
        return (
            reading.outcome.state["beta"],
            reading.outcome.state.get("device"),
            self.straight_length(_BEFORE),
            self.straight_length(_AFTER),
        )

    def draw(self, pencil: Pencil) -> None:
        beta = self.reading.outcome.state["beta"] if self.reading else 0.5
        wall, throat = _AXIS - _RADIUS, _AXIS - _RADIUS * beta
        device = self.reading.outcome.state.get("device") if self.reading else None
        if device == "orifice":
            pencil.duct([(0, wall), (50, wall), (50, throat), (51, throat), (51, wall), (100, wall)], _AXIS)
        else:
            pencil.duct([(0, wall), (48, wall), (54, throat), (58, throat), (76, wall), (100, wall)], _AXIS)
        pencil.text((2, _AXIS), "from machine", 0)
        pencil.arrow((29, _AXIS), (41, _AXIS))
        pencil.text((98, _AXIS), "to pump", 1)
        pencil.line((44, wall), (44, 12), (56, 12), (56, wall if device == "orifice" else throat))
        pencil.gauge((50, 12), "Δp")
        pencil.line((44, 12), (34, 12))
        pencil.gauge((34, 12), "p₁")
        pencil.line((22, wall), (22, 12))
        pencil.gauge((22, 12), "T₁")
        if device:
            pencil.text((50, 76), "ISO 5167 needs longer straight pipe than a", muted=True)
            pencil.text((50, 88), "small Venturi: see its tables for your fittings.", muted=True)
            return
        for start, end, diameters in ((0, 46, _BEFORE), (76, 100, _AFTER)):
            pencil.dimension((start, 70), (end, 70))
            pencil.text(((start + end) / 2, 80), self.straight_length(diameters))
        pencil.text((50, 94), "Least straight pipe. No leaks; bypass shut.", muted=True)
