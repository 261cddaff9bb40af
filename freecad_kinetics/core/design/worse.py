"""Which way a figure gets worse. Every table of figures has to say so for each."""

from enum import Enum, auto


class Worse(Enum):
    LOWER = auto()
    HIGHER = auto()
    LARGER = auto()  # in magnitude

    def badness(self, value: float) -> float:
        if self is Worse.LARGER:
            return abs(value)
        return -value if self is Worse.LOWER else value
