//! A table with a row for each frame, and columns for each box or point on a screen.

use super::boxes::{Boxes, Found};
use super::sift::sift;
use super::table::{bounds, scale};
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::roles::{BoxRoles, Pair, Part, Table};
use crate::skipped::Absences;
use crate::{Error, Form, Input};
use label_env::Kind;

pub(crate) const READER: Reader =
    Reader { name: "a wide table of boxes or points", recognises, read: Read::Moving(read) };

fn recognises(input: &Input) -> bool {
    let Some(table) = input.named_table().filter(|_| input.may_hold(Kind::Tracks)) else { return false };
    things(&table).len() > 1 && table.has_a_row_a_moment()
}

fn things(table: &Table) -> Vec<(String, BoxRoles)> {
    // Without a frame, a table that was a world's stays one.
    let is_on_screen = table.reading.kind.is_some() || table.reading.frame().is_some();
    let boxes = table.named_boxes();
    let pairs = table.pairs();
    if boxes.len() > 1 && (is_on_screen || pairs.is_empty() || table.lists.len() > 1) {
        return boxes.into_iter().map(|(name, roles)| (name.into(), roles)).collect();
    }
    // A box may have pairs for its corners and its centre.
    let are_no_corners = pairs.len() > 2 || table.has_crossed_corners();
    let are_numbered = are_no_corners && pairs.iter().all(|pair| pair.name.parse::<u32>().is_ok());
    if !is_on_screen || table.has_plainly("x") || table.names_a_box() && !are_numbered {
        return Vec::new();
    }
    pairs.into_iter().filter_map(|Pair { name, x, y, .. }| Some((name, BoxRoles::Point([x, y?])))).collect()
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = &input.table()?;
    let things = things(table);
    let first = things[0].1;
    let scale = scale(table, first)?;
    let mut clock = Clock::find(table, None)?;
    let scenes = table.scene_columns()?;
    let sureness = table.confidences();
    input.labelling.check(if sureness.is_empty() { &[] } else { &["confidence"] }, input.path)?;

    let mut boxes = Boxes::default();
    let mut confidences = Vec::new();
    let mut absences = Absences::default();
    boxes.warnings = table.read_rows(|row| {
        let scene = row.joined_name(&scenes)?;
        let tick = clock.tick(row, &scene)?;
        let present = things
            .iter()
            .filter(|(_, roles)| !roles.columns().into_iter().any(|column| row.is_missing(column)));
        let present = present.map(|(name, roles)| Ok((name, bounds(*roles, row)?.scaled(scale))));
        let present = present.collect::<Result<Vec<_>, Error>>()?;
        absences.add(things.len() - present.len(), row.line);
        for (name, bounds) in present {
            confidences.push(sureness.get(&**name).and_then(|&column| row.number(column).ok()));
            boxes.push(Found {
                scene: &scene,
                id: Some(name),
                tick,
                bounds,
                line: Some(row.line),
                class: "",
                is_weak: false,
            });
        }
        Ok(())
    })?;
    boxes.warnings.extend(absences.warning());
    boxes.warnings.extend(assumption(table, first));
    clock.mend_rollover(boxes.ticks_mut());
    let ticks = clock.ticks(input.reading.rate(), &mut boxes.warnings);
    let (mut samples, _) = boxes.into_samples(input, Form::Wide, ticks, None)?;
    samples.has_time_column = clock.has_time_column();
    let values = |confidence: Option<f64>| {
        move |name: &str| confidence.filter(|_| name == "confidence").map(|number| number.to_string())
    };
    sift(
        &mut samples,
        confidences.into_iter().map(|sure| (Description::default(), "", values(sure))),
        |_| false,
        input,
    )?;

    let mut parts = Vec::from(clock.parts());
    parts.push(Part::new("scene", scenes));
    parts.push(Part::new("positions", things.iter().flat_map(|(_, roles)| roles.columns())));
    samples.account_for(table, &parts);
    Ok(samples)
}

/// No flag names the columns of several boxes, so only their names can say otherwise.
fn assumption(table: &Table, roles: BoxRoles) -> Option<String> {
    let taken = match roles {
        BoxRoles::Corners { near, .. } if table.doubtful_list(near[0]).is_some() => "two corners",
        BoxRoles::CornerAndSize { corner, .. } if table.titles()[corner[0]].to_lowercase().ends_with('x') => {
            "its top left corner and its size"
        }
        _ => return None,
    };
    Some(format!(
        "each box is taken as {taken}; names that end in `left`, `right`, `cx` or `w` would say what it is"
    ))
}
