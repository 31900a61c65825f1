"""A drawing that follows the tab's reading."""

from venturi_gui.charts.calculators import Reading
from venturi_gui.ui.widgets.drawing import Drawing


class ReadingDrawing(Drawing):
    reading: Reading | None = None
    _drawn: object = None

    def depends_on(self, reading: Reading) -> object:
        """All that the drawing shows of a reading, so that it is not painted again on every keystroke."""
        return object()

    def show_reading(self, reading: Reading | None) -> None:
        self.reading = reading
        shown = self.depends_on(reading) if reading else None
        if reading is None or shown != self._drawn:
            self._drawn = shown
            self.update()
