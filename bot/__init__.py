"""yurebot: JMA earthquake, tsunami and volcano telegrams for Slack and Discord."""

__version__ = "0.2.0"
