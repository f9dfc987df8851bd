"""The systems that are measured: dense random ones, and the classic sparse families."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, count, islice
from math import comb

WORD = 2**64


@dataclass(frozen=True)
class System:
    """Polynomials in x1, x2, ..., to be solved with every variable in [-radius, radius]."""

    name: str
    polynomials: list[str]
    radius: int = 1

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


def monomials(size: int, degree: int) -> list[str]:
    """All of total degree at most `degree`, as `*x1^2*x3`, in lexicographic order of exponents."""
    found = []
    # Stars and bars: the gaps before the bars are the exponents.
    for bars in combinations(range(degree + size), size):
        powers = (bar - last - 1 for last, bar in zip((-1, *bars), bars, strict=False))
        factors = (f"*x{k}" if e == 1 else f"*x{k}^{e}" for k, e in enumerate(powers, 1) if e)
        found.append("".join(factors))
    return found


def term_count(size: int, degree: int) -> int:
    return size * comb(degree + size, size)


def dense(size: int, degree: int, seed: int = 1, bits: int = 8) -> System:
    """Every monomial gets a coefficient that is uniform in (-2^bits, 2^bits)."""
    coefficients, terms = random_integers(seed, bits), monomials(size, degree)
    polynomials = [
        "".join(f"{c:+}{term}" for term, c in zip(terms, coefficients, strict=False) if c)
        for _ in range(size)
    ]
    return System(f"({size}, {degree})", [p.removeprefix("+") for p in polynomials])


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


def reimer(n: int) -> System:
    """The alternating power sums of degrees 2 to n + 1 all equal 1/2."""
    sums = [
        "-1" + "".join(f" {'+-'[i % 2]} 2*{a}^{power}" for i, a in enumerate(names(n)))
        for power in range(2, n + 2)
    ]
    return System(f"Reimer {n}", sums, 10)
