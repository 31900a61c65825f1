"""Fitting C and Θ, and the threshold between them, to runs with a reference flow."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from venturi_gui.model import water
from venturi_gui.model.calculators.cavitation import fields as f
from venturi_gui.model.devices import Device, Rows
from venturi_gui.model.entries import read_checked, read_rows, refuse
from venturi_gui.model.fields import POSITIVE, Input, Table
from venturi_gui.model.fitting import REFERENCE_UNCERTAINTY, Calibration, Fitted, fit_mean
from venturi_gui.model.outcome import Outcome
from venturi_gui.model.quantities import LIQUID_FLOW
from venturi_gui.model.uncertainty.rounding import round_together

RUNS = Table(
    "runs",
    "Runs",
    columns=(
        replace(f.INLET_PRESSURE, label="Inlet"),
        replace(f.OUTLET_PRESSURE, label="Outlet"),
        replace(f.TEMPERATURE, label="Temperature"),
        Input("flow", "Reference", LIQUID_FLOW, limits=POSITIVE),
    ),
    help="Type or paste runs on both sides of the threshold, three or more on each.",
)
_FEWEST = 3
_HALF_BAND = 0.02  # the paper's band is 0.67 to 0.71


def calibrate(outcome: Outcome, typed: Mapping[str, str], rows: Rows, options: Mapping[str, str]) -> Calibration:
    """The geometry is that of the Venturi on the tab, whose entries are `typed`."""
    state, reference = outcome.state, read_checked(REFERENCE_UNCERTAINTY, options.get("reference_uncertainty", ""))
    runs = np.array(read_rows(RUNS, rows, lambda run: _reduce(run, state["throat_area"]), state["barometer"]))
    if len(runs) < _FEWEST:
        raise refuse(RUNS, f"enter at least {_FEWEST}.")
    ratio, thetas = runs.T
    approach = 1 - state["beta"] ** 4
    coefficients = thetas * np.sqrt(approach / (2 * (1 - ratio)))
    choked, remarks = _cavitating_runs(ratio, thetas, coefficients), []
    lone = None
    if 1 in (choked.sum(), (~choked).sum()):
        kept = choked == (choked.sum() > 1)
        lone = int(kept.argmin())
        remarks.append(f"⚠ Run {lone + 1} is alone in its regime, and is left out. Add two more like it.")
        ratio, thetas, coefficients, choked = (each[kept] for each in (ratio, thetas, coefficients, choked))
    values = {spec.name: typed[spec.name] for spec in f.DEVICE_INPUTS if spec.name in typed}
    clear, parts = np.ones(len(ratio), dtype=bool), []

    def fit(each: np.ndarray, side: np.ndarray) -> Fitted:
        return fit_mean(each[side & clear if (side & clear).sum() >= _FEWEST else side], reference)

    if choked.any() and not choked.all():
        threshold, _ = _threshold(fit(thetas, choked), fit(coefficients, ~choked), approach)
        clear = np.abs(ratio - threshold) > _HALF_BAND
        threshold, spread = _threshold(fit(thetas, choked), fit(coefficients, ~choked), approach)
        half = max(spread, _HALF_BAND)
        values["cavitating_below"] = f"{max(threshold - half, 0.001):.3f}"
        values["non_cavitating_above"] = f"{min(threshold + half, 0.999):.3f}"
        parts.append(f"threshold {' ± '.join(round_together(threshold, spread))}")
        remarks += ["Runs within 0.02 of the threshold are left out of the fit where enough others remain."] * (
            not clear.all()
        )
    else:
        remarks.append(
            "⚠ The runs show only one regime, so the other coefficient and the thresholds stay as they were."
        )
    fitted = np.empty(len(ratio))
    if not choked.all():
        discharge = fit(coefficients, ~choked)
        fitted[~choked] = discharge.value
        values |= {
            "discharge_coefficient": discharge.as_entry(),
            "coefficient_uncertainty": discharge.uncertainty_entry(),
        }
        values["coefficient_basis"] = "measured"
        parts.insert(0, f"C = {discharge}")
    if choked.any():
        theta = fit(thetas, choked)
        fitted[choked] = theta.value
        values |= {"theta": theta.as_entry(), "theta_uncertainty": theta.uncertainty_entry()}
        values.pop("throat_coefficient", None)
        parts.insert(0, f"Θ = {theta}")
    summary, own = f"{', '.join(parts)}, at 95 %", np.where(choked, thetas, coefficients)
    device = Device(f.METER.kind, "", notes=f"Fitted to {len(ratio)} runs: {summary}.", values=values)
    return Calibration(summary, tuple(remarks), device, f.PRESSURE_RATIO, ratio, own / fitted - 1, own, lone)


def _reduce(run: dict[str, Any], area: float) -> tuple[float, float]:
    """A run's pressure ratio, and its flow as a value of Θ."""
    inlet, saturation = run["inlet_pressure"], water.vapour_pressure(run["temperature"])
    if inlet <= saturation:
        raise refuse(RUNS.columns[0], "is at or below the vapour pressure.")
    if run["outlet_pressure"] >= inlet:
        raise refuse(RUNS.columns[1], "must be below the inlet pressure.")
    density, _ = water.density_and_viscosity(inlet, run["temperature"], saturation)
    theta = run["flow"] / (area * math.sqrt(inlet / density))
    if not 1e-6 < theta < 10:
        raise refuse(RUNS.columns[3], "is far from anything this throat could pass. Check its unit.")
    return run["outlet_pressure"] / inlet, theta


def _cavitating_runs(ratio: np.ndarray, thetas: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """The split by pressure ratio that leaves the least scatter. A second regime must earn its place."""
    count, order = len(ratio), np.argsort(ratio)
    log_thetas, log_coefficients = np.log(thetas[order]), np.log(coefficients[order])

    def score(split: int) -> float:
        sides = [side for side in (log_thetas[:split], log_coefficients[split:]) if len(side)]
        scatter = sum(len(side) * side.var() for side in sides) + 1e-18
        # It must cut the sum of squares to a third; a lone run, which always fits itself, to a thirtieth.
        return math.log(scatter * (1 if len(sides) == 1 else 30 if split in (1, count - 1) else 3))

    if np.ptp(ratio) < 2 * _HALF_BAND:
        raise refuse(
            RUNS, "their pressure ratios are too alike to tell which regime they are in. Vary the outlet pressure."
        )
    return (
        ratio < np.append(ratio[order], 1.0)[min([count, 0, *(range(1, count) if count > _FEWEST else ())], key=score)]
    )


def _threshold(theta: Fitted, discharge: Fitted, approach: float) -> tuple[float, float]:
    """Where the two equations give the same flow, and its uncertainty. The reference's error cancels."""
    drop = theta.value**2 * approach / (2 * discharge.value**2)
    return 1 - drop, 2 * drop * math.hypot(theta.scatter / theta.value, discharge.scatter / discharge.value)
