#!/usr/bin/env python3
"""How often the nearest solid of a drawing with slips is the part that was meant, and how soon.

    benches/slips.py target/release/trivue [DRAWINGS_FOR_EACH_COUNT] [FOLDER_TO_KEEP_THEM_IN]

Each drawing is one of the round parts of tests/cases with one to six seeded slips: a line left
out, in the wrong style, out of place, too short, or drawn where there is no edge. A solid is the
part if its volume and its area are the part's to a thousandth.
"""
import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "tests/cases/round"
LAYER, ENDS = 8, ((10, 20), (11, 21))


def parsed(file):
    """The text before the entities, each entity as a list of [code, value], and the text after."""
    head, rest = file.read_text().split("ENTITIES\n", 1)
    body, tail = rest.split("  0\nENDSEC", 1)
    lines, entities = body.splitlines(), []
    for code, value in zip(map(int, lines[::2]), lines[1::2]):
        if code == 0:
            entities.append([])
        entities[-1].append([code, value])
    return head + "ENTITIES\n", entities, "  0\nENDSEC" + tail


def tag(entity, code):
    return next(pair for pair in entity if pair[0] == code)


def ends(line):
    return [[float(tag(line, code)[1]) for code in end] for end in ENDS]


def move(line, points):
    for codes, point in zip(ENDS, points):
        for code, value in zip(codes, point):
            tag(line, code)[1] = repr(value)


def corners_by(line, lines):
    """The ends of the lines that a line leads to, and that those lead to."""
    corners = ends(line)
    for _ in range(2):
        corners += [end for other in lines if any(it in corners for it in ends(other)) for end in ends(other)]
    return corners


def spoil(entities, rng):
    lines = [entity for entity in entities if entity[0][1] == "LINE"]
    line, kind = rng.choice(lines), rng.choice(["missing", "style", "moved", "short", "surplus"])
    (x0, y0), (x1, y1) = ends(line)
    hidden = [it for it in lines if tag(it, LAYER)[1] == "HIDDEN"]
    kind = "short" if kind == "moved" and not hidden else kind
    if kind == "missing":
        entities.remove(rng.choice(entities))
    elif kind == "style":
        layer = tag(rng.choice(entities), LAYER)
        layer[1] = "HIDDEN" if layer[1] == "VISIBLE" else "VISIBLE"
    elif kind == "moved":
        # A line of an outline that is moved makes another part, so only hidden ones are.
        line = rng.choice(hidden)
        (x0, y0), (x1, y1) = ends(line)
        step = rng.choice([-1, 1]) * rng.uniform(0.5, 2) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5
        dx, dy = (y0 - y1) * step, (x1 - x0) * step
        move(line, [[x0 + dx, y0 + dy], [x1 + dx, y1 + dy]])
    elif kind == "short":
        share = rng.uniform(0.5, 0.9)
        move(line, [[x0, y0], [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]])
    else:
        surplus, share = [pair[:] for pair in line if pair[0] != 5], rng.uniform(0.2, 0.8)
        start = [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]
        x, y = rng.choice(corners_by(line, lines))
        end = [x, start[1]] if abs(x1 - x0) < abs(y1 - y0) else [start[0], y]
        move(surplus, [start, end if end != start else [x, y]])
        tag(surplus, LAYER)[1] = rng.choice(["VISIBLE", "HIDDEN"])
        entities.append(surplus)
    return kind


def trial(program, case, slips, seed, folder):
    """Whether the part was found, and the seconds on the clock and of the processors."""
    rng = random.Random(f"{slips} {seed}")
    head, entities, tail = parsed(CASES / case["args"][1])
    kinds = [spoil(entities, rng) for _ in range(slips)]
    file = Path(folder) / f"{slips}-{seed}-{case['name']}.dxf"
    file.write_text(head + "".join(f"{code:3}\n{value}\n" for it in entities for code, value in it) + tail)
    used = lambda: sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    start, before = time.perf_counter(), used()
    done = subprocess.run([program, "solve", file, "--limit", "1", "--json"], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    report, part = json.loads(done.stdout or "{}"), case["expect"]["among"]
    solid = (report.get("solids") or [report.get("nearest")])[0]
    is_part = bool(solid) and all(abs(solid[key] / part[key] - 1) < 1e-3 for key in ("volume", "area"))
    if not is_part:
        print(f"missed {file.name}, exit {done.returncode}: {', '.join(kinds)}", file=sys.stderr)
    return is_part, seconds, used() - before


def main(program, each="30", folder=None):
    cases = json.loads((CASES / "cases.json").read_text())
    print("| slips | drawings | the part | within 2 s | median, s | slowest, s | median CPU, s |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for slips in range(1, 7):
            picked = random.Random(slips).sample(cases, int(each))
            rows = [trial(program, case, slips, seed, folder or scratch) for seed, case in enumerate(picked)]
            found, seconds, used = zip(*rows)
            in_time = sum(is_part and took <= 2 for is_part, took, _ in rows)
            times = f"{statistics.median(seconds):.2f} | {max(seconds):.2f} | {statistics.median(used):.2f}"
            print(f"| {slips} | {len(rows)} | {sum(found)} | {in_time} | {times} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
