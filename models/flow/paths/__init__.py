"""Finds paths. A path passes no location twice, and keeps to a hard shelf life.

`listing` gives all paths where they are few. `cheapest` searches for the best ones under given costs. It is used by
`starting`, for the paths with which column generation begins, and by `minimums`, to find the services on no path.
"""
