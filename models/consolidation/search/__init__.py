"""The search for a good plan and a good bound.

`whole_model` and `in_parts` each solve the model in a solver's process, and send back each `attempt` as they find it.
`neighbourhoods` picks the parts. `rounds` runs the two side by side, through the `runner`, which keeps the time.
"""
