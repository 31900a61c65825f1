import pytest

from venturi_gui.ports.station import Station


@pytest.fixture
def station():
    made = Station()
    yield made
    made.close()
