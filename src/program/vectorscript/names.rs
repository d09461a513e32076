//! What the name of a call says of its bearing on the part.

/// Calls that change how objects look or are named, or that only talk to the user. `PenPad` and
/// `FillPad` are the paper's spellings.
const PASSED_OVER: &str = "alrtdialog clrmessage fillback fillfore fillpad fillpat marker message \
    nameclass nameobject opacity penback penfore penpad penpat penpatn pensize redraw redrawall \
    resetobject setclass setfillback setfillfore setfpat setls setlsn setlw setname setopacity \
    setpenback setpenfore settextureref textface textfont textjust textsize write writeln \
    fillcolorbyclass fpatbyclass lsbyclass lwbyclass pencolorbyclass setfillcolorbyclass \
    setfpatbyclass setlsbyclass setlwbyclass setpencolorbyclass setclfillback setclfillfore \
    setclfpat setclls setcllw setclpenback setclpenfore";

pub(super) fn is_passed_over(name: &str) -> bool {
    PASSED_OVER.split(' ').any(|own| own == name)
}

/// Whether a function of this name, known to us or not, makes an object.
pub(super) fn is_maker(name: &str) -> bool {
    ["create", "solid", "surface", "duplicate", "extrude"].iter().any(|part| name.contains(part))
}
