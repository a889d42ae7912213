#!/usr/bin/env python3
"""Checks, from the symbols of object files, that dependencies point one way.

Usage: check_layers.py OBJECT_FOLDER SOURCE...
"""

import graphlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

# A file belongs to the longest of these that its path starts with, and may not use earlier ones.
LAYERS = [
    "server/main.c",
    "server/cli/",
    "server/http/",
    "server/",
    "server/routes/",
    "server/records/",
    "api/",
]

# What only server/http may call.
TRANSPORT = re.compile(r"MHD_\w+|pthread_create|socket|accept4?|send|recv|shutdown")


def symbols(path: Path, flag: str) -> set[str]:
    command = ["nm", "--extern-only", "--portability", flag, str(path)]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {line.split()[0] for line in listing.splitlines()}


def layer_of(source: str) -> int:
    return LAYERS.index(max((each for each in LAYERS if source.startswith(each)), key=len))


def faults(folder: Path, sources: list[str]) -> Iterator[str]:
    objects = {source: (folder / source).with_suffix(".o") for source in sources}
    homes = {name: each for each in sources for name in symbols(objects[each], "--defined-only")}
    uses: dict[str, set[str]] = {source: set() for source in sources}
    for source in sources:
        for name in sorted(symbols(objects[source], "--undefined-only")):
            if TRANSPORT.fullmatch(name) and not source.startswith("server/http/"):
                yield f"{source} calls {name}, which is for server/http alone"
            if name in homes:
                uses[source].add(homes[name])
                if layer_of(homes[name]) < layer_of(source):
                    yield f"{source} uses {name} from {homes[name]}, a layer above it"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "a circle, in which each uses the next: " + ", ".join(reversed(error.args[1]))


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]), sys.argv[2:])) or None)
