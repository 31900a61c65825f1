"""What all the Survey tab's panes share."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from venturi_gui.charts.document import Column, cells_of
from venturi_gui.model.errors import Problem, quoted
from venturi_gui.model.framework.devices import Rows
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import is_filled
from venturi_gui.model.framework.fields import Input, TableInput
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.survey import fields as f
from venturi_gui.model.survey.renaming import with_name_carried
from venturi_gui.model.survey.result import Survey
from venturi_gui.model.survey.typed.from_session import survey_form
from venturi_gui.survey_views.steps import Answer
from venturi_gui.survey_views.words import SurveyText
from venturi_gui.ui.widgets.basics import Label
from venturi_gui.ui.widgets.form_panel import SessionPanel
from venturi_gui.ui.widgets.layout import column, fill
from venturi_gui.ui.widgets.table_cells import OpenedCell
from venturi_gui.ui.widgets.table_editor import TableEditor
from venturi_gui.ui.widgets.text_table import TextTableView
from venturi_gui.ui.workspace import Workspace

T = TypeVar("T")


def text_of(survey: Survey) -> SurveyText:
    return SurveyText(survey)


def with_demand(survey: Survey | None) -> SurveyText | None:
    return text_of(survey) if survey else None


def with_pipes(survey: Survey | None) -> SurveyText | None:
    return text_of(survey) if survey and survey.has_pipes else None


def with_pumps(survey: Survey | None) -> SurveyText | None:
    return text_of(survey) if survey and survey.has_pumps else None


def offered(names: Iterable[str]) -> dict[str, str]:
    """As a cell's choices."""
    return {name: name for name in names}


def names_in(rows: Rows, spec: Input) -> list[str]:
    """Each that is typed in that column, once."""
    return list(dict.fromkeys(cells[spec.name] for cells in rows if spec.name in cells))


def titled(editor: TableEditor) -> QWidget:
    title = Label(editor.table.label, bold=True)
    title.setContentsMargins(4, 0, 0, 0)
    box = column(title, editor)
    box.setSpacing(0)
    return fill(QWidget(), box, 0)


class Pane(QWidget):
    leads_to = Signal(str, int, str)
    """A cell of another pane that is to be typed in next: its table, row and column."""
    is_about_energy = False
    needs_verdicts = False
    """Whether its preparation needs the plausible plants, and so takes too long for a keystroke."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    def show_survey(self, survey: Survey | None, display: Display, problems: Sequence[Problem]) -> None:
        """`result` is None while the survey has no demand."""
        raise NotImplementedError

    def prepare(self, survey: Survey) -> object:
        """The slow part of `show_survey`, which may be done on another thread. It may raise InputError."""
        return None

    def show_prepared(self, prepared: object) -> None:
        """What `prepare` gave, or None while that is not there."""

    def answer(self, survey: Survey) -> Answer | None:
        """To stand beside the demand, in place of the energy. It is worked out with `prepare`."""
        return None

    def state_conditions(self, survey: Survey | None) -> None:
        for view in self.findChildren(TextTableView):
            view.conditions = text_of(survey).barometer() if survey else ""

    def editors(self) -> list[TableEditor]:
        return self.findChildren(TableEditor)

    def show_settings(
        self,
        panel: SessionPanel,
        display: Display,
        problems: Sequence[Problem],
        defaults: Mapping[str, str] | None = None,
    ) -> Form:
        form = survey_form(self.workspace.context)
        panel.show_form(form, display, self.workspace.library, defaults)
        panel.show_messages(problems)
        return form

    def editor(self, table: TableInput, *controls: QWidget) -> TableEditor:
        made = TableEditor(table, (), *controls)
        made.edited.connect(partial(self._store, table))
        made.cell_closed.connect(partial(self._carry_the_name, table))
        return made

    def _carry_the_name(self, table: TableInput, cell: OpenedCell) -> None:
        """Only once the typing has ended, since a name that is half typed may be another's."""
        session = with_name_carried(self.workspace.context, table, *cell)
        if session == self.workspace.session:
            return
        self.workspace.follow_up("rename", session, f"{f.PAGE}/{table.name}/{cell.row}/{cell.column}")
        self.workspace.announced.emit(f"Everything that named {quoted(cell.entry)} now has its new name.")

    def rows(self, table: TableInput) -> Rows:
        return survey_form(self.workspace.context).tables.get(table.name, ())

    def results(
        self, editor: TableEditor, columns: Sequence[Column[T]], items: Iterable[T]
    ) -> dict[int, Sequence[str]]:
        """Give `editor` those columns after its typed ones. Returns their cells by row, one item to a filled row."""
        editor.set_computed([column.heading for column in columns])
        filled = (at for at, cells in enumerate(self.rows(editor.table)) if is_filled(cells))
        return {at: cells_of(columns, item) for at, item in zip(filled, items, strict=False)}

    def places(self) -> list[str]:
        """The names that a pipe can have so far."""
        named = (
            cells.get(name) for table, name in ((f.MACHINES, "area"), (f.PIPES, "pipe")) for cells in self.rows(table)
        )
        return list(dict.fromkeys([f.MAIN, *filter(None, named)]))

    def pump_names(self) -> list[str]:
        return names_in(self.rows(f.PUMPS), f.PUMP)

    def _store(self, table: TableInput, rows: Rows, topic: str) -> None:
        form = survey_form(self.workspace.context).with_table(table.name, rows)
        self.workspace.set_form(f.PAGE, form, f"change {table.label.lower()}", topic and f"{table.name}/{topic}")
