//! The limit on what a PDF unpacks to. The interpreter has none, so streams are measured first.

use std::io::{Read, copy, sink};

use flate2::read::{DeflateDecoder, ZlibDecoder};
use hayro_interpret::hayro_syntax::object::{Name, Stream};
use hayro_interpret::hayro_syntax::{Filter, Pdf};

use crate::drawing::files::Fault;

const MAX_UNPACKED_MEGABYTES: u64 = 256;
const MAX_UNPACKED: u64 = MAX_UNPACKED_MEGABYTES << 20;

/// Measures the streams that hold objects and their index, which loading the file unpacks.
pub(super) fn check_indexes(bytes: &[u8]) -> Result<(), Fault> {
    let (mut total, mut is_index) = (0, false);
    for at in 0..bytes.len() {
        let rest = &bytes[at..];
        if rest.starts_with(b"/ObjStm") || rest.starts_with(b"/XRef") {
            is_index = true;
        } else if is_index && let Some(data) = rest.strip_prefix(b"stream") {
            is_index = false;
            total = within_limit(total + inflated(data.trim_ascii_start()))?;
        }
    }
    Ok(())
}

/// Measures all streams but those of pictures, which are never unpacked.
pub(super) fn check_contents(pdf: &Pdf) -> Result<(), Fault> {
    let streams = pdf.objects().into_iter().filter_map(|object| object.into_stream());
    let is_picture = |stream: &Stream| {
        stream.dict().get::<Name>(b"Subtype").is_some_and(|name| &*name == b"Image")
    };
    let mut unpacked = streams.filter(|stream| !is_picture(stream)).map(|stream| size_of(&stream));
    unpacked.try_fold(0, |total: u64, size| within_limit(total.saturating_add(size))).map(drop)
}

/// The rarer filters cannot be run with a limit, so they are run only if their worst is bearable.
fn size_of(stream: &Stream) -> u64 {
    let (data, filters) = (stream.raw_data(), stream.filters());
    if filters[..] == [Filter::FlateDecode] {
        return inflated(&data);
    }
    let growth = |filter: &Filter| match filter {
        Filter::FlateDecode | Filter::LzwDecode => 1400,
        Filter::RunLengthDecode => 64,
        _ => 1,
    };
    match filters.iter().map(growth).fold(data.len() as u64, u64::saturating_mul) {
        worst if worst > 8 * MAX_UNPACKED => worst,
        _ => stream.decoded_data().map_or(0, |data| data.len() as u64),
    }
}

/// Counts to just past the limit. Damaged data counts for as much as comes out of it.
fn inflated(data: &[u8]) -> u64 {
    fn count(decoder: impl Read) -> u64 {
        let mut limited = decoder.take(MAX_UNPACKED + 1);
        _ = copy(&mut limited, &mut sink());
        MAX_UNPACKED + 1 - limited.limit()
    }
    count(ZlibDecoder::new(data)).max(count(DeflateDecoder::new(data)))
}

fn within_limit(total: u64) -> Result<u64, Fault> {
    if total > MAX_UNPACKED {
        let cause = format!("unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB");
        return Err(Fault::new(cause));
    }
    Ok(total)
}
