"""Presses Print… in a preview, as a user would. It needs a process of its own, since CUPS's server is chosen once."""

import sys
import threading

from PySide6.QtCore import QTimer
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QRadioButton, QSpinBox

from tests.driving import click, click_text, pick
from venturi_gui.charts.document import Document, Paragraph
from venturi_gui.paper import printer
from venturi_gui.ui.printing import Preview
from venturi_gui.ui.window import Window


def answer_the_dialog(pages):
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, QPrintDialog)
    if "," in pages:
        dialog.findChild(QRadioButton, "pagesRadioButton").setChecked(True)
        dialog.findChild(QLineEdit, "pagesLineEdit").setText(pages)
    elif pages:
        dialog.findChild(QRadioButton, "printRange").setChecked(True)
        for name, number in zip(("from", "to"), pages.split("-"), strict=True):
            dialog.findChild(QSpinBox, name).setValue(int(number))
    click_text(dialog, "Print")


def press_cancel_during(name, document):
    """Holds one of the printer's steps up until Escape has been pressed."""
    step, pressed = getattr(printer, name), threading.Event()

    def slow(*arguments):
        assert pressed.wait(120)
        return step(*arguments)

    def cancel():
        waiting = QApplication.activeModalWidget()
        if type(waiting).__name__ == "_Waiting" and (waiting.windowTitle() == "Printing") == (name == "send"):
            waiting.reject()
            pressed.set()

    setattr(printer, name, slow)
    timer = QTimer(document, interval=50)
    timer.timeout.connect(cancel)
    timer.start()


def main(subject, paper, way_up, pages="", cancel_during=""):
    window = Window()
    lines = Document("Lines", [Paragraph(f"Line {number}.") for number in range(1, 181)])
    preview: QDialog = Preview(
        window, window.workspace, window.show_tab("charts").document() if subject == "chart" else lines
    )
    preview.show()
    pick(preview.paper, paper)
    pick(preview.way_up, way_up)
    if cancel_during:
        press_cancel_during(cancel_during, preview)
    QTimer.singleShot(0, lambda: answer_the_dialog(pages))
    click(preview.print_button)
    print(preview.message.text())


if __name__ == "__main__":
    application = QApplication([])
    main(*sys.argv[1:])
