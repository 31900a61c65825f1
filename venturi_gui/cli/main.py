"""The `venturi` command: its arguments, and how it refuses."""

import argparse
import os
import sys
from functools import cache
from importlib import import_module
from pathlib import Path

from venturi_gui.cli import console
from venturi_gui.files import FileError, is_same_file
from venturi_gui.model.errors import InputError, VenturiError
from venturi_gui.version import __version__

REFUSED = 2


@cache
def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="venturi", description="Flow calculations with no window.")
    parser.add_argument("--version", action="version", version=f"Venturi {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, as_json: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary)
        if as_json:
            added.add_argument("--json", action="store_true", help="print JSON, in SI")
        return added

    def add_units(to: argparse.ArgumentParser) -> None:
        to.add_argument("--units", type=str.upper, choices=("US", "SI"), help="the units to show")

    calc = command("calc", "one calculation; with no inputs, list them")
    calc.add_argument("calculator")
    calc.add_argument("inputs", nargs="*", metavar="NAME=VALUE")
    calc.add_argument("--working", action="store_true", help="show each equation with its numbers")
    add_units(calc)

    def add_file(to: argparse.ArgumentParser) -> None:
        to.add_argument("file", type=Path)
        to.add_argument("--sheet", default="", help="of a workbook")
        to.add_argument("--header-line", type=int, metavar="N", help="0 if there is none")
        to.add_argument("--first-line", type=int, metavar="N", help="of the readings")
        to.add_argument("--last-line", type=int, metavar="N", help="of the readings")
        to.add_argument("--leave-out", action="append", metavar="LINES", help="such as 7,9-12")
        to.add_argument("--keep", action="append", metavar="LINES", help="readings that look like notes or averages")
        to.add_argument("--fill-down", action="append", metavar="HEADER", help="its empty cells repeat the one above")
        to.add_argument("--turn", action=argparse.BooleanOptionalAction, help="the readings run across")
        to.add_argument("--stack", action="store_true", help="columns under one heading are readings of their own")
        to.add_argument("--extra-cells", action="store_true", help="cells beyond the last heading are unnamed columns")
        separators = ("tab", "semicolon", "comma", "bar", "spaces", "wide-spaces", "tab-runs")
        to.add_argument("--separator", choices=separators)
        to.add_argument("--encoding", default="", help="such as cp1250")
        to.add_argument("--no-tags", action="store_true", help="do not turn a column of tags into columns")
        to.add_argument("--decimal", choices=("point", "comma"), help='settles numbers such as "1,234"')

    def add_signals(to: argparse.ArgumentParser) -> None:
        to.add_argument("--unit", action="append", metavar="NAME=UNIT")
        to.add_argument("--scale", action="append", metavar="NAME=SCALE", help='such as "4..20 mA to 0..25 inH2O"')
        to.add_argument("--zero", action="append", metavar="NAME=VALUE", help="is subtracted from every row")

    def add_drift(to: argparse.ArgumentParser) -> None:
        words = "read slightly negative readings as zero, which is the default"
        to.add_argument("--drift-is-zero", action=argparse.BooleanOptionalAction, default=True, help=words)

    def add_columns(to: argparse.ArgumentParser) -> None:
        to.add_argument("--column", action="append", metavar="NAME=HEADER", help="a header, or a number from 1")
        add_signals(to)
        to.add_argument("--ignore", action="append", metavar="HEADER")
        to.add_argument("--dates", choices=("dmy", "mdy", "ymd"), default="", help="day, month or year first")

    def add_readings(to: argparse.ArgumentParser) -> None:
        to.add_argument("calculator")
        add_file(to)
        to.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help="holds for all rows")
        add_columns(to)
        to.add_argument("--no-fill-names", action="store_true", help="a row with no machine or area has none")

    def add_more_files(to: argparse.ArgumentParser) -> None:
        to.add_argument("--also", type=Path, action="append", metavar="FILE", help="another file, read in the same way")
        to.add_argument("--also-sheet", action="append", metavar="NAME", help="another sheet of the first file")

    batch = command("batch", "one calculation for each row of a file")
    add_readings(batch)
    add_more_files(batch)
    add_drift(batch)
    batch.add_argument("-o", "--output", type=Path, metavar="OUT", help="a .csv or .xlsx")
    add_units(batch)

    def add_page(to: argparse.ArgumentParser, is_required: bool) -> None:
        to.add_argument("-o", "--output", type=Path, required=is_required, metavar="FILE")
        to.add_argument("--paper", type=str.capitalize, choices=("A4", "Letter", "A3", "Tabloid"))
        to.add_argument("--orientation", type=str.lower, choices=("portrait", "landscape"))

    def add_paper(to: argparse.ArgumentParser, is_required: bool = True) -> None:
        add_page(to, is_required)
        add_units(to)

    calibrate = command("calibrate", "fit a device's coefficient to runs that have a reference flow")
    add_readings(calibrate)
    calibrate.add_argument("--fit", choices=("constant", "curve"), help="one coefficient, or one that follows the flow")
    calibrate.add_argument("--save", metavar="NAME", help="add the calibrated device to the library")
    calibrate.set_defaults(drift_is_zero=False)
    calibrate.add_argument("--reference", default="", metavar="TEXT", help="for the record: the reference meter")
    calibrate.add_argument("--number", default="", help="for the record: its document number")
    add_paper(calibrate, is_required=False)

    power = command("power", "the mean power in logs of the pumps' kW, kWh or amps")
    add_file(power)
    power.add_argument("inputs", nargs="*", metavar="MORE", help="more files, voltage=VALUE and power_factor=VALUE")
    add_columns(power)
    add_more_files(power)
    power.add_argument("--gaps", choices=("hold", "stopped", "unknown"), help="what a long time with no row means")
    power.add_argument("--energy", choices=("interval", "register"), help="of each interval, or a running total")
    power.add_argument("--three", choices=("phases", "pumps"), help="what currents such as CT1, CT2 and CT3 are of")
    power.add_argument("--other-phases", choices=("alike", "none"), help="what the phases draw that have no log")
    power.add_argument("--pumps", choices=("same", "different"), help="whether the files are of the same pumps")

    record = command("record", "record a live instrument to a file", as_json=False)
    record.add_argument("calculator")
    record.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help="holds for all rows")
    record.add_argument("--port", default="", help="such as COM3 or /dev/ttyUSB0")
    record.add_argument("--instrument", required=True, metavar="NAME", help="lines, modbus, or a name in the library")
    record.add_argument("--set", action="append", metavar="SETTING=VALUE", help="such as baud=115200 or address=2")
    record.add_argument("--column", action="append", metavar="NAME=CHANNEL", help="a number from 1, or 40001:float32")
    add_signals(record)
    record.add_argument("--accuracy", action="append", metavar="NAME=LIMIT", help='such as "0.3 %% of 25 inH2O"')
    add_drift(record)
    record.add_argument("--seconds", type=float, required=True, metavar="N", help="Ctrl+C stops it sooner")
    record.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="a .csv")
    add_units(record)

    add_file(command("inspect", "how a file of readings is understood"))

    log = command("log", "a session's readings with their results")
    log.add_argument("session", type=Path)
    log.add_argument("-o", "--output", type=Path, metavar="OUT", help="a .csv or .xlsx")
    add_units(log)

    survey = command("survey", "a session's plant survey, and the trends since earlier visits")
    survey.add_argument("session", type=Path)
    survey.add_argument("--earlier", type=Path, action="append", metavar="SESSION", help="may be repeated")
    survey.add_argument(
        "--propose", action="store_true", help="add the measures that suit the plant; the file is not changed"
    )
    add_units(survey)

    budget = command("budget", "an uncertainty budget from a file")
    budget.add_argument("file", type=Path)
    budget.add_argument("--trials", type=int, metavar="N", help="run Monte Carlo too")
    budget.add_argument("--seed", type=int, default=1, metavar="N")
    add_page(budget, is_required=False)

    chart = command("chart", "a flow chart; the file's ending picks PDF, SVG or PNG", as_json=False)
    chart.add_argument("--meter", action="append", required=True, help="repeat it for a chart book, in PDF")
    chart.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help="chart settings")
    chart.add_argument("--tables", action="store_true", help="add the look-up tables, in PDF")
    add_paper(chart)

    size = command("size", "the input that gives a wanted result, such as a plate's bore for a flow")
    size.add_argument("calculator")
    size.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help="one of them names a result")
    size.add_argument("--find", required=True, metavar="INPUT")
    add_paper(size, is_required=False)

    report = command("report", "a session's report: .pdf, .docx, or its tables as .xlsx", as_json=False)
    report.add_argument("session", type=Path)
    add_paper(report)
    return parser


