# The calls of the usage example in R. Imbach, Inria technical report 476, as a Sage script.
from subdivision_solver import subdivision_solver

Rr.<x1,x2> = ZZ[]
RIF = RealIntervalField(53)
X0 = [[RIF(-1,1)], [RIF(-1,1)]]

test = subdivision_solver([Rr.random_element(100, 1000) for _ in range(2)], [x1,x2])
status = test.solve(X0, 1e-6, 113, 'stats_color')
assert (status == 0) == (test.getUndetermined() == [])
assert len(test.getSolutions(1e-10)) == len(test.getSolutions())

test = subdivision_solver([x1^2 + x2^2 - 1, x1 - x2], [x1,x2])
assert test.solve(X0, 1e-6, 113, 'silent') == 0
print(test.getSolutions(1e-10))
