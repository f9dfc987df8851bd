"""Systems and helpers that the tests with and without Sage share."""

import doctest
import itertools
import random
import subprocess
import sys
from pathlib import Path

from subdivision_solver import solve

ROOT = Path(__file__).resolve().parents[2]
CIRCLE_AND_LINE = ["x^2 + y^2 - 1", "x - y"]
#: A double root at the origin, and simple roots at (-1, 1) and (1, 1).
TANGENT = ["y = x^2", "y^2 = y"]
#: Systems in x and y that are not polynomial as they stand, and that SymPy and Sage both read.
WRITTEN = [
    ["x/y - 2", "1/(x + y) - x"],
    ["sqrt(x + 2) - y", "x**2 + y**(-3/2) - 3"],
    ["x**2 - y - sqrt(2)", "pi*x*y - exp(1) + 10**(-63/10)"],
    ["x**2 + y**2 - log(7)", "y - sin(pi/8)*x - atan(2)"],
]


def assert_roots_of_text(result, texts):
    plain = solve(texts, (-9, 9), variables="x y")
    assert result.complete and plain.complete and len(result.roots) == len(plain.roots) > 0
    for a, b in zip(result.roots, plain.roots, strict=True):
        assert all(p[0] <= q[1] and q[0] <= p[1] for p, q in zip(a.box, b.box, strict=True))


def dense(size, degree, seed=1):
    """A random system with every monomial, whose variables first appear in order."""
    draw = random.Random(seed)
    factors = [*(f"x{i}" for i in range(size)), "1"]
    terms = ["*".join(t) for t in itertools.combinations_with_replacement(factors, degree)]
    return [" ".join(f"{draw.randint(-255, 255):+}*{t}" for t in terms) for _ in range(size)]


def endless():
    """A system that takes hours on [-1, 1]."""
    return dense(11, 3)


def solve_finely(*arguments, **keywords):
    """`solve`, with boxes so narrow that their midpoints are the floats nearest to the roots."""
    return solve(*arguments, refine="1e-30", **keywords)


def holds(box, point):
    return all(lo <= x <= hi for (lo, hi), x in zip(box, point, strict=True))


def holds_square_root(side, square):
    lo, hi = side
    return lo > 0 and lo * lo <= square <= hi * hi


def assert_same_roots(result, reference):
    """Both are complete, and each box of one meets exactly one box of the other."""

    def meet(one, other):
        pairs = zip(one.box, other.box, strict=True)
        return all(a <= d and c <= b for (a, b), (c, d) in pairs)

    assert result.status == reference.status
    assert len(result.solutions) == len(reference.solutions) > 0
    for one in reference.solutions:
        assert sum(meet(one, other) for other in result.solutions) == 1


def assert_covers(partial, reference):
    boxes = [one.box for one in [*partial.solutions, *partial.undetermined]]
    assert reference.solutions
    for one in reference.refine("1e-40").solutions:
        assert any(holds(box, [lo for lo, _ in one.box]) for box in boxes)


def python_command(code):
    """The command that runs `code` in a new interpreter, with this module's names."""
    prelude = f"import sys; sys.path.append({str(Path(__file__).parent)!r}); from support import *"
    return [sys.executable, "-c", f"{prelude}\nfrom subdivision_solver import *\n{code}"]


def run_python(code, **options):
    done = subprocess.run(
        python_command(code), capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == 0, done.stderr
    return done


def run_examples(text, name, names=None, preparse=None):
    """Runs the `>>>` examples of a page, or with Sage's preparser the `sage:` examples."""
    text = text.replace("```", "\n")
    if preparse:
        text = text.replace(">>> ", "").replace("sage: ", ">>> ").replace("....: ", "... ")
    test = doctest.DocTestParser().get_doctest(
        text, {"__name__": "__main__", **(names or {})}, name, name, 0
    )
    for example in test.examples if preparse else ():
        example.source = preparse(example.source) + "\n"
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.DocTestRunner(optionflags=flags, verbose=False).run(test)
    assert attempted > 0
    assert failed == 0
