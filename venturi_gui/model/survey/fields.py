"""What the user types for a survey, and the fields of its results."""

from dataclasses import replace

from venturi_gui.model.calculators import leak_up
from venturi_gui.model.framework.barometer import BAROMETER, ELEVATION
from venturi_gui.model.framework.fields import NOT_NEGATIVE, POSITIVE, Choice, Field, Input, Limits, TableInput, Text
from venturi_gui.model.physics import pipe_sizes
from venturi_gui.model.physics.constants import DAY
from venturi_gui.model.shared_inputs.evacuated_volume import vacuum_input
from venturi_gui.model.shared_inputs.standard_base import NAMED_BASE, TYPED_STANDARD_FLOW
from venturi_gui.model.units import quantities as q

PAGE, MEASURES_PAGE, HISTORY_PAGE = "survey", "survey.measures", "survey.history"
MAIN, HEADER = "Main", "Header"
UNNAMED_AREA = "Plant"
"""Where readings with no area are listed."""
MOST_AREAS = 500

SIZES = {size: inches for size, inches in pipe_sizes.SIZES.items() if inches >= 0.5 and size != "3-1/2"}
"""The nominal sizes that are stocked everywhere, in inches."""


def _count(name: str, label: str, default: str) -> Input:
    return Input(name, label, limits=Limits(at_least=0.0, at_most=1e5), default=default)


TARGET = vacuum_input("target", "Target vacuum", "At the header, where the main meets the pumps.")
TEMPERATURE = Input(
    "temperature",
    "Room temperature",
    q.TEMPERATURE,
    limits=Limits(at_least=200.0, at_most=400.0),
    help="The pipes are taken to be as warm as the room. Every tab shares it.",
)
BASE = NAMED_BASE
ROUGHNESS = Input(
    "roughness",
    "Pipe roughness",
    q.LENGTH,
    limits=Limits(at_least=0.0, at_most=1.5e-3),
    default="0.0018 in",
    help="Of steel pipes; the default is new steel. PVC and copper are taken as smooth.",
)
YEAR = 366 * DAY
HOURS = Input("hours", "Hours a year", q.DURATION, limits=Limits(at_least=0.0, at_most=YEAR))
CURRENCY = Text("currency", "Currency", optional=True, help="Of the price and the costs, such as $ or EUR.")
CONTROL = Choice(
    "control",
    "Pump control",
    options={"none": "Unregulated", "relief": "Relief valve", "staged": "Staged", "variable-speed": "Variable speed"},
    default="none",
    help="Staged runs only as many pumps as the target needs. Variable speed also slows one of the first pumps listed.",
)
LEAST_SPEED = Input(
    "least_speed",
    "Minimum speed",
    q.PERCENTAGE,
    limits=Limits(at_least=0.0, at_most=1.0),
    default="30 %",
    help="Of the variable-speed pump, as its maker gives it. A liquid-ring pump turns down very little.",
)
PRICE = Input(
    "price", "Electricity price", q.ENERGY_PRICE, us="per kWh", si="per kWh", limits=NOT_NEGATIVE, optional=True
)
EFFICIENCY = Input(
    "efficiency",
    "Pump efficiency",
    q.PERCENTAGE,
    limits=Limits(at_least=0.01, at_most=1.0),
    help="Isentropic, with the motor. Used for a pump whose curve has no power.",
)
AIR_SETTINGS = (TARGET, TEMPERATURE, BAROMETER, ELEVATION, BASE)
PUMP_SETTINGS = (CONTROL, LEAST_SPEED, HOURS, PRICE, CURRENCY, EFFICIENCY)
SETTINGS = (*AIR_SETTINGS, ROUGHNESS, *PUMP_SETTINGS)

PLANT_AREA, MACHINE, PUMP = Text("area", "Area"), Text("machine", "Machine type"), Text("pump", "Pump")
LEAST_VACUUM = vacuum_input(
    "least_vacuum", "Vacuum needed", "The lowest vacuum at which the machine still works.", optional=True
)
TYPED_FLOW = Input(
    "flow",
    "Typed flow",
    TYPED_STANDARD_FLOW,
    limits=POSITIVE,
    optional=True,
    help="Of one machine. Used only if no reading is logged.",
)
TYPED_AT = vacuum_input("flow_at", "At the vacuum", "The vacuum at which the typed flow was measured.", optional=True)
MACHINES = TableInput(
    "machines",
    "Machines",
    columns=(
        PLANT_AREA,
        MACHINE,
        _count("count", "Count", "1"),
        Input(
            "duty",
            "Duty",
            q.PERCENTAGE,
            limits=Limits(at_least=0.0, at_most=1.0),
            default="100 %",
            help="The percentage of these machines that draw air at the same time.",
        ),
        LEAST_VACUUM,
        TYPED_FLOW,
        TYPED_AT,
    ),
    help="A type's flow comes from the readings that were logged under its name, in its own area if there are any.",
)

