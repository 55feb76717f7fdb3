"""Prices one order on every direct service of its lane, and says why any other service there has no price.

It reads the day's network through the route job's own SQL, and prices through the same rate book. It never imports the
routing model, which would load Numba.

`lane_tables` fetches the lane's part of the network, `running` prices the services that a route could take, and
`not_running` explains the rest. `lane_quotes` puts them together, in the types of `service_quotes`.
`doubts` repeats the warnings about the rate sheets.
"""
