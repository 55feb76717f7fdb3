"""The CVXPY model that the package's docstring sets out.

`model` declares the variables, whose entries `keys` names and `blocks` adds up. `big_m` limits the flow on each arc.
`objective` and `constraints` complete the model. Two kinds of inequality raise its bound: those of `linking`, and those
of `rounding`, which are drawn across the `cuts` of the network.
"""
