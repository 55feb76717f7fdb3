"""Great Expectations suites: on the inputs before planning, and on the results before publishing.

`built_in/` generates the suites that every workspace has, and `user_suites/` reads a workspace's own. `inputs` and
`results` run both kinds, and decide what a failure rejects or stops. Only `engine` imports the library.
"""
