"""The convergence plot, as SVG, so that a summary needs no plotting library."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

_WIDTH, _HEIGHT = 400, 280
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 385, 32, 238
_MOST_TICKS = 6


def convergence(trace: list[Mapping[str, Any]]) -> str | None:
    """The gap and the objective's excess against passes; None if a log axis can show neither."""
    best = min(float(stage["objective"]) for stage in trace)
    gaps = _visible([(stage["passes"], float(stage["gap"])) for stage in trace])
    excess = _visible([(stage["passes"], float(stage["objective"]) - best) for stage in trace])
    if not gaps + excess:
        return None
    passes = max(1.0, trace[-1]["passes"])
    low = math.floor(min(power for _, power in gaps + excess))
    high = max(low + 1, math.ceil(max(power for _, power in gaps + excess)))
    decades = math.ceil((high - low) / _MOST_TICKS)
    low -= (low - high) % decades

    def x(at: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * at / passes, 1)

    def y(power: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (power - low) / (high - low), 1)

    parts = [_text((_LEFT + _RIGHT) / 2, _HEIGHT - 8, "passes over the data", "middle")]
    for power in range(high, low - 1, -decades):
        parts.append(f'<path d="M{_LEFT} {y(power)}H{_RIGHT}" stroke="#e4e4e4"/>')
        parts.append(_text(_LEFT - 6, y(power) + 4, f"1e{power}", "end"))
    for at in range(0, int(passes) + 1, _step(passes)):
        parts.append(f'<path d="M{x(at)} {_TOP}V{_BOTTOM}" stroke="#e4e4e4"/>')
        parts.append(_text(x(at), _BOTTOM + 16, str(at), "middle"))
    for points, name, left, style in (
        (gaps, "proven gap", _LEFT, 'stroke="#0072b2"'),
        (excess, "objective less its best", _LEFT + 130, 'stroke="#d55e00" stroke-dasharray="5"'),
    ):
        if points:
            # The first point is doubled, so that a round cap shows a line of one point.
            path = "L".join(f"{x(at)} {y(power)}" for at, power in [points[0], *points])
            parts.append(f'<path d="M{left} 15h24M{path}" stroke-width="2" {style}/>')
            parts.append(_text(left + 30, 19, name, "start"))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" fill="none" '
        'stroke-linecap="round" font-family="sans-serif" font-size="12">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}</svg>'
    )


def _visible(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return [(at, math.log10(value)) for at, value in points if 0 < value < math.inf]


def _step(span: float) -> int:
    """The least of 1, 2, 5, 10, 20 and so on that leaves few enough ticks."""
    unit: int = 10 ** max(0, math.floor(math.log10(span / _MOST_TICKS)))
    return next(unit * k for k in (1, 2, 5, 10) if span / (unit * k) <= _MOST_TICKS)


def _text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="#333">{words}</text>'
