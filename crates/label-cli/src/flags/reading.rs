use super::{kinds, size};
use crate::failure::wrong_call;
use label_data::Reading;
use label_env::{Kind, Vec2};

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
    /// The column that plays a role, by name or number, such as x=east or id=2; height= for none
    #[arg(long, value_name = "ROLE=NAME", value_delimiter = ',')]
    column: Vec<String>,
}

impl ReadingFlags {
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
