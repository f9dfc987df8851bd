"""The picture of the growth measurements."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from measure import Run

Size = tuple[int, int]


def draw(
    by_size: dict[Size, Run | None], by_bits: dict[int, Run | None], size: Size, path: Path
) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=(2, 1))
    for variables in sorted({m for m, _ in by_size}):
        times = {d: run.seconds for (m, d), run in by_size.items() if m == variables and run}
        left.loglog(list(times), list(times.values()), "o-", label=f"{variables} variables")
    degrees = [2**k for k in range(2, max(d for _, d in by_size).bit_length())]
    left.set_xticks(degrees, map(str, degrees))
    left.set_xticks([], minor=True)
    left.set(xlabel="total degree", ylabel="seconds on one thread")
    left.legend()
    times = {bits: run.seconds for bits, run in by_bits.items() if run}
    right.loglog(list(times), list(times.values()), "ko-")
    right.set(xlabel=f"coefficient bits in {size}")
    for axes in (left, right):
        axes.grid(alpha=0.3)
    path.parent.mkdir(parents=True, exist_ok=True)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "growth"}):
        figure.savefig(path, metadata={"Date": None})
