"""A plot with its title above and its notes below."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from venturi_gui.ui import theme
from venturi_gui.ui.widgets.basics import Label, tooltip
from venturi_gui.ui.widgets.layout import column, fill

if TYPE_CHECKING:
    from venturi_gui.charts.chart import Chart

_READABLE_HEIGHT = 180


class ChartView(QWidget):
    def __init__(self, interactive: bool = False, titled: bool = True) -> None:
        from venturi_gui.ui.widgets.plot import Plot  # pyqtgraph is slow to import, and the answer need not wait

        super().__init__()
        self.title = Label(bold=True, wrap=True)
        self.plot = Plot(interactive)
        self.notes = Label(role=theme.MUTED, wrap=True, scale=0.92)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._titled = titled
        box = column(self.title, self.plot, self.notes)
        box.setStretch(1, 1)
        box.setSpacing(3)
        fill(self, box, 4)

    def show_chart(
        self, chart: "Chart | None", absent: str = "There is no chart until the inputs give a result."
    ) -> None:
        self.title.say((chart.title if self._titled else "") if chart else absent)
        self.notes.say(" ".join(chart.notes) if chart else "")
        self.notes.setToolTip(tooltip(self.notes.text()))
        self.plot.show_chart(chart)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a short window the notes give way to the plot, by whole lines. Their tooltip has the rest."""
        line = self.notes.fontMetrics().lineSpacing()
        room = self.height() - _READABLE_HEIGHT - 2 * line
        self.notes.setMaximumHeight(max(1, room // line) * line)
