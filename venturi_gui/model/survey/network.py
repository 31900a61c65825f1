"""Flow and vacuum throughout the plant for a given vacuum at the header, and the pipe sizes that are enough."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from venturi_gui.model import air, pipe_flow
from venturi_gui.model.quantities import INCH
from venturi_gui.model.survey.fields import MAIN, SIZES
from venturi_gui.model.survey.plant import Machine, Pipe, Plant, inner_diameter

# Crane's equivalent lengths in diameters, at the friction factor of fully turbulent flow in new steel.
_ELBOW, _TEE_BRANCH = 30, 60
_STEEL_ROUGHNESS = 0.0018 * INCH


@dataclass(frozen=True)
class PipeState:
    mass_flow: float
    inlet: float
    outlet: float
    velocity: float
    """At the pump's end, where it is greatest."""
    choked: bool


@dataclass(frozen=True)
class Network:
    header: float
    pipes: dict[str, PipeState]
    """Of every area and of MAIN. A branch's inlet is at the machines."""

    @property
    def mass_flow(self) -> float:
        return self.pipes[MAIN].mass_flow

    def starves(self, machine: Machine) -> bool:
        return machine.count > 0 and self.pipes[machine.area].inlet > machine.needs * (1 + 1e-9)


@lru_cache(maxsize=16)
def _viscosity(temperature: float) -> float:
    return float(air.viscosity(temperature))


def _through(plant: Plant, pipe: Pipe | None, mass_flow: float, outlet: float) -> PipeState:
    if pipe is None:
        return PipeState(mass_flow, outlet, outlet, math.nan, False)
    bore, temperature = inner_diameter(pipe.size, pipe.schedule), plant.settings["temperature"]
    flux = mass_flow / (math.pi / 4 * bore**2)
    friction = pipe_flow.friction_factor(flux * bore / _viscosity(temperature), plant.settings["roughness"] / bore)
    turbulent = 0.25 / math.log10(_STEEL_ROUGHNESS / bore / 3.7) ** 2
    resistance = (
        friction * pipe.length / bore + turbulent * (_ELBOW * pipe.elbows + _TEE_BRANCH * pipe.tees) + pipe.other
    )
    limit = flux * math.sqrt(air.GAS_CONSTANT * temperature)
    velocity = flux * air.GAS_CONSTANT * temperature / max(outlet, limit)
    return PipeState(
        mass_flow, pipe_flow.inlet_from_outlet(outlet, limit, resistance), outlet, velocity, limit > outlet
    )


def root(rising: Callable[[float], float], low: float, high: float, tolerance: float = 1e-9) -> float:
    """A root inside another needs the finer tolerance, or the outer search chases its noise."""
    from fluids.numerics import brenth

    at_low, at_high = rising(low), rising(high)
    if at_low >= 0 or at_high <= 0:
        return low if at_low >= 0 else high
    return brenth(rising, low, high, xtol=0.1 * tolerance * high, rtol=tolerance, maxiter=300, fa=at_low, fb=at_high)


def _settle(
    plant: Plant, pipe: Pipe | None, demand: Callable[[float], float], outlet: float, tolerance: float
) -> PipeState:
    """The flow at which what the pipe leaves upstream draws just that flow."""
    most = demand(outlet)
    flow = root(
        lambda flow: flow - (demand(_through(plant, pipe, flow, outlet).inlet) if flow else most), 0.0, most, tolerance
    )
    return _through(plant, pipe, flow, outlet)


def solve_network(plant: Plant, header: float, pipes: Mapping[str, Pipe] | None = None) -> Network:
    pipes = plant.pipes if pipes is None else pipes
    openings = dict.fromkeys(plant.areas, 0.0)
    for machine in plant.machines:
        openings[machine.area] += machine.drawing * machine.opening.area

    def branch(area: str, junction: float) -> PipeState:
        return _settle(plant, pipes.get(area), lambda pressure: openings[area] * plant.flux(pressure), junction, 1e-11)

    main = _settle(
        plant,
        pipes.get(MAIN),
        lambda junction: sum(branch(a, junction).mass_flow for a in openings),
        float(header),
        1e-10,
    )
    return Network(header, {MAIN: main, **{area: branch(area, main.inlet) for area in openings}})


def hopeless_areas(plant: Plant) -> set[str]:
    """Those with a machine that needs the target vacuum or more, which leaves nothing for the pipes to lose."""
    return {m.area for m in plant.machines if m.count and m.needs <= plant.settings["target"] * (1 + 1e-9)}


def recommend(plant: Plant) -> dict[str, str | None]:
    """For each listed pipe, the smallest size that starves no machine at the target; None if no size is enough.

    Each is sized with the other pipes as they are, or enlarged where they must be, so making every
    enlargement is enough.
    """
    target, advice = plant.settings["target"], dict[str, str | None]()
    # A machine that needs the whole target starves whatever the pipes, and must not hide the other areas.
    hopeless = hopeless_areas(plant)
    feasible = [machine for machine in plant.machines if machine.area not in hopeless and machine.count]

    def starved(pipes: Mapping[str, Pipe]) -> set[str]:
        network = solve_network(plant, target, pipes)
        choked = {name for name, state in network.pipes.items() if state.choked}
        return choked | {machine.area for machine in feasible if network.starves(machine)}

    def feeds(area: str, pipes: Mapping[str, Pipe]) -> bool:
        return area not in starved(pipes)

    def smallest(name: str, others: Mapping[str, Pipe], enough: Callable[[dict[str, Pipe]], bool]) -> str | None:
        pipe = plant.pipes[name]
        sizes = [size for size in SIZES if not math.isnan(inner_diameter(size, pipe.schedule))]
        index = bisect_left(sizes, True, key=lambda size: enough({**others, name: replace(pipe, size=size)}))
        return sizes[index] if index < len(sizes) else None

    branches = {name: pipe for name, pipe in plant.pipes.items() if name != MAIN}
    main: dict[str, Pipe] = {}
    if MAIN in plant.pipes and hopeless:
        advice[MAIN] = None
    elif MAIN in plant.pipes:
        narrow = starved(branches)
        sound = {name: pipe for name, pipe in branches.items() if name not in narrow}
        # Where a branch is too small whatever the main, the main may use half of that area's margin.
        halfway = min([math.inf, *((target + machine.needs) / 2 for machine in feasible if machine.area in narrow)])
        size = advice[MAIN] = smallest(
            MAIN,
            sound,
            lambda pipes: not starved(pipes) and solve_network(plant, target, pipes).pipes[MAIN].inlet <= halfway,
        )
        if size:
            main[MAIN] = replace(plant.pipes[MAIN], size=max(size, plant.pipes[MAIN].size, key=SIZES.__getitem__))
    narrow = starved(main | branches)
    others = main | {name: pipe for name, pipe in branches.items() if name not in narrow}
    for name in branches:
        advice[name] = None if name in hopeless else smallest(name, others, partial(feeds, name))
    return advice
