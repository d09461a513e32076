//! DWG, which is converted to DXF in memory so that both formats are read by one set of rules.

use std::io::Cursor;

use acadrust::io::dwg::dwg_reader::{DwgReadOptions, DwgReader};
use acadrust::io::dxf::DxfWriter;
use acadrust::{CadDocument, DxfError};

use super::spaces::Space;
use super::{Fault, MAX_MEGABYTES, dxf};

/// DWG is compressed, by about this much at most in honest files.
const MAX_INFLATION: usize = 8;

pub(in crate::drawing) fn is_dwg(bytes: &[u8]) -> bool {
    matches!(bytes, [b'A', b'C', b'1' | b'2', b'0'..=b'9' | b'.', ..])
}

pub(in crate::drawing) fn document(bytes: &[u8]) -> Result<CadDocument, DxfError> {
    let limit = ((MAX_MEGABYTES as usize) << 20) * MAX_INFLATION;
    let options = DwgReadOptions::default().with_max_decompressed_bytes(limit);
    DwgReader::from_stream_with_options(Cursor::new(bytes), options).read()
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Space>, Fault> {
    let unreadable = |why: &dyn std::fmt::Display| {
        Fault::new(format!("cannot be read as DWG ({why}). Save it as DXF instead"))
    };
    // The format is closed and its reader is not ours, so a panic in it is a damaged file.
    let converted = std::panic::catch_unwind(|| DxfWriter::new(&document(bytes)?).write_to_vec());
    let text = converted.map_err(|_| unreadable(&"it is damaged"))?.map_err(|e| unreadable(&e))?;
    // A line of the converted text would mean nothing to the user.
    dxf::read(&text, false).map_err(|fault| Fault::new(fault.cause))
}
