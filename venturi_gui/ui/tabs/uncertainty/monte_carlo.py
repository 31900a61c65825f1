"""Running Monte Carlo in the background, and showing its result."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from venturi_gui.charts.uncertainty import histogram
from venturi_gui.model.errors import InputError
from venturi_gui.model.progress import Cancelled
from venturi_gui.model.uncertainty.explanation import Explanation
from venturi_gui.model.uncertainty.monte_carlo import Simulation, simulate
from venturi_gui.ui import theme
from venturi_gui.ui.tasks import Task
from venturi_gui.ui.widgets.basics import Label, button
from venturi_gui.ui.widgets.chart_view import ChartView
from venturi_gui.ui.widgets.layout import column, fill, row

_INVITATION = "Run it to test the linear result against the whole distribution."


class MonteCarloPane(QWidget):
    finished = Signal()

    def __init__(self, settings: QWidget) -> None:
        super().__init__()
        self.simulation: Simulation | None = None
        self._job: tuple[Explanation, int, int] | None = None
        self._identity: object = None
        self._task: Task[Simulation] | None = None
        self._message = _INVITATION
        self.run_button = button("Run", self._run_or_cancel)
        self.progress = QProgressBar()
        self.progress.setMaximumWidth(self.run_button.sizeHint().width())
        self.progress.hide()
        self.figures = Label(wrap=True).selectable()
        self.verdict = Label(wrap=True, bold=True).selectable()
        self.chart = ChartView(titled=False)
        top = row(settings, column(self.run_button, self.progress, 1), self.figures)
        top.setStretch(0, 2)
        top.setStretch(2, 3)
        box = column(top, self.verdict, self.chart)
        box.setStretch(2, 1)
        fill(self, box, 6)
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._watch)

    def show_job(self, job: tuple[Explanation, int, int] | None, identity: object) -> None:
        """`job` is the budget, the trials and the seed. A result lasts only while `identity` stays equal."""
        if identity != self._identity or job is None:
            self.stop()
            self.simulation, self._message = None, _INVITATION
        self._job, self._identity = job, identity
        self._show()

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None
        self._timer.stop()

    def _run_or_cancel(self) -> None:
        if self._task:
            self.stop()
            self._message = "Cancelled."
        elif self._job:
            explanation, trials, seed = self._job
            self.simulation, self._message = None, "Running…"
            self._task = Task(lambda progress: simulate(explanation.measurement, trials, seed, progress))
            self.progress.setValue(0)
            self._timer.start()
        self._show()

    def _watch(self) -> None:
        task = self._task
        if task is None:
            return
        self.progress.setValue(round(100 * task.fraction))
        if task.future.done():
            self.stop()
            try:
                self.simulation = task.future.result()
            except (InputError, Cancelled) as error:
                self._message = f"No result. {error}"
            finally:
                self._show()
            self.finished.emit()

    def _show(self) -> None:
        self.run_button.setText("Cancel" if self._task else "Run")
        self.run_button.setEnabled(self._job is not None)
        self.progress.setVisible(self._task is not None)
        if self._job and self.simulation:
            explanation = self._job[0]
            lines = (f"{label}: {text}" for label, text in explanation.simulation_summary(self.simulation))
            self.figures.say("\n".join(lines), self.foregroundRole())
            self.verdict.say(explanation.verdict(self.simulation))
            self.chart.show_chart(histogram(explanation, self.simulation))
        else:
            self.figures.say(self._message, theme.MUTED)
            self.verdict.say("")
            self.chart.show_chart(None, "")
