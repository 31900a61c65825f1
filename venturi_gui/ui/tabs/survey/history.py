"""Comparing with earlier session files."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from venturi_gui.charts.survey_charts import flow_over_time
from venturi_gui.charts.survey_tables import SurveyText
from venturi_gui.model.devices import Rows
from venturi_gui.model.display import Display
from venturi_gui.model.errors import InputError, Problem, VenturiError
from venturi_gui.model.session import MOST_TABLE_ROWS, Form
from venturi_gui.model.survey import fields as f
from venturi_gui.model.survey.history import EARLIER, session_date, summarise, trends
from venturi_gui.storage.sessions import SUFFIX, read_session
from venturi_gui.ui import dialogs, theme
from venturi_gui.ui.tabs.survey.panes import Pane
from venturi_gui.ui.tasks import wait_for
from venturi_gui.ui.widgets.basics import Label, button
from venturi_gui.ui.widgets.chart_view import ChartView
from venturi_gui.ui.widgets.layout import column, fill, row
from venturi_gui.ui.widgets.text_table import TitledTable
from venturi_gui.ui.workspace import Workspace


class HistoryPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.add_button = button("Add an earlier session…", self._add)
        self.clear_button = button("Clear", lambda: self._keep((), "clear earlier sessions"))
        self.files = Label(role=theme.MUTED, wrap=True)
        self.table, self.chart = TitledTable("Over time"), ChartView()
        top = row(self.add_button, self.clear_button, self.files)
        top.setStretch(2, 1)
        box = column(top, self.table, self.chart)
        box.setStretch(1, 1)
        box.setStretch(2, 1)
        fill(self, box)

    def _earlier(self) -> Rows:
        return self.workspace.form(f.HISTORY_PAGE).tables.get(EARLIER.name, ())

    def _keep(self, rows: Rows, label: str) -> None:
        self.workspace.set_form(f.HISTORY_PAGE, Form().with_table(EARLIER.name, rows), label)

    def _add(self) -> None:
        path = dialogs.file_to_open(self, "Earlier session", self.workspace.folder(), f"Venturi session (*{SUFFIX})")
        try:
            if path:
                self._keep(
                    wait_for(self, "Reading", lambda progress: self._with(path), cancellable=False),
                    "add earlier session",
                )
        except VenturiError as error:
            dialogs.tell(self, "Not added", str(error))

    def _with(self, path: Path) -> Rows:
        context = replace(self.workspace.context, session=read_session(path)[0], logs={})
        if (when := session_date(context)) is None:
            raise VenturiError(
                f"{path.name} has no date. Open it, and give it one as year-month-day in Session details."
            )
        added = summarise(context, path.name, when)
        renewed = {(path.name, day) for day in (when.isoformat(), *(cells["date"] for cells in added))}
        rows = (*(cells for cells in self._earlier() if (cells.get("file"), cells.get("date")) not in renewed), *added)
        if not added or len(rows) > MOST_TABLE_ROWS:
            raise VenturiError(
                f"{path.name} has {'too many' if added else 'no'} named machines with air readings under vacuum."
            )
        return rows

    def show_survey(self, text: SurveyText | None, display: Display, problems: Sequence[Problem]) -> None:
        files = dict.fromkeys(f"{cells.get('file')} ({cells.get('date')})" for cells in self._earlier())
        self.files.setText(", ".join(files))
        self.clear_button.setEnabled(bool(files))
        absent = "No machine has been measured in two sessions yet." if text else "No table until the survey is valid."
        try:
            found = trends(self.workspace.context, self.workspace.form(f.HISTORY_PAGE)) if text else []
        except InputError as error:
            found, absent = [], str(error)
        self.table.show_table(text.history(found) if text and found else None, absent)
        self.chart.show_chart(flow_over_time(text, found) if text and found else None, "")
