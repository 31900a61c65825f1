"""Starts the app, or a bare window with one plot, and prints its memory once it has painted."""

import os
import sys

from tests.benchmarks.memory import megabytes


def leave_when_painted():
    from PySide6.QtCore import QEvent, QObject, QTimer
    from PySide6.QtWidgets import QApplication, QGraphicsView

    def leave():
        print(megabytes(), flush=True)
        os._exit(0)

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                QTimer.singleShot(0, leave)
            return False

    run = QApplication.exec

    def watched_exec(*_):
        watcher = Watcher()
        (plot,) = (w for w in QApplication.allWidgets() if isinstance(w, QGraphicsView) and w.isVisible())
        plot.viewport().installEventFilter(watcher)
        return run()

    QApplication.exec = watched_exec


def bare():
    import pyqtgraph
    from PySide6.QtWidgets import QApplication, QMainWindow

    application, window, plot = QApplication([]), QMainWindow(), pyqtgraph.PlotWidget()
    plot.plot([0, 1, 2], [0, 1, 4])
    window.setCentralWidget(plot)
    window.resize(1366, 768)
    window.show()
    application.exec()


if __name__ == "__main__":
    leave_when_painted()
    if sys.argv[1] == "bare":
        bare()
    from venturi_gui.ui.app import main

    main([])
