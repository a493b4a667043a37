#!/usr/bin/env python3
"""Prints a tide table by [the rule of twelfths](lib/twelfths.js)."""
from itertools import accumulate


def heights(low, high):
    """The water's height at each of the six hours after low tide."""
    return [low + (high - low) * n / 12 for n in accumulate([1, 2, 3, 3, 2, 1])]


# A spring tide, from half a metre to five.
for hour, height in enumerate(heights(0.5, 5.0), 1):
    print(f"{hour} h  {height:.1f} m")
