//! Keeps a process from writing over what it reads. All files pass through here, whoever names them.

use crate::Error;
use same_file::Handle;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Read,
    Written,
}

/// What was first done with each file, by its path without links. Unset unless inputs are protected.
static FIRST_USES: OnceLock<Mutex<HashMap<PathBuf, Use>>> = OnceLock::new();

/// From now on, this crate refuses to replace a file that this process has read, unless it wrote that itself.
/// Standard input's file always counts as read. This suits a command that runs once.
pub fn protect_inputs() {
    FIRST_USES.get_or_init(Mutex::default);
}

/// Makes `path` an input for [`protect_inputs`], where another library or program reads it.
pub fn note_input(path: &Path) {
    first_use(path, Use::Read);
}

pub(crate) fn note_output(path: &Path) {
    first_use(path, Use::Written);
}

pub(crate) fn check_output(path: &Path) -> Result<(), Error> {
    let is_input = |uses: &Mutex<HashMap<PathBuf, Use>>| {
        let uses = uses.lock().unwrap_or_else(PoisonError::into_inner);
        regular_file(path).is_some_and(|file| uses.get(&file) == Some(&Use::Read) || is_standard_input(&file))
    };
    if FIRST_USES.get().is_some_and(is_input) { Err(Error::ReplacesInput(path.into())) } else { Ok(()) }
}

fn first_use(path: &Path, how: Use) {
    if let Some(uses) = FIRST_USES.get()
        && let Some(file) = regular_file(path)
    {
        uses.lock().unwrap_or_else(PoisonError::into_inner).entry(file).or_insert(how);
    }
}

/// Only Linux gives standard input a path that leads to its file.
fn is_standard_input(file: &Path) -> bool {
    matches!((Handle::stdin(), Handle::from_path(file)), (Ok(input), Ok(file)) if input == file)
}

/// A terminal or a pipe loses nothing by being written to.
fn regular_file(path: &Path) -> Option<PathBuf> {
    std::fs::canonicalize(path).ok().filter(|file| file.is_file())
}
