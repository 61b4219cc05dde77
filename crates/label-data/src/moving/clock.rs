//! When a table's rows happen: by a column of frames, of times, or both.

use super::pictures::Pictures;
use super::rate::rate_or_usual;
use super::samples::Ticks;
use crate::Error;
use crate::roles::{Part, Table};
use label_table::{DateOrder, Row, seconds_in};
use std::ops::Range;

pub(super) struct Clock {
    columns: Columns,
    /// The seconds in a unit of the time column, if that is known.
    unit: Option<f64>,
    /// For clock times with no date, the seconds after which they start again.
    period: Option<f64>,
    span: Option<Span>,
    /// The days, where they have a column of their own beside clock times.
    day: Option<usize>,
    order: DateOrder,
    /// Whether the times have dates, which leaves no doubt about their unit.
    is_dated: bool,
    /// If the column of frames has pictures' names.
    pictures: Option<Pictures>,
    warnings: Vec<String>,
}

#[derive(Clone, Copy)]
enum Columns {
    Frame(usize),
    Time(usize),
    /// Frames keep their numbers, and times give their rate.
    Both {
        frame: usize,
        time: usize,
    },
}

/// The first and last frame of the first scene.
struct Span {
    scene: String,
    first: Moment,
    last: Moment,
}

#[derive(Clone, Copy)]
struct Moment {
    frame: f64,
    seconds: f64,
}

impl Clock {
    /// `likely_frame` is a column to fall back on.
    pub fn find(table: &Table, likely_frame: Option<usize>) -> Result<Self, Error> {
        let time = table.column("time")?;
        let only_time_is_named = table.is_named("time") && !table.is_named("frame");
        let frame = table.column("frame")?.filter(|_| !only_time_is_named);
        let counts_frames = time.is_some_and(|time| table.unit(time).starts_with("frame"));
        let (frame, time) = if counts_frames { (frame.or(time), None) } else { (frame, time) };
        let columns = match (frame, time) {
            (Some(frame), Some(time)) => Columns::Both { frame, time },
            (Some(frame), None) => Columns::Frame(frame),
            (None, Some(time)) => Columns::Time(time),
            (None, None) => Columns::Frame(likely_frame.ok_or_else(|| lack_of_clock(table))?),
        };
        let unit_in_header = time.and_then(|column| seconds_in(table.unit(column)));
        let unit = seconds_in(&table.reading.time_units).or(unit_in_header);
        let day = time.and_then(|time| column_of_days(table, time));
        let dates =
            day.or(time.filter(|&time| first_filled(table, time).is_some_and(|row| row.is_date(time))));
        let mut warnings = Vec::new();
        let order = match (dates, table.reading.date_order()) {
            (Some(_), Some(given)) => given,
            (Some(column), None) => table.date_order(column, &mut warnings)?,
            (None, _) => DateOrder::DayFirst,
        };
        if let Some(time) = time.filter(|_| unit.is_none()) {
            warnings.extend(doubt_about_seconds(table, time)?);
        }
        let are_serial = |time| unit == seconds_in("days") && table.span_of_serial_dates(time).is_some();
        let is_dated = dates.is_some() || time.is_some_and(are_serial);
        let pictures =
            frame.filter(|&frame| table.names_pictures(frame)).map(|frame| Pictures::new(table, frame));
        warnings.extend(pictures.as_ref().map(Pictures::warning));
        Ok(Self { columns, unit, period: None, span: None, day, order, is_dated, pictures, warnings })
    }

    pub fn pictures(&self) -> Option<&Pictures> {
        self.pictures.as_ref()
    }

    /// Goes by the times where there are frames too, as reports of places come at no steady rate.
    pub fn prefer_times(&mut self) {
        if let Columns::Both { time, .. } = self.columns {
            self.columns = Columns::Time(time);
        }
    }

    pub fn is_dated(&self) -> bool {
        self.is_dated
    }

    /// The columns that it reads.
    pub fn parts(&self) -> [Part; 3] {
        let (time, frame) = match self.columns {
            Columns::Frame(frame) => (None, Some(frame)),
            Columns::Time(time) => (Some(time), None),
            Columns::Both { frame, time } => (Some(time), Some(frame)),
        };
        [Part::new("time", time), Part::new("date", self.day), Part::new("frame", frame)]
    }

    pub fn has_time_column(&self) -> bool {
        !matches!(self.columns, Columns::Frame(_))
    }

    /// When `row` happens.
    pub fn tick(&mut self, row: &Row, scene: &str) -> Result<f64, Error> {
        match self.columns {
            Columns::Frame(frame) => self.frame(row, frame),
            Columns::Time(time) => self.seconds(row, time),
            Columns::Both { frame, time } => {
                let seconds = self.seconds(row, time)?;
                let frame = self.frame(row, frame)?;
                self.widen_span(scene, Moment { frame, seconds });
                Ok(frame)
            }
        }
    }

