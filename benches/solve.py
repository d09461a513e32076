#!/usr/bin/env python3
"""Time and peak memory of the whole `trivue solve` process, on every drawing of some folders.

    benches/solve.py PROGRAM FOLDER...

Each drawing is solved five times and its median is taken. It needs GNU time.
"""
import json
import statistics
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

RUNS = 5


def measure(program, drawing):
    """Milliseconds, megabytes, and the milliseconds of each stage."""
    command = [program, "solve", drawing, "--limit", "1", "--json", "--stats"]
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True)
        times.append(1e3 * (time.perf_counter() - start))
    # A child of this process would start with this process's own peak.
    peak = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    stages = {stage["name"]: 1e3 * stage["seconds"] for stage in json.loads(done.stdout)["stages"]}
    return statistics.median(times), int(peak.stderr.split()[-1]) / 1024, stages


def main(program, *folders):
    for folder in folders:
        rows = {path.stem: measure(program, path) for path in sorted(Path(folder).glob("*.dxf"))}
        for name, (ms, mb, stages) in rows.items():
            print(f"{name:28}{ms:9.1f} ms{mb:7.1f} MB   longest stage: {Counter(stages).most_common(1)[0][0]}")
        ms, mb = (statistics.median(row[column] for row in rows.values()) for column in (0, 1))
        print(f"{Path(folder).name}: median of {len(rows)} drawings {ms:.1f} ms, {mb:.1f} MB\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
