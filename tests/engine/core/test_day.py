from engine.core.day import Day, clock_face


def test_the_day_runs_with_the_clock_and_goes_round():
    day = Day(length_s=3600)
    assert [day.minute(900, clock_s) for clock_s in (0, 150, 1350, 3600)] == [900, 960, 0, 900]


def test_a_time_that_is_set_holds_whatever_the_clock_reads():
    for day in (Day(0), Day(7200)):
        assert day.minute(day.first_minute(21 * 60, 1_000_000), 1_000_000) == 21 * 60


def test_the_last_seconds_of_a_day_are_midnight():
    assert [clock_face(minute) for minute in (65, 1439.7)] == ["01:05", "00:00"]
