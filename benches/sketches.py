#!/usr/bin/env python3
"""Time and memory of `trivue dims` on large sketches.

    benches/sketches.py target/release/trivue [SKETCH.json ...]

With no sketches named it makes its own: random rigid frameworks of 200, 1,000 and 5,000 points in
a 1 m square, each with one redundant bar. Each time is the CPU time of the whole process, and the
median of five runs.
"""
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

SIZES = (200, 1000, 5000)
RUNS = 5


def framework(count, rng):
    """Henneberg's construction: each new point takes two bars, or splits one and takes a third."""
    bars = [(0, 1)]
    for new in range(2, count):
        if new > 2 and rng.random() < 0.5:
            a, b = bars.pop(rng.randrange(len(bars)))
            third = next(p for p in rng.sample(range(new), 3) if p not in (a, b))
            bars += [(a, new), (b, new), (third, new)]
        else:
            bars += [(old, new) for old in rng.sample(range(new), 2)]
    bars.append(next((old, count - 1) for old in range(count) if (old, count - 1) not in bars))
    at = [(round(rng.uniform(0, 1000), 3), round(rng.uniform(0, 1000), 3)) for _ in range(count)]
    return {
        "points": {f"p{index}": place for index, place in enumerate(at)},
        "constraints": [
            {"kind": "distance", "points": [f"p{a}", f"p{b}"], "value": round(math.dist(at[a], at[b]), 9)}
            for a, b in bars
        ],
    }


def analysed(program, file):
    """Seconds, peak megabytes and the report."""
    process = subprocess.Popen([program, "dims", file, "--json"], stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"trivue could not analyse {file}")
    megabytes = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
    return usage.ru_utime + usage.ru_stime, megabytes, json.loads(output)


def main(program, *sketches):
    print("| Sketch | Seconds | MB | Verdict |\n|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        made = [] if sketches else [Path(folder, f"{size} points.json") for size in SIZES]
        for size, file in zip(SIZES, made):
            file.write_text(json.dumps(framework(size, random.Random(size))))
        for file in sketches or made:
            runs = sorted((analysed(program, file) for _ in range(RUNS)), key=lambda run: run[0])
            seconds, megabytes, report = runs[RUNS // 2]
            verdict = f"freedom {report['freedom']}, redundancy {report['redundancy']}"
            print(f"| {Path(file).stem} | {seconds:.3f} | {megabytes:.0f} | {verdict} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