    fn frame(&self, row: &Row, column: usize) -> Result<f64, Error> {
        let Some(pictures) = &self.pictures else { return Ok(row.integer(column)? as f64) };
        Ok(pictures.frame(row.text(column)).ok_or_else(|| row.error(column, "is not a picture's name"))?
            as f64)
    }

    fn seconds(&mut self, row: &Row, column: usize) -> Result<f64, Error> {
        self.period = match row.text(column).matches(':').count() {
            1 => Some(3600.0),
            2 => Some(24.0 * 3600.0),
            _ => None,
        };
        let seconds = row.seconds(column, self.unit, self.order)?;
        let Some(day) = self.day else { return Ok(seconds) };
        // Beside a date, `14:03` has hours and minutes.
        let unit = if self.period.take() == Some(3600.0) { 60.0 } else { 1.0 };
        Ok(row.seconds(day, None, self.order)? + seconds * unit)
    }

    fn widen_span(&mut self, scene: &str, moment: Moment) {
        let span = self.span.get_or_insert_with(|| Span { scene: scene.into(), first: moment, last: moment });
        if span.scene != scene {
            return;
        }
        if moment.frame < span.first.frame {
            span.first = moment;
        }
        if moment.frame > span.last.frame {
            span.last = moment;
        }
    }

    /// Times just before the clock starts again and after it, with none between, run through that moment.
    /// This moves the later ones on by a period.
    pub fn mend_rollover<'a>(&self, ticks: impl Iterator<Item = &'a mut f64>) {
        let (Columns::Time(_), Some(period)) = (self.columns, self.period) else { return };
        let ticks: Vec<&mut f64> = ticks.collect();
        let any_in = |shares: Range<f64>| ticks.iter().any(|tick| shares.contains(&(**tick / period)));
        let rolls_over = any_in(0.95..1.0) && !any_in(0.45..0.55) && !any_in(1.0..f64::INFINITY);
        for tick in ticks {
            if rolls_over && *tick < period / 2.0 {
                *tick += period;
            }
        }
    }

    /// What the ticks count, once all rows are read.
    pub fn ticks(&self, stated_rate: Option<f64>, warnings: &mut Vec<String>) -> Ticks {
        warnings.extend_from_slice(&self.warnings);
        match self.columns {
            Columns::Time(_) => Ticks::Seconds,
            _ => Ticks::Frames(rate_or_usual(stated_rate.or(self.measured_rate()), warnings)),
        }
    }

    fn measured_rate(&self) -> Option<f64> {
        let Span { first, last, .. } = self.span.as_ref()?;
        let rollover = self.period.filter(|_| last.seconds < first.seconds).unwrap_or(0.0);
        let seconds = last.seconds - first.seconds + rollover;
        let rate = ((last.frame - first.frame) / seconds * 100.0).round() / 100.0;
        (0.01..=10_000.0).contains(&rate).then_some(rate)
    }
}

/// A warning if times of no stated unit could be a spreadsheet's dates. It is an error if they are as
/// likely that as seconds: by their name, beside degrees, or as they would all lie within a second.
fn doubt_about_seconds(table: &Table, column: usize) -> Result<Option<String>, Error> {
    let Some(span) = table.span_of_serial_dates(column).filter(|&span| span > 0.0) else {
        return Ok(None);
    };
    let name = table.header.get(column).map_or("", String::as_str);
    if span < 1.0 || table.has("lon") || name.to_lowercase().contains("date") {
        let cause = "its times could be seconds or a spreadsheet's dates; say which with --time-units s or --time-units days";
        return Err(Error::content(table.path, cause));
    }
    Ok(Some("times are taken as seconds; if they are a spreadsheet's dates, give --time-units days".into()))
}

/// Frames that are named as times would be taken for seconds, so both flags are given.
fn lack_of_clock(table: &Table) -> Error {
    match table.lacks("`time` or `frame` column", "time") {
        Error::Content { path, place, cause } => Error::Content {
            path,
            place,
            cause: format!("{cause}, or if it counts frames, --column frame=NAME"),
        },
        other => other,
    }
}

fn first_filled<'a>(table: &'a Table, column: usize) -> Option<Row<'a>> {
    table.rows().flatten().find(|row| !row.is_missing(column))
}

/// A column of dates that completes the clock times in the column `time`.
fn column_of_days(table: &Table, time: usize) -> Option<usize> {
    let day = table.column_called(&["date", "day", "utcdate", "dateutc", "localdate"])?;
    let row = first_filled(table, time)?;
    let is_clock = row.text(time).contains(':') && !row.is_date(time);
    (is_clock && row.is_date(day) && !row.text(day).contains(':')).then_some(day)
}
