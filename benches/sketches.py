#!/usr/bin/env python3
"""Time `trivue dims` beside SolveSpace's solver on the same sketches.

    pip install slvs
    benches/sketches.py target/release/trivue [SKETCH.json ...]

With no sketches named it makes its own: random rigid frameworks of 200, 1,000 and 5,000 points in
a 1 m square, each with one redundant bar. Trivue is timed as a whole process, from reading the file
to printing the report. Of SolveSpace only the call to its solver is timed. Both times are CPU times.
"""
import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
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


def run_trivue(program, file):
    """Seconds, peak megabytes and the report."""
    process = subprocess.Popen([program, "dims", file, "--json"], stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"trivue could not analyse {file}")
    megabytes = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
    return usage.ru_utime + usage.ru_stime, megabytes, json.loads(output)


def run_solvespace(sketch, name_culprits):
    """Seconds and the verdict. Naming the constraints of a dependency is a separate search."""
    import slvs

    slvs.clear_sketch()
    plane = slvs.add_base_2d(1)
    points = {name: slvs.add_point_2d(2, x, y, plane) for name, (x, y) in sketch["points"].items()}
    for bar in sketch["constraints"]:
        slvs.distance(2, *(points[name] for name in bar["points"]), bar["value"], plane)
    start = time.process_time()
    result = slvs.solve_sketch(2, name_culprits)
    seconds = time.process_time() - start
    result = result[0] if isinstance(result, tuple) else result
    return seconds, slvs.ResultFlag(result["result"]).name.lower()


def compare(program, file, name_culprits):
    sketch = json.loads(Path(file).read_text())
    runs = sorted((run_trivue(program, file) for _ in range(RUNS)), key=lambda run: run[0])
    seconds, megabytes, report = runs[RUNS // 2]
    theirs, verdict = run_solvespace(sketch, name_culprits)
    ratio = "" if verdict == "too_many_unknowns" else f"{theirs / seconds:.0f}"
    print(f"| {len(sketch['points'])} | {seconds:.3f} | {megabytes:.0f} | freedom {report['freedom']}, "
          f"redundancy {report['redundancy']} | {theirs:.3f} | {verdict} | {ratio} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program")
    parser.add_argument("sketches", nargs="*", help="plane sketches of distances alone")
    parser.add_argument("--culprits", action="store_true",
                        help="have SolveSpace name the dependent constraints too, as Trivue always does")
    options = parser.parse_args()
    print("| points | Trivue, s | MB | its verdict | SolveSpace, s | its verdict | times as fast |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        made = [] if options.sketches else [Path(folder, f"{size}.json") for size in SIZES]
        for size, file in zip(SIZES, made):
            file.write_text(json.dumps(framework(size, random.Random(size))))
        for file in options.sketches or made:
            compare(options.program, file, options.culprits)


if __name__ == "__main__":
    main()
