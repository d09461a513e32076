#!/usr/bin/env python3
"""How the time grows with the holes of a plate that is drawn in three views without hidden lines.

    benches/holes.py target/release/trivue [FOLDER_TO_KEEP_THE_DRAWINGS_IN]

Each time is that of the whole process, and the median of five runs. It stops if a solid has any
volume but the plate's with every hole going through.
"""
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5
PITCH, THICKNESS, GAP = 12, 8, 30
# Columns and rows. The second plate of each pair has ten times the holes of the first.
PAIRS = [((4, 3), (12, 10)), ((8, 5), (25, 16)), ((10, 10), (40, 25))]


def in_rows(columns, rows):
    return [(PITCH * (column + 1), PITCH * (row + 1), 2.5) for column in range(columns) for row in range(rows)]


def scattered(columns, rows):
    """Holes of three sizes, each moved off its row and column."""
    rng = random.Random(columns)
    return [(x + round(rng.uniform(-2, 2), 1), y + round(rng.uniform(-2, 2), 1), rng.choice([1.5, 2.1, 3]))
            for x, y, _ in in_rows(columns, rows)]


def rectangle(left, bottom, width, height):
    corners = [(left, bottom), (left + width, bottom), (left + width, bottom + height), (left, bottom + height)]
    return [f"0\nLINE\n8\n0\n10\n{a[0]}\n20\n{a[1]}\n11\n{b[0]}\n21\n{b[1]}\n"
            for a, b in zip(corners, corners[1:] + corners[:1])]


def draw(file, columns, rows, holes):
    """Writes the plate in the third angle, and gives its volume."""
    width, depth, top = PITCH * (columns + 1), PITCH * (rows + 1), THICKNESS + GAP
    entities = rectangle(0, 0, width, THICKNESS) + rectangle(0, top, width, depth)
    entities += rectangle(width + GAP, 0, depth, THICKNESS)
    entities += [f"0\nCIRCLE\n8\n0\n10\n{x}\n20\n{top + y}\n40\n{radius}\n" for x, y, radius in holes]
    header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"
    file.write_text(f"{header}0\nSECTION\n2\nENTITIES\n{''.join(entities)}0\nENDSEC\n0\nEOF\n")
    return THICKNESS * (width * depth - sum(math.pi * radius**2 for _, _, radius in holes))


def milliseconds(program, folder, layout, columns, rows):
    file = folder / f"{layout.__name__}-{columns * rows}.dxf"
    volume, times = draw(file, columns, rows, layout(columns, rows)), []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run([program, "solve", file, "--limit", "1", "--json"], capture_output=True)
        times.append(1e3 * (time.perf_counter() - start))
        solids = json.loads(done.stdout or "{}").get("solids")
        if not solids or not math.isclose(solids[0]["volume"], volume, rel_tol=1e-6):
            sys.exit(f"{file.name} does not give its plate")
    return statistics.median(times)


def main(program, kept=None):
    print("| Holes | Few | Many | Few, ms | Many, ms | Times as long |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for layout in in_rows, scattered:
            for pair in PAIRS:
                few, many = (milliseconds(program, Path(kept or scratch), layout, *size) for size in pair)
                counts = " | ".join(str(math.prod(size)) for size in pair)
                name = layout.__name__.replace("_", " ")
                print(f"| {name} | {counts} | {few:.0f} | {many:.0f} | {many / few:.1f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
