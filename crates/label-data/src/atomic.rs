use crate::{Error, guard};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const PARTIAL: &str = ".label-partial-";

/// A file that is being written. Until it is kept, its path holds what it held before, even if the process
/// is killed. Dropping it removes it.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    /// None for a pipe or a device, which must be written to directly.
    partial: Option<Partial>,
}

/// A file that takes the place of `target` when it is whole.
#[derive(Debug)]
struct Partial {
    file: NamedTempFile,
    target: PathBuf,
}

impl Partial {
    fn start(path: &Path) -> io::Result<Option<Self>> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(None);
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        fs::create_dir_all(folder)?;
        let file = tempfile::Builder::new().prefix(PARTIAL).make_in(folder, |path| File::create_new(path))?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Some(Self { file, target }))
    }

    fn finish(self) -> io::Result<()> {
        self.file.as_file().sync_all()?;
        self.file.persist(self.target)?;
        Ok(())
    }
}

impl Draft {
    /// Starts a new version of `path`. Missing folders are made.
    pub fn new(path: &Path) -> Result<Self, Error> {
        guard::check_output(path)?;
        let partial = Partial::start(path).map_err(Error::io("write", path))?;
        Ok(Self { path: path.into(), partial })
    }

    /// Where to write, for another program.
    pub fn location(&self) -> &Path {
        self.partial.as_ref().map_or(&self.path, |partial| partial.file.path())
    }

    /// Opens it for writing. Flush before keeping it.
    pub fn writer(&self) -> Result<BufWriter<File>, Error> {
        let file = File::options().write(true).open(self.location());
        file.map(BufWriter::new).map_err(Error::io("write", &self.path))
    }

    /// Puts it in its place.
    pub fn keep(self) -> Result<(), Error> {
        let Some(partial) = self.partial else { return Ok(()) };
        // It may have been read since.
        guard::check_output(&self.path)?;
        partial.finish().map_err(Error::io("write", &self.path))?;
        guard::note_output(&self.path);
        Ok(())
    }
}

/// Writes a file through a [`Draft`], so that it is either whole or as it was before.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let draft = Draft::new(path)?;
    let mut out = draft.writer()?;
    write(&mut out).and_then(|()| out.flush()).map_err(Error::io("write", path))?;
    draft.keep()
}

/// [`write_atomically`] for content that is already in memory.
pub fn write_bytes(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    write_atomically(path, |file| file.write_all(bytes.as_ref()))
}

/// Whether the two paths lead to one file that exists.
pub fn same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

/// Removes what killed writes left in `folder`. Nothing else may be writing there.
pub fn remove_partial_files(folder: &Path) -> Result<(), Error> {
    for entry in fs::read_dir(folder).map_err(Error::io("read", folder))?.flatten() {
        if entry.file_name().to_string_lossy().starts_with(PARTIAL) {
            fs::remove_file(entry.path()).map_err(Error::io("remove", &entry.path()))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        write_bytes(&path, "old").unwrap();
        let error = write_atomically(&path, |file| {
            file.write_all(&[0; 100_000]).and(Err(io::Error::other("disk full")))
        });
        assert!(error.unwrap_err().to_string().ends_with("out.csv: disk full"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
