use label_env::{InvalidSetting, Kind, within};
use label_table::{DateOrder, metres_in, seconds_in};
use serde::{Deserialize, Serialize};

/// What a file cannot say of itself. Empty and zero mean "as the file says, else the usual".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reading {
    /// The unit of positions: `m`, `cm`, `mm`, `km`, `ft`, `in`, `yd`, or metres per unit as a number.
    pub units: String,
    /// The unit of a time column of plain numbers: `s`, `ms`, `us`, `ns`, `min`, `hours` or `days`.
    /// For dates such as `03/04/2031`, `day-first` or `month-first`.
    pub time_units: String,
    /// The text encoding, by a name such as `shift_jis` or `windows-1251`.
    pub encoding: String,
    /// The decimal mark, `point` or `comma`, where a table leaves it open.
    pub decimal: String,
    /// Frames a second.
    pub fps: f32,
    /// Which column plays which role, each as `ROLE=NAME`, or several with commas between. With
    /// no name, none does. `ROLE=-NAME` reverses a `priority`, or the `x` or `y` of still points.
    /// An entry `sheet=NAME` is [a workbook's sheet](Self::with_sheet).
    pub columns: Vec<String>,
    /// The width and height of the frame that tracks lie in, in pixels.
    pub size: [u32; 2],
    /// The kind of input, if it is not to be told from the content.
    #[serde(skip)]
    pub kind: Option<Kind>,
}

/// How the entry of `columns` starts that names a sheet.
const SHEET: &str = "sheet=";

/// The roles that a column can play.
pub(crate) const ROLES: [&str; 22] = [
    "time",
    "frame",
    "id",
    "x",
    "y",
    "z",
    "scene",
    "text",
    "team",
    "width",
    "height",
    "priority",
    "position",
    "lon",
    "lat",
    "left",
    "top",
    "right",
    "bottom",
    "centre_x",
    "centre_y",
    "font_size",
];

impl Reading {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let invalid = |key: &str, value: &str, wanted: String| {
            Err(InvalidSetting { key: key.into(), value: format!("`{value}`"), wanted })
        };
        if !self.units.is_empty() && self.metres().is_none() {
            return invalid(
                "units",
                &self.units,
                "m, cm, mm, km, ft, in, yd, or metres per unit as a number".into(),
            );
        }
        if !self.time_units.is_empty()
            && seconds_in(&self.time_units).is_none()
            && self.date_order().is_none()
        {
            let wanted = "s, ms, us, ns, min, hours or days; for dates, day-first or month-first";
            return invalid("time_units", &self.time_units, wanted.into());
        }
        if !self.encoding.is_empty() && self.encoding().is_none() {
            return invalid(
                "encoding",
                &self.encoding,
                "a name such as utf-8, windows-1251, gbk or shift_jis".into(),
            );
        }
        if !self.decimal.is_empty() && self.decimal_mark().is_none() {
            return invalid("decimal", &self.decimal, "point or comma".into());
        }
        let is_known = |pair: &str| role_and_name(pair).is_some_and(|(role, _)| ROLES.contains(&role));
        if let Some(pair) = self.pairs().find(|pair| !is_known(pair)) {
            return invalid("column", pair, format!("ROLE=NAME, with a role of {}", ROLES.join(", ")));
        }
        if self.fps == 0.0 { Ok(()) } else { within("fps", self.fps, 0.01..=10_000.0) }
    }

    /// The sheet to read of a workbook, if one is named.
    pub fn sheet(&self) -> Option<&str> {
        self.columns.iter().rev().find_map(|entry| entry.strip_prefix(SHEET)).map(str::trim)
    }

    /// The same, but for the sheet called `name`.
    pub fn with_sheet(mut self, name: &str) -> Self {
        self.columns.retain(|entry| !entry.starts_with(SHEET));
        self.columns.push(format!("{SHEET}{name}"));
        self
    }

    pub(crate) fn metres(&self) -> Option<f64> {
        let as_number = self.units.parse::<f64>().ok();
        metres_in(&self.units).or(as_number.filter(|&metres| metres.is_normal() && metres > 0.0))
    }

    pub(crate) fn encoding(&self) -> Option<&'static encoding_rs::Encoding> {
        encoding_rs::Encoding::for_label_no_replacement(self.encoding.as_bytes())
    }

    pub(crate) fn decimal_mark(&self) -> Option<char> {
        match self.decimal.as_str() {
            "point" => Some('.'),
            "comma" => Some(','),
            _ => None,
        }
    }

    pub(crate) fn date_order(&self) -> Option<DateOrder> {
        match self.time_units.as_str() {
            "day-first" => Some(DateOrder::DayFirst),
            "month-first" => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub(crate) fn frame(&self) -> Option<glam::Vec2> {
        self.size.iter().all(|&side| side > 0).then(|| glam::UVec2::from(self.size).as_vec2())
    }

    pub(crate) fn rate(&self) -> Option<f64> {
        (self.fps > 0.0).then_some(self.fps.into())
    }

    /// Each role that the user gave a column for, with that column's name.
    pub(crate) fn named_columns(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs().filter_map(role_and_name)
    }

    /// Each `ROLE=NAME`. A comma parts two, unless it is part of a name.
    fn pairs(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter(|entry| !entry.starts_with(SHEET)).flat_map(|entry| {
            let is_list = entry.split(',').all(|part| part.contains('='));
            entry.split(move |mark| is_list && mark == ',')
        })
    }
}

fn role_and_name(pair: &str) -> Option<(&str, &str)> {
    let (role, name) = pair.split_once('=')?;
    let role = match role.trim() {
        "center_x" => "centre_x",
        "center_y" => "centre_y",
        role => role,
    };
    Some((role, name.trim()))
}
