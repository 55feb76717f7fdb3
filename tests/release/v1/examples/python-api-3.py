import cvxpy as cp
import numpy as np

from freightplan.models import frontier

x = cp.Variable(4, boolean=True)
profit, risk = np.array([6, 5, 4, 2]) @ x, np.array([5, 3, 2, 2]) @ x
model = frontier.Model([cp.Maximize(profit), cp.Minimize(risk)], [cp.sum(x) == 2])
result = frontier.epsilon_constraint(model, frontier.Settings(solver="HIGHS", time_limit_seconds=10))
assert result.complete
assert [point.values for point in result.points] == [(11, 8), (10, 7), (9, 5), (6, 4)]
assert result.points[0].solution[x].tolist() == [1, 1, 0, 0]
assert frontier.metrics({"all": result.points}, maximise=[True, False])["all"].rpos == 1
