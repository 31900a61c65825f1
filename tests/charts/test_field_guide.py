import pytest

from tests.support import form_for
from venturi_gui.charts.field_guide import field_guide
from venturi_gui.charts.flow_chart import flow_chart
from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.framework.display import Display
from venturi_gui.model.uncertainty.budget_form import default_budget


@pytest.mark.parametrize(("unit", "step"), [("", "2 kPa"), ("mbar", "20 mbar")])
def test_the_barometers_correction_is_in_the_barometers_unit(unit, step):
    """Actual flow goes as 1/√p, and 2 kPa less on 50 kPa abs is 2.06 %."""
    settings = {"inlet_pressures": "50 kPa vac", "differential": "200 Pa", "barometer": "100 kPa"}
    form = form_for("venturi", meter="1-1/4", temperature="20 C").with_inputs(settings)
    chart = flow_chart(form, Display("SI", pressure_unit=unit), default_budget(CALCULATOR))
    assert dict(field_guide(chart))[f"For each {step} less barometer"] == "add 2.1 %"
