"""Shares the time limit among the stages of the work, which run two at a time in the solver's processes.

`schedule` says which stages run when, `lanes` sends them to the processes, and `stages` is what they do there. Each
stage answers with a `Progress`. Only `stages` imports the solvers, so the calling process never has to load them.
"""
