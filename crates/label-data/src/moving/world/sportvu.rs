//! SportVU's JSON: one event, or a game of them. Positions are in feet from a corner of the court.

use crate::moving::descriptions::Description;
use crate::moving::samples::{Gaps, Sample, Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::{Error, Form, Input};
use glam::{DVec2, dvec2};
use serde::de::{IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::collections::{BTreeMap, HashMap, HashSet};

pub(crate) const READER: Reader = Reader { name: "SportVU", recognises, read: Read::Moving(read) };

const FOOT: f64 = 0.3048;
const BALL: i64 = -1;

#[derive(Deserialize)]
struct Event {
    home: Option<Team>,
    visitor: Option<Team>,
    moments: Option<Vec<Moment>>,
    events: Option<Game>,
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

/// What events say together. They overlap, so each is added as soon as it is parsed, and a game is never in
/// memory with all its repeats.
#[derive(Default)]
struct Game {
    teams: HashMap<i64, String>,
    names: HashMap<i64, String>,
    paths: BTreeMap<i64, Path>,
    /// The bits of the times that are in `paths`.
    times: HashSet<u64>,
}

/// Where one player was.
struct Path {
    team: i64,
    fixes: Vec<Fix>,
}

struct Fix {
    milliseconds: f64,
    feet: DVec2,
}

impl Game {
    fn add(&mut self, event: Event) {
        for team in [event.home, event.visitor].into_iter().flatten() {
            self.teams.extend(team.teamid.zip(team.abbreviation));
            let named = |player: Player| Some((player.playerid, player.lastname?));
            self.names.extend(team.players.into_iter().filter_map(named));
        }
        for moment in event.moments.into_iter().flatten() {
            self.add_moment(moment);
        }
    }

    fn add_moment(&mut self, Moment(_, time, _, _, _, sightings): Moment) {
        let (Some(milliseconds), Some(mut sightings)) = (time, sightings) else { return };
        if sightings.is_empty() || !self.times.insert(milliseconds.to_bits()) {
            return;
        }
        sightings.retain(|Sighting(_, player, ..)| *player != BALL);
        sightings.sort_by_key(|Sighting(_, player, ..)| *player);
        sightings.dedup_by_key(|Sighting(_, player, ..)| *player);
        for Sighting(team, player, x, y, _) in sightings {
            let (Some(x), Some(y)) = (x, y) else { continue };
            let path = self.paths.entry(player).or_insert(Path { team, fixes: Vec::new() });
            path.fixes.push(Fix { milliseconds, feet: dvec2(x, y) });
        }
    }

    /// Player by player, which is the order that they are needed in.
    fn into_samples(self, metres: f64) -> Samples {
        let mut samples = Samples::new(Form::SportVu, Ticks::Seconds);
        // The recording stops with the play, so players jump across even a short gap.
        samples.gaps = Gaps::Bridged(0.2);
        samples.all.reserve_exact(self.paths.values().map(|path| path.fixes.len()).sum());
        for (player, Path { team, mut fixes }) in self.paths {
            fixes.sort_unstable_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
            let Some((first, rest)) = fixes.split_first() else { continue };
            let first =
                samples.push("", &player.to_string(), first.milliseconds / 1000.0, first.feet * metres, None);
            let sample =
                |fix: &Fix| Sample { tick: fix.milliseconds / 1000.0, position: fix.feet * metres, ..first };
            samples.all.extend(rest.iter().map(sample));
            let description = Description {
                text: self.names.get(&player).cloned().unwrap_or_default(),
                team: self.teams.get(&team).cloned().unwrap_or_else(|| team.to_string()),
                ..Description::default()
            };
            samples.descriptions.add(first, description);
        }
        samples
    }
}

impl<'de> Deserialize<'de> for Game {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Game {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a list of events")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut events: A) -> Result<Self, A::Error> {
        while let Some(event) = events.next_element()? {
            self.add(event);
        }
        Ok(self)
    }
}

fn recognises(input: &Input) -> bool {
    input.is_json() && input.text.contains("\"moments\"")
}

fn read(input: &Input) -> Result<Samples, Error> {
    let mut file: Event = input.json("SportVU")?;
    let mut game = file.events.take().unwrap_or_default();
    game.add(file);
    Ok(game.into_samples(input.reading.metres().unwrap_or(FOOT)))
}
