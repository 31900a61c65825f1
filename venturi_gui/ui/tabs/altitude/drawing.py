"""A schematic of the carburetor and of its compensating circuits."""

from venturi_gui.charts.calculators import Reading
from venturi_gui.model.calculators.carburetor.compensation import METHODS
from venturi_gui.ui.tabs.reading_drawing import ReadingDrawing
from venturi_gui.ui.widgets.drawing import Pencil

_INLET, _MIDDLE, _OUTLET = 12, 50, 88


class Schematic(ReadingDrawing):
    def __init__(self) -> None:
        super().__init__("Schematic of the compensation", 150)
        self.methods: list[str] = []
        self.setToolTip("A slanted arrow marks what varies. Diaphragms keep the two marked pressure drops equal.")

    def depends_on(self, reading: Reading) -> object:
        return tuple(self.methods)

    def draw(self, pencil: Pencil) -> None:
        by_element = {METHODS[key].element: key for key in self.methods}
        for top, name, ends, main, side in (
            (0, "air", ("P₀", "p₂"), "venturi", "air"),
            (52, "fuel", ("p₁′", "p₂′"), "jet", "fuel"),
        ):
            axis, circuit = top + 9, by_element.get(side)  # type: ignore[call-overload]
            pencil.text((0, axis), name, 0, muted=True)
            pencil.line((_INLET, axis), (100, axis))
            _restriction(pencil, _OUTLET if main == "venturi" else _MIDDLE, axis, main == "venturi", main in by_element)
            for x, label in zip((_INLET + 5, _OUTLET - 14), ends, strict=True):
                pencil.text((x, axis - 6), label)
            span = _circuit(pencil, axis, circuit) if circuit else (_INLET, _OUTLET)
            level = axis + (29 if circuit else 14)
            pencil.arrow((span[0], level), (span[1], level), pencil.look.series[0], both_ends=True)
            pencil.text((sum(span) / 2, level + 6), "equal drops", muted=True)


def _circuit(pencil: Pencil, axis: float, key: str) -> tuple[float, float]:
    """A bleed across the main restriction. Returns the span whose pressure drop is sensed."""
    level, has_venturi, fixed_first = axis + 17, key[1] in "cd", key[1] in "ac"
    pencil.line((_INLET, axis), (_INLET, level), (_OUTLET, level), (_OUTLET, axis))
    fixed, variable = (31, 69) if fixed_first else (69, 31)
    _restriction(pencil, fixed, level, has_venturi, variable=False)
    _restriction(pencil, variable, level, venturi=False, variable=True)
    pencil.text((fixed - 7, level - 7), "fixed", 1, muted=True)
    pencil.text((variable - 5, level - 7), "Aᵥ", 1)
    start, end = (_INLET, _MIDDLE) if fixed_first else (_MIDDLE, _OUTLET)
    return start, fixed if has_venturi else end  # a Venturi is sensed at its throat, and then recovers


def _restriction(pencil: Pencil, x: float, y: float, venturi: bool, variable: bool) -> None:
    for sign in (-1, 1):
        if venturi:
            pencil.line((x - 5, y + 6 * sign), (x, y + 2 * sign), (x + 9, y + 6 * sign), width=2)
        else:
            pencil.line(
                (x - 2.5, y + 6 * sign), (x - 1, y + 2 * sign), (x + 1, y + 2 * sign), (x + 2.5, y + 6 * sign), width=2
            )
    if variable:
        pencil.arrow((x - 5, y + 8), (x + 6, y - 9), pencil.look.series[1])
