"""Invented plants that once got wrong advice. The right figures are from separate calculations."""

import json
import math
import re
from itertools import takewhile

import pytest

from tests.support import CFM, DATA, IN_HG, ROOT, pdf_pages, run_command

pytestmark = pytest.mark.slow

KWH, MWH, BAROMETER = 3.6e6, 3.6e9, 29.92 * IN_HG


@pytest.fixture
def survey(tmp_path, capsys):
    def run(name, *words, change=None):
        content = json.loads((DATA / "plants" / f"{name}.venturi").read_text(encoding="utf-8"))
        if change:
            change({name: rows for form in content["forms"].values() for name, rows in form.get("tables", {}).items()})
        (path := tmp_path / "plant.venturi").write_text(json.dumps(content), encoding="utf-8")
        status, printed, error = run_command(capsys, "survey", path, *words, "--json")
        assert (status, error, json.loads(path.read_text(encoding="utf-8"))) == (0, "", content)
        status, text, _ = run_command(capsys, "survey", path, *words)
        assert (status, "nan" in text.split()) == (0, False)
        return json.loads(printed)

    return run


@pytest.fixture
def first_page(tmp_path, capsys, qapp):
    def printed(path):
        """On the shorter of the usual papers."""
        assert run_command(capsys, "report", path, "-o", tmp_path / "report.pdf", "--paper", "Letter")[0] == 0
        return pdf_pages(tmp_path / "report.pdf")[0]

    return printed


def of_kind(kind):
    return lambda tables: tables["machines"][0].update(load=kind)


def codes(printed):
    return {notice["code"] for notice in printed["notices"]}


def scfm(printed, name="standard_flow"):
    demand = printed["demand"]
    return (
        demand[name] / demand["mass_flow"] * demand["standard_flow"] / CFM
        if name != "standard_flow"
        else demand[name] / CFM
    )


def inches(pressure):
    return (BAROMETER - pressure) / IN_HG


def changes(printed):
    return [(each["change"], each["value"]) for step in printed["plan"] for each in step["changes"]]


def kinds(printed):
    return [change for change, _ in changes(printed)]


def holds(saving, energy):
    return saving["interval"][0] <= energy <= saving["interval"][1]


def lowest_target(printed):
    """In kPa."""
    return min((float(value.split()[0]) for change, value in changes(printed) if change == "target"), default=math.inf)


def measure(printed, name):
    return next(each for each in printed["measures"] if each["measure"].startswith(name))


def test_a_blockage_starves_and_is_cleared_before_the_vacuum_is_lowered(survey, first_page):
    printed = survey("blocked_pipe", "--propose")
    (machine,) = printed["machines"]
    assert (machine["starved"], inches(machine["pressure"])) == (True, pytest.approx(17, abs=0.01))
    assert measure(printed, "Lower the vacuum")["starved"] == ["Case packer in Packing"]
    assert kinds(printed)[:2] == ["clear", "target"]
    assert survey("blocked_pipe")["plan"] == []
    page = first_page(DATA / "plants" / "blocked_pipe.venturi")
    assert "Case packer in Packing is starved" in page and "Every machine gets" not in page


def test_a_header_that_falls_short_is_the_first_finding(survey, first_page):
    printed = survey("header_falls_short", "--propose")
    assert printed["notices"][0]["code"] == "header_mismatch"
    assert (101325 - printed["pumps"]["header_pressure"]) / IN_HG == pytest.approx(15)
    assert all(machine["starved"] for machine in printed["machines"][1:])  # the first was read at 12.2, and needs 12
    assert not {"more_pumps", "target"} & {change for change, _ in changes(printed)}
    assert all(each["interval"] for each in (*printed["plan"], *printed["measures"]))
    page = first_page(DATA / "plants" / "header_falls_short.venturi")
    assert "of electricity. The header is not at the vacuum" in page
    assert (
        "B in Labelling and C in Labelling are starved of vacuum, as A in Making and A in Packing probably are" in page
    )


def test_pumps_that_are_too_small_get_another(survey, first_page):
    printed = survey("pumps_too_small", "--propose")
    assert inches(printed["pumps"]["header_pressure"]) == pytest.approx(15.3, abs=0.05)
    assert (printed["machines"][0]["starved"], changes(printed)[0]) == (True, ("more_pumps", "1"))
    page = first_page(DATA / "plants" / "pumps_too_small.venturi")
    assert "of electricity. Packer in Hall is starved" in page and "Every machine gets" not in page


