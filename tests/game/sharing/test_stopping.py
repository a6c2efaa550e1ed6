import contextlib

import pytest

from engine.render.display import Display
from game.app.loading import Loading
from game.network.waiting import DeclinedError, stoppable
from tests.game.offscreen import Script


def test_esc_stops_a_download_but_not_the_building_of_the_city():
    def report(task):
        (devices := Script()).pressed.append("escape")
        with contextlib.closing(Loading(display, devices)) as loading:
            loading.reporter(task)(0.5)

    with contextlib.closing(Display(for_window=False)) as display:
        display.open((64, 36), 0)
        report("Building the city")
        with pytest.raises(DeclinedError):
            report(stoppable("Downloading"))
