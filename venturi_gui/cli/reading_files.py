"""What `venturi batch` and `venturi inspect` share: the options that say how a file is read."""

from argparse import Namespace

from venturi_gui.model.errors import VenturiError
from venturi_gui.tables.loading import read_table
from venturi_gui.tables.questions import Unsettled
from venturi_gui.tables.table import Shape, Table
from venturi_gui.tables.text_source import SEPARATORS

_SETTLED_BY = {
    "decimal": "Settle it with --decimal point or --decimal comma.",
    "dates": "Settle it with --dates dmy or --dates mdy.",
    "unit": "Settle it with --unit {0}=UNIT.",
    "column": "Settle it with --column {0}=HEADER.",
    "constant": "Settle it with --column {0}=HEADER or {0}=VALUE.",
}


def table_from(options: Namespace) -> Table:
    shape = Shape(options.sheet, SEPARATORS.get(options.separator, ""), options.encoding, options.header_line)
    return read_table(options.file, shape)


def with_its_option(error: Unsettled, table: Table) -> VenturiError:
    question = error.questions[0]
    name = "meter" if question.topic == "constant" and question.text.endswith("choose a meter.") else question.name
    columns = f" The columns are: {', '.join(c.header for c in table.columns[:20])}." * (question.topic == "constant")
    return VenturiError(
        " ".join(f"{table.name}: {question.text} {_SETTLED_BY[question.topic].format(name)}{columns}".split())
    )