def test_a_pipe_carries_a_whole_machine(survey):
    printed = survey("one_cyclic_machine", "--propose")
    (machine,) = printed["machines"]
    assert [inches(machine[name]) for name in ("pressure", "pressure_at_peak")] == pytest.approx([23.1, 15.8], abs=0.05)
    assert (machine["starved"], changes(printed)[0]) == (True, ("size", printed["pipes"][0]["size_needed"]))
    assert printed["pipes"][0]["size_needed"] in ("2", "2-1/2")  # the second allows for its duty, its kind and its hose


def test_logged_peaks_decide_the_verdict(survey, first_page):
    printed = survey("logged_peaks")
    assert printed["machines"][0]["starved"] and inches(printed["machines"][0]["pressure_at_peak"]) < 18.9
    assert (printed["plan"], measure(printed, "Lower")["starved"]) == ([], ["Former in Forming"])
    assert "Former in Forming is starved" in first_page(DATA / "plants" / "logged_peaks.venturi")


def test_porous_tables(survey):
    unknown, known = survey("porous_tables"), survey("porous_tables", change=of_kind("porous"))
    assert "far_from_measured" in codes(unknown) - codes(known)
    assert scfm(unknown) + scfm(unknown, "expanded_uncertainty") > 192
    assert (scfm(known), known["pumps"]["spare_capacity"] / CFM) == pytest.approx((192, -31), abs=0.6)
    assert scfm(known, "expanded_uncertainty") < 0.07 * 192


def test_readings_at_four_vacuums_show_the_kind_or_contradict_it(survey, capsys):
    printed = survey("porous_at_four_vacuums")
    assert (scfm(printed), printed["machines"][0]["load"]) == (pytest.approx(192, abs=0.6), "porous")
    assert ", by its readings" in run_command(capsys, "survey", DATA / "plants" / "porous_at_four_vacuums.venturi")[1]
    wrong = survey("porous_at_four_vacuums", change=of_kind("opening"))
    assert "kind_contradicted" in codes(wrong) and scfm(wrong) + scfm(wrong, "expanded_uncertainty") > 192


def test_regulated_machines(survey):
    assert "far_from_measured" in codes(survey("regulated_machines"))
    printed = survey("regulated_machines", change=of_kind("regulated"))
    assert (scfm(printed), codes(printed)) == (pytest.approx(100, abs=0.1), {"few_readings"})


def test_a_repeated_leak_test_is_one_leak(survey):
    printed = survey("repeated_leak_test")
    assert (len(printed["leaks"]), "repeated_leak_test" in codes(printed)) == (1, True)
    assert scfm(printed) == pytest.approx(5 * 15 + 40, abs=0.3)


def test_two_scattered_readings_ask_for_more(survey):
    printed = survey("two_readings")
    assert "few_readings" in codes(printed)


def test_a_pump_with_no_power_curve_has_friction_and_a_wide_uncertainty(survey):
    printed = survey("no_power_curve")
    off = measure(printed, "Switch off")
    assert (printed["yearly_energy"] / KWH, holds(off, 29_100 * KWH)) == (pytest.approx(98_000, rel=0.015), True)
    assert off["expanded_uncertainty"] > 0.4 * off["yearly_saving"] and "power_guessed" in codes(printed)


def test_the_small_pump_runs_at_night(survey, nothing_unknown):
    """9.5 hp in place of 38, for 4700 hours."""
    assert measure(survey("night_pump"), "Buy")["yearly_saving"] / KWH == pytest.approx(28.5 * 0.7457 * 4700, abs=100)


@pytest.mark.parametrize("order", [1, -1])
def test_the_order_of_the_pumps_rows_does_not_matter(survey, order, nothing_unknown):
    def listed(tables):
        tables["pumps"][:] = [pump | {"least_speed": "30 %"} for pump in tables["pumps"][::order]]

    printed = survey("added_variable_speed_pump", change=listed)
    assert measure(printed, "Buy")["yearly_saving"] / KWH == pytest.approx(375_000, abs=500)


def test_a_catalogues_curve_is_moved_to_altitude(survey):
    printed = survey("catalogue_curve_at_altitude")
    assert (printed["pumps"]["spare_capacity"] / CFM, "curve_moved" in codes(printed)) == (
        pytest.approx(-43, abs=0.5),
        True,
    )
    measured_here = survey(
        "catalogue_curve_at_altitude", change=lambda tables: tables["pumps"][0].update(curve_at="site")
    )
    assert measured_here["pumps"]["spare_capacity"] / CFM == pytest.approx(79, abs=0.5)


