#!/usr/bin/env python3
"""Draws the best value of a study against its time, as SVG.

coordinator status DIR --json | bench/progress.py BEST_KNOWN > progress.svg
"""

import json
import math
import sys

WIDTH, HEIGHT = 720, 300
LEFT, RIGHT, TOP, BOTTOM = 60, 700, 20, 260
# The values of the first moments would flatten the rest.
FIRST_SECOND = 1.0
TIME_TICKS = {1: "1 s", 10: "10 s", 60: "1 min", 600: "10 min", 3600: "1 h", 36_000: "10 h"}
VALUE_TICKS = 5


def draw(history: list[tuple[float, float]], end: float, known: float) -> str:
    """`history` has the time and the value of each improvement."""
    early = [value for time, value in history if time <= FIRST_SECOND]
    steps = [(FIRST_SECOND, value) for value in early[-1:]] + history[len(early) :]
    values = [known] + [value for _, value in steps]
    low, high = min(values), max(values)

    def x(time: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * math.log(time / FIRST_SECOND) / math.log(end / FIRST_SECOND), 1)

    def y(value: float) -> float:
        return round(BOTTOM - 10 - (BOTTOM - TOP - 10) * (value - low) / (high - low), 1)

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for time, label in TIME_TICKS.items():
        if time <= end:
            parts.append(f'<path d="M{x(time)} {TOP}V{BOTTOM}" stroke="#ddd"/>')
            parts.append(f'<text x="{x(time)}" y="{BOTTOM + 20}" text-anchor="middle">{label}</text>')
    for tick in range(VALUE_TICKS):
        value = low + (high - low) * tick / (VALUE_TICKS - 1)
        parts.append(f'<text x="{LEFT - 8}" y="{y(value) + 4}" text-anchor="end">{value:.4g}</text>')
    parts.append(f'<path d="M{LEFT} {y(known)}H{RIGHT}" stroke="#777" stroke-dasharray="5"/>')
    parts.append(f'<text x="{LEFT + 8}" y="{y(known) - 6}">best known, {known}</text>')
    curve = "".join(f"H{x(time)}V{y(value)}" for time, value in steps[1:])
    start = f"M{x(steps[0][0])} {y(steps[0][1])}"
    parts.append(f'<path d="{start}{curve}H{RIGHT}" fill="none" stroke="#2563d8" stroke-width="2"/>')
    font = 'font-family="sans-serif" font-size="13"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" {font}>'
    return "\n".join([head, *parts, "</svg>"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    status = json.load(sys.stdin)
    improvements = [(step["elapsed"], step["value"]) for step in status["history"]]
    print(draw(improvements, status["elapsed_seconds"], float(sys.argv[1])))
