"""How long a push source waits, in seconds."""

import random
from dataclasses import dataclass


@dataclass(frozen=True)
class PushWaits:
    first_retry: float = 0.25  # short, because an early warning is of use for seconds only
    longest_retry: float = 30.0
    operator_retry: float = 300.0  # after a fault that only the operator can mend
    steady: float = 60.0  # a connection that lasted this long starts the backoff afresh
    quiet: float = 15.0  # without a frame, before we ping
    answer: float = 10.0  # for a pong, a handshake or an HTTP reply
    store_retry: float = 0.5
    closing: float = 2.0  # for the socket, and as much again for storing what is in hand
    history_gap: float = 2.0  # between two reads of P2PQuake's history, which allows 60 a minute

    def backoff(self, failures: int) -> float:
        """Doubles with each earlier failure. The jitter keeps a server's clients from returning as one."""
        return min(self.first_retry * 2.0 ** min(failures, 30), self.longest_retry) * random.uniform(0.5, 1)
