"""The Survey tab."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, cast

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from venturi_gui.charts.document import Document, Part, joined, warning
from venturi_gui.model.context import Context
from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.framework.barometer import ELEVATION
from venturi_gui.model.framework.entries import is_filled
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.unknown_site import with_question
from venturi_gui.model.survey import fields as f
from venturi_gui.model.survey.notices import examples_in_use, survey_notices
from venturi_gui.model.survey.result import Shown, Survey
from venturi_gui.model.survey.typed.form_reader import survey_barometer
from venturi_gui.model.survey.typed.from_session import (
    readings_of,
    site_from_log,
    survey_display,
    survey_form,
    survey_lacks_the_site,
)
from venturi_gui.model.survey.visits.stand_ins import NOTHING_MEASURED, not_read_again
from venturi_gui.paper.survey_page import survey_page
from venturi_gui.survey_views import steps
from venturi_gui.survey_views.findings import waste, worst_finding
from venturi_gui.survey_views.pumps import outcome
from venturi_gui.survey_views.steps import Answer, Standing
from venturi_gui.ui import theme
from venturi_gui.ui.manual_places import Place, place_of_view
from venturi_gui.ui.tabs.page import Page, show_titled
from venturi_gui.ui.tabs.survey.banner import Banner
from venturi_gui.ui.tabs.survey.future import FuturePane
from venturi_gui.ui.tabs.survey.history import HistoryPane
from venturi_gui.ui.tabs.survey.leaks import LeaksPane
from venturi_gui.ui.tabs.survey.machines import MachinesPane
from venturi_gui.ui.tabs.survey.measured_power import MeasuredPowerPane
from venturi_gui.ui.tabs.survey.measures import MeasuresPane
from venturi_gui.ui.tabs.survey.panes import Pane, text_of
from venturi_gui.ui.tabs.survey.pipes import GaugesPane, PipesPane
from venturi_gui.ui.tabs.survey.pumps import PumpsPane
from venturi_gui.ui.tabs.survey.schematic import SchematicPane
from venturi_gui.ui.tabs.survey.shifts import ShiftsPane
from venturi_gui.ui.tabs.survey.sizing import SizingPane
from venturi_gui.ui.tabs.survey.step_list import StepList
from venturi_gui.ui.tasks import LatestWork, wait_for
from venturi_gui.ui.widgets.basics import Label, button
from venturi_gui.ui.widgets.examples import ExampleBar
from venturi_gui.ui.widgets.form_panel import SessionPanel
from venturi_gui.ui.widgets.layout import ScrollingColumn, column, fill, has_room, row
from venturi_gui.ui.widgets.table_editor import TableEditor
from venturi_gui.ui.workspace import Workspace

_LARGEST_AT_ONCE = 48
"""Pipes and machines, times shifts. A larger plant is worked out on another thread, as the plausible plants are."""
_LINES_OF_MESSAGES = 5
_LEAST_PANE = 240
_HOW_TO_BEGIN = (
    "To begin, log a reading of each type of machine on the Venturi tab, under the machine's name. They then appear "
    "here. Or add a row, and type a machine's flow.\nFile ▸ Open an example has a whole plant."
)
_HOW_TO_GO_ON = "Nothing has been measured at this visit yet. Log the machines again, and measure the pumps' power."
_FURTHER_STEPS = "They find starved machines, size pumps and pipes, plan savings, and compare visits."


class _Worked(NamedTuple):
    survey: Survey
    pane: Pane
    prepared: object = None
    answer: Answer | None = None
    finding: str = ""
    faulty_steps: Sequence[steps.Step] = ()


def _work(survey: Survey, pane: Pane) -> _Worked:
    """The result keeps what it has worked out, so that showing it afterwards is quick."""
    survey = survey.solved()
    worked = _Worked(survey, pane, faulty_steps=steps.faulty_steps(survey))
    with suppress(InputError):
        if survey.has_verdicts:
            worked = worked._replace(finding=worst_finding(text_of(survey)))
        worked = worked._replace(prepared=pane.prepare(survey))
        worked = worked._replace(answer=pane.answer(survey))
        worked = worked._replace(answer=worked.answer or steps.saved_answer(text_of(survey)))
    return worked


class Tab(Page):
    wants_log = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.panel = SessionPanel(workspace, f.PAGE)
        self.panel.add_all((f.TARGET, f.TEMPERATURE))
        self.panel.add_barometer()
        self.panel.add_all((f.BASE, f.PRICE, f.CURRENCY, f.CO2_FACTOR, f.REMARKS))
        self.work, self._worked = LatestWork(self), cast(_Worked | None, None)
        self.work.finished.connect(self._show_worked)
        self.banner = Banner()
        self.headline, self.fault = self.banner.demand.figure, self.banner.fault
        self.outcome = Label(wrap=True).selectable()
        self.remarks = Label(role=theme.MUTED, wrap=True)
        self.serious_notices = Label(role=theme.WARNING, wrap=True, bold=True).selectable()
        self.notes = Label(role=theme.MUTED, wrap=True).selectable()
        self.example_bar = ExampleBar(self._keep_examples, self.panel.answer_site_unknown)
        self._examples: list[Field] = []
        self._build_the_steps()
        self._lay_out()

    def _build_the_steps(self) -> None:
        workspace = self.workspace
        self._panes = {
            steps.MACHINES: MachinesPane(workspace),
            steps.PIPES: PipesPane(workspace),
            steps.GAUGES: GaugesPane(workspace),
            steps.LEAKS: LeaksPane(workspace),
            steps.PUMPS: PumpsPane(workspace),
            steps.POWER: MeasuredPowerPane(workspace),
            steps.SHIFTS: ShiftsPane(workspace),
            steps.SCHEMATIC: SchematicPane(workspace, self._go_to_part),
            steps.MEASURES: MeasuresPane(workspace),
            steps.FUTURE: FuturePane(workspace),
            steps.SIZING: SizingPane(workspace),
            steps.EARLIER_VISITS: HistoryPane(workspace),
        }
        self.steps = StepList(list(self._panes))
        self.panes = QTabWidget(documentMode=True)
        self.panes.tabBar().hide()  # the list of steps stands for it
        for step, pane in self._panes.items():
            self.panes.addTab(pane, step.title)
            pane.leads_to.connect(self._go_to_cell)
        self.steps.currentRowChanged.connect(self.panes.setCurrentIndex)
        self.panes.currentChanged.connect(self._take_step)
        self._has_gone_further = False
        self.further_button = button("Show the further steps", self._go_further)
        self._further = fill(QWidget(), column(self.further_button, Label(_FURTHER_STEPS, theme.MUTED, wrap=True)), 0)

    def _lay_out(self) -> None:
        """Whatever comes and goes is below the fields and the tables, so that it moves none of them."""
        self.panes.setMinimumHeight(_LEAST_PANE)  # or a short screen would scroll the warnings out of sight
        left = ScrollingColumn(self.panel, self.steps, self._further, self.panel.below, 1)
        words = ScrollingColumn(self.serious_notices, self.outcome, self.notes, self.remarks, 1)
        words.setAccessibleName("Warnings and notes")
        words.box.setSpacing(2)
        messages = row(self.example_bar, words)
        messages.setStretch(0, 2)
        messages.setStretch(1, 3)
        words.setFixedHeight((_LINES_OF_MESSAGES if has_room(self) else 3) * self.fontMetrics().lineSpacing())
        right = column(self.banner, self.panes, messages)
        right.setStretch(1, 1)
        box = row(left, right)
        box.setStretch(0, 24)
        box.setStretch(1, 76)
        fill(self, box)

    def _take_step(self, index: int) -> None:
        self.steps.setCurrentRow(index)
        self._go_further()

    def _go_further(self) -> None:
        had_the_focus = self.further_button.hasFocus()
        self._has_gone_further = True
        self.refresh()
        if had_the_focus:
            self.steps.setFocus()

    def _keep_examples(self) -> None:
        waiting = {spec.name for spec in f.FOR_THE_ENERGY if spec not in self._examples}
        self.panel.keep_examples(name for name in self.panel.form.examples if name not in waiting)

    def refresh(self) -> None:
        context = self.workspace.context
        form, display = survey_form(context), survey_display(context).at(math.nan)
        site = site_from_log(context)
        pane, survey, prepared = cast(Pane, self.panes.currentWidget()), None, None
        wants_energy = pane.is_about_energy or any(form.tables.get(table.name) for table in (f.PUMPS, f.SHIFTS))
        faulty: Sequence[steps.Step] = ()
        try:
            display = display.at(survey_barometer(form.with_inputs(site))[0])
            worked = self._as_far_as_known(context, pane)
        except InputError as error:
            self.work.stop()
            is_empty = error.problems[0].name == f.MACHINES.name and error.problems[0].is_missing
            problems = () if is_empty else error.problems
            self._show_no_result(error, is_empty)
        else:
            survey, prepared, problems = worked.survey, worked.prepared, worked.survey.problems
            faulty = worked.faulty_steps
            self._show_result(worked, wants_energy)
        asked = [ELEVATION] if self.lacks_the_site() else []
        self.panel.show_form(with_question(form) if asked else form, display, context.library, site)
        self.panel.show_messages(problems, dict.fromkeys(site, "As in the log"))
        self._examples = [spec for spec in examples_in_use(form) if wants_energy or spec not in f.FOR_THE_ENERGY]
        self.example_bar.show_examples([*self._examples, *asked] if survey else [])
        self.remarks.say(form.inputs.get("remarks", ""))
        self._show_the_steps(form, problems, faulty)
        pane.show_survey(survey, display, problems)
        pane.show_prepared(prepared)
        pane.state_conditions(survey)

    def _show_the_steps(self, form: Form, problems: Sequence[Problem], faulty: Sequence[steps.Step]) -> None:
        """Someone who has only logged machines may want no more than their total."""
        context = self.workspace.context
        standings = [
            Standing.FAULTY if step in faulty else steps.standing_of(step, form, context, problems)
            for step in self._panes
        ]
        if standings[0] is Standing.DONE and not_read_again(context, form):
            standings[0] = Standing.TO_DO
        is_begun = not {*standings[1:]}.isdisjoint({Standing.DONE, Standing.FAULTY})
        is_folded = not (is_begun or self._has_gone_further) and bool(readings_of(context).names())
        self.steps.show_standings(standings, only_the_first=is_folded)
        self._further.setVisible(is_folded)
        self.panel.set_shown((f.PRICE, f.CURRENCY, f.CO2_FACTOR, f.REMARKS), not is_folded)

    def lacks_the_site(self) -> bool:
        return survey_lacks_the_site(self.workspace.context)

    def _show_no_result(self, error: InputError, is_empty: bool) -> None:
        self.banner.demand.show_answer(steps.demand_answer(None))
        self.banner.further.show_answer(None)
        self.fault.say("" if is_empty else f"No result. {error}")
        for label in (self.outcome, self.serious_notices):
            label.say("")
        is_a_new_visit = error.problems[0].reason == NOTHING_MEASURED
        self.banner.finding.say(_HOW_TO_GO_ON if is_a_new_visit else "")
        self.notes.say(_HOW_TO_BEGIN if is_empty and not is_a_new_visit else "")

    def _show_result(self, worked: _Worked, wants_energy: bool) -> None:
        survey, text = worked.survey, text_of(worked.survey)
        self.banner.demand.show_answer(steps.demand_answer(text))
        self.banner.further.show_answer(worked.answer or steps.energy_answer(text))
        self.banner.finding.say(warning(worked.finding) if worked.finding else "")
        self.fault.say(f"The rest cannot be worked out yet. {survey.problems[0]}" if survey.problems else "")
        facts = outcome(text, with_energy=wants_energy) if wants_energy or survey.plant.pipes else []
        in_a_line = "  ·  ".join(f"{label}: {words}" for label, words in facts)
        self.outcome.say("Working out the pipes…" if survey.shown is Shown.DEMAND else in_a_line)
        notices = [notice for notice in survey_notices(survey) if notice.message != worked.finding]
        self.serious_notices.say("\n".join(warning(notice.message) for notice in notices if notice.serious))
        notes = [notice.message for notice in notices if not notice.serious and notice.code != "no_uncertainty"]
        if survey.has_pumps and wants_energy:
            notes = [*(gap for gap in waste(text) if gap != worked.finding), *notes]
        if survey.unlisted:
            notes.append("Take from the log, under Machines, adds the machines that are not in this survey.")
        self.notes.say(joined((*notes, survey.to_narrow_the_demand), "\n"))

    def _as_far_as_known(self, context: Context, pane: Pane) -> _Worked:
        """What would keep the window waiting is left blank, and shown when another thread has it. Raises InputError."""
        if (worked := self._worked) and worked.survey.context is context and worked.pane is pane:
            return worked
        survey = Survey.of(context)
        plant = survey.plant
        is_large = (len(plant.pipes) + len(plant.loads)) * len(plant.shifts) > _LARGEST_AT_ONCE
        is_at_hand = survey.plausible.are_drawn and not (is_large or pane.needs_verdicts)
        if plant.pipe_problems or is_at_hand:
            self.work.stop()
            return _work(survey, pane)
        self.work.start(partial(_work, survey, pane), (id(context), pane))
        if is_large:
            return _Worked(survey.showing(Shown.DEMAND), pane)
        if not survey.plausible.are_drawn:
            survey = survey.showing(Shown.OPERATION)
        return _Worked(survey.solved(), pane) if pane.needs_verdicts else _work(survey, pane)

    def _show_worked(self, worked: _Worked) -> None:
        self._worked = worked
        self._changed()

    def _bring_forward(self, table: str) -> TableEditor | None:
        for pane in self._panes.values():
            for editor in pane.editors():
                if editor.table.name == table:
                    self.panes.setCurrentWidget(pane)
                    return editor
        return None

    def _go_to_cell(self, table: str, at: int, name: str) -> None:
        if editor := self._bring_forward(table):
            editor.go_to(at, name)

    def _go_to_part(self, part: Part) -> None:
        table, which = part.row
        if editor := self._bring_forward(table):
            filled = [(at, cells) for at, cells in enumerate(editor.model.rows) if is_filled(cells)]
            for place, (at, cells) in enumerate(filled):
                if which in (place, cells.get("name", "").strip()):
                    editor.go_to(at, editor.table.columns[0].name)
                    editor.view.selectRow(at)

    def manual_place(self) -> Place:
        return place_of_view(f.PAGE, self.panes.tabText(self.panes.currentIndex()))

    def show_view(self, title: str) -> None:
        show_titled(self.panes, title)

    def finish(self) -> None:
        self.work.stop()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # as it is when the window is minimised
            self.work.stop()

    def focus_first(self) -> None:
        self.panel.focus(f.TARGET.name)

    def document(self) -> Document:
        context, step = self.workspace.context, self.panes.tabText(self.panes.currentIndex())
        return wait_for(self, "Working out the survey", lambda _: survey_page(context, step), cancellable=False)
