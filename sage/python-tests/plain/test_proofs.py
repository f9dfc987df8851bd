"""Writing and checking proofs."""

import pytest

from subdivision_solver import Result, Solver, solve, verify

CIRCLE = ["x^2 + y^2 = 1", "x = 2*y"]


def test_a_proof_states_its_domain_and_roots_in_its_own_order(tmp_path):
    result = solve(CIRCLE, {"y": (0, 1), "x": (-2, 2)})
    result.save_proof(tmp_path / "proof")
    statement = verify(CIRCLE, tmp_path / "proof")
    assert (statement.variables, statement.domain) == (("y", "x"), ((0, 1), (-2, 2)))
    assert statement.roots == (result.solutions[0].box,)
    assert "exactly 1 real root" in repr(statement) and "x^2" in statement.system


def test_a_proof_holds_only_for_its_system(tmp_path):
    solver = Solver(CIRCLE, inequalities=["x > 0"])
    solver.solve().save_proof(tmp_path / "proof")
    assert len(verify(solver, tmp_path / "proof").roots) == 1
    assert verify(CIRCLE, tmp_path / "proof", inequalities=["x > 0"])
    for other in (CIRCLE, ["x^2 + y^2 = 1.001", "x = 2*y", "x > 0"], ["u^2 = 2"]):
        with pytest.raises(ValueError, match="does not hold"):
            verify(other, tmp_path / "proof")
    with pytest.raises(FileNotFoundError):
        verify(solver, tmp_path / "missing")


@pytest.mark.parametrize(
    ("equation", "options", "cause"),
    [
        ("x^2", {}, "status 2"),
        ("x^2 = pi", {}, "polynomials"),
        ("x^2 = 2", {"timeout": 0}, "stop"),
    ],
)
def test_no_proof_leaves_no_file(tmp_path, equation, options, cause):
    with pytest.raises(ValueError, match=f"no proof.*{cause}"):
        solve([equation]).save_proof(tmp_path / "proof", **options)
    assert not list(tmp_path.iterdir())


def test_a_loaded_result_is_proved_with_its_solver(tmp_path):
    text = solve(CIRCLE).to_json()
    with pytest.raises(ValueError, match="does not hold its equations"):
        Result.from_json(text).save_proof(tmp_path / "proof")
    Result.from_json(text, Solver(CIRCLE)).save_proof(tmp_path / "proof")
    assert len(verify(CIRCLE, tmp_path / "proof").roots) == 2
