"""A base for the small labelled drawings. Shapes stretch to the widget; text keeps its size."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from venturi_gui.ui import theme

Point = tuple[float, float]


class Pencil:
    """Draws in percent of the widget's width and height, y downwards."""

    def __init__(self, painter: QPainter, area: QRectF) -> None:
        self._painter, self._area, self.look = painter, area, theme.colours()

    def at(self, point: Point) -> QPointF:
        area = self._area
        return QPointF(area.left() + point[0] * area.width() / 100, area.top() + point[1] * area.height() / 100)

    def line(self, *points: Point, width: float = 1.0, colour: str = "", dashed: bool = False) -> None:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self._painter.setPen(QPen(QColor(colour or self.look.text), width, style))
        self._painter.drawPolyline(QPolygonF([self.at(point) for point in points]))

    def fill(self, *points: Point, colour: str = "", alpha: int = 50) -> None:
        shade = QColor(colour or self.look.series[0])
        shade.setAlpha(alpha)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(shade)
        self._painter.drawPolygon(QPolygonF([self.at(point) for point in points]))

    def duct(self, upper: Sequence[Point], axis: float) -> None:
        """A pipe that is symmetric about a horizontal axis, from its upper wall."""
        lower = [(x, 2 * axis - y) for x, y in upper]
        self.fill(*upper, *reversed(lower))
        self.line(*upper, width=2)
        self.line(*lower, width=2)

    def text(self, point: Point, text: str, align: float = 0.5, muted: bool = False) -> None:
        """Centred vertically on the point, and kept inside the widget."""
        metrics, at = self._painter.fontMetrics(), self.at(point)
        width = metrics.horizontalAdvance(text)
        x = max(self._area.left(), min(at.x() - align * width, self._area.right() - width))
        self._painter.setPen(QColor(self.look.muted if muted else self.look.text))
        self._painter.drawText(QPointF(x, at.y() + metrics.capHeight() / 2), text)

    def arrow(self, start: Point, end: Point, colour: str = "", both_ends: bool = False) -> None:
        self.line(start, end, colour=colour)
        for tail, tip in ((start, end), (end, start))[: 1 + both_ends]:
            a, b = self.at(tail), self.at(tip)
            angle = math.atan2(b.y() - a.y(), b.x() - a.x())
            barbs = [b - QPointF(math.cos(angle + turn), math.sin(angle + turn)) * 7 for turn in (-0.35, 0.35)]
            self._painter.setBrush(QColor(colour or self.look.text))
            self._painter.drawPolygon(QPolygonF([b, *barbs]))

    def dimension(self, start: Point, end: Point) -> None:
        self.arrow(start, end, self.look.muted, both_ends=True)

    def gauge(self, point: Point, text: str) -> None:
        """A measuring point: its symbol in a ring."""
        self._painter.setPen(QPen(QColor(self.look.text), 1))
        self._painter.setBrush(QColor(self.look.base))
        radius = max(11, self._painter.fontMetrics().horizontalAdvance(text) / 2 + 4)
        self._painter.drawEllipse(self.at(point), radius, 11)
        self.text(point, text)


class Drawing(QWidget):
    def __init__(self, description: str, height: int = 130) -> None:
        super().__init__()
        self.setAccessibleName(description)
        self.setMinimumHeight(height - 15)
        self.setMaximumHeight(height + 40)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self._height = height
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.92)
        self.setFont(font)

    def sizeHint(self) -> QSize:
        return QSize(300, self._height)

    def draw(self, pencil: Pencil) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.draw(Pencil(painter, QRectF(self.rect()).adjusted(2, 4, -2, -2)))
