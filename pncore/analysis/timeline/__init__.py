"""The (p,n)-core of a network through time.

The rows of a file carry times. `schedule` decides how long a period is and which rows count in
it, and `periods` cuts time accordingly. The network of one period is its *frame*: `spells` and
`frames` build those. `following` solves the frames in order, with the incremental solver in
`updating`, and returns the `Timeline` of `cores`. `reasons`, `narrative` and `tables` then say
what changed and why.
"""
