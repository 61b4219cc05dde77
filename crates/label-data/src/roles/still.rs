//! The columns of a table of still points: its axes and its names.

use super::Table;
use super::words::is_of_rows;
use crate::Error;
use label_table::quoted;
use std::cmp::Reverse;

const CLOCK_FLAGS: &str = "--column time=NAME for times or --column frame=NAME for frames";

/// The columns that say where a point is.
#[derive(Clone, Copy)]
pub(crate) struct Axes {
    pub columns: [usize; 2],
    /// Whether they are a longitude and a latitude.
    pub on_globe: bool,
}

impl Table<'_> {
    pub fn point_axes(&self) -> Result<Axes, Error> {
        if (self.is_named("lon") || !self.has("x"))
            && let Some(columns) = self.both("lon", "lat")?
        {
            return Ok(Axes { columns, on_globe: true });
        }
        let columns = match self.both("x", "y")? {
            Some(columns) => columns,
            None => self.only_two_quantities()?,
        };
        Ok(Axes { columns, on_globe: false })
    }

    /// Whether the user picked `x` as one of any quantities. To name the column that a guess or a message
    /// offers as a place is no such choice.
    pub fn is_chosen_axis(&self, x: usize) -> bool {
        let is_east = self.names().get(x).is_some_and(|name| name.is(&["east", "e"]));
        let is_offered = self.is_called_like(x, "x") || is_east || self.quantities().len() == 2;
        self.is_named("x") && (self.is_numbered("x") || !is_offered)
    }

    fn quantities(&self) -> Vec<usize> {
        let is_quantity =
            |&column: &usize| self.values(column).are_numbers() && !is_of_rows(&self.names()[column]);
        let mut quantities: Vec<usize> = (0..self.header.len()).filter(is_quantity).collect();
        if quantities.len() > 2 {
            quantities.retain(|&column| !self.is_called_like(column, "font_size"));
        }
        quantities
    }

    /// The axes of a table whose names do not say them, if there is no choice.
    fn only_two_quantities(&self) -> Result<[usize; 2], Error> {
        let quantities = self.quantities();
        let some_have_roles = ["x", "y", "lon", "lat", "width", "height"]
            .iter()
            .any(|role| self.has(role) || self.is_named(role));
        let seems_to_move = self.reading.kind.is_none() && self.seems_to_move();
        let [x, y] = match quantities[..] {
            [first, second] if !some_have_roles && !seems_to_move => {
                let is_north_first = self.names()[first].is(&["north", "n"]);
                return Ok(if is_north_first { [second, first] } else { [first, second] });
            }
            [x, y, ..] => [x, y].map(|column| self.flag_name(column)),
            _ => {
                let absence = self.absence("pair of columns with names and numbers");
                return Err(Error::content(self.path, format!("{absence}; give --column x=NAME,y=NAME")));
            }
        };
        let names: Vec<_> = quantities.iter().take(30).map(|&column| quoted(&self.header[column])).collect();
        let advice = if seems_to_move {
            format!(
                "for a scatter give --column x=NAME,y=NAME, and for things that move also --column id=NAME \
                 and {CLOCK_FLAGS}"
            )
        } else {
            format!("choose two as in --column x={x},y={y}, or for a map --column lon=NAME,lat=NAME")
        };
        let cause =
            format!("no names say where its points are, and {} hold numbers; {advice}", names.join(", "));
        Err(Error::content(self.path, cause))
    }

    /// Only a plain `id` names points, as a `country_id` would not tell them apart.
    pub fn point_id(&self) -> Result<Option<usize>, Error> {
        if self.is_named("id") { self.column("id") } else { Ok(self.column_called(&["id"])) }
    }

    /// Where no name says it, words make a better text than numbers.
    pub fn point_text(&self) -> Result<Option<usize>, Error> {
        let id = self.point_id()?;
        let text = self.column_or("text", &["city", "place"])?;
        if text.is_some() || self.is_named("text") || self.label_sizes()?.is_some() {
            return Ok(text.or(id));
        }
        let chosen_id = id.filter(|&id| self.is_named("id") || self.values(id).are_words());
        let row_numbers = self.column_called(&["", "unnamed0"]);
        Ok(chosen_id.or(self.naming_column()).or(id).or(row_numbers))
    }

    /// The column of words that tells the rows apart best, if one tells most apart.
    pub(super) fn naming_column(&self) -> Option<usize> {
        let is_split = |column: usize| self.lists.iter().any(|list| list.column == column);
        let is_free = |&column: &usize| {
            !self.is_given(column) && !self.is_called_like(column, "position") && !is_split(column)
        };
        let could_name = |&column: &usize| {
            let values = self.values(column);
            values.are_words() && !values.are_flags() && !values.mostly_repeat()
        };
        let columns = (0..self.header.len()).filter(is_free).filter(could_name);
        columns.min_by_key(|&column| Reverse(self.values(column).distinct()))
    }

    /// A warning if the points may be things that move. It is an error if their ids say that they are.
    pub fn doubt_about_stillness(&self, axes: Axes) -> Result<Option<String>, Error> {
        let repeats = |&column: &usize| self.values(column).mostly_repeat();
        let id = self.repeating_id().filter(repeats);
        let Some(who) = id.or(self.point_text()?.filter(repeats)).filter(|_| self.reading.kind.is_none())
        else {
            return Ok(None);
        };
        let clock = self.clock_of(who, &axes.columns);
        let hint = clock.map_or(String::new(), |clock| format!(", as {} may", quoted(&self.header[clock])));
        let doubt = format!(
            "most ids or names come again; for still points give --kind points, and for things that move \
             --column id={} and the column that says when{hint}: {CLOCK_FLAGS}",
            self.flag_name(who)
        );
        let is_plain_id = self.is_usually(who, "id") && !self.is_called_like(who, "text");
        if self.is_named("id") || is_plain_id && (clock.is_some() || !self.is_named("x")) {
            return Err(Error::content(self.path, doubt));
        }
        Ok(clock.map(|_| doubt))
    }
}
