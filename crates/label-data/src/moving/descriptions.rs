//! What a file's rows say of labels, in any order.

use super::names::Names;
use super::samples::Sample;
use crate::Identity;
use crate::changes::Change;
use glam::Vec2;
use std::collections::HashMap;

/// What a row says of an object's label.
#[derive(Clone, Default)]
pub(super) struct Description {
    pub text: String,
    pub team: String,
    pub label_size: Option<Vec2>,
    pub priority: f32,
}

/// The part of a row's description that may change.
#[derive(Clone, Copy)]
struct Row {
    tick: f64,
    /// Its number among the texts, as most rows repeat one.
    text: Option<u32>,
    /// Likewise, if teams are followed.
    team: Option<u32>,
    label_size: Option<Vec2>,
}

/// All that is said of one object.
struct History {
    /// The earliest description that has a text, or else the earliest.
    first: Description,
    first_tick: f64,
    rows: Vec<Row>,
}

#[derive(Default)]
pub(super) struct Descriptions {
    /// By scene and object.
    histories: HashMap<(u32, u32), History>,
    texts: Names,
    /// Whether an object's team changes with its rows.
    pub follows_teams: bool,
}

impl Descriptions {
    /// Describes the object of `sample` at its time.
    pub fn add(&mut self, sample: Sample, description: Description) {
        let tick = sample.tick;
        let start = || History { first: description.clone(), first_tick: tick, rows: Vec::new() };
        let history = self.histories.entry((sample.scene, sample.object)).or_insert_with(start);
        let text = (!description.text.is_empty()).then(|| self.texts.number(&description.text));
        let has_team = self.follows_teams && !description.team.is_empty();
        let team = has_team.then(|| self.texts.number(&description.team));
        if text.is_some() || team.is_some() || description.label_size.is_some() {
            history.rows.push(Row { tick, text, team, label_size: description.label_size });
        }
        if (text.is_none(), tick) < (history.first.text.is_empty(), history.first_tick) {
            history.first = description;
            history.first_tick = tick;
        }
    }

    /// How the object of `sample` starts.
    pub fn first(&self, sample: &Sample) -> Description {
        self.history(sample).map(|history| history.first.clone()).unwrap_or_default()
    }

    /// How its label changes from there. An empty cell changes nothing. `frame` says where a tick lies.
    pub fn changes(&self, sample: &Sample, identity: &Identity, frame: impl Fn(f64) -> i64) -> Vec<Change> {
        let Some(history) = self.history(sample) else { return Vec::new() };
        let mut rows = history.rows.clone();
        rows.sort_by(|a, b| a.tick.total_cmp(&b.tick));
        let mut text = history.first.text.as_str();
        let mut team = history.first.team.as_str();
        let mut label_size = history.first.label_size;
        let mut changes = Vec::new();
        for row in rows {
            let new_text = row.text.map_or(text, |number| self.texts.name(number));
            let new_team = row.team.map_or(team, |number| self.texts.name(number));
            let new_size = row.label_size.or(label_size);
            if (new_text, new_team, new_size) != (text, team, label_size) {
                team = new_team;
                text = new_text;
                label_size = new_size;
                let identity = Identity { name: identity.name.clone(), text: text.into(), team: team.into() };
                changes.push(Change { frame: frame(row.tick), identity, label_size });
            }
        }
        changes
    }

    pub fn ticks_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        self.histories.values_mut().flat_map(|history| &mut history.rows).map(|row| &mut row.tick)
    }

    fn history(&self, sample: &Sample) -> Option<&History> {
        self.histories.get(&(sample.scene, sample.object))
    }
}
