//! A table of points, whose header names its columns.

use super::faults::Faults;
use super::fit::{Unfitted, bounds_of};
use super::{FONT_SIZES, NOWHERE, PointSet, priority};
use crate::labelling::AskedColumns;
use crate::readers::{Read, Reader};
use crate::roles::{Axes, Part, Table, plain_name};
use crate::{Error, Identity, Input, Labelling};
use glam::{DVec2, dvec2};
use label_env::{Kind, Point, Scale, Space};
use label_table::{Row, metres_in};

pub(crate) const READER: Reader = Reader { name: "a table of points", recognises, read: Read::Points(read) };

fn recognises(input: &Input) -> bool {
    match input.named_table() {
        Some(table) => table.kind() == Kind::Points,
        // With no names, only the user can say that it holds points.
        None => input.reading.kind == Some(Kind::Points) && !input.is_json() && input.table().is_ok(),
    }
}

struct Columns {
    axes: Axes,
    scales: [Scale; 2],
    size: Option<[usize; 2]>,
    id: Option<usize>,
    text: Option<usize>,
    priority: Option<usize>,
    side: Option<usize>,
    team: Option<usize>,
    pin: Option<[usize; 2]>,
    font_size: Option<usize>,
}

impl Columns {
    fn find(table: &Table, labelling: &Labelling) -> Result<Self, Error> {
        // A template stands in for a column of texts.
        let has_template = labelling.text.is_some();
        let axes = table.point_axes()?;
        let size = table.label_sizes()?;
        let could_be_scatter = !axes.on_globe && !table.is_of_grid(axes.columns[0]) && size.is_none();
        let scale = |axis: usize| {
            let mut scale = Scale::default();
            scale.logarithmic = could_be_scatter && labelling.logarithmic[axis];
            scale.reversed = !axes.on_globe && table.is_reversed(["x", "y"][axis]);
            scale
        };
        let columns = Self {
            axes,
            scales: [0, 1].map(scale),
            size,
            id: table.point_id()?,
            text: if has_template { table.point_text().unwrap_or(None) } else { table.point_text()? },
            priority: table.column_or("priority", &["population", "pop", "popmax"])?,
            side: table.column("position")?,
            team: table.column("team")?,
            pin: table.columns_called(&["labelx", "labellon"], &["labely", "labellat"]),
            font_size: table
                .column("font_size")?
                .filter(|column| table.is_named("font_size") || !axes.columns.contains(column)),
        };
        if columns.text.is_none() && size.is_none() && !has_template {
            return Err(table.lacks("`name` or `text` column", "text"));
        }
        Ok(columns)
    }

    fn parts(&self) -> Vec<Part> {
        let axes = if self.axes.on_globe { ["lon", "lat"] } else { ["x", "y"] };
        let mut parts = Vec::from(Part::pair(axes, self.axes.columns));
        parts.extend([
            Part::new("text", self.text),
            Part::new("width", self.size.map(|[width, _]| width)),
            Part::new("height", self.size.map(|[_, height]| height)),
            Part::new("priority", self.priority),
            Part::new("position", self.side),
            Part::new("team", self.team),
            Part::new("font_size", self.font_size),
            Part::new("pin", self.pin.into_iter().flatten()),
        ]);
        parts.extend(self.id.map(|id| Part::new("id", [id])));
        parts
    }

    fn space(&self, table: &Table, set: &mut PointSet) -> Space {
        let [x, y] = self.axes.columns;
        if self.axes.on_globe {
            return Space::Globe;
        }
        if table.is_of_grid(x) {
            return Space::Projected;
        }
        if self.size.is_some() {
            return Space::Pixels;
        }
        let name = |column: usize| table.header.get(column).cloned().unwrap_or_default();
        let scatter = Space::Plot([name(x), name(y)]);
        if self.scales.iter().any(|scale| scale.logarithmic) {
            return scatter;
        }
        if table.is_chosen_axis(x) {
            if looks_like_grid(&set.coordinates) && !table.is_numbered("x") {
                let warning = "x and y are scaled apart, as in a scatter; if they are metres on a national grid, \
                               call their columns `easting` and `northing`";
                set.warnings.push(warning.into());
            }
        } else {
            if metres_in(table.unit(x)).is_some() && table.unit(x) == table.unit(y) {
                return Space::Projected;
            }
            if looks_like_grid(&set.coordinates) {
                let number = x + 1;
                set.warnings.push(format!(
                    "x and y look like a national grid, and keep their proportions; \
                     for a scatter, give --column x={number}"
                ));
                return Space::Projected;
            }
        }
        scatter
    }

    /// Whether the axes have a place for `at`.
    fn take(&self, at: DVec2) -> bool {
        self.scales[0].takes(at.x) && self.scales[1].takes(at.y)
    }

    fn anchor(&self, row: &Row) -> Result<Option<DVec2>, Error> {
        let [x, y] = self.axes.columns;
        match optional_pair(row, self.axes.columns)? {
            Some(at) if self.axes.on_globe && at.x.abs() > 360.0 => {
                Err(row.impossible(x, "is not a longitude").into())
            }
            Some(at) if self.axes.on_globe && at.y.abs() > 90.0 => {
                Err(row.impossible(y, "is not a latitude").into())
            }
            anchor => Ok(anchor),
        }
    }

