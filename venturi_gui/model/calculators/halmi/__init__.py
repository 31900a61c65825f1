"""Open-channel flow through a Halmi nozzle."""

import numpy as np

from venturi_gui.model.calculator import Calculator, NoticeRule, Refusal, StatedUncertainty, Total
from venturi_gui.model.calculators.halmi import fields as f
from venturi_gui.model.calculators.halmi import flow
from venturi_gui.model.calculators.halmi.working import working
from venturi_gui.model.coefficients import UNCALIBRATED, budget_rows, limit_of
from venturi_gui.model.devices import DeviceKind
from venturi_gui.model.display import Display
from venturi_gui.model.entries import refuse
from venturi_gui.model.fields import Field, State
from venturi_gui.model.quantities import VOLUME

_ALTERNATIVES = (("discharge_coefficient", "calibration"),)
_NARROWER = "must be less than the approach width, or the flow never becomes critical."


def _validate(values: State) -> None:
    heads = values["calibration"]["head"] if "calibration" in values else None
    if heads is not None and not 2 <= len(heads) == len(set(heads)):
        raise refuse(f.CALIBRATION, "needs two or more rows, each at a different head.")
    if values["calibrated"] == "bench" and "flow_accuracy" in values and "bench_error" not in values:
        raise refuse(f.BENCH_ERROR, "enter them: they add to the flow-test accuracy.")


def _validate_device(values: State) -> None:
    _validate(values)
    if values["throat_width"] >= values["approach_width"]:
        raise refuse(f.THROAT_WIDTH, _NARROWER)


NOZZLE_KIND = DeviceKind("halmi", "Halmi nozzle", f.DEVICE_INPUTS, _ALTERNATIVES, _validate_device)


def _calibrated_heads(state: State) -> tuple[float, float]:
    stated = state.get("calibrated_from", 0.0), state.get("calibrated_to", 100.0)
    heads = state["calibration"]["head"] if "calibration" in state else stated
    return np.min(heads) * (1 - 1e-9), np.max(heads) * (1 + 1e-9)


_NOTICES = (
    NoticeRule(
        "submerged",
        "Submerged",
        lambda s: "tailwater" in s and s["tailwater"] > s["submergence_limit"] * s["critical_head"],
        lambda s, d: (
            f"The tailwater is above {d.brief(f.TAILWATER, s['submergence_limit'] * s['critical_head'], 3)}, so the "
            "flow may not pass through critical depth and reads high. Lower the level downstream."
        ),
        on_chart="this tailwater submerges the nozzle",
    ),
    NoticeRule(
        "high_froude",
        "Fast approach",
        lambda s: s["approach_froude"] > 0.5,
        lambda s, d: "Above a Froude number of 0.5 the surface is wavy and the head unsteady. Use a narrower throat.",
    ),
    NoticeRule(
        "outside_calibration",
        "Outside the calibration",
        lambda s: (
            s["has_coefficient"] and (s["head"] < _calibrated_heads(s)[0]) | (s["head"] > _calibrated_heads(s)[1])
        ),
        lambda s, d: (
            f"C is known from {' to '.join(d.brief(f.HEAD, end, 4) for end in _calibrated_heads(s))}. The nearest "
            "end's value is used."
        ),
        on_chart="the head is outside the calibration",
    ),
    NoticeRule(
        "unusual_coefficient",
        "Unusual coefficient",
        lambda s: np.abs(s["discharge_coefficient"] / s["approach_factor"] - 1) > 0.15,
        lambda s, d: (
            f"C is far from the loss-free {s['approach_factor']:.3f} for these widths. Check it, and the widths."
        ),
    ),
    NoticeRule(
        "uncalibrated",
        "Uncalibrated",
        lambda s: not s["has_coefficient"],
        lambda s, d: "With no C this is the ideal flow, which leaves out friction and the shape's effects.",
        serious=False,
    ),
)


def _conditions(state: State, display: Display) -> list[tuple[str, str]]:
    if not state["has_coefficient"]:
        return [("Coefficient", "none, so the flow is ideal")]
    source = "from the table against head" if "calibration" in state else f"{state['discharge_coefficient']:.5g}"
    return [("Coefficient", f"{source}, {state['calibrated']}-calibrated")]


def _coefficient(state: State) -> StatedUncertainty:
    if np.all(np.isfinite(state["accuracy"])):
        return StatedUncertainty(
            state["discharge_coefficient"] * state["accuracy"] / np.sqrt(3), "rectangular", "the accuracy of C"
        )
    return limit_of(state["discharge_coefficient"], UNCALIBRATED, "no accuracy is given")


def _width(state: State) -> StatedUncertainty | None:
    """A calibration takes in whatever error the width has."""
    return None if state["has_coefficient"] else limit_of(state["throat_width"], 0.005, "as built")


CALCULATOR = Calculator(
    name="halmi",
    title="Halmi nozzle",
    inputs=f.INPUTS,
    results=f.RESULTS,
    headline="flow",
    main_input="head",
    compute=flow.compute,
    validate=_validate,
    alternatives=_ALTERNATIVES,
    refusals=(Refusal(f.THROAT_WIDTH, lambda s: s["throat_width"] >= s["approach_width"], lambda s, d: _NARROWER),),
    notices=_NOTICES,
    working=working,
    conditions=_conditions,
    totals=(Total("flow", Field("volume", "Volume", VOLUME, us="gal")),),
    device_kinds=(NOZZLE_KIND,),
    budget=budget_rows(
        ("discharge_coefficient", "Nozzle", ""), ("throat_width", "Nozzle", ""), ("head", "Level gauge", "0.1 in")
    ),
    stated={"discharge_coefficient": _coefficient, "throat_width": _width},
    example={"throat_width": "12 in", "approach_width": "24 in", "head": "9 in"},
    method=(
        "The water passes through critical depth at the discharge. Base flow is (2/3)^1.5 √g W H^1.5; ideal flow puts "
        "the total energy in place of the head. Real flow is C times the base flow, since C already holds the approach "
        "velocity. With no C, the ideal flow is given. A bench calibration's errors add linearly to the flow test's."
    ),
    sources=("Primary Flow Signal, The Halmi Nozzle: Flowmetering Mechanism, document 827-rev02.",),
)
