//! When a stream's frames happen: by their `time`, or else by their number.

use super::line::Line;
use crate::input::Request;
use crate::moving::rate::USUAL_RATE;
use crate::{Error, Input};
use label_table::{DateOrder, seconds_in};

#[derive(Clone, Copy)]
enum Stamp {
    Frame(i64),
    Seconds(f64),
}

pub(super) struct StreamClock<'a> {
    request: Request<'a>,
    last: Option<Stamp>,
}

impl<'a> StreamClock<'a> {
    pub fn new(request: Request<'a>) -> Self {
        Self { request, last: None }
    }

    /// The seconds at which `line` happens, and those since the last.
    pub fn advance(&mut self, line: &Line, warn: &mut dyn FnMut(String)) -> Result<(f64, f32), Error> {
        let stamp = self.stamp(line).map_err(|error| line.restate(error, None))?;
        let stamp = stamp.ok_or_else(|| line.error("it has no `frame` or `time`"))?;
        let stated_rate = self.request.reading.rate();
        let rate = stated_rate.unwrap_or(USUAL_RATE);
        let dt = match (self.last.replace(stamp), stamp) {
            (None, _) => {
                doubt_about_rate(stamp, stated_rate).into_iter().for_each(|doubt| warn(doubt.into()));
                1.0 / rate
            }
            (Some(Stamp::Frame(last)), Stamp::Frame(frame)) if frame > last => (frame - last) as f64 / rate,
            (Some(Stamp::Seconds(last)), Stamp::Seconds(now)) if now >= last => now - last,
            (Some(last), _) => return Err(line.error(disorder(last, stamp))),
        };
        let seconds = match stamp {
            Stamp::Frame(frame) => frame as f64 / rate,
            Stamp::Seconds(seconds) => seconds,
        };
        Ok((seconds, dt as f32))
    }

    fn stamp(&self, line: &Line) -> Result<Option<Stamp>, Error> {
        let reading = self.request.reading;
        let input = Input::of_records(line.path, self.request, std::slice::from_ref(&line.fields))?;
        let table = input.table()?;
        let Some(row) = table.rows().next().transpose()? else { return Ok(None) };
        if let Some(time) = row.filled(table.column("time")?) {
            let unit = seconds_in(&reading.time_units).or(seconds_in(table.unit(time)));
            let order = reading.date_order().unwrap_or(DateOrder::DayFirst);
            return Ok(Some(Stamp::Seconds(row.seconds(time, unit, order)?)));
        }
        Ok(table.column("frame")?.map(|frame| row.integer(frame)).transpose()?.map(Stamp::Frame))
    }
}

fn doubt_about_rate(first: Stamp, stated_rate: Option<f64>) -> Option<&'static str> {
    match (first, stated_rate) {
        (Stamp::Frame(_), None) => {
            Some("the lines have no `time`, so 25 frames a second are assumed; give --fps")
        }
        (Stamp::Seconds(_), Some(_)) => Some("--fps has no effect: the lines have a `time`"),
        _ => None,
    }
}

fn disorder(last: Stamp, now: Stamp) -> String {
    match (last, now) {
        (Stamp::Frame(last), Stamp::Frame(now)) => format!("`frame` must rise, but {now} follows {last}"),
        (Stamp::Seconds(last), Stamp::Seconds(now)) => {
            format!("`time` must not go back, but {now} s follows {last} s")
        }
        _ => "either every line has a `time`, or none has".into(),
    }
}
