"""The Uncertainty tab."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QTabWidget, QWidget

from venturi_gui.charts.document import Document
from venturi_gui.charts.uncertainty import uncertainty_range
from venturi_gui.model.calculators import calculator_named
from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.framework.devices import Rows
from venturi_gui.model.framework.display import NO_VALUE, Display
from venturi_gui.model.framework.fields import Input, TableInput
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.framework.unknown_site import has_question
from venturi_gui.model.records.site import with_page
from venturi_gui.model.session_budgets import (
    SEED,
    TRIALS,
    budget_of,
    chosen_measurand,
    explain,
    measurands,
    observed_readings,
    trials_and_seed,
)
from venturi_gui.model.uncertainty import budget_form as sheet
from venturi_gui.model.uncertainty.explanation import Explanation
from venturi_gui.model.uncertainty.formulas import form as formulas
from venturi_gui.model.uncertainty.measurements import budget_inputs
from venturi_gui.model.uncertainty.measuring_instruments import with_instrument_copies
from venturi_gui.model.uncertainty.offered_inputs import offered_inputs
from venturi_gui.paper.budget_page import budget_page
from venturi_gui.ui import theme
from venturi_gui.ui.tabs import TAB_OF_CALCULATOR
from venturi_gui.ui.tabs.page import Page
from venturi_gui.ui.tabs.uncertainty import sets
from venturi_gui.ui.tabs.uncertainty.bars import ShareBars
from venturi_gui.ui.tabs.uncertainty.budget_table import BudgetTable
from venturi_gui.ui.tabs.uncertainty.monte_carlo import MonteCarloPane
from venturi_gui.ui.widgets.basics import Label, button
from venturi_gui.ui.widgets.chart_view import ChartView
from venturi_gui.ui.widgets.combo_box import ComboBox
from venturi_gui.ui.widgets.form_panel import FormPanel, SessionPanel
from venturi_gui.ui.widgets.layout import ScrollingColumn, Split, column, fill, row
from venturi_gui.ui.widgets.results_panel import LargeLabel
from venturi_gui.ui.widgets.table_editor import TableEditor
from venturi_gui.ui.workspace import Workspace

_ON_THE_PAGE_ONLY = (sheet.TITLE, sheet.NUMBER, sheet.REMARKS)
_WIDEST_CHOICE = 34
"""In characters."""


class Tab(Page):
    wants_log = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.explanation: Explanation | None = None
        self.subject = next(iter(TAB_OF_CALCULATOR))
        """A calculator's name, or one of the formulas' subjects."""
        self._subjects: list[str] = []
        self._measurands: list[str] = []
        self._offered: dict[str, str] = {}
        self._offered_for: tuple[Form, str, str] | None = None
        self.subject_box, self.start_box = ComboBox("Budget for"), ComboBox("Start from")
        self.measurand_box = ComboBox(sheet.MEASURAND.label)
        self.subject_box.activated.connect(self._choose_subject)
        self.measurand_box.activated.connect(self._choose_measurand)
        self.start_box.activated.connect(self._start_from)
        self.keep_button = button("Keep in library…", self._keep, "Save this budget, to start from it in any session")
        self.coverage, self.details, self.trials = (SessionPanel(workspace, self._page) for _ in range(3))
        self.coverage.add(sheet.COVERAGE)
        self.coverage.setFixedWidth(self.fontMetrics().horizontalAdvance("Coverage 99.73 % and more"))
        self.coverage.keep_messages_out()
        self.details.add_all(_ON_THE_PAGE_ONLY)
        self.formula = FormPanel(in_session=True)
        self.formula.keep_messages_out()
        self.formula.add_all((formulas.FORMULA, formulas.RESULT_UNIT))
        self.formula.edited.connect(self._store_formula)
        self.trials.add_all((TRIALS, SEED))
        self._measurand_label = Label(sheet.MEASURAND.label)
        top = row(
            Label("Budget for"),
            self.subject_box,
            self._measurand_label,
            self.measurand_box,
            Label("Start from"),
            self.start_box,
            self.keep_button,
            1,
            self.coverage,
        )
        for choice in (self.subject_box, self.measurand_box, self.start_box):  # they give way on a small screen
            choice.setMaximumWidth(_WIDEST_CHOICE * self.fontMetrics().averageCharWidth())
            choice.setMinimumWidth(self.fontMetrics().horizontalAdvance("Standard flow"))
            top.setStretchFactor(choice, 10)

        self._calculator_rows = BudgetTable(workspace, sheet.COMPONENTS)
        self._formula_rows = BudgetTable(workspace, formulas.COMPONENTS)
        self._formula_rows.hide()
        self.correlations = TableEditor(sheet.CORRELATIONS)
        for editor in (self._calculator_rows, self._formula_rows, self.correlations):
            editor.edited.connect(partial(self._store_table, editor.table))
        self.tables = QTabWidget()
        self.tables.setAccessibleName("Tables")
        self.tables.addTab(fill(QWidget(), column(self._calculator_rows, self._formula_rows), 0), "Budget")
        self.tables.addTab(self.correlations, sheet.CORRELATIONS.label)
        self.tables.addTab(fill(QWidget(), column(self.details, 1)), "For the page")

        self.statement, self.figures = LargeLabel(2.0), Label(wrap=True).selectable()
        self.advice, self.serious_notices = Label(wrap=True, bold=True).selectable(), Label(wrap=True).selectable()
        self.remarks = Label(role=theme.MUTED, wrap=True, scale=0.92)
        self.bars, self.range, self.monte_carlo = (
            ShareBars(),
            ChartView(titled=False),
            MonteCarloPane(self.trials),
        )
        self.views = QTabWidget()
        self.views.setAccessibleName("Views")
        for view, title in (
            (ScrollingColumn(self.bars), "Shares"),
            (ScrollingColumn(self.monte_carlo), "Monte Carlo"),
            (self.range, "Across the range"),
        ):
            self.views.addTab(view, title)
        self.views.currentChanged.connect(self.refresh)
        lower = row(
            ScrollingColumn(self.statement, self.figures, self.advice, self.serious_notices, self.remarks, 1),
            self.views,
        )
        lower.setStretch(0, 2)
        lower.setStretch(1, 3)
        box = column(top, self.formula, Split(self.tables, fill(QWidget(), lower, 0), shares=(1, 1)))
        box.setStretch(2, 1)
        fill(self, box)

    @property
    def _is_formula(self) -> bool:
        return self.subject in formulas.SUBJECTS

    @property
    def components(self) -> BudgetTable:
        return self._formula_rows if self._is_formula else self._calculator_rows

    def _page(self) -> str:
        return sheet.budget_page(self.subject)

    def _budget(self) -> Form:
        return budget_of(self.workspace.context, self.subject)

    def _outcome(self) -> Outcome | None:
        """The reading that the budget is for, if its subject is a calculator that has one."""
        try:
            return None if self._is_formula else self.workspace.context.solve(calculator_named(self.subject))
        except InputError:
            return None

    def _choose_subject(self, index: int) -> None:
        self.subject = self._subjects[index]
        self.refresh()

    def _choose_measurand(self, index: int) -> None:
        budget = self._budget().with_inputs({sheet.MEASURAND.name: self._measurands[index]})
        self.workspace.set_form(self._page(), budget, "change measurand")

    def _store_formula(self, budget: Form, spec: Input) -> None:
        if spec is formulas.FORMULA:
            budget = formulas.with_a_row_for_each_name(budget)
        self.workspace.set_form(self._page(), budget, f"change {spec.label.lower()}", spec.name)

    def _store_table(self, table: TableInput, rows: Rows, topic: str) -> None:
        """Observations that have just been entered put their mean on the calculator's tab, in the same step."""
        workspace, before = self.workspace, self._budget()
        budget = with_instrument_copies(before.with_table(table.name, rows), workspace.library)
        session = workspace.session.with_form(self._page(), budget)
        known = {(cells.get("kind"), cells.get("size")) for cells in before.tables.get(table.name, ())}
        entered = [cells for cells in rows if (cells.get("kind"), cells.get("size")) not in known]
        outcome = self._outcome()
        means = observed_readings(outcome, entered) if outcome and self.subject not in workspace.context.live else {}
        if outcome and means:
            reading = workspace.context.typed_form(outcome.calculator).with_inputs(means)
            session = with_page(session, self.subject, reading)
        if session.forms != workspace.session.forms:
            workspace.edit(f"change {table.label.lower()}", session, topic and f"{self._page()}/{table.name}/{topic}")
        if outcome and means:
            workspace.announced.emit(
                f"The {outcome.calculator.title} tab now reads their mean, {', '.join(means.values())}."
            )

    def _start_from(self, index: int) -> None:
        budgets = sets.starting_budgets(self.subject, self.workspace.library)
        if index < len(budgets):
            budget = sets.started_from(budgets[index][1], self._budget())
            self.workspace.set_form(
                self._page(), with_instrument_copies(budget, self.workspace.library), "change budget"
            )

    def _keep(self) -> None:
        sets.keep_in_library(self, self.workspace, self.subject, self._budget())

    def refresh(self) -> None:
        context, budget, outcome = self.workspace.context, self._budget(), self._outcome()
        problems: tuple[Problem, ...] = ()
        try:
            self.explanation = explain(context, self.subject)
        except InputError as error:
            self.explanation, problems = None, error.problems
        for widget in (self._measurand_label, self.measurand_box, self._calculator_rows):
            widget.setVisible(not self._is_formula)
        self.formula.setVisible(self._is_formula)
        self._formula_rows.setVisible(self._is_formula)
        self.views.setTabVisible(self.views.indexOf(self.range), not self._is_formula)
        self._show_subjects()
        self._show_measurands(budget, outcome)
        self._show_starts(budget)
        self._show_tables(budget, outcome, problems)
        self._show_summary(budget, problems)
        problems += self._show_monte_carlo(budget)
        for panel in (self.coverage, self.formula, self.details, self.trials):
            panel.show_form(budget, Display(), context.library, {"coverage": sheet.COVERAGE.default})
            panel.show_messages(problems)
        if self.views.currentWidget() is self.range:
            self._show_range(budget, outcome)

    def _show_subjects(self) -> None:
        """The calculators, the session's formulas, and one more formula."""
        forms = self.workspace.session.forms
        labels = {name: calculator_named(name).title for name in TAB_OF_CALCULATOR}
        stored = formulas.stored_formulas(forms)
        for subject in stored:
            texts = forms[sheet.budget_page(subject)].inputs
            labels[subject] = texts.get(sheet.TITLE.name) or texts.get(formulas.FORMULA.name) or "An empty formula"
        free = [subject for subject in formulas.SUBJECTS if subject not in stored]
        if free:
            labels[self.subject if self.subject in free else free[0]] = "Another formula" if stored else "A formula"
        self._subjects = list(labels)
        self.subject_box.offer(list(labels.values()), self._subjects.index(self.subject))

    def _show_measurands(self, budget: Form, outcome: Outcome | None) -> None:
        offered = measurands(outcome) if outcome else []
        self._measurands = [spec.name for spec in offered]
        chosen = offered.index(chosen_measurand(outcome, budget)) if outcome else -1
        self.measurand_box.offer([spec.label for spec in offered], chosen)

    def _show_starts(self, budget: Form) -> None:
        budgets = sets.starting_budgets(self.subject, self.workspace.library)
        labels = [name for name, _ in budgets]
        matches = [index for index, (_, form) in enumerate(budgets) if sets.is_same_budget(form, budget)]
        self.start_box.offer(labels if matches else [*labels, "Edited here"], matches[-1] if matches else len(labels))

    def _show_tables(self, budget: Form, outcome: Outcome | None, problems: tuple[Problem, ...]) -> None:
        on_the_result = {sheet.RESULT_ROW: sheet.RESULT_ROW.capitalize()}
        if self._is_formula:
            labels = {name: name for name in formulas.names_in_formula(budget) or ()}
            offered = labels | on_the_result
        else:
            calculator = calculator_named(self.subject)
            labels, display = budget_inputs(calculator), self.workspace.context.display(self.subject)
            result = chosen_measurand(outcome, budget) if outcome else calculator.result[calculator.headline]
            offered = self._offered_inputs(outcome, result.name) if outcome else labels | on_the_result
            self.components.units = {name: display.unit(calculator.input[name]).symbol for name in labels}
            self.components.units[sheet.RESULT_ROW] = display.unit(result).symbol
        self.components.show_budget(budget, self.explanation, problems, offered, labels)
        with_rows = {cells.get(sheet.INPUT.name) for cells in budget.tables.get(sheet.COMPONENTS.name, ())}
        pairs = budget.tables.get(sheet.CORRELATIONS.name, ())
        paired = {name for cells in pairs for name in cells.values()}
        names = {name: label for name, label in labels.items() if name in with_rows | paired}
        self.correlations.show_rows(pairs, Display(), problems, options={"first": names, "second": names})

    def _offered_inputs(self, outcome: Outcome, result: str) -> dict[str, str]:
        """Each input has to be tried, so they are kept while only the budget is edited."""
        subject = self.workspace.context.form(outcome.calculator), self.subject, result
        if subject != self._offered_for:
            self._offered_for, self._offered = subject, offered_inputs(outcome, result)
        return self._offered

    def _show_summary(self, budget: Form, problems: tuple[Problem, ...]) -> None:
        explanation = self.explanation
        own_rows = [*explanation.repeats(), *explanation.own_rows(), *explanation.allowances()] if explanation else []
        snapshot = (
            "This is the live reading as it was when this tab was last drawn."
            if self.subject in self.workspace.context.live
            else ""
        )
        self.remarks.say(" ".join(filter(None, (snapshot, *own_rows, budget.inputs.get("remarks", "")))))
        self.statement.setText(explanation.statement() if explanation else NO_VALUE)
        self.advice.say(explanation.advice() if explanation else "")
        if explanation is None:
            self.figures.say("")
            self.serious_notices.say(
                f"No result. {problems[0]}", theme.MUTED if problems[0].is_missing else theme.ERROR
            )
            self.bars.show_shares([])
            return
        self.figures.say("\n".join(f"{label}: {text}" for label, text in explanation.summary()))
        self.serious_notices.say("\n".join(f"⚠ {notice}" for notice in explanation.serious_notices()), theme.WARNING)
        rows = explanation.applicable if np.isfinite(explanation.linear.standard) else ()
        self.bars.show_shares([(explanation.name(each), float(each.share)) for each in rows])

    def _show_monte_carlo(self, budget: Form) -> tuple[Problem, ...]:
        try:
            trials, seed = trials_and_seed(budget)
        except InputError as error:
            self.monte_carlo.show_job(None, None)
            return error.problems
        job = (self.explanation, trials, seed) if self.explanation else None
        reading = None if self._is_formula else self.workspace.context.form(calculator_named(self.subject))
        figures = budget.with_inputs({spec.name: "" for spec in _ON_THE_PAGE_ONLY})
        self.monte_carlo.show_job(job, (self.subject, figures, reading))
        return ()

    def _show_range(self, budget: Form, outcome: Outcome | None) -> None:
        if self.explanation and outcome:
            display, result = self.explanation.display, self.explanation.result
            self.range.show_chart(uncertainty_range(outcome, budget, display, result.name))
        else:
            self.range.show_chart(None)

    def focus_first(self) -> None:
        self.subject_box.setFocus()

    def finish(self) -> None:
        self.monte_carlo.show_job(None, None)

    def lacks_the_site(self) -> bool:
        return not self._is_formula and has_question(self.workspace.context.form(calculator_named(self.subject)))

    def document(self) -> Document:
        return budget_page(self.workspace.context, self.subject, self.monte_carlo.simulation)
