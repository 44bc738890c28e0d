"""JMA's English for epicentres, as people would say it."""

import re

_PLAINER = (
    (r"^Off the (\w+) Coast of (?:the )?(.+ Islands?)$", r"\1 of \2"),
    (r"^Off the (\w+) Coast of (?:the )?(.+ (?:Peninsula|Bay))$", r"Offshore \1 of \2"),
    (r"^Off the (\w+) Coast of (?:the )?", r"Off \1ern "),
    (r"^Off the Coast of (?:the )?", "Off "),
    (r"^(Off .+) Prefecture$", r"\1"),
    (r"^(?:Adjacent Sea of|Adjacent|the vicinity of) ", "Near "),
    (r"^Near Southern", "Near southern"),
    (r"^(Near|Off|[\w ]+? of) (?=.+ (?:Peninsula|Islands)$|Philippines)", r"\1 the "),
    (r"(?<=[js]ima) Island\b|(?<=shima) Island\b", ""),
    (r"Niijima, ", "Niijima and "),
    (r"Kurile", "Kuril"),
    (r"^Distant$", "Far from Japan"),
)


def plainer(name: str) -> str:
    for stiff, plain in _PLAINER:
        name = re.sub(stiff, plain, name)
    return name[0].upper() + name[1:]
