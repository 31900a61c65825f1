"""The Venturi tab."""

from functools import partial

from msgspec.structs import replace

from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.calculators.venturi.declaration import Venturi
from venturi_gui.model.calculators.venturi.meter import COEFFICIENTS, METER_KIND, SHAPE
from venturi_gui.model.framework.devices import Device
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import is_numeric
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.shared_inputs.fluid import COMPRESSIBILITY, FLUID, FLUID_KIND, model_on
from venturi_gui.model.shared_inputs.iso_devices import DEVICE, TAPS
from venturi_gui.model.shared_inputs.materials import PIPE_MATERIAL, THROAT_MATERIAL
from venturi_gui.model.shared_inputs.standard_base import STANDARD_BASE, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from venturi_gui.ui.tabs import hints
from venturi_gui.ui.tabs.calculator_tab import CalculatorTab, library_button
from venturi_gui.ui.tabs.fluid_fields import add_fluid_fields, arrange_fluid_fields
from venturi_gui.ui.tabs.venturi.drawing import Installation
from venturi_gui.ui.tabs.venturi.kinds import choose_kind
from venturi_gui.ui.tabs.views import View
from venturi_gui.ui.widgets.field_rows import DeviceRow
from venturi_gui.ui.workspace import Workspace

_IN_BRIEF = replace(METER_KIND, inputs=tuple(spec for spec in METER_KIND.inputs if spec.symbol))
_TYPED_METER = (*SHAPE, *COEFFICIENTS)
_MATERIALS = (THROAT_MATERIAL, PIPE_MATERIAL)
_OWN_BASE = (STANDARD_TEMPERATURE, STANDARD_PRESSURE)


class Tab(CalculatorTab):
    calculator = CALCULATOR
    measured = ("inlet_pressure", "differential", "deflection", "temperature", "humidity")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, Installation(), CALCULATOR.results[1:])
        panel = self.panel
        meters = panel.add(
            Venturi.meter, placeholder="As typed here", beside=library_button(workspace, METER_KIND.name)
        )
        assert isinstance(meters, DeviceRow)
        self._meters = meters
        meters.none_comes_last = True
        meters.picked.connect(self._leave_the_kind)
        meters.further = {label: partial(choose_kind, panel, kind) for kind, label in DEVICE.options.items()}
        meters.further["Sonic nozzle"] = lambda: self.switch_to("sonic_nozzle")
        meters.further["Add a meter…"] = self._add_meter
        for spec in _TYPED_METER:
            label = (
                f"or {spec.label.lower()} {spec.symbol}"
                if spec in (Venturi.beta, Venturi.discharge_coefficient)
                else ""
            )
            panel.add_later(spec, label.replace("discharge ", ""), " " if is_numeric(spec) else "")
        panel.add_all((Venturi.inlet_pressure, Venturi.differential))
        panel.add(Venturi.deflection, "or deflection h", "of a U-tube")
        panel.add(Venturi.manometer_liquid, placeholder="mercury, water, or specific gravity")
        panel.add(Venturi.temperature)
        panel.add(Venturi.humidity, placeholder="not read")
        panel.add(Venturi.room_temperature, placeholder="as the line")
        panel.add_barometer()
        panel.add(FLUID, beside=library_button(workspace, FLUID_KIND.name))
        add_fluid_fields(panel)
        panel.add_all((STANDARD_BASE, *_OWN_BASE))
        # These come only where they would narrow the ±, so they are last.
        panel.add(COMPRESSIBILITY, placeholder="automatic")
        for material in _MATERIALS:
            panel.add_later(material)
        self.add_size_view()
        self.add_view("Choose a meter", self._meter_choice)
        self.add_view("Calibrate", self._calibration)

    def _leave_the_kind(self, meter: Device | None) -> None:
        """A meter that is "as typed here" has a coefficient of its own."""
        if meter is None and self._meters.further_shown:
            self.panel.edited.emit(self.panel.form.with_inputs({DEVICE.name: "", TAPS.name: ""}), Venturi.meter)

    def _add_meter(self) -> None:
        from venturi_gui.ui.library.dialog import add_device

        if added := add_device(self.window(), self.workspace, Device(METER_KIND.name, "")):
            self._meters.picked.emit(added)
        self.refresh()
        self.focus_first()

    def refresh(self) -> None:
        kind = self.workspace.context.typed_form(CALCULATOR).inputs.get(DEVICE.name, "")
        self._meters.further_shown = DEVICE.options.get(kind, "")
        super().refresh()

    # This tab is part of the launch, so its other views are imported late too.

    def _meter_choice(self) -> View:
        from venturi_gui.ui.tabs.venturi.meter_choice import MeterChoiceView

        return MeterChoiceView(self.workspace)

    def _calibration(self) -> View:
        from venturi_gui.model.calculators.venturi.calibration import OPTIONS, RUNS, calibrate
        from venturi_gui.ui.tabs.calibration_view import CalibrationView

        return CalibrationView(self.workspace, CALCULATOR, RUNS, calibrate, OPTIONS)

    def arrange(self, form: Form) -> None:
        is_typed = "meter" not in form.devices
        hidden = {*METER_KIND.unused(form.inputs), *METER_KIND.rare(form.inputs)} if is_typed else ()
        for spec in _TYPED_METER:
            self.panel.set_shown([spec], is_typed and spec.name not in hidden)
        if self._meters.further_shown and is_typed:  # the Meter list says it
            self.panel.rows[DEVICE.name].set_shown(False)
        arrange_fluid_fields(self.panel, form)
        fluid = model_on(form)
        self.panel.rows[STANDARD_BASE.name].set_shown(fluid.is_gas and fluid.has_standard_flow(form.entries()))
        is_estimated = self.reading is not None and self.reading.outcome.allows_for("estimated_z")
        is_being_typed = self.panel.rows[COMPRESSIBILITY.name].editor.hasFocus()
        self.panel.set_shown([COMPRESSIBILITY], "molar_mass" in fluid.needs or is_estimated or is_being_typed)
        if any(spec.name in form.inputs for spec in _MATERIALS):
            self.panel.set_shown(_MATERIALS, True)

    def hints(self, form: Form, display: Display) -> dict[str, str]:
        return {
            **hints.device_hint("meter", _IN_BRIEF, form, display),
            **hints.absolute_hint(Venturi.inlet_pressure, form, display),
            **hints.barometer_hint(form, display),
            **self._deflection_hint(form, display),
            **self._steam_hint(form, display),
        }

    def _steam_hint(self, form: Form, display: Display) -> dict[str, str]:
        if form.entries().get("fluid_model") != "steam":
            return {}
        if self.reading and (state := Venturi(self.reading.outcome.state)).temperature_is:
            return {Venturi.temperature.name: f"= {display.show(Venturi.temperature, state.temperature)}"}
        return {Venturi.temperature.name: 'Or type "saturated".'}

    def _deflection_hint(self, form: Form, display: Display) -> dict[str, str]:
        if self.reading is None or Venturi.deflection.name not in form.inputs:
            return {}
        differential = Venturi(self.reading.outcome.state).differential
        return {Venturi.deflection.name: f"= {display.show(Venturi.differential, differential)}"}
