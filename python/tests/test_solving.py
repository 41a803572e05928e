"""Limits, progress, Ctrl-C and threads."""

import math
import os
import signal
import sys
import threading

import pytest

import phipack

NEVER = 10**9


def test_nineteen_circles_reach_their_proven_optimum(discs):
    discs["items"][0]["count"] = 19
    optimum = 1 + math.sqrt(2) + math.sqrt(6)
    result = phipack.solve(discs, time=60, workers=4, target=optimum + 1e-6)
    assert (result.value, result.ending) == (pytest.approx(optimum, abs=1e-6), "target")
    assert result.containers[0].sizes == {"radius": result.value}
    assert result.density == pytest.approx(19 / result.value**2)
    assert max(math.hypot(*placement.position) for placement in result.placements) == pytest.approx(optimum - 1)


def test_starts_alone_repeat_on_any_number_of_workers(examples):
    problem = examples / "semicircles-15.toml"
    one, three, other = (phipack.solve(problem, starts=2, workers=n, seed=s) for n, s in [(1, 5), (3, 5), (3, 6)])
    assert (one.starts, one.ending) == (2, "starts")
    assert one.placements == three.placements != other.placements


def test_progress_shows_each_improvement_on_the_calling_thread(examples):
    seen = []
    problem = examples / "semicircles-15.toml"
    result = phipack.solve(problem, starts=3, progress=lambda now: seen.append((threading.get_ident(), now)))
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    values = [now.value for _, now in seen if now.improved]
    assert values == sorted(values, reverse=True) and values[-1] == result.value
    assert seen[-1][1].best.placements == result.placements


def test_progress_can_stop_the_run(discs):
    result = phipack.solve(discs, starts=NEVER, progress=lambda now: now.starts >= 4 and now.stop())
    assert (result.ending, result.value) == ("stopped", pytest.approx(3))


def test_what_progress_raises_ends_the_run(discs):
    with pytest.raises(ZeroDivisionError):
        phipack.solve(discs, starts=NEVER, progress=lambda now: 1 / 0)


def test_ctrl_c_keeps_the_best_packing(discs):
    def press(now):
        if now.best is not None and not timer.is_alive() and not timer.finished.is_set():
            timer.start()

    timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    # The tests may have been started with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            phipack.solve(discs, starts=NEVER, progress=press)
    finally:
        signal.signal(signal.SIGINT, handler)
    result = caught.value.result
    assert result.ending == "stopped" and phipack.check(discs, result).value == result.value


def test_other_threads_run_during_a_search(discs):
    """With this switch interval, the other thread gets the GIL only if it is released. The callback never waits."""
    ticks, begun = [], threading.Event()

    def tick():
        begun.wait()
        ticks.append(None)

    def look(now):
        begun.set()
        if ticks or now.elapsed > 30:
            now.stop()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=tick).start()
        result = phipack.solve(discs, starts=NEVER, progress=lambda now: now.starts and look(now))
        assert ticks and result.ending == "stopped"
    finally:
        sys.setswitchinterval(interval)


def test_resized_parts_and_a_missed_target_are_warned_of(discs):
    discs["container"]["radius"] = 6
    with pytest.warns(phipack.ResultWarning) as caught:
        result = phipack.solve(discs, starts=4, target=5)
    assert result.scale == pytest.approx(2)
    assert result.warnings == [str(warning.message) for warning in caught]
    assert ["resized" in result.warnings[0], "target" in result.warnings[-1]] == [True, True]


def test_a_run_without_a_packing_raises():
    problem = phipack.Problem(stock=[phipack.Stock(phipack.Square(3), 1)], items=[phipack.Item(phipack.Circle(1), 2)])
    with pytest.raises(phipack.NoPacking, match="no valid packing"):
        phipack.solve(problem, starts=2)


@pytest.mark.parametrize(
    "setting",
    [{"time": 0}, {"time": -1}, {"time": math.nan}, {"workers": 0}, {"starts": -1}, {"target": -1}, {"seed": -1}],
)
def test_a_setting_out_of_range_is_refused(discs, setting):
    with pytest.raises(phipack.InputError, match=next(iter(setting))):
        phipack.solve(discs, **setting)


def test_a_packing_that_no_search_bettered_is_warned_of(examples):
    with pytest.warns(phipack.ResultWarning, match="only the first packing"):
        result = phipack.solve(examples / "ellipses-28.toml", target=1e9)
    assert "only the first packing" in result.warnings[0]
