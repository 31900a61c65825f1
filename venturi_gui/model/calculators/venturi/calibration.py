"""Fitting a meter's C to runs with a reference flow."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from venturi_gui.model.calculators.venturi import fields as f
from venturi_gui.model.calculators.venturi import meter
from venturi_gui.model.calculators.venturi.selection import WANTED
from venturi_gui.model.devices import Device, Rows
from venturi_gui.model.entries import read_all, read_rows, refuse
from venturi_gui.model.fields import POSITIVE, Choice, Table
from venturi_gui.model.fitting import REFERENCE_UNCERTAINTY, Calibration, fit_line, fit_mean
from venturi_gui.model.numbers import format_short
from venturi_gui.model.outcome import Outcome, solve_case

_READINGS = (
    replace(f.INLET_PRESSURE, label="Inlet"),
    replace(f.DIFFERENTIAL, label="Δp", limits=POSITIVE),
    replace(f.TEMPERATURE, label="T"),
)
_FLOWS = tuple(replace(spec, label=spec.label.split()[0], optional=True) for spec in WANTED.values())
RUNS = Table(
    "runs",
    "Runs",
    columns=(*_READINGS, *_FLOWS),
    help="Three or more runs, each with one of the three reference flows.",
)
SHAPE = Choice("shape", "Fit", options={"table": "C = a + b/√Re, as a table", "constant": "One C"}, default="table")
_TABLE_ROWS = 16


def calibrate(outcome: Outcome, typed: Mapping[str, str], rows: Rows, options: Mapping[str, str]) -> Calibration:
    """The bores, the fluid, the barometer and the standard base are the tab's."""
    chosen = read_all((REFERENCE_UNCERTAINTY, SHAPE), options)

    def reduce(run: dict[str, Any]) -> tuple[float, float]:
        given = [spec for spec in _FLOWS if spec.name in run]
        if len(given) != 1:
            raise refuse(_FLOWS[0], "give one reference flow: actual, standard or mass.")
        ideal = solve_case(
            outcome.case.at(discharge_coefficient=1.0, **{spec.name: run[spec.name] for spec in _READINGS})
        ).state
        coefficient = run[given[0].name] / ideal.get(given[0].name, np.nan)
        if ideal["choked"] or not 0.2 < coefficient < 1.4:
            raise refuse(given[0], "the meter is choked, or could pass nothing like this flow. Check the units.")
        return coefficient * ideal["throat_reynolds"], coefficient

    runs = np.array(read_rows(RUNS, rows, reduce, outcome.state["barometer"]))
    if len(runs) < 3:
        raise refuse(RUNS, "enter at least 3.")
    reynolds, coefficients = runs.T
    renewed = {*meter.ALTERNATIVES[1], "certificate", "calibration_due"}
    values = {spec.name: typed[spec.name] for spec in meter.PROPERTIES if spec.name in typed.keys() - renewed}
    tables = {}
    if chosen["shape"] == "constant":
        fit = fit_mean(coefficients, chosen["reference_uncertainty"])
        values["discharge_coefficient"], fitted, summary = fit.as_entry(), fit.value, f"C = {fit}, at 95 %"
    else:
        # A laminar boundary layer thins as 1/√Re.
        line = fit_line(RUNS, reynolds**-0.5, coefficients, chosen["reference_uncertainty"])
        fit, fitted, summary = line.worst, line.at(reynolds**-0.5), line.summary
        tables["calibration"] = tuple(
            {"reynolds": format_short(each, 3), "discharge_coefficient": format_short(line.at(each**-0.5))}
            for each in np.geomspace(0.99 * reynolds.min(), 1.01 * reynolds.max(), _TABLE_ROWS).round()
        )
    values["coefficient_uncertainty"] = fit.uncertainty_entry()
    device = Device(meter.METER.kind, "", notes=f"Fitted to {len(runs)} runs: {summary}.", values=values, tables=tables)
    return Calibration(summary, (), device, f.THROAT_REYNOLDS, reynolds, coefficients / fitted - 1, coefficients)
