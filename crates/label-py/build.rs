//! Names the code that saves a placer's state. Only the same code can restore it, and a number that is raised by
//! hand would sooner or later be forgotten.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;
use std::{fs, io};

const SOURCES: [&str; 4] =
    ["../label-env/src", "../label-place/src", "../label-data/src/tracker", "src/state.rs"];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
        digest(Path::new(source), &mut hasher)?;
    }
    println!("cargo::rustc-env=STATE_VERSION={:016x}", hasher.finish());
    Ok(())
}

fn digest(path: &Path, hasher: &mut impl Hasher) -> io::Result<()> {
    if path.is_dir() {
        let mut entries =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|entry| digest(entry, hasher));
    }
    if path.extension().is_some_and(|extension| extension == "rs") {
        // By line, as a checkout on Windows ends them differently.
        fs::read_to_string(path)?.lines().for_each(|line| hasher.write(line.as_bytes()));
    }
    Ok(())
}
