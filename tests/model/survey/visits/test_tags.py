"""One machine among its type: against itself at an earlier visit, and against its fellows."""

import math
from dataclasses import replace as changed
from datetime import datetime

import numpy as np
import pytest
from msgspec.structs import replace

from tests.model.survey.support import after, budget, read, said, surveyed, visit
from tests.stored_plants import stored_plant
from venturi_gui.model.errors import VenturiError
from venturi_gui.model.survey.notices import trend_notices
from venturi_gui.model.survey.result import Survey, with_earlier_visit
from venturi_gui.model.survey.visits.fellows import outliers
from venturi_gui.model.survey.visits.history import earlier_rows
from venturi_gui.model.survey.visits.trends import trends


def tagged(flows, year=None, column="tag", **more):
    """The differential is so small that the flow goes as its root."""
    time = datetime(year, 4, 1, 8) if year else None
    return [replace(read(0.1 * flow**2, time=time, **more), **{column: tag}) for tag, flow in flows.items()]


def logged(*log, load="opening"):
    machines = [{"area": "A", "machine": "M", "load": load}]
    return surveyed(log=log, machines=machines, budget=budget(("flow_coefficient", "3 %"), ("differential", "2 %")))


def verdicts(then, now):
    found = trends(after(visit(2026, *tagged(now, 2026)), visit(2025, *tagged(then, 2025))))
    return {trend.label: trend.may_leak for trend in found}


def test_scattered_machines_that_were_all_read_need_no_more_readings_unless_another_area_borrows_them():
    log, here = tagged({"M1": 1.0, "M2": 1.2}), {"area": "A", "machine": "M", "load": "opening", "count": "2"}
    assert said(surveyed(log=log, machines=[here]), "few_readings") == ""
    assert "differ: M in B." in said(surveyed(log=log, machines=[here, here | {"area": "B"}]), "few_readings")


def test_the_works_leaking_machines_are_named():
    """Their asset numbers are in the notes. The session's own summary of June was made under another name."""
    second = stored_plant("works_second_visit")
    session = with_earlier_visit(second, stored_plant("works_first_visit").session, "june.venturi")
    survey = Survey.of(changed(second, session=session))
    growths = {
        trend.label: trend.size_at(trend.visits[-1]) / trend.size_at(trend.since)
        for trend in survey.trends
        if trend.may_leak
    }
    assert growths == {
        "Case packer CP2 in Packing": pytest.approx(19.2 / 12.0, rel=0.01),
        # The 38.8 and 48.8 were read at 541 and 521 mbar, and a porous board draws less at the second.
        "CNC router R1 in Trimming": pytest.approx(48.8 / 38.8 * (868**2 - 327**2) / (861**2 - 340**2), rel=0.01),
    }
    assert (len(survey.trends), {len(trend.visits) for trend in survey.trends}) == (11, {2})
    assert [each.file for each in survey.verifications] == ["june.venturi"]
    assert [each.label for each in survey.standing_apart] == ["Case packer CP2 in Packing"]


def test_a_machine_is_compared_with_itself_however_its_tag_is_spelled():
    found = verdicts({"P1": 1, "P2": 1.3, "P3": 0.8}, {"p-1": 1, "P 2": 1.3, "P3": 0.9})
    assert found == {"M p-1 in A": False, "M P 2 in A": False, "M P3 in A": True}


def test_a_machines_ordinary_variation_is_no_leak():
    assert verdicts({"P1": 1}, {"P1": 1.05}) == {"M P1 in A": False}


def test_reading_another_machine_of_the_type_is_no_leak():
    assert verdicts({"P1": 1}, {"P2": 1.12}) == {"M in A": False}
    assert verdicts({"P1": 1}, {"P2": 1.4}) == {"M in A": True}
    assert verdicts({"": 1}, {"P2": 1.12}) == {"M in A": True}


