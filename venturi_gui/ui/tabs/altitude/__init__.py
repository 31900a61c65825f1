"""The Altitude tab."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from venturi_gui.charts.calculators.carburetor import PLOTS, plain_answer
from venturi_gui.charts.document import Document, Paragraph
from venturi_gui.model.calculators.carburetor import CALCULATOR, DISCLAIMER, Carburetor, compensation
from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.framework.barometer import BAROMETER, ELEVATION
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.field_text import typed_unit
from venturi_gui.model.framework.forms import Form
from venturi_gui.ui import theme
from venturi_gui.ui.tabs import hints
from venturi_gui.ui.tabs.altitude.drawing import Schematic
from venturi_gui.ui.tabs.calculator_tab import CalculatorTab
from venturi_gui.ui.tabs.views import PlotChoiceView
from venturi_gui.ui.widgets.basics import Label
from venturi_gui.ui.widgets.form_panel import SessionPanel
from venturi_gui.ui.workspace import Workspace


class Tab(CalculatorTab):
    calculator = CALCULATOR
    measured = ("altitude", "total_pressure", "total_temperature", "depression", "throat_pressure")

    def __init__(self, workspace: Workspace) -> None:
        self.schematic = Schematic()
        super().__init__(workspace, self.schematic, CALCULATOR.results[1:])
        panel = self.panel
        self.height_panel = SessionPanel(workspace, compensation.PAGE, unit_page="carburetor")
        self.height_panel.keep_messages_out()
        self.height_panel.add(compensation.HEIGHT)
        self.answer = Label(wrap=True, bold=True, scale=1.3).selectable()
        self.results.put_under_banner(self.height_panel)
        self.results.put_under_banner(self.answer)
        self.results.put_under_banner(Label("At the design point, where the mixture is right:", theme.MUTED))
        panel.add(Carburetor.altitude, "Design altitude")
        panel.add(Carburetor.temperature_offset)
        for spec in (Carburetor.total_pressure, Carburetor.total_temperature):
            panel.add(spec, placeholder="from altitude")
        panel.add(Carburetor.depression, placeholder=" ")
        panel.add(Carburetor.throat_pressure, "or throat pressure", " ")
        panel.add_barometer()
        panel.add_all(
            (
                Carburetor.throat_area,
                Carburetor.discharge_coefficient,
                Carburetor.jet_diameter,
                Carburetor.jet_coefficient,
                Carburetor.fuel_density,
            )
        )
        self.compensation = SessionPanel(workspace, compensation.PAGE)
        self.compensation.add(compensation.METHOD)
        self.compensation.add(compensation.TEMPERATURE_METHOD, placeholder="The same, as density")
        self.compensation.add_all(compensation.OF_A_DESIGN[2:])
        self.inputs_column.box.insertWidget(1, self.compensation)
        self.inputs_column.box.insertWidget(2, panel.below)
        self.inputs_column.box.addStretch(1)
        self.move_drawing_under_views()
        self.results_column.box.addWidget(Label(DISCLAIMER, theme.MUTED, wrap=True, scale=0.92))
        self.add_size_view("Jet")
        self.show_view("Methods")
        self.views.tabBar().moveTab(self.views.currentIndex(), 0)

    def add_plots(self) -> None:
        self.add_view("Plots", lambda: PlotChoiceView(PLOTS))

    def arrange(self, form: Form) -> None:
        units = [
            typed_unit(spec, form.inputs.get(spec.name, ""))
            for spec in (Carburetor.total_pressure, Carburetor.throat_pressure)
        ]
        needs_barometer = any(unit and unit.reference != "abs" for unit in units)
        self.panel.set_shown((BAROMETER, ELEVATION), needs_barometer and CALCULATOR.is_on_site(form))
        self.compensation.refresh()
        texts, rows = self.compensation.form.inputs, self.compensation.rows
        keys = [texts.get("method", compensation.METHOD.default), texts.get("temperature_method", "")]
        self.schematic.methods = [key for key in keys if key in compensation.METHODS and keys[0] != "none"]
        elements = {compensation.METHODS[key].element for key in self.schematic.methods}
        rows["temperature_method"].set_shown(bool(elements))
        for spec, sides in (
            (compensation.FUEL_GAIN, {"fuel"}),
            (compensation.AIR_GAIN, {"air"}),
            (compensation.FIXED_AREA, {"fuel", "air"}),
        ):
            self.compensation.set_shown([spec], bool(elements & sides))
        problems: tuple[Problem, ...] = ()
        try:
            compensation.read_design(Carburetor(self.reading.outcome.state if self.reading else {}), texts)
        except InputError as error:
            problems = error.problems
        self.compensation.show_messages(problems)
        self._show_answer()

    def _show_answer(self) -> None:
        self.height_panel.refresh({compensation.HEIGHT.name: compensation.USUAL_HEIGHTS[self.workspace.context.system]})
        try:
            self.answer.say(plain_answer(self.reading) if self.reading else "")
        except InputError as error:
            self.answer.say("")
            self.height_panel.show_messages(error.problems)
        else:
            self.height_panel.show_messages()

    def document(self) -> Document:
        page = super().document()
        if not self.answer.text():
            return page
        title, *rest = page.blocks
        answer = Paragraph(f"{self.answer.text()} The inputs and results below are those of the design point.")
        return replace(page, blocks=[title, answer, *rest])

    def focus_first(self) -> None:
        """Someone who has given a design point of their own is taking readings."""
        if self.panel.form.examples:
            self.height_panel.focus(compensation.HEIGHT.name)
        else:
            super().focus_first()

    def hints(self, form: Form, display: Display) -> dict[str, str]:
        return hints.absolute_hint(Carburetor.total_pressure, form, display) | hints.absolute_hint(
            Carburetor.throat_pressure, form, display
        )

    def focus_groups(self) -> tuple[QWidget, ...]:
        editors = (row.editor for row in self.panel.rows.values())
        return (*editors, self.compensation, *super().focus_groups())