def main(arguments: list[str] | None = None) -> int:
    # On a busy computer NumPy's threads wait for each other, and a survey's plan then takes several times as long.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    console.print_in_utf8()
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    # argparse stops collecting NAME=VALUE at the first option, but people put them anywhere.
    if extra and (not hasattr(options, "inputs") or any(word.startswith("-") for word in extra)):
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    options.inputs = [*getattr(options, "inputs", []), *extra]
    try:
        _refuse_to_overwrite_input(options)
        status = _run(options)
        sys.stdout.flush()
        return status
    except VenturiError as error:
        print(f"venturi: {_describe(error)}", file=sys.stderr)
        return REFUSED
    except OSError as error:
        if not console.is_closed_pipe(error):
            raise
        console.discard_output()
        return 0
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace) -> int:
    command = import_module(f"venturi_gui.cli.{options.command}")
    # A recording keeps the old file itself, once it is sure that no other recording is going into it.
    if not getattr(options, "output", None) or options.command == "record":
        return command.run(options)
    from venturi_gui.cli.old_output import old_contents_kept

    with old_contents_kept(options.output):
        return command.run(options)


def _refuse_to_overwrite_input(options: argparse.Namespace) -> None:
    output = getattr(options, "output", None)
    being_read = getattr(options, "session", None) or getattr(options, "file", None)
    others = getattr(options, "also", None) or []
    if output and being_read and any(is_same_file(output, each) for each in (being_read, *others)):
        raise FileError(f"Cannot save {output}: it is the file being read.")


def _describe(error: VenturiError) -> str:
    """An input goes by the name that was typed for it."""
    if isinstance(error, InputError) and not error.problems[0].table:
        return f"{error.problems[0].name}: {error.problems[0].reason}"
    return str(error)