    fn point(&self, row: &Row, anchor: Option<DVec2>, text: &str) -> Result<Point, Error> {
        let mut point = Point { anchor: anchor.unwrap_or(NOWHERE), ..Point::default() };
        let has_label = anchor.is_some() && !text.is_empty();
        if has_label && let Some([width, height]) = self.size {
            point.size = dvec2(row.size(width)?, row.size(height)?);
        }
        if let Some(column) = row.filled(self.side) {
            point.preferred = Some(side(row, column)?);
        }
        if let Some(columns) = self.pin {
            point.pinned = optional_pair(row, columns)?;
            if let Some(pin) = point.pinned.filter(|&pin| !self.take(pin)) {
                let column = columns[usize::from(self.scales[0].takes(pin.x))];
                return Err(row.error(column, "has no place on a logarithmic axis").into());
            }
        }
        Ok(point)
    }
}

fn read(input: &Input) -> Result<Unfitted, Error> {
    let table = &input.table()?;
    let doubt = table.doubt_about_stillness(table.point_axes()?)?;
    let columns = Columns::find(table, input.labelling)?;
    let asked = AskedColumns::find(input.labelling, table)?;
    let mut set = PointSet { sized: columns.size.is_some(), ..PointSet::default() };
    let mut priorities = Vec::new();
    let mut faults = Faults::default();
    let mut rows = 0;
    set.warnings = table.read_rows(|row| {
        let number = rows;
        rows += 1;
        let name = if columns.id.is_some() { row.name(columns.id)?.into_owned() } else { number.to_string() };
        let text =
            if columns.text.is_some() { row.short_text(columns.text)?.to_owned() } else { name.clone() };
        let given = columns.anchor(row)?;
        let anchor = given.filter(|&at| columns.take(at));
        let team = row.short_text(columns.team)?.into();
        let identity = input.labelling.apply(Identity { name, text, team }, &asked.read(row));
        let identity = identity.map_err(|error| Error::on_line(table.path, Some(row.line), error))?;
        let point = columns.point(row, anchor, &identity.text)?;
        priorities.push(columns.priority.map_or(Ok(None), |column| optional(row, column))?);
        match (given, anchor) {
            (None, _) => faults.unplaced.push(row.line),
            (_, None) => faults.off_scale.push(row.line),
            _ => {}
        }
        if let Some(column) = columns.font_size.filter(|&column| !row.is_missing(column)) {
            match row.number(column).ok().filter(|size| FONT_SIZES.contains(size)) {
                Some(size) => _ = set.chart.basemap.font_sizes.insert(set.chart.points.len(), size as f32),
                None => faults.badly_sized.push(row.line),
            }
        }
        set.push(point, identity, point.anchor);
        Ok(())
    })?;
    priority::assign(&mut set.chart.points, &priorities, table.is_reversed("priority"));
    set.warnings.extend(faults.warnings());
    let mut parts = columns.parts();
    parts.push(Part::new("values", asked.columns()));
    set.warnings.extend(table.guesses(&parts));
    set.warnings.extend(doubt);
    set.chart.basemap.columns = table.account(&parts);
    set.chart.basemap.scales = columns.scales;
    set.chart.basemap.space = columns.space(table, &mut set);
    Ok(Unfitted { set, frame: None })
}

/// Whether places look like metres on a national grid: far from its origin, and spread alike on both axes.
fn looks_like_grid(places: &[DVec2]) -> bool {
    let Some(bounds) = bounds_of(places) else { return false };
    let nearest = bounds.nearest(DVec2::ZERO).abs();
    let furthest = bounds.min.abs().max(bounds.max.abs());
    let size = bounds.size();
    nearest.min_element() >= 1e4
        && (1e5..=4e7).contains(&furthest.max_element())
        && size.max_element() < 10.0 * size.min_element()
}

fn optional(row: &Row, column: usize) -> Result<Option<f64>, Error> {
    if row.is_missing(column) { Ok(None) } else { Ok(Some(row.number(column)?)) }
}

fn optional_pair(row: &Row, [x, y]: [usize; 2]) -> Result<Option<DVec2>, Error> {
    Ok(optional(row, x)?.zip(optional(row, y)?).map(DVec2::from))
}

/// The direction that a cell names, with y down.
fn side(row: &Row, column: usize) -> Result<DVec2, Error> {
    Ok(match plain_name(row.text(column)).as_str() {
        "n" | "top" => dvec2(0.0, -1.0),
        "ne" | "topright" => dvec2(1.0, -1.0),
        "e" | "right" => dvec2(1.0, 0.0),
        "se" | "bottomright" => dvec2(1.0, 1.0),
        "s" | "bottom" => dvec2(0.0, 1.0),
        "sw" | "bottomleft" => dvec2(-1.0, 1.0),
        "w" | "left" => dvec2(-1.0, 0.0),
        "nw" | "topleft" => dvec2(-1.0, -1.0),
        _ => {
            let complaint =
                "is not a side such as NE, W or top-left; leave the column out with --column position=";
            return Err(row.error(column, complaint).into());
        }
    })
}
