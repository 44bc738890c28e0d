"""Failures of the store. Their text holds no password and no stored value."""

from sqlalchemy.exc import SQLAlchemyError


class StoreError(Exception):
    """The database cannot be reached, read or written just now."""


class WrongStore(StoreError):
    """Trying again will not help: the operator has to act."""


class Taken(StoreError):
    """Another node is the active one."""


def cause_of(error: SQLAlchemyError) -> str:
    """The driver's own words. SQLAlchemy's would add the statement."""
    return " ".join(str(getattr(error, "orig", None) or error).split())[:300]
