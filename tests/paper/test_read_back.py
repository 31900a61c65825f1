"""Reads the printed chart as a technician would: from its picture and its tick labels alone."""

import pytest

from tests.paper.support import read_back
from tests.support import form_for
from venturi_gui.charts.flow_chart import flow_chart
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.forms import Form
from venturi_gui.paper.chart_book import field_chart
from venturi_gui.paper.output import Sheet, save_document
from venturi_gui.paper.printer import pages_for, printer_for, send

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("scales", ["linear", "log"])
@pytest.mark.parametrize(
    ("paper", "landscape", "printer"),
    [
        ("A4", True, False),
        ("A4", False, True),
        pytest.param("A4", False, False, marks=pytest.mark.long),
        pytest.param("Letter", True, False, marks=pytest.mark.long),
        pytest.param("Letter", False, False, marks=pytest.mark.long),
        pytest.param("Letter", True, True, marks=pytest.mark.long),
    ],
)
def test_values_read_off_the_page_are_within_half_a_percent(qapp, tmp_path, scales, paper, landscape, printer):
    document = field_chart(flow_chart(form_for("venturi", meter="1-1/4", scales=scales), Display(), Form()))
    path, sheet = tmp_path / "chart.pdf", Sheet(paper, landscape)
    if printer:
        device = printer_for(sheet, "Chart")
        device.setOutputFileName(str(path))
        device.setResolution(1200)
        send(device, pages_for(device, document))
    else:
        save_document(document, sheet, path)
    errors = read_back(path, scales == "log")
    assert len(errors) > 90
    assert errors.max() < 0.005
