"""Light and dark looks. Colour only ever repeats what words or shapes already say."""

from msgspec import Struct
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


class Colours(Struct, frozen=True):
    window: str
    base: str
    button: str
    text: str
    muted: str
    grid: str
    accent: str
    error: str
    warning: str
    warning_fill: str
    series: tuple[str, ...]

    def of_series(self, index: int) -> QColor:
        return QColor(self.series[index % len(self.series)])


LIGHT = Colours(
    window="#f3f4f6",
    base="#ffffff",
    button="#f6f7f9",
    text="#16191d",
    muted="#565d66",
    grid="#dfe2e6",
    accent="#1a62b3",
    error="#b3261e",
    warning="#7a4a00",
    warning_fill="#fff1d0",
    series=("#1a62b3", "#b8470b", "#14753f", "#7d3aa8", "#7d6400", "#08737f"),
)
DARK = Colours(
    window="#24272c",
    base="#17191c",
    button="#25282d",
    text="#e9ebee",
    muted="#a5acb6",
    grid="#33373e",
    accent="#2f74c4",
    error="#ff9b92",
    warning="#ffd37a",
    warning_fill="#453714",
    series=("#74b3ff", "#ffa266", "#69d294", "#cf9ff2", "#e0c552", "#5fd0dc"),
)


def colours() -> Colours:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def apply_theme(name: str) -> None:
    """`name` is "light", "dark" or "system"."""
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    look = DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT
    role = QPalette.ColorRole
    palette = QPalette(QColor(look.button), QColor(look.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), look.base),
        ((role.AlternateBase,), look.window),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), look.text),
        ((role.PlaceholderText,), look.muted),
        ((role.Highlight,), look.accent),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link,), look.series[0]),
        # Labels take these roles, so that they follow a change of theme by themselves.
        ((role.BrightText,), look.error),
        ((role.LinkVisited,), look.warning),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#8a9099"))
    if QApplication.style().objectName() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)


MUTED = QPalette.ColorRole.PlaceholderText
ERROR = QPalette.ColorRole.BrightText
WARNING = QPalette.ColorRole.LinkVisited
