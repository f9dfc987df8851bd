"""Measures the Python package, and prints Markdown. `make bench-python` sets it up and runs it."""

import argparse
import logging
import math
import os
import platform
import statistics
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from run import ROOT, rewrite
from systems import dense

from subdivision_solver import Solver, solve, subdivision_solver


def table(heading: list[str], rows: list[list[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    value = work()
    return time.perf_counter() - began, value


def load_sage() -> Any:
    if not find_spec("passagemath_flint"):
        return import_module("sage.all")
    import_module("passagemath_singular")
    return import_module("passagemath_flint")


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    model = next((x.partition(": ")[2] for x in lines if "model name" in x), platform.machine())
    sage = import_module("sage.version").version
    return f"On {model}, {os.cpu_count()} cores, Python {platform.python_version()}, Sage {sage}."


def conversion(_: argparse.Namespace) -> str:
    import numpy

    sage, draw = load_sage(), numpy.random.default_rng(1)
    arrays = [draw.integers(1, 256, (100, 100)) for _ in range(2)]
    terms = [{powers: int(c) for powers, c in numpy.ndenumerate(array)} for array in arrays]
    forms = {"NumPy integers": arrays, "NumPy floats": [array / 7 for array in arrays]}
    for name, scale in (("ZZ", 7), ("QQ", sage.QQ(1) / 7), ("RR", 1 / 7)):
        ring = sage.PolynomialRing(getattr(sage, name), "x, y")
        forms[f"Sage over `{name}`"] = [ring(one) * scale for one in terms]
    forms["strings"] = [str(one) for one in forms["Sage over `ZZ`"]]
    rows: list[list[object]] = []
    for name, system in forms.items():
        seconds = [timed(partial(Solver, system))[0] for _ in range(7)]
        rows.append([name, f"{1000 * seconds[0]:.0f}", f"{1000 * statistics.median(seconds):.0f}"])
    return table(["form", "first time, ms", "median of 7, ms"], rows)


def memory(_: argparse.Namespace) -> str:
    marks, megabytes = (100, 1000, 2500, 5000, 10_000), []
    for count in range(1, marks[-1] + 1):
        result = solve(dense(2, 6, seed=count).polynomials, (-1, 1))
        str(result.refine(digits=40))
        if count in marks:
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            megabytes.append(f"{pages * os.sysconf('SC_PAGE_SIZE') / 1e6:.1f}")
    return table(["solves", *(f"{mark:,}" for mark in marks)], [["MB", *megabytes]])


def paper(options: argparse.Namespace) -> str:
    sage = load_sage()
    ring = sage.PolynomialRing(sage.ZZ, "x1, x2")

    def example(polynomials: list[Any]) -> int:
        test = subdivision_solver(polynomials, ring.gens())
        status = test.solve([[sage.RIF(-1, 1)], [sage.RIF(-1, 1)]], 1e-6, 113, "silent")
        test.getSolutions(), test.getSolutions(1e-10), test.getUndetermined()
        return status

    runs = []
    for seed in range(options.draws):
        sage.set_random_seed(seed)
        runs.append(timed(partial(example, [ring.random_element(100, 1000) for _ in range(2)])))
    statuses, seconds = Counter(status for _, status in runs), [one for one, _ in runs]
    slowest = f"{max(seconds):.3f} (seed {seconds.index(max(seconds))})"
    row = [
        len(runs),
        *(statuses[k] for k in range(3)),
        f"{statistics.median(seconds):.3f}",
        slowest,
    ]
    return table(["draws", "status 0", "status 1", "status 2", "median, s", "slowest, s"], [row])


class TaskLog(logging.Handler):
    """Collects each task's boxes, seconds and bytes."""

    def __init__(self) -> None:
        super().__init__()
        self.tasks: list[Any] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno == logging.DEBUG:
            self.tasks.append(record.args)


def distributed(options: argparse.Namespace) -> str:
    from dask.distributed import Client

    system, log = dense(*options.size), TaskLog()
    logger = logging.getLogger("subdivision_solver")
    logger.addHandler(log)
    logger.setLevel(logging.DEBUG)
    alone, reference = timed(
        lambda: solve(system.polynomials, (-1, 1), variables=system.variables, threads=1)
    )
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        solver = partial(solve, variables=system.variables, executor=client)
        before = time.process_time()  # The scheduler is in this process too.
        shared, result = timed(lambda: solver(system.polynomials, (-1, 1)))
        centre = (time.process_time() - before) / len(log.tasks)
    if (result.status, len(result.solutions)) != (reference.status, len(reference.solutions)):
        raise SystemExit("the two runs disagree")
    boxes, seconds, size = (statistics.mean(column) for column in zip(*log.tasks, strict=True))
    inflation = seconds * len(log.tasks) / alone
    measured = [
        [
            f"Dense system {system.name}",
            f"{len(result.solutions)} roots, {reference.stats.boxes:,} boxes",
        ],
        ["One thread", f"{alone:.1f} s"],
        ["Two workers", f"{shared:.1f} s, {alone / shared:.2f} times as fast"],
        [
            "Tasks",
            f"{len(log.tasks)}, on average {boxes:,.0f} boxes, {seconds:.2f} s "
            f"and a reply of {size / 1000:.0f} kB",
        ],
        ["Time in tasks, over that of one thread", f"{inflation:.2f}"],
        ["Processor time of the caller and the scheduler", f"{1000 * centre:.0f} ms for each task"],
    ]
    return f"{table(['measured', ''], measured)}\n\n{projection(alone, inflation, seconds, centre)}"


def projection(alone: float, inflation: float, task: float, centre: float) -> str:
    def speed_up(work: float, cores: int) -> str:
        busy = min(cores, task / centre)
        return f"{work / (work * inflation / busy + task * math.log2(cores)):.0f}"

    works = {"this system": alone, "1 hour on one thread": 3600, "100 hours": 360_000}
    rows: list[list[object]] = [
        [name, speed_up(w, 100), speed_up(w, 1000)] for name, w in works.items()
    ]
    return (
        "**A projection, not a measurement.** It assumes tasks like those above, one round of\n"
        "tasks for each doubling of the busy cores, and a caller and scheduler on one core, which\n"
        f"keeps at most {task / centre:.0f} tasks running. Beyond that, `threads=` makes\n"
        "each task use more cores. The network is left out.\n\n"
    ) + table(["projected speed-up", "100 cores", "1,000 cores"], rows)


PAGES = {
    conversion: "python.md",
    memory: "python.md",
    paper: "sage.md",
    distributed: "long-solves.md",
}


def main() -> None:
    sections = {section.__name__: section for section in PAGES}
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", help=f"any of {', '.join(sections)}; by default all")
    add("--draws", type=int, default=200, help="of the paper's example (default: 200)")
    add("--size", type=int, nargs=2, default=(7, 6), help="variables and degree to distribute")
    add("--write", action="store_true", help="put the tables in the docs")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(sections):
        parser.error(f"no section is named {min(unknown)}")
    for name in options.sections or sections:
        content = f"{sections[name](options)}\n\n{machine()}"
        print(f"## {name}\n\n{content}\n", flush=True)
        if options.write:
            rewrite(ROOT / "docs" / PAGES[sections[name]], name, content)


if __name__ == "__main__":
    main()
