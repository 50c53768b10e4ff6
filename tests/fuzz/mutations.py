"""Seeded damage to files and values. `PILOTHOUSE_FUZZ=50` tries fifty times as many cases."""

import copy
import os
import random

ODD_VALUES = (
    *(None, True, 0, -1, 3, 0.5, -1e-9, 1e-300, 1e300, 10**30, float("nan"), float("inf")),
    *("", " ", "red", "{a}", "1,5", "\x00", "é" * 300),
    *([], [[]], [None], [1, 2], [[0, 0], [0, 0], [0, 0]], ["a", "b", "c"], {}, {"a": 1}),
)
SCRAPS = (
    b"\x00",
    b"\xff",
    b"\r",
    b"\n",
    b"-",
    b"9" * 30,
    b"<",
    b"&",
    b'"',
    b"{",
    b"]",
    b",",
    b"e9",
)


def cases(count):
    return map(random.Random, range(count * int(os.environ.get("PILOTHOUSE_FUZZ", "1"))))


def damaged(data, chance):
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, size = chance.randrange(len(data) + 1), chance.choice((0, 1, 1, 4, 40))
        source = chance.randrange(len(data) + 1)
        scrap = chance.choice((b"", chance.choice(SCRAPS), data[source : source + size]))
        data = data[:at] + scrap + data[at + size :]
    return data


def altered(value, chance):
    """With one part, at any depth, dropped or replaced. Shallow parts are the likelier."""
    holder = [copy.deepcopy(value)]
    parent, key = holder, 0
    while isinstance(part := parent[key], dict | list) and part:
        if parent is not holder and chance.random() < 0.15:
            break
        parent, key = (
            part,
            chance.choice(list(part if isinstance(part, dict) else range(len(part)))),
        )
    if parent is not holder and chance.random() < 0.2:
        del parent[key]
    else:
        parent[key] = chance.choice(ODD_VALUES)
    return holder[0]
