"""Each budget row's share of the variance, largest first."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from venturi_gui.ui import theme


class ShareBars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Shares of the variance")
        self.bars: list[tuple[str, float]] = []

    def show_shares(self, shares: list[tuple[str, float]]) -> None:
        self.bars = sorted(shares, key=lambda bar: -abs(bar[1]))
        self.setAccessibleDescription("; ".join(f"{name} {100 * share:.0f} %" for name, share in self.bars))
        self.setMinimumHeight(len(self.bars) * (self.fontMetrics().height() + 3))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.bars:
            return
        metrics, look = self.fontMetrics(), theme.colours()
        pitch = min(self.height() / len(self.bars), 2.0 * metrics.height())
        names = min(max(metrics.horizontalAdvance(name) for name, _ in self.bars) + 8, self.width() // 2)
        room = self.width() - names - metrics.horizontalAdvance(" -000.0 %")
        largest = abs(self.bars[0][1]) or 1.0
        middle = Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.setPen(QColor(look.text))
            for index, (name, share) in enumerate(self.bars):
                top, length = index * pitch, room * abs(share) / largest
                text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, names - 6)
                painter.drawText(QRectF(0, top, names - 6, pitch), middle | Qt.AlignmentFlag.AlignRight, text)
                painter.fillRect(
                    QRectF(names, top + 0.17 * pitch, max(length, 1), 0.66 * pitch), look.of_series(share < 0)
                )
                painter.drawText(QRectF(names + length + 5, top, self.width(), pitch), middle, f"{100 * share:z.1f} %")
