"""The frame of a calculator's tab: inputs, results and views, side by side."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QTabWidget, QWidget

from venturi_gui.charts.calculators import Reading, plots_of, present_reading, tables_of
from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.framework.barometer import BAROMETER, ELEVATION
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.examples import still_examples
from venturi_gui.model.framework.fields import DeviceChoice, Field, Result
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.framework.unknown_site import has_question
from venturi_gui.model.records.waiting import with_waiting
from venturi_gui.ui.manual_places import Place, place_of_view
from venturi_gui.ui.tabs import choosing
from venturi_gui.ui.tabs.page import Page, show_titled
from venturi_gui.ui.tabs.reading_drawing import ReadingDrawing
from venturi_gui.ui.tabs.reading_steps import ReadingSteps
from venturi_gui.ui.tabs.views import LazyView, LookUpView, PlotChoiceView, PlotView, View, WorkingView
from venturi_gui.ui.widgets.basics import button
from venturi_gui.ui.widgets.examples import ExampleBar
from venturi_gui.ui.widgets.form_panel import FormPanel, SessionPanel
from venturi_gui.ui.widgets.layout import ScrollingColumn, column, fill, row
from venturi_gui.ui.widgets.results_panel import ResultsPanel
from venturi_gui.ui.workspace import Workspace

if TYPE_CHECKING:
    from venturi_gui.charts.document import Document
    from venturi_gui.ui.tabs.size_view import SizeView

_SPACING = 50
"""Around and between the three columns."""
_ROOM_FOR_BOTH = 360
"""The least height in which a plot and a drawing under it can both be read."""


def library_button(workspace: Workspace, kind: str) -> QPushButton:
    """To stand beside a list of devices. One that is added there is chosen."""

    def show() -> None:
        from venturi_gui.ui.library.dialog import show_library

        added = show_library(made.window(), workspace, kind)
        panel = made.parentWidget()
        if added and isinstance(panel, FormPanel):
            panel.choose(added)

    made = button("Library…", show, "Add or edit your own")
    return made


class CalculatorTab(Page):
    """A subclass adds its fields to `panel`, and any views of its own."""

    calculator: Calculator
    measured: tuple[str, ...]
    """The inputs that are read anew for each reading, in the order of the form."""
    has_hints = True
    """Whether its meter and its pressure have a line under them."""

    def __init__(
        self,
        workspace: Workspace,
        drawing: ReadingDrawing,
        results: Sequence[Result],
        banner: Result | None = None,
    ) -> None:
        super().__init__(workspace)
        name = self.calculator.name
        self.reading: Reading | None = None
        self.drawing = drawing
        self._size: SizeView | None = None
        self.panel = SessionPanel(workspace, name)
        self.panel.alternatives = self.calculator.alternatives
        self.panel.with_a_hint = ("meter", "inlet_pressure", "gas_pressure") if self.has_hints else ()
        self.panel.submitted.connect(self.step_on)
        self._steps = ReadingSteps(self.panel, self.measured)
        workspace.logged.connect(self._steps.begin_again)
        workspace.leaving_session.connect(self._steps.begin_again)
        self.panel.grew.connect(self.grew)
        self.example_bar = ExampleBar(self._keep_examples, self._answer_site_unknown)
        self._asked = ""
        """The example value that the user was last asked about, which Enter then confirms."""
        self.results = ResultsPanel(self.calculator.result[self.calculator.headline], results, banner)
        self.results.unit_chosen.connect(lambda field, symbol: workspace.choose_unit(name, field, symbol))
        self.views = QTabWidget()
        self.views.setAccessibleName("Views")
        self.add_plots()
        for title, table in tables_of(name).items():
            self.add_view(title, partial(LookUpView, title, table))
        self.add_view("Show working", WorkingView)
        self.live_view = self.add_view("Live", self._live_view)
        workspace.ticked.connect(self._ticked)
        self.views.currentChanged.connect(self._refresh_view)
        self.views.currentChanged.connect(self._make_room)
        self.inputs_column, self.results_column = ScrollingColumn(self.panel, drawing, 0), ScrollingColumn(self.results)
        # Under the column and not in it, so that a short window cannot scroll the warning out of sight.
        self._answer = fill(QWidget(), column(self.results_column, self.example_bar), 0)
        self._right = column(self.views)
        box = row(self.inputs_column, self._answer, self._right)
        for index, stretch in enumerate((29, 28, 43)):
            box.setStretch(index, stretch)
        box.setSpacing(12)
        fill(self, box)

    def add_view(self, title: str, make: Callable[[], View]) -> LazyView:
        view = LazyView(make)
        view.built.connect(self.grew)
        view.built.connect(self._make_room)
        self.views.addTab(view, title)
        return view

    def add_plots(self) -> None:
        for title, plot in plots_of(self.calculator.name).items():
            self.add_view(title, partial(PlotView, plot))

    def add_size_view(self, title: str = "Size") -> None:
        self.add_view(title, self._size_view)

    def _size_view(self) -> View:
        from venturi_gui.ui.tabs.size_view import SizeView

        self._size = SizeView(self.workspace, self.calculator)
        return self._size

    def switch_to(self, page: str) -> None:
        """Put the tab's other calculator in this one's place."""
        self.workspace.edit("change the kind of meter", choosing(self.workspace.session, page))

    def _live_view(self) -> View:
        from venturi_gui.ui.live.view import LiveView

        return LiveView(self.workspace, self.calculator)

    def connect_instrument(self) -> None:
        from venturi_gui.ui.live.connect_dialog import connect_instrument

        if connect_instrument(self.window(), self.workspace, self.calculator):
            self.views.setCurrentWidget(self.live_view)

    def _ticked(self) -> None:
        if self.isVisible() and self.calculator.name in self.workspace.context.live:
            self.refresh()

    def move_drawing_under_views(self) -> None:
        """For a tab whose inputs fill their column."""
        self._right.addWidget(self.drawing)
        self._right.setStretch(0, 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        """In a narrow window the results give way to a view that needs their width, and come back with the plot."""
        for index in range(self.views.count()):
            policy = QSizePolicy.Policy.Preferred if index == self.views.currentIndex() else QSizePolicy.Policy.Ignored
            if view := self.views.widget(index):
                view.setSizePolicy(policy, QSizePolicy.Policy.Preferred)
        view = self.views.currentWidget()
        least = sum(each.minimumSizeHint().width() for each in (self.inputs_column, self.results_column, view))
        is_plot = isinstance(view, LazyView) and (view.view is None or isinstance(view.view, PlotView))
        if self._right.indexOf(self.drawing) >= 0:
            self.drawing.setVisible(self.height() >= _ROOM_FOR_BOTH and self._has_room_for_drawing(view))
        self._answer.setVisible(is_plot or self.views.currentIndex() == 0 or least + _SPACING <= self.window().width())

    def _has_room_for_drawing(self, view: QWidget | None) -> bool:
        return not (isinstance(view, LazyView) and view.view and view.view.needs_the_height)

    def hints(self, form: Form, display: Display) -> dict[str, str]:
        """Text under fields, by input name."""
        return {}

    def arrange(self, form: Form) -> None:
        """Show or hide any fields whose declarations do not say when they apply."""

    def _outcome_in_view(self) -> Outcome | None:
        """That of the reading or, while the meter has no size yet, that of the size which is being found."""
        if self.reading:
            return self.reading.outcome
        if self._size and self._size.isVisible() and self._size.sized:
            return self._size.sized.at_maximum
        return None

    def _show_what_applies(self, form: Form) -> None:
        entries = form.entries_and_tables()
        outcome = self._outcome_in_view()
        for spec in self.calculator.inputs:
            if spec.narrows:
                self.panel.set_shown([spec], outcome is not None and outcome.allows_for(spec.narrows))
            elif spec.applies:
                self.panel.set_shown([spec], spec.applies(entries))

    def refresh(self) -> None:
        context, calculator = self.workspace.context, self.calculator
        form, display = context.form(calculator), context.calculator_display(calculator)
        library = replace(context.library, in_the_log=context.log(calculator).devices)
        self.panel.show_form(form, display, library)
        problems: tuple[Problem, ...] = ()
        try:
            self.reading = present_reading(context, calculator)
        except InputError as error:
            self.reading, problems = None, error.problems
            self.results.show_problem(self.describe(error, form), display)
        else:
            self.results.show_reading(self.reading)
        self._refresh_view()
        self._show_what_applies(form)
        self.arrange(form)
        self._steps.watch_fields()
        live, hints = context.live.get(calculator.name), self.hints(form, display)
        self.panel.lock(live.entries if live else ())
        for name, instrument in live.followed.items() if live else ():
            hints[name] = f"● Live, from {instrument}"
            if name in self.panel.rows:
                self.panel.rows[name].set_shown(True)
        self.panel.show_messages(problems, hints)
        self.example_bar.show_examples(self.panel.examples())
        self.drawing.show_reading(self.reading)

    def lacks_the_site(self) -> bool:
        return has_question(self.panel.form)

    def manual_place(self) -> Place:
        title = self.views.tabText(self.views.currentIndex())
        return place_of_view(self.calculator.name, title)

    def show_view(self, title: str) -> None:
        show_titled(self.views, title)

    def _keep_examples(self) -> None:
        self.panel.keep_examples(self.panel.form.examples)
        self.focus_first()

    def _answer_site_unknown(self) -> None:
        self.panel.answer_site_unknown()
        self.focus_first()

    def ask_about_examples(self) -> None:
        """The readings first and then the devices and the site, so that Enter leads from each to the next."""
        if not self.panel.form.examples and self.workspace.context.has_old_barometer(self.calculator):
            self._ask(BAROMETER, "The barometer is another day's. Type today's, clear it, or press Enter to keep it.")
            return
        examples = self.panel.examples()
        if not examples:  # those that are left have no field to ask in, as a flume's device has none
            self.panel.keep_examples(self.panel.form.examples)
            self.workspace.log_wanted.emit()
            return
        spec = min(examples, key=lambda spec: (spec == ELEVATION, isinstance(spec, DeviceChoice)))
        if spec == ELEVATION:
            own = 'Type the site\'s or "unknown"'
        else:
            own = "Choose your own" if isinstance(spec, DeviceChoice) else "Type your own"
        self._ask(spec, f"{still_examples([spec])} {own}, or press Enter to keep it.")

    def _ask(self, spec: Field, question: str) -> None:
        self._hold_reading()
        self._asked = spec.name
        self.panel.focus(spec.name)
        self.workspace.warned.emit(f"Not logged yet. {question}")

    def _hold_reading(self) -> None:
        """The user may go on to the next machine without answering, and its keys then do what they always do."""
        workspace = self.workspace
        is_measured = set(self.measured).isdisjoint(self.panel.form.examples)
        if not is_measured or self.calculator.name in workspace.context.live:
            return
        session = with_waiting(workspace.session, workspace.typed_reading(self.calculator), self.measured)
        if session is not workspace.session:
            workspace.edit("take reading", session)
        self._steps.begin_again()

    def _is_being_asked(self) -> bool:
        return bool(self._asked) and self.panel.rows[self._asked].editor.hasFocus()

    def step_on(self) -> None:
        rows = self.panel.rows
        name = next((name for name, row in rows.items() if row.editor.hasFocus()), "")
        was_asked, self._asked = self._is_being_asked(), ""
        if name in self.panel.form.examples and (was_asked or name in self.measured):
            self.panel.keep_examples([name])
        elif was_asked and name == BAROMETER.name and self.workspace.context.has_old_barometer(self.calculator):
            self.workspace.keep_barometer()
        is_answer = was_asked and name not in self.measured
        following = None if is_answer else self._steps.after(name)
        if following is None:
            self.workspace.log_wanted.emit()
            return
        self.panel.focus(following)
        last = rows[self._steps.in_use()[-1]].spec.label
        self.workspace.announced.emit(
            f"Not logged yet. Enter logs the reading from {last}, and Ctrl+Enter from anywhere."
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A list has no use for Enter, and passes it on to here."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and self._is_being_asked() and isinstance(self.panel.rows[self._asked].spec, DeviceChoice):
            self.step_on()
        else:
            super().keyPressEvent(event)

    def describe(self, error: InputError, form: Form) -> str:
        """A problem in a value that has no field here says which device it came from."""
        name = error.problems[0].table or error.problems[0].name
        owners = [device for device in form.devices.values() if name in device.values or name in device.tables]
        return f"In {owners[0].name}: {error}" if owners and name not in self.panel.rows else str(error)

    def _refresh_view(self) -> None:
        view = self.views.currentWidget()
        if isinstance(view, View) and not self.workspace.is_launching:
            view.show_reading(self.reading)

    def finish_launch(self) -> None:
        self._refresh_view()
        self._make_room()

    def focus_first(self) -> None:
        self.panel.focus((self._steps.in_use() or self.measured)[0])

    def focus_groups(self) -> tuple[QWidget, ...]:
        return self.panel, self._answer, self.views

    def document(self) -> "Document":
        from venturi_gui.paper.calculator_page import calculator_page

        view = self.views.currentWidget()
        own = view.document() if isinstance(view, View) else None
        title = self.views.tabText(self.views.currentIndex())
        if isinstance(view, LazyView) and isinstance(view.view, PlotChoiceView):
            title = view.view.which_plot.currentText()
        return own or calculator_page(self.workspace.context, self.calculator, title)
