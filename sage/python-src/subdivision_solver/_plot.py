"""A result drawn with matplotlib. The curves are sampled; only the boxes are proved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy
from matplotlib import pyplot
from matplotlib.collections import PolyCollection

from . import _native
from ._domain import to_box
from ._numbers import Box, nearest_float
from ._report import counted
from ._system import listed_variables, name_of

if TYPE_CHECKING:
    from ._result import Result

_GRAPH_SAMPLES = 1500
_GRID_SAMPLES = 320
_MOST_SUBDIVISION_BOXES = 20_000
_CURVE_COLOURS = ("#0072b2", "#009e73")
_UNDETERMINED, _PENDING, _EXCLUDED = "#d55e00", "#cc79a7", "#e4e4e4"
#: A cluster smaller than this share of the picture gets a ring, so that it can be seen.
_TINY = 0.02
#: Matplotlib cannot lay out axes much beyond this.
_LARGEST = 1e300

_Range = tuple[float, float]


def plot(result: Result, variables: Any, view: Any, subdivision: bool, ax: Any) -> Any:
    axes = _chosen_axes(result.variables, variables)
    window = to_box(view, result.variables, result.domain)
    ranges = [_range(result, window, axis) for axis in axes]
    solver = result._needed_solver("show the subdivision") if subdivision else result._solver
    if ax is None:
        ax = pyplot.subplots(figsize=(6.4, 4.4 if len(axes) == 1 else 6.4), layout="constrained")[1]
    picture = _Picture(ax, axes, ranges)
    if solver is not None and len(result.variables) == 1:
        picture.graph(solver._native)
    elif solver is not None and len(result.variables) == 2:
        picture.curves(solver._native)
    if solver is not None and subdivision:
        options = _native.Options(result._settings)
        boxes = solver._native.subdivision(result.domain, options, _MOST_SUBDIVISION_BOXES)
        picture.boxes(boxes, facecolor="none", edgecolor="0.72", linewidth=0.35, zorder=1)
    picture.undetermined(result)
    picture.roots(result)
    picture.label(result)
    return ax


def _chosen_axes(names: Sequence[str], variables: Any) -> list[int]:
    count = min(len(names), 2)
    if variables is None:
        return list(range(count))
    chosen = [name_of(variable) for variable in listed_variables(variables)]
    if len(chosen) != count or len(set(chosen) & set(names)) != count:
        raise ValueError(f"choose {count} of the variables {', '.join(names)} to plot")
    return [names.index(name) for name in chosen]


def _range(result: Result, window: Box, axis: int) -> _Range:
    """The window's side. Where that is unbounded, it reaches just beyond what was found."""
    lo, hi = map(nearest_float, window[axis])
    if max(-lo, hi) > _LARGEST:
        found = [one.midpoint[axis] for one in result.solutions]
        sides = [one.box[axis] for one in result.clusters if one.guess not in ("far", "unexplored")]
        found += [nearest_float(end) for side in sides for end in side]
        found = [x for x in (*found, lo, hi) if lo <= x <= hi and abs(x) <= _LARGEST] or [0.0]
        margin = (max(found) - min(found)) / 4 or abs(found[0]) or 1.0
        lo, hi = max(lo, min(found) - margin), min(hi, max(found) + margin)
    if not max(abs(lo), abs(hi)) <= 4 * _LARGEST:
        raise ValueError(f"the range of {result.variables[axis]} is too large to draw")
    margin = 0.0 if hi - lo > 1e-13 * abs(lo) else 1e-12 * abs(lo) or 1.0
    return lo - margin, hi + margin


