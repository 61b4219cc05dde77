//! The one way to pass over a few rows whose values are empty, `NA` or impossible.

use crate::Error;
use crate::roles::Table;
use label_table::Row;

/// So many rows are few in any file that has more good ones.
const ALWAYS_FEW: usize = 5;
/// In a longer file, one row in so many may be skipped.
const ONE_IN: usize = 10;

/// A count of the rows that were read, and of those that were not.
#[derive(Default)]
pub(crate) struct Skipped {
    kept: usize,
    skipped: usize,
    first: Option<Error>,
}

impl Skipped {
    pub fn keep(&mut self) {
        self.kept += 1;
    }

    pub fn skip(&mut self, why: Error) {
        self.skipped += 1;
        self.first.get_or_insert(why);
    }

    /// What to tell the user, if any row was skipped. Many are an error, as the file is then misunderstood.
    pub fn warning(self) -> Result<Option<String>, Error> {
        let Self { kept, skipped, first } = self;
        let (path, place, cause) = match first {
            None => return Ok(None),
            Some(Error::Content { path, place, cause }) => (path, place, cause),
            Some(other) => return Err(other),
        };
        let all = kept + skipped;
        let are_few = skipped * ONE_IN <= all || skipped <= ALWAYS_FEW && skipped < kept;
        if !are_few {
            let cause = format!("{cause}; with {skipped} of {all} rows unusable, that is too many to skip");
            return Err(Error::Content { path, place, cause });
        }
        let place = place.map_or(String::new(), |place| format!("{place}: "));
        Ok(Some(match skipped {
            1 => format!("1 row of {all} is skipped: {place}{cause}"),
            _ => format!("{skipped} rows of {all} are skipped, the first at {place}{cause}"),
        }))
    }
}

impl Table<'_> {
    /// Gives each row to `read`, and returns the warnings about those that were left out.
    ///
    /// A row is skipped if `read` fails on a missing cell, or with [`Row::impossible`]. So `read` must store
    /// nothing before it has read all of a row. Any other error ends the reading.
    pub fn read_rows(&self, mut read: impl FnMut(&Row) -> Result<(), Error>) -> Result<Vec<String>, Error> {
        let mut skipped = Skipped::default();
        for row in self.rows() {
            let row = row?;
            match read(&row) {
                Ok(()) => skipped.keep(),
                Err(error) if row.is_excused(&error) => skipped.skip(error),
                Err(error) => return Err(error),
            }
        }
        Ok(Vec::from_iter(skipped.warning()?))
    }
}

/// A count of the positions that the rows of a wide table lack.
#[derive(Default)]
pub(crate) struct Absences {
    count: usize,
    first_line: Option<u64>,
}

impl Absences {
    pub fn add(&mut self, count: usize, line: u64) {
        self.count += count;
        self.first_line = self.first_line.or((count > 0).then_some(line));
    }

    pub fn warning(&self) -> Option<String> {
        Some(format!(
            "missing positions are left out: {}, the first on line {}",
            self.count, self.first_line?
        ))
    }
}
