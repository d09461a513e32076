"""Exports drawings as STEP and has Open CASCADE read each back as one valid solid of the right volume.

    check_step.py PROGRAM DRAWING...
"""
import json
import subprocess
import sys
import tempfile

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer


def count(shape, kind):
    found, explorer = 0, TopExp_Explorer(shape, kind)
    while explorer.More():
        found += 1
        explorer.Next()
    return found


def fault(row):
    """What is wrong with one exported solid, or None."""
    reader = STEPControl_Reader()
    if reader.ReadFile(row["file"]) != IFSelect_RetDone or not reader.TransferRoots():
        return "cannot be read"
    shape, measures = reader.OneShape(), GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, measures, 1e-8)
    if count(shape, TopAbs_SOLID) != 1 or not BRepCheck_Analyzer(shape).IsValid():
        return "is not one valid solid"
    if abs(measures.Mass() / row["volume"] - 1) > 1e-4:
        return f"has the volume {measures.Mass()}, not {row['volume']}"
    if count(shape, TopAbs_FACE) != row["faces"]:
        return f"has {count(shape, TopAbs_FACE)} faces, not {row['faces']}"
    return None


def main(program, *drawings):
    faults = []
    for drawing in drawings:
        with tempfile.TemporaryDirectory() as folder:
            command = [program, "solve", drawing, "--limit", "3", "--export", folder, "--format", "step", "--json"]
            done = subprocess.run(command, capture_output=True, text=True)
            rows = json.loads(done.stdout)["solids"] if done.returncode == 0 else []
            found = [fault(row) for row in rows] or [f"was not exported: {done.stderr.strip()}"]
            faults += found
            for why in filter(None, found):
                print(f"{drawing}: a solid {why}")
    print(f"step: {faults.count(None)} passed, {len(faults) - faults.count(None)} failed")
    return any(faults) or not faults


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
