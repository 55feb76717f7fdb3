"""Proves solutions efficient, or bounds how much better any solution could be.

`proofs` asks the questions, and `exact_model` answers them one `goal` at a time. Where `route_listing` can list every
route, it uses set partitioning (`partition`). Otherwise it uses the `load_flow` model over `arcs`, under the
`arc_constraints`. The linear `relaxation` of that model, tightened by `capacity_cuts`, gives bounds and rules out arcs.
"""