@pytest.mark.parametrize(("notes", "labels"), [(["P1", "P2"], 2), (["ok", "retest"], 1), (["P1", "run 2"], 1)])
def test_only_notes_that_are_all_asset_numbers_stand_for_tags(notes, labels):
    then, now = (visit(year, *tagged(dict.fromkeys(notes, 1), year, "note")) for year in (2025, 2026))
    assert len(trends(after(now, then))) == labels


@pytest.mark.parametrize(
    ("flows", "words"),
    [
        ([1, 1.6, 1], "M P1 in A draws 60 % more air than the 2 others"),
        ([1, 1, 1, 0.5], "M P3 in A draws 50 % less air than the 3 others"),
        ([1, 1, 1, 1, 1.7, 1.6], "M P4 in A draws 70 % more air than the 4 others that were read, M P5 in A draws 60"),
    ],
)
def test_a_machine_that_stands_apart_is_named(flows, words):
    survey = logged(*tagged({f"P{at}": flow for at, flow in enumerate(flows)}))
    assert said(survey, "stands_apart").startswith(f"!Unlike the rest of its type: {words}")


@pytest.mark.parametrize("flows", [[1, 1.6], [1, 1, 1.15], [0.7, 1, 1.3, 1.6]])
def test_none_stands_apart(flows):
    assert not logged(*tagged({f"P{at}": flow for at, flow in enumerate(flows)})).standing_apart


def test_a_machine_that_is_read_again_and_again_counts_once_in_its_type():
    once, suspect = tagged({"P1": 1, "P2": 1}), tagged({"P3": 1.6})
    sound, with_it = (logged(*log).plant.machines[0].size for log in (once, once + 6 * suspect))
    assert with_it / sound == pytest.approx(1.2, rel=0.002)


def test_a_deeper_vacuum_may_explain_a_machine_of_unknown_kind():
    log = [*tagged({"P1": 1, "P2": 1}, vacuum=30), *tagged({"P3": 2.9}, vacuum=60)]
    assert (len(logged(*log).standing_apart), len(logged(*log, load="").standing_apart)) == (1, 0)


def share_pointed_out(count, trials, excess=0.0):
    """Types differ in how alike their machines are, from 2 to 12 %, and each reading is out by 2 % more."""
    chance, found = np.random.default_rng(count), 0
    for _ in range(trials):
        sizes = (1 + chance.uniform(0.02, 0.12) * chance.normal(size=count)) * chance.normal(1, 0.02, count)
        sizes[0] *= 1 + excess
        apart = outliers(np.log(sizes), np.zeros(count))
        found += 0 in apart if excess else bool(apart)
    return found / trials


@pytest.mark.parametrize("count", [3, 4, 6, 12])
def test_sound_types_seldom_have_a_machine_pointed_out_and_a_large_leak_mostly_is(count):
    assert share_pointed_out(count, 1000) < 0.05
    assert share_pointed_out(count, 200, excess=1.0) > 0.85


def test_a_copy_is_not_compared_with_itself():
    june = visit(2025, *tagged({"P1": 1, "P2": 1.1}, 2025))
    with pytest.raises(VenturiError, match="Every reading of this session is in 2025 too"):
        after(replace(june, date="2026-04-01"), june)
    with_its_summary = after(visit(2026), june).session.with_log(june.log)
    assert trends(after(with_its_summary)) == []
    assert [notice.code for notice in trend_notices(after(with_its_summary))] == ["copied_readings"]


def test_a_copy_with_new_readings_compares_only_those():
    june = visit(2025, *tagged({"P1": 1, "P2": 1.1}, 2025))
    context = after(visit(2026, *june.log, *tagged({"P1": 1.3, "P2": 1.1}, 2026)), june)
    rises = [trend.rise / trend.since.opening for trend in trends(context)]
    assert rises == pytest.approx([0.3, 0.0], abs=0.002)
    assert (len(earlier_rows(context)), math.isfinite(trends(context)[0].uncertainty)) == (3, True)