def test_the_example_is_one_plant_and_its_steps_add_up(capsys, first_page):
    path = ROOT / "resources" / "examples" / "Thesis plant survey.venturi"
    printed = json.loads(run_command(capsys, "survey", path, "--json")[1])
    assert codes(printed) == {"few_readings", "unexplained_loss"}
    assert [inches(machine["pressure"]) for machine in printed["machines"][2:]] == pytest.approx([22.0, 21.7], abs=0.3)
    assert kinds(printed)[:2] == ["clear", "switch_off"] and len(printed["plan"]) == len(printed["measures"]) - 1
    assert sum(step["yearly_saving"] for step in printed["plan"]) == pytest.approx(
        printed["whole_plan"]["yearly_saving"]
    )
    page = first_page(path)
    assert "A in Packing is starved" in page and "Approved by" in page and "Press " not in page


PROPOSED = ("--propose", "--units", "SI")


def test_a_pump_that_is_left_on_is_switched_off_and_gets_no_drive(survey):
    printed = survey("left_on_when_shut", *PROPOSED)
    assert kinds(printed) == ["switch_off"]
    assert printed["whole_plan"]["yearly_saving"] / KWH == pytest.approx(13 * 6680, rel=0.01)
    assert printed["whole_plan"]["cost"] == 0


def drive_after_switching_off(survey):
    """In MWh a year."""

    def switched_off(tables):
        tables["measures"].append({"change": "switch_off", "subject": "Shut", "cost": "0"})

    printed = survey("left_on_when_shut", change=switched_off)
    together, off = (measure(printed, name) for name in ("All together", "Switch"))
    return (together["yearly_saving"] - off["yearly_saving"]) / MWH


def test_a_drive_with_no_losses_on_a_new_pump_saves_what_it_slows_by(survey, nothing_unknown):
    """519 of the pump's 630 m³/h are needed, and it draws 13 kW for 2080 hours."""
    assert drive_after_switching_off(survey) == pytest.approx(13 * 2.08 * (1 - 519 / 630), abs=0.05)


def test_a_drives_loss_and_ordinary_wear_take_most_of_that(survey):
    """With 1 % more air, 7 % of wear and 4 % lost to its filter, it runs at 93 %. The drive adds 4 % of 13 kW."""
    speed = 1.01 * 519 / (630 * 0.93 * 0.96)
    assert drive_after_switching_off(survey) == pytest.approx(13 * 2.08 * (1 - speed - 0.04), abs=0.5)


@pytest.mark.parametrize(("kilowatts", "stopped"), [(10, 0), (20.4, 1)])
def test_a_shift_s_power_shows_how_many_pumps_were_left_on(survey, kilowatts, stopped):
    """Each of the three draws 10 kW, and staging leaves one running through the 2760 h of the nights."""

    def staging(hours):
        def change(tables):
            tables["shifts"][2].update(power=f"{kilowatts} kW", hours=hours)
            for machine in tables["machines"]:
                machine["when_stopped"] = "shut"

        printed = survey("one_of_three_left_on", change=change)
        assert "baseline_mismatch" not in codes(printed)
        return measure(printed, "Stage")["yearly_saving"] / MWH

    assert staging("2760 h") - staging("1 h") == pytest.approx(stopped * 27.6, abs=2)


@pytest.mark.parametrize(("shift", "power"), [(2, "15 kW"), (1, "10 kW")])
def test_a_power_that_no_pumps_able_to_do_the_work_would_draw_is_a_finding(survey, shift, power):
    """At 90 %, the evenings need 263 ACFM, and one pump gives 200."""

    def change(tables):
        tables["shifts"][1]["running"] = "90 %"
        tables["shifts"][shift]["power"] = power

    assert "baseline_mismatch" in codes(survey("one_of_three_left_on", change=change))


def test_the_pump_that_is_left_on_is_a_finding_and_the_pumps_after_the_plan_fit_their_power(capsys):
    text = run_command(capsys, "survey", DATA / "plants" / "one_of_three_left_on.venturi")[1].replace("\u00a0", " ")
    assert 'draw 10.0 kW during "Nights", and no machine is at work. The gap is 27.6 MWh' in text
    speed, power = map(float, re.search(r"Days +2; of these, one at (\d+) % speed +15.8 +([\d.]+)", text).groups())
    assert power == pytest.approx(9.33 * (1 + speed / 100), rel=0.1)  # the curve has 9.33 kW at 15.8 inHg


def test_measured_power_stands_where_the_curve_runs_out(survey):
    printed = survey("unregulated_left_on", *PROPOSED)
    assert printed["yearly_energy"] / KWH == pytest.approx(26.3 * 4000 + 18 * 4760)
    assert (kinds(printed)[0], printed["plan"][0]["yearly_saving"] / MWH) == (
        "switch_off",
        pytest.approx(85.7, rel=0.01),
    )


