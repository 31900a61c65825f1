"""Keeping the site and the log in step: a plant has one elevation, wherever it was given."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from venturi_gui.model.calculators import calculator_named
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.barometer import BAROMETER, ELEVATION, read_site
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.records.known_site import (
    KnownSite,
    can_take_the_site,
    elevation_in,
    own_site,
    site_in_readings,
    typed_site,
)
from venturi_gui.model.records.session import LogEntry, Session
from venturi_gui.model.records.site import PAGE, with_site_value

_TOO_SOON_TO_MOVE = timedelta(minutes=15)
"""Nobody packs up and reaches another plant in that time."""
_WITHIN_A_PLANT = 30.0
"""Metres, which move the barometer by a tenth of what the weather does."""


def typed_elevation(session: Session, page: str = PAGE) -> str:
    """The page's own, or else the site's. Empty if it is not known."""
    texts = (elevation_in(session.forms[each].inputs) for each in (page, PAGE) if each in session.forms)
    return next(filter(None, texts), "")


def _with_elevation(entry: LogEntry, text: str) -> LogEntry:
    return replace(entry, form=entry.form.with_inputs({ELEVATION.name: text}))


class ElevationChange(Struct, frozen=True):
    """Lasts while the elevation is being typed, so that "600" on the way to "6000" is nobody's elevation."""

    before: Session

    def _took_the_sites(self, entry: LogEntry) -> bool:
        former = typed_elevation(self.before, entry.calculator)
        if not former or elevation_in(entry.form.inputs) not in ("", former):
            return False
        return can_take_the_site(calculator_named(entry.calculator), entry)

    def followers(self) -> list[LogEntry]:
        return [*filter(self._took_the_sites, self.before.log)]

    def with_readings_following(self, session: Session) -> Session:
        """They give up their copy of the former elevation, and are lent the site's from then on."""
        copies = {id(e) for e in session.log if elevation_in(e.form.inputs) and self._took_the_sites(e)}
        if not copies:
            return session
        return session.with_log(_with_elevation(entry, "") if id(entry) in copies else entry for entry in session.log)

    def with_readings_left_behind(self, session: Session) -> Session:
        """They keep the site as it was."""

        def left_behind(entry: LogEntry) -> LogEntry:
            calculator = calculator_named(entry.calculator)
            site = typed_site(self.before, calculator) or KnownSite()
            return _with_elevation(site.lent_to(calculator, entry), typed_elevation(self.before, calculator.name))

        return session.with_log(left_behind(entry) if self._took_the_sites(entry) else entry for entry in session.log)

    def may_be_a_move(self, session: Session, now: datetime) -> bool:
        """Whether the readings could be of another plant than the one that `session` now has."""
        followers = self.followers()
        if not followers:
            return False
        latest = followers[-1].time_of(followers[-1].length - 1)
        if latest and abs(now - latest) < _TOO_SOON_TO_MOVE:
            return False
        former = _height(typed_elevation(self.before, followers[-1].calculator))
        present = _height(typed_elevation(session))
        if former is None:
            return False
        return present is None or abs(present - former) > _WITHIN_A_PLANT


def _height(text: str) -> float | None:
    try:
        return read_site({ELEVATION.name: text}).get(ELEVATION.name)
    except InputError:
        return None


def impossible_barometer_count(session: Session) -> int:
    """Of readings that have no elevation of their own, and whose barometer cannot occur at the site's."""
    elevation = typed_elevation(session)
    if _height(elevation) is None:
        return 0
    counts = Counter[str]()
    for entry in session.log:
        site = own_site(entry)
        if BAROMETER.name in site and not elevation_in(site):
            counts[site[BAROMETER.name]] += entry.length
    impossible = 0
    for barometer, count in counts.items():
        try:
            read_site({BAROMETER.name: barometer, ELEVATION.name: elevation})
        except InputError:
            impossible += count
    return impossible


def with_site_of_readings(session: Session) -> Session:
    """A site that is not known takes what the log is lent, so that a reading has one answer on a tab and in the log."""
    known = session.forms.get(PAGE, Form()).inputs
    if BAROMETER.name in known or elevation_in(known):
        return session
    site = next((each for each in _sites_in_readings(session) if each.on_other_days), None)
    if site is None:
        return session
    if site.barometer and site.day == date.today():
        session = with_site_value(session, BAROMETER.name, site.barometer)
        return with_site_value(session, ELEVATION.name, site.elevation)

    def with_its_days_barometer(entry: LogEntry) -> LogEntry:
        lent = site.lent_to(calculator_named(entry.calculator), entry)
        return lent if BAROMETER.name in lent.form.inputs else entry

    session = session.with_log(map(with_its_days_barometer, session.log))
    return with_site_value(session, ELEVATION.name, site.on_other_days)


def _sites_in_readings(session: Session) -> Iterator[KnownSite]:
    last_forms = {entry.calculator: entry.form for entry in session.log}
    for name, form in last_forms.items():
        calculator = calculator_named(name)
        if calculator.is_on_site(form) and typed_site(session, calculator) is None:
            yield site_in_readings(session, calculator)
