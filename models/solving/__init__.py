"""How solvers are run: in a process of their own, within a time limit, and on no more cores than there are."""
