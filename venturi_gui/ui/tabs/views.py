"""The panes at the right of a calculator's tab. Only the one in front is kept up to date."""

import html
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTextBrowser, QWidget

from venturi_gui.charts.calculators import Reading
from venturi_gui.model.errors import InputError
from venturi_gui.ui.widgets.chart_view import ChartView
from venturi_gui.ui.widgets.combo_box import ComboBox
from venturi_gui.ui.widgets.layout import column, fill

if TYPE_CHECKING:
    from venturi_gui.charts.chart import Chart
    from venturi_gui.charts.document import Document, TextTable


class View(QWidget):
    needs_the_height = False
    """Whether a drawing under it gives way."""

    def show_reading(self, reading: Reading | None) -> None:
        """`reading` is None while the tab's inputs are faulty."""
        raise NotImplementedError

    def document(self) -> "Document | None":
        """What is printed while it is in front, if not the tab's reading. Raises InputError."""
        return None


class LazyView(View):
    """Builds its view when that is first shown, which keeps it out of the launch."""

    built = Signal()

    def __init__(self, make: Callable[[], View]) -> None:
        super().__init__()
        self._make = make
        self.view: View | None = None

    def show_reading(self, reading: Reading | None) -> None:
        if self.view is None:
            self.view = self._make()
            fill(self, column(self.view), 0)
            self.view.show()
            self.built.emit()
        self.view.show_reading(reading)

    def document(self) -> "Document | None":
        return self.view.document() if self.view else None


class PlotView(View):
    def __init__(self, plot: Callable[[Reading], "Chart"], *above: QWidget) -> None:
        super().__init__()
        self._plot, self.chart = plot, ChartView()
        fill(self, column(*above, self.chart), 0)

    def show_reading(self, reading: Reading | None) -> None:
        try:
            self.chart.show_chart(self._plot(reading) if reading else None)
        except InputError as error:
            self.chart.show_chart(None, f"No chart. {error}")


class PlotChoiceView(PlotView):
    """For more plots than have room for a tab each."""

    def __init__(self, plots: Mapping[str, Callable[[Reading], "Chart"]]) -> None:
        self.which_plot = ComboBox("Plot", 12)
        self.which_plot.offer(list(plots), 0)
        super().__init__(lambda reading: plots[self.which_plot.currentText()](reading), self.which_plot)
        self._reading: Reading | None = None
        self.which_plot.activated.connect(lambda: self.show_reading(self._reading))

    def show_reading(self, reading: Reading | None) -> None:
        self._reading = reading
        super().show_reading(reading)


class LookUpView(View):
    needs_the_height = True

    def __init__(self, name: str, table: Callable[[Reading], "TextTable"]) -> None:
        from venturi_gui.ui.widgets.text_table import TitledTable

        super().__init__()
        self._table, self.table = table, TitledTable(name)
        fill(self, column(self.table), 0)

    def show_reading(self, reading: Reading | None) -> None:
        try:
            self.table.show_table(self._table(reading) if reading else None)
        except InputError as error:
            self.table.show_table(None, f"No table. {error}")


class WorkingView(View):
    def __init__(self) -> None:
        super().__init__()
        self.text = QTextBrowser()
        self.text.setAccessibleName("Working")
        self.text.setTabChangesFocus(True)
        fill(self, column(self.text), 0)

    def show_reading(self, reading: Reading | None) -> None:
        if reading is None or not reading.outcome.answered:
            self.text.setPlainText("There is no working to show until the inputs give a result.")
            return
        outcome, position = reading.outcome, self.text.verticalScrollBar().value()
        parts = [
            "<p><b>{}</b><br>{}<br>= {}<br>= <b>{}</b></p>".format(
                *map(html.escape, (step.title, step.equation, step.numbers, step.result))
            )
            for step in outcome.working()
        ]
        main = outcome.calculator.result[outcome.calculator.headline]
        shown = html.escape(f"{main.label}: {reading.display.show(main, outcome.state[main.name])}")
        parts.append(f"<p><b>{shown}</b></p>")
        if assumed := outcome.assumptions():
            items = "".join(f"<li>{html.escape(each)}</li>" for each in assumed)
            parts.append(f"<p><b>What was assumed</b></p><ul>{items}</ul>")
        self.text.setHtml(f"<p>In SI base units unless a step says otherwise.</p>{''.join(parts)}")
        self.text.verticalScrollBar().setValue(position)
