"""Pieces of HTML. Every function here escapes the text that it is given."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np
from matplotlib.figure import Figure

from ...core.vectors import Array
from ..blocks import Block, Value, cell_text, number_text

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2329; background: #fff;
  max-width: 58em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.7em; margin-bottom: 0; }
h2 { font-size: 1.3em; border-bottom: 1px solid #ccd2d8; margin-top: 2em; }
h3 { font-size: 1.05em; margin: 1.5em 0 .4em; }
h2, h3 { break-after: avoid; }
table { border-collapse: collapse; font-size: .88em; font-variant-numeric: tabular-nums; }
th, td { padding: .15em .7em; text-align: left; border-bottom: 1px solid #e6e9ec; }
.number { text-align: right; white-space: nowrap; }
img, svg { max-width: 100%; display: block; margin: .5em auto; }
img, tr, .together, .wide { break-inside: avoid; }
.wide { overflow-x: auto; }
.matrices { display: flex; flex-wrap: wrap; gap: .4em 1.2em; align-items: center; font-size: .9em;
  margin-bottom: .6em; }
.matrices span { display: flex; align-items: center; gap: .4em; }
.matrix { border-left: 1.5px solid; border-right: 1.5px solid; border-radius: 5px; border-collapse: separate; }
.matrix td { border: 0; padding: 0 .45em; text-align: right; }
.system { font-size: .72em; }
.system td, .system th { padding: .1em .4em; text-align: right; white-space: nowrap; }
.system thead th { writing-mode: vertical-rl; transform: rotate(180deg); text-align: left; }
.system tr > :last-child { border-left: 1.5px solid; }
.zero { color: #aab1b8; }
.player { text-align: center; }
@media print { body { font-size: 10pt; margin: 0; max-width: none; }
  .controls { display: none; } .wide { overflow: visible; } }
"""


def page(title: str, parts: Iterable[str]) -> str:
    head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{escape(title)}</title>'
    body = "\n".join(parts)
    return (
        "<!DOCTYPE html>\n<html "
        f'lang="en"><head>{head}<style>{_STYLE}</style></head><body>\n<h1>{escape(title)}</h1>\n{body}\n</body></html>\n'
    )


def tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def together(*parts: str) -> str:
    """Kept on one printed page."""
    return f'<div class="together">{"".join(parts)}</div>'


def bullets(texts: Iterable[str]) -> str:
    return f"<ul>{''.join(tag('li', text) for text in texts)}</ul>"


def table(block: Block) -> str:
    if not block.rows:
        return ""
    numeric = {index for row in block.rows for index, cell in enumerate(row) if isinstance(cell, Value)}
    headings = "".join(
        f'<th class="number">{escape(heading)}</th>' if index in numeric else tag("th", heading)
        for index, heading in enumerate(block.headings)
    )
    head = f"<thead><tr>{headings}</tr></thead>" if headings else ""
    lines = (
        "".join(
            f'<td class="number">{escape(cell_text(cell))}</td>' if isinstance(cell, Value) else tag("td", cell)
            for cell in row
        )
        for row in block.rows
    )
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    title = tag("h3", block.title) if block.title else ""
    return f'{title}<div class="wide"><table>{head}{body}</table></div>'


def _entries(values: Iterable[float], least: float) -> str:
    return "".join(
        f"<td>{number_text(value, 4)}</td>" if abs(value) > least else '<td class="zero">0</td>' for value in values
    )


def matrices(named: dict[str, Array]) -> str:
    shown = (
        f"<span>{escape(name)} =<table "
        f'class="matrix">{"".join(f"<tr>{_entries(row, 1e-12)}</tr>" for row in values)}</table></span>'
        for name, values in named.items()
    )
    return f'<div class="matrices">{"".join(shown)}</div>'


def system(equations: Sequence[str], unknowns: Sequence[str], matrix: Array, right: Array) -> str:
    least = 1e-12 * float(np.abs(right).max())
    head = "".join(tag("th", name) for name in ("", *unknowns, "b"))
    lines = (
        f"<tr>{tag('th', name)}{_entries(row, 1e-12)}{_entries([b], least)}</tr>"
        for name, row, b in zip(equations, matrix, right, strict=True)
    )
    return f'<div class="wide"><table class="system"><thead><tr>{head}</tr></thead>{"".join(lines)}</table></div>'


def image(figure: Figure, description: str) -> str:
    drawn = io.BytesIO()
    figure.savefig(drawn, format="svg", metadata={"Date": None, "Creator": None})
    return (
        f'<img alt="{escape(description)}" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(drawn.getvalue()).decode()}">'
    )
