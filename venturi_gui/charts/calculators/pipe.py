"""The pipe calculator has no tab, and so no plots."""

from collections.abc import Callable

from venturi_gui.charts.calculators import Reading
from venturi_gui.charts.chart import Chart

PLOTS: dict[str, Callable[[Reading], Chart]] = {}
