//! SportVU's JSON: one event, or a game of them. Positions are in feet from a corner of the court.

use crate::moving::descriptions::Description;
use crate::moving::samples::{Gaps, Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::{Error, Form, Input};
use glam::dvec2;
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::collections::{HashMap, HashSet};

pub(crate) const READER: Reader = Reader { recognises, read: Read::Moving(read) };

const FOOT: f64 = 0.3048;
const BALL: i64 = -1;

#[derive(Deserialize)]
struct Event {
    home: Option<Team>,
    visitor: Option<Team>,
    moments: Option<Vec<Moment>>,
    events: Option<Vec<Event>>,
}

#[derive(Deserialize)]
struct Team {
    teamid: Option<i64>,
    abbreviation: Option<String>,
    #[serde(default)]
    players: Vec<Player>,
}

#[derive(Deserialize)]
struct Player {
    playerid: i64,
    lastname: Option<String>,
}

/// The quarter, Unix milliseconds, the two clocks, nothing, and who is where.
#[derive(Deserialize)]
struct Moment(IgnoredAny, Option<f64>, IgnoredAny, IgnoredAny, IgnoredAny, Option<Vec<Sighting>>);

/// Team, player, x, y and the ball's height.
#[derive(Deserialize)]
struct Sighting(i64, i64, Option<f64>, Option<f64>, #[serde(default)] IgnoredAny);

/// The names of teams and players, by their ids.
#[derive(Default)]
struct Roster {
    teams: HashMap<i64, String>,
    players: HashMap<i64, String>,
}

impl Roster {
    fn of(events: &[Event]) -> Self {
        let mut roster = Self::default();
        for team in events.iter().flat_map(|event| [&event.home, &event.visitor]).flatten() {
            if let (Some(id), Some(name)) = (team.teamid, &team.abbreviation) {
                roster.teams.insert(id, name.clone());
            }
            for player in &team.players {
                if let Some(name) = &player.lastname {
                    roster.players.insert(player.playerid, name.clone());
                }
            }
        }
        roster
    }

    fn description(&self, team: i64, player: i64) -> Description {
        Description {
            text: self.players.get(&player).cloned().unwrap_or_default(),
            team: self.teams.get(&team).cloned().unwrap_or_else(|| team.to_string()),
            ..Description::default()
        }
    }
}

fn recognises(input: &Input) -> bool {
    input.is_json() && ["\"moments\"", "\"events\""].iter().any(|key| input.text.contains(key))
}

fn read(input: &Input) -> Result<Samples, Error> {
    let mut file: Event = input.json("SportVU")?;
    let mut events = file.events.take().unwrap_or_default();
    events.push(file);
    let roster = Roster::of(&events);
    let metres = input.reading.metres().unwrap_or(FOOT);
    let mut samples = Samples::new(Form::SportVu, Ticks::Seconds);
    // The recording stops with the play, so players jump across even a short gap.
    samples.gaps = Gaps::Bridged(0.2);
    // Events overlap, so the same moment comes several times.
    let mut times = HashSet::new();
    for Moment(_, time, _, _, _, sightings) in events.into_iter().flat_map(|event| event.moments).flatten() {
        let (Some(time), Some(mut sightings)) = (time, sightings) else { continue };
        if sightings.is_empty() || !times.insert(time.to_bits()) {
            continue;
        }
        sightings.retain(|Sighting(_, player, ..)| *player != BALL);
        sightings.sort_by_key(|Sighting(_, player, ..)| *player);
        sightings.dedup_by_key(|Sighting(_, player, ..)| *player);
        for Sighting(team, player, x, y, _) in sightings {
            let (Some(x), Some(y)) = (x, y) else { continue };
            let sample = samples.push("", &player.to_string(), time / 1000.0, dvec2(x, y) * metres, None);
            samples.descriptions.add(sample, roster.description(team, player));
        }
    }
    Ok(samples)
}
