"""The systems that are measured: dense random ones, and the classic sparse families."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, count, islice, product
from math import comb, factorial, inf, isqrt, prod

WORD = 2**64


@dataclass(frozen=True)
class System:
    """Polynomials in x1, x2, ..., to be solved with every variable in [-radius, radius]."""

    name: str
    polynomials: list[str]
    radius: float = 1

    @property
    def variables(self) -> list[str]:
        return names(len(self.polynomials))

    def text(self) -> str:
        bounds = [f"{x} in [-{self.radius}, {self.radius}]" for x in self.variables]
        return "\n".join([*bounds, *self.polynomials, ""])


def names(size: int) -> list[str]:
    return [f"x{k}" for k in range(1, size + 1)]


def random_words(seed: int) -> Iterator[int]:
    """SplitMix64: a counter with a golden-ratio step, passed through a mixing function."""
    for counter in count(1):
        word = (seed + counter * 0x9E3779B97F4A7C15) % WORD
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            word = (word ^ word >> shift) * factor % WORD
        yield word


def random_integers(seed: int, bits: int) -> Iterator[int]:
    """Each takes enough words for bits + 1 bits, lowest first: a sign bit, then the size."""
    words = random_words(seed)
    while True:
        drawn = b"".join(word.to_bytes(8, "little") for word in islice(words, bits // 64 + 1))
        size, is_negative = divmod(int.from_bytes(drawn, "little") % 2 ** (bits + 1), 2)
        yield -size if is_negative else size


Terms = dict[tuple[int, ...], int]


def exponents(size: int, degree: int) -> Iterator[tuple[int, ...]]:
    """All of total degree at most `degree`, in lexicographic order."""
    # Stars and bars: the gaps before the bars are the exponents.
    for bars in combinations(range(degree + size), size):
        yield tuple(bar - last - 1 for last, bar in zip((-1, *bars), bars, strict=False))


def draws(size: int, degree: int, seed: int = 1, bits: int = 8) -> list[Terms]:
    """For each equation and monomial, a coefficient that is uniform in (-2^bits, 2^bits)."""
    coefficients, terms = random_integers(seed, bits), list(exponents(size, degree))
    return [dict(zip(terms, coefficients, strict=False)) for _ in range(size)]


def written(terms: Terms) -> str:
    def monomial(powers: tuple[int, ...]) -> str:
        return "".join(f"*x{k}" if e == 1 else f"*x{k}^{e}" for k, e in enumerate(powers, 1) if e)

    return "".join(f"{int(c):+}{monomial(term)}" for term, c in terms.items() if c).removeprefix(
        "+"
    )


def term_count(size: int, degree: int) -> int:
    return size * comb(degree + size, size)


def dense(size: int, degree: int, seed: int = 1, bits: int = 8) -> System:
    return System(f"({size}, {degree})", list(map(written, draws(size, degree, seed, bits))))


def everywhere(system: System) -> System:
    return replace(system, radius=inf)


def expanded(system: System) -> System:
    """Without parentheses and decimals, which msolve does not read."""
    from flint import fmpq, fmpq_mpoly_ctx

    ring = fmpq_mpoly_ctx.get(tuple(system.variables), "lex")
    values = {**dict(zip(system.variables, ring.gens(), strict=True)), "fmpq": fmpq}

    def multiplied_out(text: str) -> str:
        code = re.sub(r"\d+\.\d+", lambda x: f"fmpq{Fraction(x[0]).as_integer_ratio()}", text)
        return str(eval(code.replace("^", "**"), values)).replace(" ", "")

    return replace(system, polynomials=list(map(multiplied_out, system.polynomials)))


def chebyshev(size: int, degree: int) -> System:
    """The draws are coefficients of products of Chebyshev polynomials, which are expanded."""
    basis = [[1], [0, 1]]
    while len(basis) <= degree:
        pairs = zip([0, *basis[-1]], [*basis[-2], 0, 0], strict=True)
        basis.append([2 * above - below for above, below in pairs])

    def expanded(terms: Terms) -> Terms:
        for axis in range(size):
            sums: Terms = defaultdict(int)
            for term, c in terms.items():
                for k in range(term[axis] % 2, term[axis] + 1, 2):
                    sums[(*term[:axis], k, *term[axis + 1 :])] += c * basis[term[axis]][k]
            terms = sums
        return terms

    polynomials = [written(expanded(terms)) for terms in draws(size, degree)]
    return System(f"Chebyshev ({size}, {degree})", polynomials)


def kostlan(size: int, degree: int) -> System:
    """The draws times the roots of the multinomial coefficients, whose roots spread evenly."""

    def weight(term: tuple[int, ...]) -> int:
        parts = prod(map(factorial, (*term, degree - sum(term))))
        return isqrt(factorial(degree) // parts * 4**8)

    weighted = ({term: c * weight(term) for term, c in one.items()} for one in draws(size, degree))
    return System(f"Kostlan ({size}, {degree})", list(map(written, weighted)), inf)


def periodic(period: int) -> System:
    """The points z = x1 + i x2 whose period under z -> z^2 - 1 divides this one."""
    orbit = [0, 1]
    for _ in range(period):
        square = [0] * (2 * len(orbit) - 1)
        for (i, a), (j, b) in product(enumerate(orbit), repeat=2):
            square[i + j] += a * b
        orbit = [square[0] - 1, *square[1:]]
    orbit[1] -= 1
    parts: list[Terms] = [{}, {}]
    for power, c in enumerate(orbit):
        for k in range(power + 1):
            parts[k % 2][power - k, k] = c * comb(power, k) * (-1) ** (k // 2)
    return System(f"periodic points (2, {2**period})", list(map(written, parts)), 2)


def _curve(degree: int) -> Terms:
    """The shadow on the first two axes of the curve where two dense surfaces meet."""
    from flint import fmpz_mpoly_ctx

    ring = fmpz_mpoly_ctx.get(names(3), "lex")
    first, second, _ = (ring.from_dict(terms) for terms in draws(3, degree))
    return {term[:2]: int(c) for term, c in first.resultant(second, "x3").to_dict().items()}


def _slopes(terms: Terms) -> list[Terms]:
    by_x: Terms = {(i - 1, j): i * c for (i, j), c in terms.items() if i}
    return [by_x, {(i, j - 1): j * c for (i, j), c in terms.items() if j}]


def critical_points(degree: int) -> System:
    gradient = list(map(written, _slopes(_curve(degree))))
    return System(f"critical points of a resultant (2, {degree**2 - 1})", gradient, inf)


def tangents(degree: int) -> System:
    """Each node of the curve is a double root."""
    curve = _curve(degree)
    polynomials = [written(curve), written(_slopes(curve)[1])]
    return System(f"vertical tangents of a resultant (2, {degree**2})", polynomials)


def katsura(n: int) -> System:
    """In u(0), ..., u(n), with u(-k) = u(k): u is its own convolution, and sums to 1."""
    u, span = names(n + 1), range(-n, n + 1)
    convolutions = [
        " + ".join(f"{u[abs(k)]}*{u[abs(m - k)]}" for k in span if abs(m - k) <= n) + f" - {u[m]}"
        for m in range(n)
    ]
    return System(f"Katsura {n}", [*convolutions, " + ".join(u[abs(k)] for k in span) + " - 1"], 10)


def cyclic(n: int) -> System:
    """The cyclic sums of products of 1 to n - 1 neighbours vanish, and the product is 1."""
    x = names(n)
    sums = [" + ".join("*".join((x + x)[i : i + k]) for i in range(n)) for k in range(1, n)]
    return System(f"cyclic {n}", [*sums, "*".join(x) + " - 1"], 10)


def noonburg(n: int) -> System:
    """The steady states of a neural network of Lotka-Volterra type."""
    x = names(n)
    cells = [f"{a}*({' + '.join(f'{b}^2' for b in x if b != a)}) - 1.1*{a} + 1" for a in x]
    return System(f"Noonburg {n}", cells, 10)


def economics(n: int) -> System:
    """Morgan's model of an economy."""
    *x, last = names(n)
    lags = [[x[k - 1], *(f"{a}*{b}" for a, b in zip(x, x[k:], strict=False))] for k in range(1, n)]
    balances = [f"({' + '.join(terms)})*{last} - {k}" for k, terms in enumerate(lags, 1)]
    return System(f"economics {n}", [*balances, " + ".join(x) + " + 1"], 100)