def test_stopped_machines_that_draw_air_are_found_and_valved_off(survey, first_page, capsys):
    printed = survey("idle_machines_open", *PROPOSED)
    assert kinds(printed)[0] == "valve_off" and holds(printed["plan"][0], 58 * MWH)
    assert printed["plan"][0]["yearly_saving"] / MWH == pytest.approx(58, rel=0.1)  # a drive's losses are not in the 58
    assert codes(printed) == set()
    page = first_page(DATA / "plants" / "idle_machines_open.venturi").replace("\u00a0", " ")
    assert re.search(r'draw 22.0 kW during "Nights", and the machines at work and the leaks need 7.[345]\d kW', page)


def test_the_machine_that_sets_the_vacuum_gets_its_own_pump(survey):
    printed = survey("one_deep_user", *PROPOSED)
    assert (kinds(printed), lowest_target(printed)) == (["separate", "target"], pytest.approx(36, abs=0.5))
    assert printed["whole_plan"]["yearly_saving"] / MWH == pytest.approx(238, rel=0.05)
    assert holds(printed["whole_plan"], 238 * MWH)


def test_a_liquid_ring_turns_down_little(survey):
    (drive,) = survey("ring_pump_drive")["plan"]
    assert 54 < drive["yearly_saving"] / MWH < 92 and drive["interval"][1] / MWH < 100


def test_seal_water_pays_for_dry_pumps(survey):
    assert survey("ring_to_dry")["plan"] == []
    water = {"other_saving": str(2.5 * 2.5 * 6000)}
    printed = survey("ring_to_dry", *PROPOSED, change=lambda tables: tables["measures"][0].update(water))
    assert printed["plan"][0]["payback_years"] == pytest.approx(1.0, abs=0.03)
    assert not any("Ring" in step["measure"] for step in printed["plan"][1:])


def test_with_warm_seal_water_no_pump_can_stop(survey):
    def staged(tables):
        tables["pumps"][0].update(seal_water="30 °C")
        tables["measures"].append({"change": "control", "value": "staged"})

    printed = survey("warm_seal_water", change=staged)
    assert (printed["plan"], printed["measures"][0]["yearly_saving"] / MWH) == ([], pytest.approx(0, abs=8))


@pytest.mark.parametrize(("in_step", "most"), [("yes", 55), ("", math.inf)])
def test_a_line_in_step_is_no_blockage_and_is_not_starved(survey, in_step, most):
    def said(tables):
        tables["machines"][0].update(in_step=in_step)
        tables["measures"].append({"change": "size", "subject": "Main", "value": "3"})  # so that no other is proposed

    printed = survey("line_in_step", *PROPOSED, change=said)
    assert ([gauge["blocked"] for gauge in printed["gauges"]], codes(printed)) == ([False, False], set())
    assert 52.5 <= lowest_target(printed) <= most


def test_machines_in_step_are_not_sized_for_as_a_blockage_too(survey):
    """All 16 lose 7 kPa in the 3 in main, and have 15 to spare."""
    assert survey("line_in_step")["pipes"][0]["size_needed"] == "3"


def test_a_power_that_was_read_in_kilowatts_is_not_asked_for_again(survey):
    assert "power meter" not in survey("left_on_when_shut", *PROPOSED)["next_measurement"]


def test_a_slowed_liquid_ring_is_shown_at_its_usual_least_speed(capsys):
    assert "one at 70 % speed" in run_command(capsys, "survey", DATA / "plants" / "ring_pump_drive.venturi")[1]


def test_a_plan_with_no_steps_says_so_and_asks_for_the_seal_water(capsys):
    text = run_command(capsys, "survey", DATA / "plants" / "ring_to_dry.venturi")[1]
    assert text.startswith("No measure that is listed is advised.") and "enter that under Other saving" in text


def test_a_hose_before_a_regulator_keeps_its_loss(survey):
    assert 49.1 <= lowest_target(survey("hose_before_regulator", *PROPOSED)) < 51


def test_staged_pumps_keep_their_relief_valve(survey, capsys):
    assert "keep a relief valve" in survey("staging_deadheads", *PROPOSED)["plan"][0]["measure"]
    text = run_command(capsys, "survey", DATA / "plants" / "staging_deadheads.venturi", *PROPOSED)[1]
    assert re.search(r"The pumps after the plan\n.*\nDays .*\nNights +1\D.* 45.0 ", text)


