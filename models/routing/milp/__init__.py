"""The milp method: the ε-constraint method on a binary shortest-path model. It is exact, but far slower than `search`.

`connections` lists what an order's chain might use, `model` is the CVXPY model, and `epsilon_constraint` sweeps the
frontier with it. `solver_process` runs each sweep in a child process, and only that process imports CVXPY.
"""

from .solver_process import by_milp

__all__ = ["by_milp"]
