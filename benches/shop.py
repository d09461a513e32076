#!/usr/bin/env python3
"""What it takes to turn each of some drawings into a solid, beside what it takes to draw its page.

    benches/shop.py target/release/trivue FOLDER_OR_DRAWING...

It needs Linux, GNU time and Poppler's pdftoppm. Each drawing is solved once with next to no time,
which gives the first solid that the search has, and once to the end with its solid exported.
Straight after that, pdftoppm draws the first page of a PDF at 150 dots to the inch.
"""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ENDINGS = {".pdf", ".dxf", ".dwg", ".svg"}
# A drawing that takes less than this many seconds is timed so many times, and the median counts.
QUICK, RUNS = 0.6, 5


def drawings(paths):
    for path in map(Path, paths):
        yield from sorted(it for it in path.iterdir() if it.suffix.lower() in ENDINGS) if path.is_dir() else [path]


def timed(*command):
    """Seconds, peak megabytes and the output."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024, done.stdout


def solved(program, drawing, folder, *flags):
    """Seconds, megabytes and the outcome in words."""
    seconds, megabytes, output = timed(program, "solve", drawing, "--limit", "1", "--export", folder, "--json", *flags)
    report = json.loads(output or "{}")
    if report.get("solids"):
        outcome = "fits"
    elif "nearest" in report:
        outcome = f"nearest, {report['nearest']['explained']:.1%} explained"
    else:
        outcome = "no solid"
    return seconds, megabytes, outcome


def measured(program, drawing):
    """The figures of a drawing's row, with None for those that it lacks, and its outcome."""
    with tempfile.TemporaryDirectory() as folder:
        first, _, rough = solved(program, drawing, folder, "--seconds", "0.01")
        runs, pages = [], []
        while not runs or (len(runs) < RUNS and runs[0][0] < QUICK):
            runs.append(solved(program, drawing, folder))
            if drawing.suffix.lower() == ".pdf":
                pages.append(timed("pdftoppm", "-r", "150", "-l", "1", drawing, f"{folder}/page")[0])
    seconds, megabytes, outcome = statistics.median_low(runs)
    drawn = statistics.median(pages) if pages else None
    return [None if rough == "no solid" else first, seconds, megabytes, drawn, drawn and seconds / drawn], outcome


def print_row(name, figures, outcome=""):
    cells = ["" if it is None else f"{it:.{digits}f}" for it, digits in zip(figures, [2, 2, 0, 3, 1])]
    print("|", " | ".join([name, *cells, outcome]), "|", flush=True)


def main(program, *paths):
    print("| Drawing | First solid, s | Final answer, s | MB | pdftoppm, s | Times as long | Outcome |")
    print("|---|--:|--:|--:|--:|--:|---|")
    rows = []
    for drawing in drawings(paths):
        figures, outcome = measured(program, drawing)
        print_row(drawing.name, figures, outcome)
        rows.append(figures)
    columns = [[it for it in column if it is not None] for column in zip(*rows)]
    for name, pick in ("median", statistics.median), ("most", max):
        print_row(name, [pick(column) if column else None for column in columns])


if __name__ == "__main__":
    main(*sys.argv[1:])
