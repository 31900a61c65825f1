"""A calculator's answer: the headline with its ±, the notices, and the other results."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from venturi_gui.charts.calculators import Reading
from venturi_gui.model.framework.display import NO_VALUE, Display
from venturi_gui.model.framework.fields import Result, State
from venturi_gui.model.framework.outcome import Notice
from venturi_gui.model.uncertainty.headline import Headline, headlines
from venturi_gui.ui import theme
from venturi_gui.ui.widgets.basics import Label, tooltip
from venturi_gui.ui.widgets.field_rows import UnitBox, has_unit_choice
from venturi_gui.ui.widgets.layout import column, fill, row


class LargeLabel(Label):
    """Shrinks its type, and never clips a digit or widens the window."""

    def __init__(self, scale: float = 2.7) -> None:
        super().__init__(bold=True, scale=scale)
        self._largest = self.font().pointSizeF()
        self.setFixedHeight(self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.selectable()

    def setText(self, text: str) -> None:
        super().setText(text)
        if hasattr(self, "_largest"):
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        font = self.font()
        width = max(self.fontMetrics().horizontalAdvance(self.text()), 1)
        size = max(6, int(min(self._largest, 0.96 * font.pointSizeF() * self.width() / width)))
        if size != font.pointSizeF():
            font.setPointSizeF(size)
            self.setFont(font)


class NoticeBox(Label):
    def __init__(self) -> None:
        super().__init__(wrap=True)
        self.setContentsMargins(10, 5, 6, 5)
        self.selectable().hide()
        self._serious = False

    def show_notices(self, notices: Sequence[Notice]) -> None:
        ordered = sorted(notices, key=lambda notice: not notice.serious)
        self._serious = any(notice.serious for notice in notices)
        self.say("\n".join(f"{'⚠ ' if n.serious else ''}{n.title}. {n.message}" for n in ordered))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.warning_fill if self._serious else look.base))
            painter.fillRect(0, 0, 4, self.height(), QColor(look.warning if self._serious else look.accent))
        super().paintEvent(event)


class ResultGrid(QWidget):
    """Labels, values and unit choices. An optional result with no value takes no room."""

    unit_chosen = Signal(str, str)

    def __init__(self, specs: Sequence[Result]) -> None:
        super().__init__()
        self.values: dict[str, Label] = {}
        self.ranges: dict[str, Label] = {}
        """A range's ends have a line under the value, since they are wider than its column."""
        self.units: dict[str, QWidget] = {}
        self._rows: list[tuple[Result, list[QWidget], UnitBox | None]] = []
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for number, spec in enumerate(specs):
            line = 2 * number
            label = Label(" ".join(filter(None, (spec.label, spec.symbol))))
            label.setToolTip(tooltip(spec.help))
            label.setMinimumHeight(label.fontMetrics().height() + 4)
            value = self.values[spec.name] = Label(
                bold=True, wrap=bool(spec.words) or spec.has_uncertainty
            ).selectable()
            value.setAccessibleDescription(spec.label)
            value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            units = UnitBox(spec) if has_unit_choice(spec) else None
            beside = self.units[spec.name] = units or Label(spec.quantity.us)
            if spec.has_uncertainty:  # its ± needs the room that its short label leaves
                both = row(label, value)
                both.setStretch(1, 1)
                grid.addLayout(both, line, 0, 1, 2)
            else:
                grid.addWidget(label, line, 0)
                grid.addWidget(value, line, 1, 1, 2 if spec.words else 1)
            if not spec.words:
                grid.addWidget(beside, line, 2)
            if spec.has_uncertainty:
                ends = self.ranges[spec.name] = Label().selectable()
                ends.setAlignment(Qt.AlignmentFlag.AlignRight)
                ends.hide()
                grid.addWidget(ends, line + 1, 0, 1, 2)
            if units:
                units.chosen.connect(partial(self.unit_chosen.emit, spec.name))
            self._rows.append((spec, [label, value, *([] if spec.words else [beside])], units))

    def show_values(self, state: State | None, display: Display, uncertain: Mapping[str, Headline]) -> None:
        for spec, widgets, units in self._rows:
            text = display.number(spec, state.get(spec.name)) if state else NO_VALUE
            number, bracket, ends = (
                uncertain[spec.name].number.partition("(") if spec.name in uncertain else (text, "", "")
            )
            self.values[spec.name].setText(number.rstrip())
            if spec.name in self.ranges:
                self.ranges[spec.name].say(bracket + ends)
            if units:
                units.show_unit(display)
            if state and spec.optional:
                for widget in widgets:
                    widget.setHidden(text == NO_VALUE)


class ResultsPanel(QWidget):
    unit_chosen = Signal(str, str)

    def __init__(self, main: Result, others: Sequence[Result], banner: Result | None = None) -> None:
        """`banner` is a result in words that is shown large above the headline."""
        super().__init__()
        self._banner_spec = banner
        self.banner = LargeLabel(1.9)
        self.headline = LargeLabel()
        self.headline.setAccessibleDescription(main.label)
        self.units = UnitBox(main)
        self.units.chosen.connect(partial(self.unit_chosen.emit, main.name))
        self.remark = Label(wrap=True).selectable()
        self.notices = NoticeBox()
        self.grid = ResultGrid(others)
        self.grid.unit_chosen.connect(self.unit_chosen)
        self.conditions = Label(role=theme.MUTED, wrap=True, scale=0.92).selectable()
        title = Label(main.label, bold=True, scale=1.15)
        title.setToolTip(tooltip(main.help))
        top = row(title, 1, self.units)
        self._under_banner = column()
        box = column(
            self.banner,
            self._under_banner,
            top,
            self.headline,
            self.remark,
            self.notices,
            self.grid,
            self.conditions,
            1,
        )
        box.setSpacing(4)
        fill(self, box, 0)
        self.banner.setHidden(banner is None)

    def put_under_banner(self, widget: QWidget) -> None:
        self._under_banner.addWidget(widget)

    def show_reading(self, reading: Reading) -> None:
        outcome, display = reading.outcome, reading.display
        answers = headlines(outcome, reading.budget, display)
        answer = answers[outcome.calculator.headline]
        self.headline.setText(str(answer))
        self.remark.say(
            "\n".join(filter(None, (answer.remark, answer.mostly))), theme.MUTED if answer.expanded else theme.WARNING
        )
        self.notices.show_notices(reading.notices)
        conditions = outcome.calculator.conditions(outcome.state, display)
        self.conditions.say("\n".join(f"{label}: {text}" for label, text in conditions))
        self._show_rest(outcome.state, display, answers)

    def show_problem(self, reason: str, display: Display) -> None:
        self.headline.setText(NO_VALUE)
        self.remark.say(f"No result. {reason}", theme.ERROR)
        self.notices.show_notices([])
        self.conditions.say("")
        self._show_rest(None, display, {})

    def _show_rest(self, state: State | None, display: Display, uncertain: Mapping[str, Headline]) -> None:
        self.units.show_unit(display)
        self.grid.show_values(state, display, uncertain)
        if spec := self._banner_spec:
            self.banner.setText(display.number(spec, state[spec.name]).capitalize() if state else "")
