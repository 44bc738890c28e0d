"""yurebot with its own rate limits shortened, for fakes that have none."""

from bot.cli import main
from tests.hurry import hurry

if __name__ == "__main__":
    hurry(setattr)
    main()
