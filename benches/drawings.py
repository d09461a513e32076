#!/usr/bin/env python3
"""Time and memory of whole `trivue` processes on the drawings in tests/cases.

    benches/drawings.py target/release/trivue

It needs Linux, GNU time and picosat. Every time is the median of five runs.
"""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "tests/cases"
RUNS = 5
# Each pair is one part, the second with about ten times the faces.
GROWING = [("stairs-20", "stairs-200"), ("perforated-6", "perforated-19"), ("heat-sink-5", "heat-sink-16")]
STAGED = ["perforated-19", "pockets-8"]
# How long picosat may list solutions before it is stopped.
LISTING_SECONDS = 60


def cases(kind):
    """Each case's name and arguments."""
    listed = json.loads((CASES / kind / "cases.json").read_text())
    return {case["name"]: [case["args"][0], CASES / kind / case["args"][1], *case["args"][2:]] for case in listed}


def timed(*command):
    """Milliseconds, and the report of each run."""
    times, reports = [], []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run([*command, "--json"], capture_output=True, text=True)
        times.append(1e3 * (time.perf_counter() - start))
        if done.returncode > 1:
            sys.exit(f"{command} exits {done.returncode}: {done.stderr}")
        reports.append(json.loads(done.stdout))
    return statistics.median(times), reports


def megabytes(*command):
    # A child of this process would start with this process's own peak, so GNU time runs it.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    return int(done.stderr.split()[-1]) / 1024


def stage_times(reports):
    names = [stage["name"] for stage in reports[0]["stages"]]
    return {name: statistics.median(1e3 * report["stages"][place]["seconds"] for report in reports)
            for place, name in enumerate(names)}


def stage_memory(*command):
    """The most that was resident up to the end of each stage, sampled from outside."""
    with tempfile.TemporaryFile() as output:
        process, samples = subprocess.Popen([*command, "--json"], stdout=output), []
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            if "VmHWM" in status and status.startswith("Name:\ttrivue"):
                samples.append((time.perf_counter(), int(status.split("VmHWM:")[1].split()[0]) / 1024))
        output.seek(0)
        stages = json.load(output)["stages"]
    end, peaks = samples[0][0], {}
    for stage in stages:
        end += stage["seconds"]
        peaks[stage["name"]] = max(size for moment, size in samples if moment <= end)
    return peaks


def table(title, header, rows):
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|---{'|--:' * (len(header) - 1)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def everyday(program):
    for kind, limit in (("flat", "1"), ("round", "1"), ("faulty", "3")):
        commands = [[program, *arguments, "--limit", limit] for arguments in cases(kind).values()]
        times = [timed(*command)[0] for command in commands]
        memory = statistics.median(megabytes(*command) for command in commands)
        yield kind, len(times), f"{statistics.median(times):.0f}", f"{max(times):.0f}", f"{memory:.0f}"


def large(program):
    commands = {name: [program, *arguments, "--limit", "1", "--stats"] for name, arguments in cases("scale").items()}
    runs = {name: timed(*command) for name, command in commands.items()}
    faces = {name: reports[0]["solids"][0]["faces"] for name, (_, reports) in runs.items()}
    table("Large drawings", ["drawing", "faces", "solids", "ms", "MB", "times the parsing"], (
        (name, faces[name], f"{int(reports[0]['count']):,}", f"{ms:.0f}", f"{megabytes(*commands[name]):.0f}",
         f"{ms / stage_times(reports)['Parsing the file']:.0f}") for name, (ms, reports) in runs.items()))
    table("Growth", ["drawings", "times the faces", "times as long"], (
        (f"{small} to {big}", f"{faces[big] / faces[small]:.1f}", f"{runs[big][0] / runs[small][0]:.1f}")
        for small, big in GROWING))
    staged = [(stage_times(runs[name][1]), stage_memory(*commands[name])) for name in STAGED]
    table("By stage", ["stage", *(f"{name}, {unit}" for name in STAGED for unit in ("ms", "MB"))], (
        (stage, *(cell for times, peaks in staged for cell in (f"{times[stage]:.1f}", f"{peaks[stage]:.0f}")))
        for stage in staged[0][0]))


def beside_picosat(program):
    arguments = [program, *cases("scale")["pockets-4"], "--limit", "0"]
    ms, reports = timed(*arguments)
    with tempfile.TemporaryDirectory() as folder:
        rules = Path(folder, "rules.cnf")
        subprocess.run([*arguments, "--dimacs", rules], check=True, capture_output=True)
        start = time.perf_counter()
        listing = subprocess.Popen(["timeout", str(LISTING_SECONDS), "picosat", "--all", rules], stdout=subprocess.PIPE)
        listed = sum(line.startswith(b"s SATISFIABLE") for line in listing.stdout)
        seconds, is_whole = time.perf_counter() - start, listing.wait() != 124
    count = int(reports[0]["count"])
    if is_whole and listed != count:
        sys.exit(f"picosat lists {listed} solids, and Trivue counts {count}")
    yield "pockets-4", f"{count:,}", f"{ms:.0f}", f"{listed:,}", f"{seconds:.1f}", f"{1e3 * seconds / ms:.0f}"


def settling(program):
    for pick in ("1", "31415926535", "46959933962"):
        yield pick, f"{timed(program, 'clarify', CASES / 'scale/pockets-6.dxf', '--pick', pick)[0]:.0f}"


def main(program):
    table("Everyday drawings", ["set", "drawings", "median, ms", "slowest, ms", "median, MB"], everyday(program))
    large(program)
    table("Beside a SAT solver", ["drawing", "solids", "Trivue, ms", "picosat listed", "picosat, s", "times as fast"],
          beside_picosat(program))
    table("Settling pockets-6", ["solid", "`clarify`, ms"], settling(program))


if __name__ == "__main__":
    main(*sys.argv[1:])
