//! Several files in one ZIP archive, for saved and for unsaved work.

use std::io::{self, Cursor, Read, Write};

use zip::write::SimpleFileOptions;

/// An archive that is being read, of which only so much may be unpacked.
pub(super) struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    megabytes: u64,
    room: u64,
}

/// The same members give the same bytes.
pub(super) fn pack<'a>(
    members: impl IntoIterator<Item = (impl ToString, &'a [u8])>,
) -> io::Result<Vec<u8>> {
    let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(name.to_string(), options)?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], megabytes: u64) -> io::Result<Self> {
        Ok(Self {
            zip: zip::ZipArchive::new(Cursor::new(bytes))?,
            megabytes,
            room: megabytes << 20,
        })
    }

    pub fn member(&mut self, name: &str) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.room -= self.zip.by_name(name)?.take(self.room).read_to_end(&mut bytes)? as u64;
        match self.room {
            0 => Err(io::Error::other(format!("it holds more than {} MB", self.megabytes))),
            _ => Ok(bytes),
        }
    }
}