def brown(n: int) -> System:
    """Brown's almost linear function."""
    x = names(n)
    linear = [f"{a} + {' + '.join(x)} - {n + 1}" for a in x[:-1]]
    return System(f"Brown {n}", [*linear, "*".join(x) + " - 1"], 10**8)


def broyden_tridiagonal(n: int) -> System:
    x = ["0", *names(n), "0"]
    rows = [f"(3 - 2*{x[i]})*{x[i]} - {x[i - 1]} - 2*{x[i + 1]} + 1" for i in range(1, n + 1)]
    return System(f"Broyden tridiagonal {n}", rows, 100)


def broyden_banded(n: int) -> System:
    x = names(n)
    rows = [
        f"{a}*(2 + 5*{a}^2) + 1"
        + "".join(f" - {b}*(1 + {b})" for b in x[max(0, i - 5) : i + 2] if b != a)
        for i, a in enumerate(x)
    ]
    return System(f"Broyden banded {n}", rows, 100)


def boundary_value(n: int) -> System:
    """u'' = (u + t + 1)^3 / 2 with u(0) = u(1) = 0, by differences at n points."""
    x, steps = ["0", *names(n), "0"], n + 1
    rows = [
        f"2*{x[i]} - {x[i - 1]} - {x[i + 1]} + ({x[i]} + {i}/{steps} + 1)^3/{2 * steps**2}"
        for i in range(1, steps)
    ]
    return System(f"boundary value {n}", rows, 100)


