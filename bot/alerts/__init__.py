"""Who is told what, and why. Pure: no I/O, and the time is an argument."""