class _Picture:
    def __init__(self, ax: Any, axes: list[int], ranges: list[_Range]) -> None:
        self.ax, self.axes = ax, axes
        # With one variable, the boxes are bands over the whole height.
        self.ranges = ranges if len(ranges) == 2 else [ranges[0], (-1.0, 1.0)]

    def graph(self, solver: _native.Solver) -> None:
        xs = numpy.linspace(*self.ranges[0], _GRAPH_SAMPLES)
        values = numpy.array(solver.sample(xs[:, None].tolist())).clip(-_LARGEST, _LARGEST)
        heights = values[:, 0] / (numpy.abs(values[:, 0]).max() or 1.0)
        self.ax.axhline(0, color="0.5", linewidth=0.6)
        self.ax.plot(xs, heights, color=_CURVE_COLOURS[0], linewidth=1.2, label="equation")
        self.ranges[1] = (min(heights.min(), 0) - 0.08, max(heights.max(), 0) + 0.08)
        self.ax.set_ylabel("value, as a share of the largest")
        typical = numpy.quantile(numpy.abs(heights), 0.25)
        if 1e-200 < typical < 1e-3:  # A high degree would flatten all but the ends.
            self.ax.set_yscale("symlog", linthresh=10 ** math.floor(math.log10(typical)))
            self.ax.yaxis.get_major_locator().set_params(numticks=9)
            self.ranges[1] = (-2.0, 2.0)
        if (excluded := (values[:, 1:] < 0).any(axis=1)).any():
            self.ax.fill_between(xs, *self.ranges[1], where=excluded, color=_EXCLUDED, zorder=0)
            self._legend_patch(_EXCLUDED, "an inequality fails")

    def curves(self, solver: _native.Solver) -> None:
        grid = numpy.meshgrid(*(numpy.linspace(*side, _GRID_SAMPLES) for side in self.ranges))
        points = numpy.stack([grid[self.axes.index(axis)].ravel() for axis in (0, 1)], axis=1)
        values = numpy.array(solver.sample(points.tolist())).clip(-_LARGEST, _LARGEST)
        layers = values.T.reshape(-1, _GRID_SAMPLES, _GRID_SAMPLES)
        for number, (layer, colour) in enumerate(zip(layers, _CURVE_COLOURS, strict=False), 1):
            if layer.min() < 0 < layer.max():
                self.ax.contour(*grid, layer, levels=[0], colors=colour, linewidths=1.1)
                self.ax.plot([], [], color=colour, linewidth=1.1, label=f"equation {number}")
        if len(layers) > 2 and (least := layers[2:].min(axis=0)).min() < 0:
            self.ax.contourf(*grid, least, levels=[-math.inf, 0], colors=_EXCLUDED, zorder=0)
            self._legend_patch(_EXCLUDED, "an inequality fails")

    def _legend_patch(self, colour: str, label: str) -> None:
        self.ax.fill([], [], color=colour, label=label)

    def _clipped(self, box: Box) -> list[_Range] | None:
        """The box's two sides within the picture, if it shows at all."""
        sides = [[nearest_float(end) for end in box[axis]] for axis in self.axes]
        sides += [[-math.inf, math.inf]] * (2 - len(sides))
        pairs = zip(sides, self.ranges, strict=True)
        clipped = [(max(lo, least), min(hi, most)) for (lo, hi), (least, most) in pairs]
        return clipped if all(lo <= hi for lo, hi in clipped) else None

    def boxes(self, boxes: Sequence[Box], **style: Any) -> None:
        shown = filter(None, map(self._clipped, boxes))
        corners = [[(a, c), (b, c), (b, d), (a, d)] for (a, b), (c, d) in shown]
        if corners:
            self.ax.add_collection(PolyCollection(corners, **style), autolim=False)

    def undetermined(self, result: Result) -> None:
        for pending, colour, label in (
            (False, _UNDETERMINED, "undetermined"),
            (True, _PENDING, "not explored"),
        ):
            chosen = [
                one.box for one in result.undetermined if (one.reason == "pending") == pending
            ]
            style = {
                "facecolor": colour + "66",
                "edgecolor": colour,
                "linewidth": 0.6 if pending else 1.8,
            }
            self.boxes(chosen, label=label, zorder=3, **style)
        hulls = (self._clipped(one.box) for one in result.clusters if one.reason != "pending")
        centres = [self._centre(hull) for hull in hulls if hull and self._is_tiny(hull)]
        if centres:
            style = {"markersize": 11, "markerfacecolor": "none", "markeredgewidth": 1.6}
            self.ax.plot(
                *zip(*centres, strict=True),
                "o",
                color=_UNDETERMINED,
                zorder=4,
                clip_on=False,
                **style,
            )

    def _is_tiny(self, hull: list[_Range]) -> bool:
        pairs = zip(hull[: len(self.axes)], self.ranges, strict=False)
        return all(hi - lo < _TINY * (most - least) for (lo, hi), (least, most) in pairs)

    def _centre(self, sides: list[_Range]) -> tuple[float, float]:
        x, y = ((lo + hi) / 2 for lo, hi in sides)
        return x, y if len(self.axes) == 2 else 0.0

    def roots(self, result: Result) -> None:
        shown = filter(None, (self._clipped(one.box) for one in result.solutions))
        if centres := [self._centre(sides) for sides in shown]:
            style = {"color": "black", "markersize": 5.5, "markeredgecolor": "white", "zorder": 5}
            self.ax.plot(
                *zip(*centres, strict=True), "o", label="certified root", clip_on=False, **style
            )

    def label(self, result: Result) -> None:
        self.ax.set(xlim=self.ranges[0], ylim=self.ranges[1])
        for axis, write in zip(self.axes, (self.ax.set_xlabel, self.ax.set_ylabel), strict=False):
            write(result.variables[axis], parse_math=False)
        title = counted(len(result.solutions), "certified root")
        regions = counted(len(result.clusters), "undetermined region")
        others = "and no others" + " within the inequalities" * result._outcome.has_inequalities()
        self.ax.set_title(f"{title}, {regions if result.status else others}")
        if self.ax.get_legend_handles_labels()[0]:
            place = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.11)}
            self.ax.legend(ncols=3, frameon=False, fontsize="small", **place)
