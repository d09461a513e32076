#!/usr/bin/env python3
"""How many drawings of each folder give a history that works, can be edited, and how fast.

    benches/histories.py target/release/trivue FOLDER...

It needs build123d. A script works if it gives one valid solid within 0.1 % of the solid's volume,
in at most 120 lines. It can be edited if it still gives one valid solid with each parameter in turn
5 % larger, and 5 % smaller. The time is that of finding, checking and writing the history.
"""
import re
import statistics
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent.parent / ".ci"))
from check_scripts import build123d_fault, exported, fault

PARAMETER = re.compile(r"^(\w+) = ([\d.]+)", re.MULTILINE)


def breaking_change(text):
    """The first change of a parameter that spoils the solid, in words, or None."""
    for found in PARAMETER.finditer(text):
        for factor in 1.05, 0.95:
            changed = f"{text[:found.start(2)]}{float(found[2]) * factor:.9g}{text[found.end(2):]}"
            if why := build123d_fault(changed):
                return f"{why} with {found[1]} × {factor}"
    return None


def measured(program, drawing):
    """Whether the script works, whether it can be edited, its lines, and the milliseconds."""
    with tempfile.TemporaryDirectory() as folder:
        report, row = exported(program, drawing, folder, "py", "--stats")
        text = Path(row["file"]).read_text(encoding="utf-8") if "file" in row else ""
        wrong = fault(row)
    spoilt = wrong or breaking_change(text)
    if spoilt:
        print(f"{drawing}: the script {spoilt}", file=sys.stderr)
    stages = [stage for stage in report.get("stages", []) if stage["name"] == "Finding the history"]
    return not wrong, not spoilt, len(text.splitlines()), 1000 * sum(stage["seconds"] for stage in stages)


def main(program, *folders):
    print("| set | drawings | work | can be edited | median lines | most lines | median, ms | slowest, ms |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for folder in map(Path, folders):
        work, edit, lines, times = zip(*(measured(program, it) for it in sorted(folder.glob("*.dxf"))))
        lines, times = list(filter(None, lines)), list(filter(None, times))
        figures = len(work), sum(work), sum(edit), statistics.median(lines), max(lines), statistics.median(times), max(times)
        print(f"| {folder.name} |", " | ".join(f"{figure:.0f}" for figure in figures), "|", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
