"""A fit's summary as a notebook shows it: no script, and nothing to load."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterable, Mapping
from html import escape
from typing import TYPE_CHECKING, Any

from rpdg import _plot

if TYPE_CHECKING:
    import pandas as pd

_LARGEST = 10


def summary(fit: Mapping[str, Any], coefficients: pd.DataFrame) -> str:
    gap = float(fit["gap"])
    facts = [
        ("Stop reason", fit["stopReason"]),
        ("Objective", f"{float(fit['objective']):.10g}"),
        ("Proven gap", "none" if math.isnan(gap) else f"{gap:.2e}"),
        ("regParam", f"{fit['regParam']:.4g}"),
        ("Passes", f"{fit['passes']:.1f}"),
        ("Fall by sampled steps", f"{fit['sampledShare']:.0%}"),
        ("Solver's seconds", f"{fit['trace'][-1]['seconds']:.3g}"),
    ]
    verdict = "The fit converged." if fit["converged"] else "The fit did not converge."
    warnings = "".join(f"<p>Warning: {escape(each)}</p>" for each in fit["warnings"])
    panels = _table(("Fit", ""), facts) + _picture(fit["trace"]) + _largest(coefficients)
    return (
        f"<div><p><strong>{verdict}</strong></p>{warnings}"
        f'<div style="display:flex;flex-wrap:wrap;gap:1.5em;align-items:flex-start">{panels}</div>'
        "</div>"
    )


def _picture(trace: list[Mapping[str, Any]]) -> str:
    svg = _plot.convergence(trace)
    if svg is None:
        return ""
    # As an image, because notebooks strip inline SVG from output that they do not trust.
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="Convergence against passes" src="data:image/svg+xml;base64,{data}">'


def _largest(table: pd.DataFrame) -> str:
    rows = table[(table["feature"] != "(intercept)") & (table["coefficient"] != 0)]
    top = rows.loc[rows["coefficient"].abs().nlargest(_LARGEST).index]
    names = top["feature"] + " → " + top["class"].astype(str) if "class" in top else top["feature"]
    heading = (f"Largest {len(top)} of {len(rows):,} non-zero", "Coefficient")
    return _table(heading, zip(names, (f"{v:.4g}" for v in top["coefficient"])))


def _table(heading: tuple[str, str], rows: Iterable[tuple[str, str]]) -> str:
    def line(tag: str, cells: tuple[str, str]) -> str:
        left, right = map(escape, cells)
        return f'<tr><{tag} style="text-align:left">{left}</{tag}><{tag}>{right}</{tag}></tr>'

    body = "".join(line("td", row) for row in rows)
    # The classes keep MathJax away from a dollar sign in a feature's name.
    return (
        '<table class="tex2jax_ignore mathjax_ignore" style="margin:0">'
        f"<thead>{line('th', heading)}</thead><tbody>{body}</tbody></table>"
    )
