"""The errors that pncore raises for a user's mistake."""


class PncoreError(ValueError):
    """The error that pncore raises for every mistake in its input.

    It is a `ValueError`. The message names the cause, and can be shown to a user as it is.

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> try:
    ...     pncore.solve(example_graph(), 2, 2, keep="z")
    ... except pncore.PncoreError as error:
    ...     print(error)
    The network has no node 'z'. Labels must match exactly.
    """
