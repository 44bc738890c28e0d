"""Why bytes did not become a telegram."""


class Unreadable(ValueError):
    """The text names the cause in one line."""


class OtherSubject(ValueError):
    """A sound JMA telegram, but about weather or the sea."""