PIPE = Text("pipe", "Pipe", help=f'"{MAIN}", the name of the area at its far end, or any name for a pipe between.')
JOINS = Text("joins", "Flows into", optional=True, help="The next pipe on the way to the pumps. Empty means the main.")
SIZE = Choice(
    "size",
    "Size",
    options={size: f"{size} in, DN {pipe_sizes.DN[size]}" for size in SIZES},
    spellings={f"DN {pipe_sizes.DN[size]}": size for size in SIZES}
    | {
        f"{number}{unit}": size
        for size, inches in SIZES.items()
        for number in (size, f"{inches:g}")
        for unit in ("", "in", "inch", '"', "″")
    },
    optional=True,
    help="Give the nominal size in inches, or as in DN 40.",
)
SCHEDULE = Choice(
    "schedule",
    "Schedule",
    options={name: name for name in ("10S", "STD", "40", "XS", "80", *pipe_sizes.SMOOTH_SCHEDULES)},
    default="STD",
    help="Steel, unless it names another material.",
)
BORE = Input(
    "bore",
    "Or inside diameter",
    q.LENGTH,
    limits=Limits(at_least=1e-3, at_most=5.0),
    optional=True,
    help="Type it in place of a nominal size.",
)
LENGTH = Input("length", "Length", q.LENGTH, us="ft", si="m", limits=Limits(above=0.0, at_most=1e5))
PIPES = TableInput(
    "pipes",
    "Pipes",
    columns=(
        PIPE,
        SIZE,
        SCHEDULE,
        LENGTH,
        _count("elbows", "Elbows", "0"),
        _count("tees", "Tees", "0"),
        replace(_count("other", "Other fittings, K", "0"), help="The sum of any other fittings' loss coefficients."),
        JOINS,
        BORE,
    ),
    help="An area's machines are at the far end of the pipe that has its name. An area with no pipe is on the main.",
)

ON_PIPE = Text("pipe", "Pipe")
MEASURED_LOSS = Input(
    "loss", "Measured loss", q.PRESSURE_DIFFERENCE, us="inHg", digits=2, limits=NOT_NEGATIVE, optional=True
)
LOSS_FLOW = replace(TYPED_FLOW, label="At the flow", help="")
LOSS_AT = vacuum_input("flow_at", "At the vacuum", "On its pump's side. Empty means the target.", optional=True)
LOSS_K = Input(
    "k", "Or its loss factor K", limits=Limits(at_least=0.0, at_most=1e5), optional=True, help="On the pipe's own bore."
)
RESTRICTIONS = TableInput(
    "restrictions",
    "Filters, valves and hoses",
    columns=(Text("name", "Name"), ON_PIPE, MEASURED_LOSS, LOSS_FLOW, LOSS_AT, LOSS_K),
    help="Give each a loss at a flow, or a K. It sits at the end of its pipe that is nearer the pumps.",
)
GAUGE_PLACE = Text("pipe", "At the far end of")
GAUGE_VACUUM = vacuum_input("vacuum", "Gauge reads")
GAUGES = TableInput(
    "gauges",
    "Gauge readings",
    columns=(GAUGE_PLACE, GAUGE_VACUUM),
    help=f'Read them with one gauge, while the plant is at full work. Add one at "{HEADER}" for the pumps\' inlet.',
)

LEAK_AREA = Text("area", "Area", optional=True, help="Empty for a test of the whole system.")
LEAKS = TableInput(
    "leaks",
    "Leak-up tests",
    columns=(LEAK_AREA, leak_up.VOLUME, leak_up.START, leak_up.END, leak_up.DURATION),
    help="Valve off the machines and the pumps, and time the rise. The leaks are added up, so test each pipe once.",
)

SHIFT_HOURS = replace(HOURS, label="Hours a year")
SHIFT_AREAS = Text(
    "areas",
    "Areas at work",
    optional=True,
    help="Separate their names with semicolons. Leave it empty for all of them.",
)
SHIFTS = TableInput(
    "shifts",
    "Shifts",
    columns=(
        Text("shift", "Shift"),
        SHIFT_HOURS,
        Input("running", "Machines running", q.PERCENTAGE, limits=Limits(at_least=0.0, at_most=1.0), default="100 %"),
        SHIFT_AREAS,
    ),
    help="With no rows, the whole plant runs for the hours at the left. Leaks draw air in every shift.",
)

PUMPS = TableInput("pumps", "Pumps", columns=(PUMP, _count("running", "In service", "1")))
CURVE_VACUUM = vacuum_input(
    "vacuum",
    "Vacuum",
    "Capacity is taken to depend on the absolute inlet pressure. Type a sea-level curve as absolute at altitude.",
)
CAPACITY = Input(
    "capacity", "Capacity", q.ACTUAL_FLOW, limits=Limits(at_least=0.0, at_most=1e4), help="Of one pump, at its inlet."
)
CURVES = TableInput(
    "curves",
    "Pump curves",
    columns=(
        PUMP,
        CURVE_VACUUM,
        CAPACITY,
        Input("power", "Power", q.POWER, limits=Limits(at_least=0.0, at_most=1e9), optional=True),
    ),
    help="Two or more points for each pump. A curve is never extended beyond its ends.",
)

TABLES = (MACHINES, PIPES, RESTRICTIONS, GAUGES, LEAKS, PUMPS, CURVES, SHIFTS)
VACUUMS = (LEAST_VACUUM, TYPED_AT, CURVE_VACUUM, leak_up.START, leak_up.END)

STANDARD_FLOW = Field("standard_flow", "Standard flow", q.STANDARD_FLOW, digits=3)
ACTUAL_FLOW = Field("actual_flow", "Actual flow", q.ACTUAL_FLOW, digits=3)
VACUUM = Field("target", "Vacuum", q.PRESSURE_LEVEL, us=TARGET.us, si=TARGET.si, digits=3)
"""Shares the target's name, so that every vacuum is shown in the unit picked for it."""
LOSS = Field("loss", "Loss", q.PRESSURE_DIFFERENCE, us="inHg", digits=2)
VELOCITY = Field("velocity", "Velocity", q.VELOCITY, digits=2)
POWER = Field("power", "Power", q.POWER, digits=3)
ENERGY = Field("energy", "Energy a year", q.ENERGY, us="MWh", si="MWh", digits=3)
SAVING = Field("saving", "Saving a year", q.ENERGY, us="kWh", si="kWh", digits=3)

ASSUMPTION = (
    "To move a measured flow to another vacuum, each machine is treated as a fixed opening from the room, choked "
    "beyond about 14 inHg (48 kPa) of vacuum at sea level."
)
