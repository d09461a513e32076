"""Writes the histories of drawings, and has the real build123d and OpenSCAD build each of them.

    check_scripts.py PROGRAM DRAWING...
"""
import json
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_LINES = 120
# The share by which a volume may be off. OpenSCAD's round faces are facets, which lose a little.
EXACT, FACETED = 1e-3, 2e-3


def exported(program, drawing, folder, language, *flags):
    """The report of `solve`, and its row for the first solid, or else the nearest."""
    command = [program, "solve", drawing, "--limit", "1", "--export", folder, "--format", language, "--json"]
    report = json.loads(subprocess.run([*command, *flags], capture_output=True, text=True).stdout or "{}")
    return report, (report.get("solids") or [report.get("nearest") or {}])[0]


def build123d_fault(text, volume=None):
    """Why a script does not give one valid solid, of a volume if one is given. None if it does."""
    names = {}
    try:
        exec(text, names)
        part = names["part"]
        if len(part.solids()) != 1 or not part.is_valid:
            return "is not one valid solid"
    except Exception as error:
        return f"raises {error!r}"
    if volume and abs(part.volume / volume - 1) > EXACT:
        return f"has the volume {part.volume}, not {volume}"
    return None


def openscad_fault(file, volume):
    mesh = Path(file).with_suffix(".stl")
    command = ["openscad", "--hardwarnings", "--export-format", "binstl", "-o", mesh, file]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        return f"is refused: {done.stderr.strip()}"
    built = sum(
        ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
        for ax, ay, az, bx, by, bz, cx, cy, cz in struct.iter_unpack("<12x9f2x", mesh.read_bytes()[84:])
    ) / 6
    return f"has the volume {built}, not {volume}" if abs(built / volume - 1) > FACETED else None


def fault(row):
    """What is wrong with one solid's script, or None."""
    if "file" not in row:
        return f"was not written. {row.get('no_history', 'There is no solid.')}"
    text = Path(row["file"]).read_text(encoding="utf-8")
    if row["file"].endswith(".scad"):
        return openscad_fault(row["file"], row["volume"])
    if len(text.splitlines()) > MOST_LINES:
        return f"has {len(text.splitlines())} lines"
    return build123d_fault(text, row["volume"])


def main(program, *drawings):
    faults = []
    for drawing in drawings:
        for language in "py", "scad":
            with tempfile.TemporaryDirectory() as folder:
                faults.append(fault(exported(program, drawing, folder, language)[1]))
            if faults[-1]:
                print(f"{drawing}: the .{language} script {faults[-1]}")
    print(f"scripts: {faults.count(None)} passed, {len(faults) - faults.count(None)} failed")
    return any(faults) or not faults


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
