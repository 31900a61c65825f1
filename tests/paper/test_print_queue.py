"""What a real print queue receives."""

import re
import subprocess
import sys

import numpy as np
import pypdfium2
import pytest

from tests.paper.cups_queue import TOOLS, private_queue
from tests.paper.support import read_back
from tests.support import ROOT, pdf_pages

needs_cups = pytest.mark.skipif(sys.platform != "linux" or None in TOOLS.values(), reason="needs Linux with CUPS")
pytestmark = [needs_cups, pytest.mark.slow]


@pytest.fixture
def print_job():
    with private_queue() as queue:

        def printed(*arguments, border=12):
            queue.add_printer(border)
            command = [sys.executable, "-m", "tests.paper.print_by_hand", *arguments]
            done = subprocess.run(command, cwd=ROOT, env=queue.environment, capture_output=True, text=True, timeout=180)
            assert done.stdout, done.stderr
            return done.stdout.strip(), queue.jobs()

        yield printed


@pytest.mark.parametrize(
    ("paper", "way_up", "points"), [("Letter", "Landscape", (792, 612)), ("A4", "Portrait", (595, 842))]
)
def test_the_job_is_on_the_paper_that_was_previewed_and_its_curves_are_true(print_job, paper, way_up, points):
    said, [(document, options)] = print_job("chart", paper, way_up)
    assert pypdfium2.PdfDocument(document.read_bytes())[0].get_size() == pytest.approx(points, abs=1)
    assert paper.encode() in options
    assert (said.startswith("Sent to Office"), paper in said, way_up.lower() in said) == (True, True, True)
    errors = read_back(document, log=False)
    assert (len(errors) > 120, errors.max() < 0.005) == (True, True)


@pytest.mark.parametrize(("pages", "numbers"), [("2-3", [2, 3]), ("1,3-4", [1, 3, 4]), ("", [1, 2, 3, 4, 5])])
def test_the_pages_asked_for_come_out_once(print_job, pages, numbers):
    _, [(document, options)] = print_job("lines", "A4", "Portrait", pages)
    spooled = [int(re.search(r"Page (\d) of 5", text)[1]) for text in pdf_pages(document)]
    # Qt leaves a list of pages for CUPS to pick out. It must not be picked from a job that is already cut.
    assert spooled == ([1, 2, 3, 4, 5] if b"page-ranges" in options else numbers)
    assert b"page-ranges" not in options or "," in pages


def test_cancel_prints_nothing(print_job):
    assert print_job("lines", "A4", "Portrait", "", "pages_for") == ("Cancelled.", [])


def test_a_job_that_has_opened_is_finished_and_not_called_cancelled(print_job):
    said, [(document, _)] = print_job("lines", "A4", "Portrait", "", "send")
    assert (said[:14], len(pdf_pages(document))) == ("Sent to Office", 5)


def test_nothing_is_drawn_in_a_wide_unprintable_border(print_job):
    _, [(document, _)] = print_job("chart", "Letter", "Landscape", border=54)
    rows, columns = np.nonzero(pypdfium2.PdfDocument(document.read_bytes())[0].render(1).to_numpy()[..., 0] < 250)
    assert min(rows.min(), columns.min(), 611 - rows.max(), 791 - columns.max()) >= 54
