"""Fitting C to measured pairs of head and flow."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from venturi_gui.model.calculators.halmi import fields as f
from venturi_gui.model.calculators.halmi.flow import WEIR_CONSTANT
from venturi_gui.model.devices import Device, Rows
from venturi_gui.model.entries import read_all, read_rows, refuse
from venturi_gui.model.fields import POSITIVE, Choice, Input, Limits, Table
from venturi_gui.model.fitting import REFERENCE_UNCERTAINTY, Calibration, fit_line, fit_mean
from venturi_gui.model.numbers import format_short
from venturi_gui.model.outcome import Outcome
from venturi_gui.model.quantities import LIQUID_FLOW

RUNS = Table(
    "runs",
    "Runs",
    columns=(
        replace(f.HEAD, limits=Limits(at_least=1e-4, at_most=100.0)),
        Input("flow", "Reference", LIQUID_FLOW, us=f.FLOW.us, si=f.FLOW.si, limits=POSITIVE),
    ),
    help="Type or paste three or more measured pairs.",
)
SHAPE = Choice("shape", "Fit", options={"constant": "One C", "table": "C = a + b/H, as a table"}, default="constant")
_TABLE_ROWS = 16


def calibrate(outcome: Outcome, typed: Mapping[str, str], rows: Rows, options: Mapping[str, str]) -> Calibration:
    chosen = read_all((REFERENCE_UNCERTAINTY, SHAPE), options)

    def reduce(run: dict[str, Any]) -> tuple[float, float]:
        coefficient = run["flow"] / (WEIR_CONSTANT * outcome.state["throat_width"] * math.pow(run["head"], 1.5))
        if not 0.2 < coefficient < 3:
            raise refuse(RUNS.columns[1], "is far from what this nozzle passes at that head. Check its unit.")
        return run["head"], coefficient

    runs = np.array(read_rows(RUNS, rows, reduce))
    if len(runs) < 3:
        raise refuse(RUNS, "enter at least 3.")
    heads, coefficients = runs.T
    kept = (f.THROAT_WIDTH, f.APPROACH_WIDTH, f.SUBMERGENCE_LIMIT, f.GREATEST_HEAD)
    values, tables = {spec.name: typed[spec.name] for spec in kept if spec.name in typed}, {}
    if chosen["shape"] == "constant":
        fit = fit_mean(coefficients, chosen["reference_uncertainty"])
        values["discharge_coefficient"], fitted, summary = fit.as_entry(), fit.value, f"C = {fit}, at 95 %"
        values["calibrated_from"], values["calibrated_to"] = (
            f"{format_short(h, 10)} m" for h in (heads.min(), heads.max())
        )
    else:
        # A boundary layer takes about a fixed depth from the head, hence 1/H.
        line = fit_line(RUNS, 1 / heads, coefficients, chosen["reference_uncertainty"])
        fit, fitted, summary = line.worst, line.at(1 / heads), line.summary
        steps = np.geomspace(heads.min(), heads.max(), _TABLE_ROWS)
        tables["calibration"] = tuple(
            {"head": f"{format_short(head, 10)} m", "discharge_coefficient": format_short(line.at(1 / head))}
            for head in steps
        )
    values |= {"calibrated": "flow", "flow_accuracy": fit.uncertainty_entry()}
    device = Device(f.METER.kind, "", notes=f"Fitted to {len(heads)} runs: {summary}.", values=values, tables=tables)
    return Calibration(summary, (), device, f.HEAD, heads, coefficients / fitted - 1, coefficients)
