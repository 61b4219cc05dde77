use super::PointSet;
use super::fit::{Space, Unfitted};
use crate::table::{Row, Table, plain_name};
use crate::{Error, Identity};
use glam::{DVec2, dvec2};
use label_env::Point;
use std::collections::HashSet;

/// A table with places but no times. Ids that mostly repeat mean a time column that was not recognised.
pub(super) fn holds_points(table: &Table) -> bool {
    let has = |role| table.column(role).is_ok_and(|column| column.is_some());
    let id = table.column("id").ok().flatten().filter(|&id| Some(id) != table.column_called(&["name"]));
    (has("x") && has("y") || has("lon") && has("lat"))
        && !has("time")
        && !has("frame")
        && !id.is_some_and(|id| mostly_repeats(table, id))
}

fn mostly_repeats(table: &Table, column: usize) -> bool {
    let rows = table.rows().take(2000).flatten();
    let cells: Vec<String> = rows.map(|row| row.text(column).to_owned()).collect();
    cells.len() > 1 && 2 * cells.iter().collect::<HashSet<_>>().len() <= cells.len()
}

pub(super) fn read(table: &Table) -> Result<Unfitted, Error> {
    let globe = table
        .column("lon")?
        .zip(table.column("lat")?)
        .filter(|_| table.is_named("lon") || !matches!(table.column("x"), Ok(Some(_))));
    let (x, y) = globe.map_or_else(|| Ok::<_, Error>((table.required("x")?, table.required("y")?)), Ok)?;
    let (sides, id) = (
        table.column("width")?.zip(table.column("height")?),
        if table.is_named("id") { table.column("id")? } else { table.column_called(&["id"]) },
    );
    let text = table.column_or("text", &["city", "place"])?.or(id);
    let priority = table.column_or("priority", &["population", "pop", "popmax"])?;
    let (position, team) = (table.column("position")?, table.column("team")?);
    let pin = table.column_called(&["labelx", "labellon"]).zip(table.column_called(&["labely", "labellat"]));
    if text.is_none() && sides.is_none() {
        return Err(table.lacks("`name` or `text` column", "text"));
    }
    let (mut set, mut skipped) = (PointSet { sized: sides.is_some(), ..PointSet::default() }, Vec::new());
    for (number, row) in table.rows().enumerate() {
        let row = row?;
        let name = if id.is_some() { row.name(id)?.into_owned() } else { number.to_string() };
        let text = if text.is_some() { row.label(text)?.to_owned() } else { name.clone() };
        let anchor = pair(&row, (x, y))?.unwrap_or(DVec2::NAN);
        if globe.is_some()
            && let Some(axis) = (0..2).find(|&axis| anchor[axis].abs() > [360.0, 90.0][axis])
        {
            return Err(row.error([x, y][axis], ["is not a longitude", "is not a latitude"][axis]));
        }
        skipped.extend(anchor.is_nan().then_some(row.line.to_string()));
        let size = sides
            .filter(|_| !text.is_empty() && !anchor.is_nan())
            .map(|(width, height)| Ok::<_, Error>(dvec2(row.size(width)?, row.size(height)?)));
        set.chart.points.push(Point {
            anchor,
            size: size.transpose()?.unwrap_or_default(),
            priority: priority.map(|column| optional(&row, column)).transpose()?.flatten().unwrap_or(0.0),
            preferred: position
                .filter(|&column| !row.text(column).is_empty())
                .map(|column| side(&row, column))
                .transpose()?,
            pinned: pin.map(|columns| pair(&row, columns)).transpose()?.flatten(),
        });
        set.identities.push(Identity { name, text, team: row.label(team)?.into() });
        set.coordinates.push(anchor);
    }
    if !skipped.is_empty() {
        set.warnings.push(format!(
            "{} rows lack a coordinate and are skipped: line {}",
            skipped.len(),
            skipped[..skipped.len().min(10)].join(", ")
        ));
    }
    let named = set.identities.iter().all(|identity| !identity.text.is_empty());
    if named && !set.sized && table.width > 3 && text.is_some_and(|text| mostly_repeats(table, text)) {
        set.warnings.push("most names repeat; if these things move, say when with --column time=NAME".into());
    }
    let space = if globe.is_some() {
        Space::Globe
    } else if set.sized {
        Space::Pixels(None)
    } else {
        Space::Plot
    };
    Ok(Unfitted { set, space })
}

fn optional(row: &Row, column: usize) -> Result<Option<f64>, Error> {
    (!row.is_missing(column)).then(|| row.number(column)).transpose()
}

fn pair(row: &Row, (x, y): (usize, usize)) -> Result<Option<DVec2>, Error> {
    Ok(optional(row, x)?.zip(optional(row, y)?).map(DVec2::from))
}

fn side(row: &Row, column: usize) -> Result<DVec2, Error> {
    let sides = [
        ("n", "top", 0, -1),
        ("ne", "topright", 1, -1),
        ("e", "right", 1, 0),
        ("se", "bottomright", 1, 1),
        ("s", "bottom", 0, 1),
        ("sw", "bottomleft", -1, 1),
        ("w", "left", -1, 0),
        ("nw", "topleft", -1, -1),
    ];
    let word = plain_name(row.text(column));
    let found = sides.into_iter().find(|(short, long, ..)| [*short, *long].contains(&word.as_str()));
    found.map(|(_, _, x, y)| dvec2(x.into(), y.into())).ok_or_else(|| {
        row.error(
            column,
            "is not a side such as NE, W or top-left; leave the column out with --column position=",
        )
    })
}
