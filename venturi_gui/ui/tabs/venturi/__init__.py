"""The Venturi tab."""

from venturi_gui.model.atmosphere import BAROMETER, ELEVATION
from venturi_gui.model.calculators.venturi import CALCULATOR, METER_KIND
from venturi_gui.model.calculators.venturi import fields as f
from venturi_gui.model.display import Display
from venturi_gui.model.session import Form
from venturi_gui.model.standard_base import STANDARD_BASE, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from venturi_gui.ui.tabs import hints
from venturi_gui.ui.tabs.calculator_tab import CalculatorTab, library_button
from venturi_gui.ui.tabs.venturi.drawing import Installation
from venturi_gui.ui.tabs.venturi.reverse import DifferentialView, MeterChoiceView
from venturi_gui.ui.workspace import Workspace

_OWN_BASE = (STANDARD_TEMPERATURE, STANDARD_PRESSURE)


class Tab(CalculatorTab):
    calculator = CALCULATOR

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, Installation(), "inlet_pressure", f.RESULTS[1:])
        panel = self.panel
        panel.add(f.METER, beside=library_button(workspace, METER_KIND.name))
        panel.add_all((f.INLET_PRESSURE, f.DIFFERENTIAL, f.TEMPERATURE, f.HUMIDITY))
        panel.add(f.ROOM_TEMPERATURE, placeholder="same")
        panel.add(BAROMETER, "Station barometer", "not read")
        panel.add(ELEVATION, "or elevation", "not known")
        panel.add_all((STANDARD_BASE, *_OWN_BASE))
        self.views.addTab(DifferentialView(workspace), "Find Δp")
        self.views.addTab(MeterChoiceView(workspace), "Choose a meter")

    def arrange(self, form: Form) -> None:
        self.panel.set_shown(_OWN_BASE, form.inputs.get("standard_base") == "custom")
        self.panel.set_shown([f.ROOM_TEMPERATURE], "humidity" in form.inputs)

    def hints(self, form: Form, display: Display) -> dict[str, str]:
        return {
            **hints.device_hint("meter", METER_KIND, form, display),
            **hints.absolute_hint(f.INLET_PRESSURE, form, display),
            **hints.barometer_hint(form, display),
        }