def test_a_works_is_fed_cheaply_and_then_stops_its_waste(survey):
    printed = survey("works_first_visit", *PROPOSED)
    assert kinds(printed)[:3] == ["clear", "target", "switch_off"]
    assert printed["plan"][0]["measure"] == "Change the inlet filter's element"
    assert float(changes(printed)[1][1].split()[0]) == pytest.approx(61.5, abs=0.7)
    assert printed["plan"][2]["yearly_saving"] / KWH == pytest.approx(14.84 * 4589, rel=0.015)
    resized = [each["subject"] for step in printed["plan"] for each in step["changes"] if each["change"] == "size"]
    assert len(resized) == len(set(resized)) and all(step["interval"] for step in printed["plan"])


def test_a_shut_shift_is_no_bar_to_staging(survey):
    """The claw can carry the leaks in the vane's place: 14.84 less 6 kW for 4589 hours, and a little by day."""

    def shut(tables):
        for machine in tables["machines"]:
            machine["when_stopped"] = "shut"

    staging = measure(survey("works_shut_shift", change=shut), "Stage")
    assert staging["yearly_saving"] / KWH == pytest.approx((14.84 - 6) * 4589, rel=0.05) and holds(staging, 47 * MWH)


def test_staging_that_open_machines_would_make_dear_asks_about_those(survey, capsys):
    """They would start the two pumps that now stand still at night: 17.4 kW for 4589 hours."""
    staging = measure(survey("works_shut_shift"), "Stage")
    assert staging["interval"][0] / KWH == pytest.approx(-17.4 * 4589, rel=0.1)
    text = run_command(capsys, "survey", DATA / "plants" / "works_shut_shift.venturi")[1]
    assert re.search(r"too unsure to advise. Checking whether .* draws air when it is stopped", text)


def test_a_plan_sets_a_vacuum_that_the_pumps_hold_in_either_units(survey, capsys):
    in_si, in_us = (survey("works_shut_shift", "--propose", "--units", units) for units in ("SI", "US"))
    assert kinds(in_us) == kinds(in_si)
    assert float(changes(in_us)[1][1].split()[0]) * IN_HG == pytest.approx(61.5e3, abs=700)
    text = run_command(capsys, "survey", DATA / "plants" / "works_shut_shift.venturi", *PROPOSED)[1]
    assert "It probably gives enough vacuum to Thermoformer in Forming. Check that with a gauge." in text
    assert re.search(r"Change the inlet filter's element +0 +0 EUR", text.replace("\u00a0", " "))
    assert re.search(r"Stage .* It would undo a step of the plan", text)


def test_one_pumps_log_is_not_the_plant_at_full_work(tmp_path, capsys):
    """The log is 14.84 kW all year. The other two pumps draw 17.4 kW while the plant works."""
    content = json.loads((DATA / "misread-files" / "one_pump_logged.venturi").read_text(encoding="utf-8"))
    content["forms"]["survey"]["inputs"]["hours"] = "4171 h"
    (path := tmp_path / "plant.venturi").write_text(json.dumps(content), encoding="utf-8")
    printed = json.loads(run_command(capsys, "survey", path, *PROPOSED, "--json")[1])
    assert printed["yearly_energy"] / KWH == pytest.approx(14.84 * 8760 + 17.4 * 4171, rel=0.02)
    assert (printed["pumps"]["running"], codes(printed)) == (3, {"curve_moved"})
    assert "switch_off" in kinds(printed)


def test_the_starving_is_ended_before_the_vacuum_is_lowered(survey):
    assert survey("works_starved")["plan"][0]["changes"][-1]["change"] != "target"
    feeding = takewhile(lambda step: step["yearly_saving"] < MWH, survey("works_starved", *PROPOSED)["plan"])
    actions = [each for step in feeding for each in step["changes"]]
    assert actions and all(float(each["value"].split()[0]) > 60 for each in actions if each["change"] == "target")


def test_eleven_of_twelve_pumps(survey):
    """With no power measured, they are the eleven that take most."""

    def without_the_least(tables):
        del tables["pumps"][0]
        for shift in tables["shifts"]:
            del shift["pumps"]

    printed = survey("eleven_of_twelve_ran")
    assert printed["pumps"]["running"] == 11
    assert printed["yearly_energy"] == pytest.approx(
        survey("eleven_of_twelve_ran", change=without_the_least)["yearly_energy"]
    )


def test_a_pipe_named_header_does_not_take_the_headers_gauge(survey):
    assert [gauge["blocked"] for gauge in survey("pipe_named_header")["gauges"]] == [False] * 4
