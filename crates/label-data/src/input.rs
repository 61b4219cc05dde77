use crate::roles::{self, Table};
use crate::{Error, Labelling, Reading, read_bytes, readers};
use label_env::Kind;
use label_table::{Contents, Options};
use serde_json::{Map, Value};
use std::cell::OnceCell;
use std::ops::Deref;
use std::path::Path;
use std::sync::LazyLock;

/// What is said of a file that was understood, and is empty.
pub(crate) const NOTHING_TO_LABEL: &str = "it has no rows, so there is nothing to label";

/// How a caller wants files to be read.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub reading: &'a Reading,
    pub labelling: &'a Labelling,
    pub progress: &'a dyn Fn(f32),
}

/// A file being read, with what the user said about it.
pub(crate) struct Input<'a> {
    contents: Contents<'a>,
    pub reading: &'a Reading,
    pub labelling: &'a Labelling,
    /// Told the share that is done, now and then.
    pub progress: &'a dyn Fn(f32),
    // Several readers ask for it, so it is parsed once.
    document: OnceCell<Value>,
}

impl<'a> Deref for Input<'a> {
    type Target = Contents<'a>;

    fn deref(&self) -> &Contents<'a> {
        &self.contents
    }
}

impl<'a> Request<'a> {
    /// For a file that is taken as it is.
    pub fn plain(reading: &'a Reading, progress: &'a dyn Fn(f32)) -> Self {
        static PLAIN: LazyLock<Labelling> = LazyLock::new(Labelling::default);
        Self { reading, labelling: &PLAIN, progress }
    }
}

impl<'a> Input<'a> {
    pub fn open(path: &'a Path, request: Request<'a>) -> Result<Self, Error> {
        let input = Self::new(path, request, |options| Ok(Contents::new(read_bytes(path)?, path, options)?))?;
        if !input.is_json() || readers::candidates(&input).next().is_some() {
            return Ok(input);
        }
        if input.lists_nothing() {
            let header = match input.reading.kind.or(input.reading.frame().map(|_| Kind::Tracks)) {
                Some(Kind::World) => "time,id,x,y",
                Some(Kind::Tracks) => "frame,id,left,top,width,height",
                _ => "name,x,y",
            };
            return Self::new(path, request, |options| Ok(Contents::new(header.into(), path, options)?));
        }
        Ok(Self { contents: input.contents.flattened()?, document: OnceCell::new(), ..input })
    }

    /// Whether it is JSON with lists that are all empty, as the answer to a query may be.
    fn lists_nothing(&self) -> bool {
        const LONGEST: usize = 4096;
        fn lengths(value: &Value) -> Vec<usize> {
            match value {
                Value::Array(items) => vec![items.len()],
                Value::Object(entries) => entries.values().flat_map(lengths).collect(),
                _ => Vec::new(),
            }
        }
        self.text.len() <= LONGEST && self.document().is_ok_and(|file| lengths(file).iter().max() == Some(&0))
    }

    /// With no text, for a reader that opens the files in a folder itself.
    pub fn of_folder(path: &'a Path, request: Request<'a>) -> Result<Self, Error> {
        Self::new(path, request, |options| Ok(Contents::new(Vec::new(), path, options)?))
    }

    /// JSON objects as a table, with a row for each.
    pub fn of_records(
        path: &'a Path,
        request: Request<'a>,
        records: &[Map<String, Value>],
    ) -> Result<Self, Error> {
        let text = serde_json::to_string(records).map_err(|error| Error::content(path, error))?;
        Self::new(path, request, |options| Ok(Contents::of_json(text, path, options)?))
    }

    fn new(
        path: &'a Path,
        Request { reading, labelling, progress }: Request<'a>,
        read: impl FnOnce(Options<'a>) -> Result<Contents<'a>, Error>,
    ) -> Result<Self, Error> {
        reading.validate().map_err(|error| Error::content(path, error))?;
        let options = Options {
            encoding: reading.encoding(),
            decimal_mark: reading.decimal_mark(),
            sheet: reading.sheet(),
            is_name: Box::new(|cell| roles::is_known(cell, reading)),
            is_coordinate: roles::is_coordinate,
            degrees: roles::columns_of_degrees,
            progress,
        };
        let contents = read(options)?;
        Ok(Self { contents, reading, labelling, progress, document: OnceCell::new() })
    }

    /// `error`, with the sheet that was taken, as another may be meant.
    pub fn explain(&self, error: Error) -> Error {
        match (error, &self.warning) {
            (Error::Content { path, place, cause }, Some(choice)) if self.is_sheet() => {
                Error::Content { path, place, cause: format!("{cause} ({choice})") }
            }
            (error, _) => error,
        }
    }

    /// Whether the user asked for `kind`, or for none.
    pub fn may_hold(&self, kind: Kind) -> bool {
        self.reading.kind.is_none_or(|asked| asked == kind)
    }

    /// The text as a table.
    pub fn table(&self) -> Result<Table<'_>, Error> {
        Ok(Table::new(self.contents.table()?, self.reading))
    }

    /// The text as a table, if it is one and its header or the user names its columns.
    pub fn named_table(&self) -> Option<Table<'_>> {
        self.any_table().filter(Table::has_names)
    }

    /// The text as a table, if it is one and only their order says what its columns are. Points are never
    /// read so.
    pub fn headerless_table(&self) -> Option<Table<'_>> {
        self.any_table().filter(|table| !table.has_names() && self.reading.kind != Some(Kind::Points))
    }

    /// Whether it is a table with a header and nothing else.
    pub fn has_no_rows(&self) -> bool {
        self.any_table().is_some_and(|table| table.rows().next().is_none())
    }

    fn any_table(&self) -> Option<Table<'_>> {
        if self.is_json() { None } else { self.table().ok() }
    }

    /// The text as JSON of any form.
    pub fn document(&self) -> Result<&Value, Error> {
        if let Some(document) = self.document.get() {
            return Ok(document);
        }
        let document = self.json("valid JSON")?;
        Ok(self.document.get_or_init(|| document))
    }
}
