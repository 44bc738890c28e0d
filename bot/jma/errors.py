"""Why bytes did not become a telegram."""


class Unreadable(ValueError):
    """The text names the cause in one line."""
