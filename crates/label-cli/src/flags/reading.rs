use super::call::Data;
use super::effects::left_side;
use super::{Call, Product, Verdict, effects, kinds, need, size};
use crate::failure::wrong_call;
use label_data::{Labelling, Reading, Template};
use label_env::Kind::{self, Points, Tracks, World};
use label_env::Vec2;

/// What a file cannot say of itself.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading a file")]
pub struct ReadingFlags {
    /// The kind of input [default: told from its content]
    #[arg(long, value_parser = kinds())]
    pub kind: Option<Kind>,
    /// The frame in pixels, which makes a table of moving points tracks; with --kind world, the picture
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<Vec2>,
    /// The unit of positions: m, cm, mm, km, ft, in, yd, or metres per unit [default: m]
    #[arg(long, value_name = "UNIT")]
    units: Option<String>,
    /// The unit of a time column: s, ms, us, ns, min, hours or days; for dates, day-first or month-first [default: s]
    #[arg(long, value_name = "UNIT")]
    time_units: Option<String>,
    /// The text encoding, such as shift_jis [default: told from the bytes]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of an .xlsx workbook [default: the first with numbers]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The decimal mark, for numbers such as 1,234 [default: told from the other numbers]
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Frames a second [default: the file's, else 25]
    #[arg(long, value_name = "N")]
    pub fps: Option<f32>,
    /// The column that plays a role, by name or number, such as x=east or id=2; height= for none; priority=-NAME, x=-NAME or y=-NAME reverses it
    #[arg(long, value_name = "ROLE=NAME", value_delimiter = ',')]
    column: Vec<String>,
    /// The axes of a scatter that are logarithmic
    #[arg(long, value_name = "AXES", value_parser = ["x", "y", "xy"])]
    log: Option<String>,
    /// A label's text from columns, such as "{class} {confidence:.2}" [default: the text column, else the id]
    #[arg(long, value_name = "TEMPLATE")]
    text: Option<Template>,
    /// The least confidence of a box that is kept [default: 0.25 for a model; a file keeps all]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = finite)]
    pub confidence: Option<f32>,
    /// The classes whose boxes are kept, by name or number [default: all]
    #[arg(long, value_name = "A[,B...]", value_delimiter = ',')]
    classes: Vec<String>,
    /// The values that objects are coloured by, as [`Labelling::teams`].
    #[arg(skip)]
    pub teams: Vec<String>,
    /// As [`Labelling::may_be_empty`].
    #[arg(skip)]
    pub may_be_empty: bool,
}

effects!(ReadingFlags: |_, call| {
    kind => WhenValue(kind),
    size => When(frame_size(call)),
    units => When(reads(call, |data| data.kind == World, "only a world's positions have units")),
    time_units => When(reads(call, |data| data.has_time_column, "no column of times is read")),
    encoding | sheet => When(call.file().and(need(!call.input.is_stream, "a stream is JSON in UTF-8"))),
    decimal => When(reads(call, |data| !data.is_json, "it is for tables, and the input is JSON")),
    fps => When(fps(call)),
    column => WhenValue(column),
    log => When(labels(call).and(is_scatter(call))),
    teams | may_be_empty => Always,
    text => When(labels(call)),
    confidence | classes => When(labels(call).and(has_boxes(call))),
});

impl ReadingFlags {
    /// What to make of the input's values.
    pub fn labelling(&self) -> Labelling {
        let mut labelling = Labelling::default();
        labelling.text = self.text.clone();
        labelling.teams = self.teams.clone();
        labelling.may_be_empty = self.may_be_empty;
        labelling.logarithmic =
            ['x', 'y'].map(|axis| self.log.as_ref().is_some_and(|log| log.contains(axis)));
        labelling.filter.confidence = self.confidence;
        labelling.filter.classes = self.classes.clone();
        labelling
    }

    /// `base`, with what the flags say.
    pub fn over(&self, base: Reading) -> anyhow::Result<Reading> {
        if self.fps == Some(0.0) {
            return Err(wrong_call("--fps must be above 0"));
        }
        let sheet = self.sheet.as_deref().or(base.sheet()).map(String::from);
        let mut reading = Reading {
            units: self.units.clone().unwrap_or(base.units),
            time_units: self.time_units.clone().unwrap_or(base.time_units),
            encoding: self.encoding.clone().unwrap_or(base.encoding),
            decimal: self.decimal.clone().unwrap_or(base.decimal),
            fps: self.fps.unwrap_or(base.fps),
            columns: if self.column.is_empty() { base.columns } else { self.column.clone() },
            size: self.size.map_or(base.size, |size| size.ceil().as_uvec2().into()),
            kind: self.kind.or(base.kind),
        };
        if let Some(sheet) = sheet {
            reading = reading.with_sheet(&sheet);
        }
        reading.validate().map_err(wrong_call)?;
        Ok(reading)
    }
}

fn finite(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|number: &f32| number.is_finite()).ok_or("it must be a number")
}

fn labels(call: &Call) -> Verdict {
    let takes_all = matches!(call.product, Product::Policy | Product::Description);
    need(!takes_all, "this command takes a file's boxes and texts as they are")
}

fn has_boxes(call: &Call) -> Verdict {
    let is_detected = !call.given.values("model").is_empty();
    need(is_detected || call.reads(|data| data.kind == Tracks), "it is for a track file or a model")
}

fn is_scatter(call: &Call) -> Verdict {
    reads(call, |data| data.is_scatter, "it is for a scatter, not for a map, pixels or things that move")
}

fn reads(call: &Call, test: fn(&Data) -> bool, why: &'static str) -> Verdict {
    call.file().and(need(call.reads(test), why))
}

fn kind(call: &Call, asked: &str) -> Verdict {
    let kind = if call.input.is_tagged { World } else { call.input.kind };
    need(kind.to_string() == asked, "the input cannot be read as that kind")
}

fn frame_size(call: &Call) -> Verdict {
    need(!call.input.is_tagged, "--tags gives the screen its size")?;
    if call.input.data.iter().any(|data| data.kind == World) {
        need(call.draws(), "of a world, it is the size of the pictures that `place` draws")
    } else {
        call.file()
    }
}

fn fps(call: &Call) -> Verdict {
    need(call.input.kind != Points, "still points have no time")?;
    if call.input.is_video { Ok(()) } else { call.file() }
}

fn column(call: &Call, assignment: &str) -> Verdict {
    call.file()?;
    let role = left_side(assignment);
    let is_read = call.reads(|data| match (data.kind, data.is_json) {
        (World, true) => false,
        (World, false) => !["priority", "position", "font_size"].contains(&role),
        (Tracks, _) => !["z", "position", "lon", "lat", "font_size"].contains(&role),
        (Points, true) => ["text", "team", "priority", "font_size"].contains(&role),
        (Points, false) => !["time", "frame", "z", "scene"].contains(&role),
    });
    // Saying that no column plays a role may be what settled the kind.
    need(is_read || assignment.trim().ends_with('='), "this input has no such role")
}
