//! The drawings that are built into the program.

pub(super) struct Sample {
    pub file: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    pub bytes: &'static [u8],
}

macro_rules! samples {
    ($($file:literal, $title:literal, $about:literal;)*) => {
        &[$(Sample { file: $file, title: $title, about: $about, bytes: include_bytes!(concat!("../../samples/", $file)) }),*]
    };
}

pub(super) const SAMPLES: &[Sample] = samples! {
    "octahedron.dxf", "Octahedron", "13 solids share its views";
    "bearing-housing.pdf", "Bearing housing", "A shop drawing as PDF";
    "pillow-block.dxf", "Pillow block", "A bore and two bolt holes";
    "bolt-flange.dxf", "Bolt flange", "A hub and a bolt circle";
    "pipe-tee.dxf", "Pipe tee", "Pipes that meet in curves";
    "hex-nut.dxf", "Hexagon nut", "Chamfered by cones";
    "clevis.dxf", "Clevis", "A fork with round ends";
    "counterbored-block.dxf", "Drilled block", "Three kinds of hole";
    "dovetail-slide.dxf", "Dovetail slide", "Slanted flat faces";
    "ribbed-angle.dxf", "Ribbed angle", "A bracket with a rib";
    "l-bracket.dxf", "L-bracket", "A plain first example";
    "wedges.dxf", "Wedges", "5 solids: which is meant?";
    "pockets.dxf", "Pocketed plate", "47 billion solids";
    "full-sheet.dxf", "Full sheet", "Frame, text, dimensions";
    "motor-mount.dxf", "Motor mount", "Callouts, no hidden lines";
    "missing-line.dxf", "Missing line", "No solid fits";
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Options, Settings, Sheet, solve_sheet};

    #[test]
    fn every_sample_has_the_solids_that_it_promises() {
        for sample in SAMPLES {
            let sheet = Sheet::from_bytes(sample.file, sample.bytes).unwrap();
            let (_, solutions) =
                solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default())
                    .unwrap();
            let expected = match sample.file {
                "octahedron.dxf" => 13,
                "wedges.dxf" => 5,
                // Its bore and its window go through, or to one of three depths.
                "motor-mount.dxf" => 4 * 4,
                "pockets.dxf" => 46_959_933_962,
                "missing-line.dxf" => 0,
                _ => 1,
            };
            assert_eq!(solutions.count(), expected, "{}", sample.file);
            assert_eq!(solutions.solid(&1.into()).is_ok(), expected > 0, "{}", sample.file);
        }
    }
}
