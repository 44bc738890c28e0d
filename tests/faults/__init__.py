"""The worst day, through the real process. `python -m tests.faults` runs the long form."""
