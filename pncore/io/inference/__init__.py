"""Work out what a table means: which columns are the ends, the sign and the time.

`rows` runs the guesses in order. `roles` applies the user's options and hands what is left to
`ends`, `sign_column` and `time_column`. `signs` and `times` then read the values. Each guess is
recorded in the log with its evidence and its alternatives.
"""
