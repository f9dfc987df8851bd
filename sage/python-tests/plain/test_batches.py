"""Many values of a parameter at once, guesses, and arrays of coefficients."""

import pickle
from fractions import Fraction

import numpy
import pytest

from subdivision_solver import Result, Solver, solve
from support import CIRCLE_AND_LINE, endless

CUBIC = Solver(["x^3 - x = d*e"], parameters={"d": 0, "e": 1})


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_gives_what_single_solves_do(threads):
    values = [*numpy.linspace(-1, 1, 9), "1/3", Fraction(2, 7), 3, "sqrt(2)/9"]
    results = CUBIC.solve_many((-2, 2), parameters={"d": values, "e": 0.5}, threads=threads)
    assert list(results) == [CUBIC.solve((-2, 2), parameters={"d": d, "e": 0.5}) for d in values]
    assert results[-2:] == [results[11], results[12]]
    assert repr(results) == "<13 results, of which 13 are complete>"


def test_arrays_are_taken_side_by_side():
    results = CUBIC.solve_many(parameters={"d": numpy.arange(1, 4), "e": numpy.array([0, 3, 8.0])})
    assert [one.roots[-1].point for one in results] == [(1,), (2,), (3,)]
    assert len(CUBIC.solve_many(parameters={"d": []})) == 0


def test_a_result_of_a_batch_has_its_own_system():
    results = Solver(["x^2 = d"], parameters={"d": 1}).solve_many(parameters={"d": [2.0, 3.0]})
    for copies in (results, pickle.loads(pickle.dumps(results))):
        lo, hi = copies[1].refine(digits=40).solutions[1].box[0]
        assert lo**2 < 3 < hi**2 and hi - lo < 1e-39


def test_what_a_timeout_leaves_can_be_resumed():
    results = CUBIC.solve_many((0, 9), parameters={"d": [6, 24]}, timeout=0)
    assert [(one.complete, one.domain) for one in results] == [(False, ((0, 9),))] * 2
    assert results[1].resume(timeout=None).roots[0].point == (3,)


def test_a_timeout_counts_for_the_whole_batch():
    *others, last = endless()
    solver = Solver([*others, f"{last} + d"], parameters={"d": 0})
    results = solver.solve_many((-1, 1), parameters={"d": range(500)}, timeout=0.2)
    assert len(results) == 500 and results[-1].stats.boxes == 0


def test_a_value_that_makes_no_system_is_named_and_loses_no_other():
    solver = Solver(["x = 1/d"], parameters={"d": 1})
    with pytest.raises(ValueError, match="value 1 of the parameters") as caught:
        solver.solve_many(parameters={"d": [2, 0, 4]})
    assert caught.value.partial_result[2].roots[0].point == (0.25,)


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"d": [1, 2], "e": [1]}, r"arrays of lengths \[1, 2\]"),
        ({"d": 1}, "no array"),
        ({"x": [1]}, "it is a variable"),
        ({"d": numpy.ones((2, 2))}, "one axis"),
        ({"d": [1, numpy.nan]}, "the parameter d: value 1"),
        ({"d": [1j]}, "the parameter d: value 0"),
        ({"d": numpy.ma.masked_equal([1, 2], 2)}, "the parameter d"),
        ([1, 2], "expected a dict"),
    ],
)
def test_bad_parameters_are_refused(parameters, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        CUBIC.solve_many(parameters=parameters)


def test_starts_name_their_roots():
    starts = numpy.array([[0.7, 0.7], [0, 0], [-0.7, -0.7]])
    result = solve(CIRCLE_AND_LINE, (-1, 1), starts=starts, max_boxes=0)
    assert (result.starts, len(result.solutions), result.complete) == ([1, None, 0], 2, False)
    assert Result.from_json(result.to_json()).starts == result.starts
    assert result.resume(max_boxes=None).complete
    assert solve(["x^2 = 2"], starts=[1.4, "-7/5"]).starts == [1, 0]
    with pytest.raises(ValueError, match="1 coordinate"):
        solve(CIRCLE_AND_LINE, starts=[[1]])


@pytest.mark.parametrize("kind", ["i1", ">i4", "u8", "f2", ">f4", "f8", "g"])
def test_an_array_means_the_same_in_any_type_and_layout(kind):
    first = numpy.array([[0, 0, 0], [5, 0, 7], [0, 1, 0]]).astype(kind)
    second = numpy.asfortranarray(numpy.array([[-1, 9, 2], [3, 9, 0]]))[:, ::2]
    plain = solve(["5*x1 + 7*x1*x2^2 + x1^2*x2", "-1 + 2*x2 + 3*x1"], (-9, 9))
    result = solve([first, second], (-9, 9))
    assert result == plain and plain.solutions


def test_an_array_keeps_integers_that_no_double_holds():
    (root,) = solve([numpy.array([-(2**53 + 1), 1])]).roots
    assert root.point == (2**53 + 1,)
