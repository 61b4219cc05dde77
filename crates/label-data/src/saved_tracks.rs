use crate::records::{Cell, Records, RecordsFormat};
use crate::{Draft, Error, Values};
use label_env::Rect;
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

/// MOTChallenge's, and the class's name. A reader knows by them that frames count from 1.
pub(crate) const COLUMNS: [&str; 9] =
    ["frame", "id", "left", "top", "width", "height", "confidence", "class_id", "class"];

/// A CSV file of tracked boxes, which is read back as [`Form::Saved`](crate::Form::Saved). It appears only
/// when it is finished.
pub struct SavedTracks {
    records: Records<BufWriter<File>>,
    draft: Draft,
    path: PathBuf,
}

impl SavedTracks {
    /// Starts a file.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let draft = Draft::new(path)?;
        let records = Records::new(RecordsFormat::Csv, &COLUMNS, draft.writer()?);
        Ok(Self { records: records.map_err(Error::io("write", path))?, draft, path: path.into() })
    }

    /// Adds a box, with the `confidence`, `class_id` and `class` of `values`. A video's first `frame` is 1.
    pub fn record(&mut self, frame: i64, id: &str, rect: Rect, values: &impl Values) -> Result<(), Error> {
        let size = rect.size().as_dvec2();
        let corner = rect.centre.as_dvec2() - size / 2.0;
        let texts = ["confidence", "class_id", "class"].map(|name| values.text(name).unwrap_or_default());
        let mut cells = vec![Cell::Integer(frame), Cell::Id(id)];
        cells.extend([corner.x, corner.y, size.x, size.y].map(Cell::Number));
        cells.extend(texts.iter().map(|text| Cell::Text(text)));
        self.records.write(&cells).map_err(Error::io("write", &self.path))
    }

    /// Ends the file, and puts it in its place.
    pub fn finish(self) -> Result<(), Error> {
        self.records.finish().map_err(Error::io("write", &self.path))?;
        self.draft.keep()
    }
}