def integral_equation(n: int) -> System:
    """The same problem through its Green's function, which ties every point to every other."""
    x, steps = names(n), n + 1

    def row(i: int) -> str:
        weights = (min(i, j) * (steps - max(i, j)) for j in count(1))
        terms = (f"{w}*({a} + {j}/{steps} + 1)^3" for j, a, w in zip(count(1), x, weights))
        return f"{x[i - 1]} + ({' + '.join(terms)})/{2 * steps**3}"

    return System(f"integral equation {n}", [row(i) for i in range(1, steps)], 100)


def yamamura(n: int) -> System:
    """A circuit of n tunnel diodes."""
    x = names(n)
    total = " + ".join(x)
    rows = [f"2.5*{a}^3 - 10.5*{a}^2 + 11.8*{a} + {total} - {i}" for i, a in enumerate(x, 1)]
    return System(f"Yamamura {n}", rows, 10**8)


def freudenstein(n: int) -> System:
    """Independent copies of Freudenstein and Roth's pair."""
    x, rows = names(n + n % 2), []
    for a, b in zip(x[::2], x[1::2], strict=True):
        rows += [f"{a} + ((5 - {b})*{b} - 2)*{b} - 13", f"{a} + (({b} + 1)*{b} - 14)*{b} - 29"]
    return System(f"Freudenstein and Roth {len(x)}", rows, 10**8)


def wood(n: int) -> System:
    """Independent copies of the gradient of Wood's function."""
    x, rows = names(n + -n % 4), []
    for a, b, c, d in zip(x[::4], x[1::4], x[2::4], x[3::4], strict=True):
        rows += [
            f"-200*{a}*({b} - {a}^2) - (1 - {a})",
            f"200*({b} - {a}^2) + 20.2*({b} - 1) + 19.8*({d} - 1)",
            f"-180*{c}*({d} - {c}^2) - (1 - {c})",
            f"180*({d} - {c}^2) + 20.2*({d} - 1) + 19.8*({b} - 1)",
        ]
    return System(f"Wood {len(x)}", rows, 10**6)


def chandrasekhar(n: int) -> System:
    """The H-equation of radiative transfer with albedo 0.9, by the midpoint rule."""
    x = names(n)

    def row(i: int, a: str) -> str:
        terms = (f"{2 * i - 1}/{2 * (i + j - 1)}*{b}" for j, b in enumerate(x, 1))
        return f"{a} - 1 - 0.9/{2 * n}*{a}*({' + '.join(terms)})"

    return System(f"Chandrasekhar {n}", [row(i, a) for i, a in enumerate(x, 1)], 1000)


def reimer(n: int) -> System:
    """The alternating power sums of degrees 2 to n + 1 all equal 1/2."""
    sums = [
        "-1" + "".join(f" {'+-'[i % 2]} 2*{a}^{power}" for i, a in enumerate(names(n)))
        for power in range(2, n + 2)
    ]
    return System(f"Reimer {n}", sums, 10)
