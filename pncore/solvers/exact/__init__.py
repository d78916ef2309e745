"""The methods that prove a set largest: our own branch and bound, and the solver HiGHS.

`integer_program` states the model for HiGHS and checks what it says. `highs` is the wrapper around
the library, which `highs_process` runs in a child process through the script `highs_worker`.
"""
