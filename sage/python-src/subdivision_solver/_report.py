"""A result as a short report that says what is proved, in plain text and in HTML."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, TypeAlias

from ._text import interval_text, number_text, sides_text, value_text

if TYPE_CHECKING:
    from ._result import Result

_MOST_ROOTS = 20
_MOST_CLUSTERS = 8

#: A sentence, or a table whose first row is its heading.
_Block: TypeAlias = str | list[list[str]]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def headline(result: Result) -> str:
    count = len(result.solutions)
    within = " within the inequalities" * result._outcome.has_inequalities()
    if result.status == 0:
        claim = f"exactly {counted(count, 'real root')}" if count else "no real root"
        return f"Proved: {claim} in the domain{within} (status 0)."
    regions = f"{counted(len(result.clusters), 'undetermined region')} (status {result.status})"
    if not count:
        return f"No root is certified; any that exist{within} lie in {regions}."
    return f"Proved: at least {counted(count, 'real root')}; any others{within} lie in {regions}."


def _roots(result: Result) -> list[_Block]:
    shown = result.solutions[:_MOST_ROOTS]
    rows = [[value_text(lo, hi) for lo, hi in one.box] for one in shown]
    table = [["root", *result.variables, "box width"]]
    for index, (row, one) in enumerate(zip(rows, shown, strict=True)):
        table.append([str(index), *row, number_text(one.width, 1, 1)])
    return [table, *_more(len(result.solutions) - len(shown), "solutions")]


def _clusters(result: Result) -> list[_Block]:
    shown = result.clusters[:_MOST_CLUSTERS]
    table = [["region", *result.variables, "boxes", "reason"]]
    meanings: dict[str, list[str]] = {}
    for index, one in enumerate(shown):
        sides = sides_text(one.box, one.reason)
        table.append([str(index), *sides, str(len(one.members)), one.reason])
        meanings.setdefault(f"{one.description}.\nNext: {one.advice}.", []).append(str(index))
    words = [f"Region {', '.join(indices)}: {meaning}" for meaning, indices in meanings.items()]
    return [table, *_more(len(result.clusters) - len(shown), "clusters"), *words]


def _more(count: int, attribute: str) -> list[str]:
    return [f"... and {count:,} more in .{attribute}"] if count else []


def _blocks(result: Result) -> list[_Block]:
    sides = zip(result.variables, result.domain, strict=True)
    return [
        headline(result),
        "Domain: " + ", ".join(f"{name} in {interval_text(*side)}" for name, side in sides),
        *(f"Warning: {warning}" for warning in result.warnings),
        *(_roots(result) if result.solutions else []),
        *(_clusters(result) if result.status else []),
        *(f"Note: {note}" for note in result.notes),
    ]


def as_text(result: Result) -> str:
    lines = []
    for block in _blocks(result):
        if isinstance(block, str):
            lines.append(block)
        else:
            widths = [max(map(len, column)) for column in zip(*block, strict=True)]
            lines += ["  " + "  ".join(map(str.rjust, row, widths)) for row in block]
    return "\n".join(lines)


def as_html(result: Result) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    parts = []
    for block in _blocks(result):
        if isinstance(block, str):
            parts.append(f"<p>{escape(block)}</p>")
        else:
            body = "".join(row("td", cells) for cells in block[1:])
            parts.append(
                f"<table><thead>{row('th', block[0])}</thead><tbody>{body}</tbody></table>"
            )
    # The classes keep MathJax away from names that have dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
