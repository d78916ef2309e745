"""The errors that pncore raises for a user's mistake."""


class PncoreError(ValueError):
    """Bad input. The message names the cause and can be shown as it is."""
