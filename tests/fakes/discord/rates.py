"""Rate limits: 50 requests in any second for the bot, and a bucket for each route and channel."""

import math
import time
import zlib
from collections import deque

BUCKETS = {
    "POST /channels/{channel}/messages": (5, 5.0),
    "PATCH /channels/{channel}/messages/{message}": (5, 5.0),
    "POST /channels/{channel}/messages/{message}/threads": (50, 300.0),
    "POST /channels/{channel}/threads": (50, 300.0),
}
_OTHER_BUCKETS = (50, 1.0)


def too_many(seconds, scope, headers=None, code=0):
    """The status, body and headers of a 429."""
    headers = (headers or {}) | {"Retry-After": str(math.ceil(seconds)), "X-RateLimit-Scope": scope}
    if scope == "global":
        headers["X-RateLimit-Global"] = "true"
    body = {"message": "You are being rate limited.", "retry_after": seconds, "global": scope == "global"}
    return 429, body | ({"code": code} if code else {}), headers


def published_too_often(seconds, headers):
    """Only the body is true. The headers go on describing the ordinary bucket, which has room."""
    roomy = {
        "X-RateLimit-Limit": "5",
        "X-RateLimit-Remaining": "4",
        "X-RateLimit-Reset": f"{time.time() + 1:.3f}",
        "X-RateLimit-Reset-After": "1",
    }
    status, body, headers = too_many(_rounded_up(seconds), "shared", headers | roomy, 20028)
    return status, body, headers | {"Retry-After": "1"}


class Rates:
    def __init__(self):
        self._recent = deque(maxlen=50)
        self._buckets = {}

    def admit(self, route, major):
        """A 429 or None, and the headers for any other answer."""
        now = time.monotonic()
        if len(self._recent) == self._recent.maxlen and (wait := self._recent[0] + 1 - now) > 0:
            return too_many(_rounded_up(wait), "global"), {}
        self._recent.append(now)
        return self.admit_to_bucket(route, major)

    def admit_to_bucket(self, route, major):
        now = time.monotonic()
        limit, seconds = BUCKETS.get(route, _OTHER_BUCKETS)
        used, ends = self._buckets.get((route, major), (0, now))
        if ends <= now:
            used, ends = 0, now + seconds
        self._buckets[route, major] = used + 1, ends
        wait = _rounded_up(ends - now)
        headers = {
            "X-RateLimit-Limit": str(limit),
            "X-RateLimit-Remaining": str(max(0, limit - used - 1)),
            "X-RateLimit-Reset": f"{time.time() + wait:.3f}",
            "X-RateLimit-Reset-After": str(wait),
            "X-RateLimit-Bucket": f"{zlib.crc32(route.encode()):08x}",
        }
        return (too_many(wait, "user", headers) if used >= limit else None), headers


def _rounded_up(seconds):
    return math.ceil(seconds * 1000) / 1000
