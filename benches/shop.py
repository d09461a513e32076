#!/usr/bin/env python3
"""How soon there is a solid for each of some drawings, and what the final answer takes.

    benches/shop.py target/release/trivue DRAWING...

It needs Linux and GNU time. Each drawing is solved once with next to no time, which gives the
first solid that the search has, and once to the end with its solid exported.
"""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def solved(program, drawing, *flags):
    """Seconds, megabytes and the outcome in words."""
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "solve", drawing, "--limit", "1", "--export", folder, "--json", *flags]
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
        seconds = time.perf_counter() - start
    report = json.loads(done.stdout or "{}")
    if report.get("solids"):
        outcome = "fits"
    elif "nearest" in report:
        outcome = f"nearest, {report['nearest']['explained']:.1%} explained"
    else:
        outcome = "no solid"
    return seconds, int(done.stderr.split()[-1]) / 1024, outcome


def main(program, *drawings):
    print("| drawing | first solid, s | final answer, s | MB | outcome |\n|---|--:|--:|--:|---|")
    rows = []
    for drawing in drawings:
        first, _, rough = solved(program, drawing, "--seconds", "0.01")
        seconds, megabytes, outcome = solved(program, drawing)
        first = "none" if rough == "no solid" else f"{first:.2f}"
        print(f"| {Path(drawing).name} | {first} | {seconds:.2f} | {megabytes:.0f} | {outcome} |", flush=True)
        rows.append((seconds, megabytes))
    for name, pick in ("median", statistics.median), ("most", max):
        seconds, megabytes = map(pick, zip(*rows))
        print(f"| {name} | | {seconds:.2f} | {megabytes:.0f} | |")


if __name__ == "__main__":
    main(*sys.argv[1:])
