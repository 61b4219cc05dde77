//! The choice of a column for a role that the user left open, by names and values together.

use super::Table;
use super::words::{EASTINGS, Fit, NORTHINGS, OF_BOXES, QUALIFIED, fit};
use crate::Error;
use label_table::quoted;
use std::cmp::Reverse;
use std::collections::HashSet;

/// With fewer rows, it may be chance that no id repeats.
const ROWS_TO_JUDGE_IDS: usize = 5;

/// A column whose name suits a role.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub column: usize,
    pub fit: Fit,
}

impl Table<'_> {
    pub(super) fn choose(&self, role: &str) -> Result<Option<usize>, Error> {
        let mut candidates = self.candidates(role);
        candidates.retain(|&candidate| self.is_borne_out(role, candidate));
        match role {
            "id" => self.choose_id(candidates),
            "text" => self.choose_text(candidates),
            _ => self.only_best(role, &candidates),
        }
    }

    /// The best first. Only a text may come from a column that the user gave a role.
    pub(super) fn candidates(&self, role: &str) -> Vec<Candidate> {
        let names = self.names().iter().enumerate();
        let suited = names.filter_map(|(column, name)| Some(Candidate { column, fit: fit(name, role)? }));
        let mut free: Vec<_> =
            suited.filter(|found| role == "text" || !self.is_given(found.column)).collect();
        free.sort_by_key(|candidate| candidate.fit);
        free
    }

    /// Whether a column plays `role` by the user's word or by a usual name.
    pub fn has_plainly(&self, role: &str) -> bool {
        match self.given_name(role) {
            Some(name) => !name.is_empty(),
            None => self.candidates(role).first().is_some_and(|best| best.fit.is_usual()),
        }
    }

    /// Whether its values, and the columns beside it, allow a candidate its role.
    fn is_borne_out(&self, role: &str, Candidate { column, fit }: Candidate) -> bool {
        let values = || self.values(column);
        let advances = || self.repeating_id().is_some_and(|id| values().advance_for(self.values(id)));
        match role {
            "width" | "height" if self.sizes_are_of_things() => false,
            // Of `x0` and `x1`, the first is the near corner.
            "left" | "top" if self.counts_corners_from_zero() => !self.names()[column].has(&["1"]),
            // Degrees are surer than a grid that is not named.
            "x" | "y" | "z" if (!fit.is_usual() || self.is_of_grid(column)) && self.prefers_degrees() => {
                false
            }
            "x" | "y" if fit == QUALIFIED => values().are_numbers() && self.has_partner(column, role),
            "id" if self.is_course(column) => false,
            "id" | "text" if self.names_pictures(column) => false,
            "text" if self.numbers_each_sighting(column) => false,
            "id" if self.is_called_like(column, "text") || !fit.is_usual() => self.could_be_ids(column),
            "time" if fit.is_usual() => !values().lack_digits(),
            "text" if fit.is_usual() => self.names()[column].is(&["text", "name"]) || !values().are_flags(),
            _ if fit.is_usual() => true,
            "time" if self.has_plainly("frame") => values().are_numbers() && advances(),
            "time" => values().could_be_times() && advances(),
            "frame" if self.has_plainly("time") || values().have_fractions() => false,
            "frame" => values().are_numbers() && (fit == Fit::Likely(0) || advances()),
            "z" if self.has_plainly("x") => false,
            "lon" => values().are_within(360.0),
            "lat" => values().are_within(90.0),
            "text" => values().are_words() && !values().are_flags() && self.tells_objects_apart(column),
            "team" => true,
            _ => values().are_numbers(),
        }
    }

    /// Whether another column has the same words as `column`, but for the other axis.
    fn has_partner(&self, column: usize, axis: &str) -> bool {
        let other = if axis == "x" { "y" } else { "x" };
        let words = || self.names()[column].words.iter().map(|word| if word == axis { other } else { word });
        self.names().iter().any(|name| name.words.iter().eq(words()))
    }

    /// Some trackers give each sighting a `label` of its own, which would change in every frame.
    fn numbers_each_sighting(&self, column: usize) -> bool {
        let values = self.values(column);
        let is_among_tracks = || !self.clocks().is_empty() && self.repeating_id().is_some();
        values.count() >= ROWS_TO_JUDGE_IDS
            && !self.names()[column].is(&["text"])
            && values.are_serial_names()
            && is_among_tracks()
    }

    /// To pilots and sailors, a `track` is the direction of travel.
    fn is_course(&self, column: usize) -> bool {
        let has_speed =
            || self.names().iter().any(|name| name.stem.ends_with("speed") || name.is(&["gs", "velocity"]));
        self.names()[column].is(&["track"])
            && self.values(column).are_within(360.0)
            && (self.values(column).have_fractions() || self.has("lon") && has_speed())
    }

    /// An id stands once in a moment; a class or a team stands there many times.
    fn could_be_ids(&self, column: usize) -> bool {
        let values = self.values(column);
        let is_shared = self.clocks().first().is_some_and(|&clock| self.values(clock).stall_for(values));
        values.count() > 0 && !values.have_fractions() && !is_shared
    }

    /// The columns that could be frames or times by their names alone, as their values are judged by ids.
    fn clocks(&self) -> Vec<usize> {
        let of_role = |role| match self.given_name(role) {
            Some(name) => Vec::from_iter(self.given_column(name)),
            None => self.candidates(role).iter().map(|clock| clock.column).collect(),
        };
        let mut clocks: Vec<usize> = ["frame", "time"].into_iter().flat_map(of_role).collect();
        clocks.sort_by_key(|&clock| Reverse(self.values(clock).distinct()));
        clocks
    }

    /// A `study_name` is the same for all, and would hide their ids.
    fn tells_objects_apart(&self, column: usize) -> bool {
        let objects = self.repeating_id().filter(|_| !self.clocks().is_empty());
        objects.is_none_or(|id| 2 * self.values(column).distinct() > self.values(id).distinct())
    }

    fn prefers_degrees(&self) -> bool {
        self.has("lon") && self.has("lat") && !self.is_named("x")
    }

    /// Whether it holds eastings or northings.
    pub fn is_of_grid(&self, column: usize) -> bool {
        self.names().get(column).is_some_and(|name| name.has(EASTINGS) || name.has(NORTHINGS))
    }

    /// A width beside a length is a vehicle's, unless it belongs to a box on a screen.
    pub(super) fn sizes_are_of_things(&self) -> bool {
        let has_length = self.names().iter().any(|name| name.is(&["length", "len", "l"]));
        has_length && self.reading.frame().is_none() && !self.has("left")
    }

    pub(super) fn counts_corners_from_zero(&self) -> bool {
        self.numbered_corner("x0").is_some() && self.numbered_corner("x2").is_none()
    }

    pub(super) fn numbered_corner(&self, corner: &str) -> Option<usize> {
        self.names().iter().position(|name| name.is_at_core(&[corner], OF_BOXES))
    }

    /// The likeliest column of ids that come again.
    pub(super) fn repeating_id(&self) -> Option<usize> {
        if let Some(name) = self.given_name("id") {
            return self.given_column(name);
        }
        let allowed = self.candidates("id").into_iter().filter(|&found| self.is_borne_out("id", found));
        allowed.map(|found| found.column).find(|&column| self.values(column).repeat())
    }

    fn choose_id(&self, mut candidates: Vec<Candidate>) -> Result<Option<usize>, Error> {
        let Some(best) = candidates.first().map(|best| best.column) else { return Ok(None) };
        if self.differs_in_each_row(best) {
            candidates.retain(|other| self.values(other.column).mostly_repeat());
            if candidates.is_empty() && self.values(best).count() >= ROWS_TO_JUDGE_IDS {
                let cause = format!(
                    "no {} comes twice, so nothing moves; for a still map give --kind points, \
                     for things that move --column id=NAME, and if no column tells them apart --column id=",
                    quoted(&self.header[best])
                );
                return Err(Error::content(self.path, cause));
            }
        }
        if let Some(steadier) = self.steadier_id(&candidates) {
            return Ok(Some(steadier));
        }
        // Several things may share a name.
        let distinct = |candidate: &Candidate| self.values(candidate.column).distinct();
        if let [first, second, ..] = &candidates[..]
            && self.names()[first.column].is(&["name"])
            && distinct(second) > distinct(first)
            && self.values(second.column).mostly_repeat()
        {
            candidates.remove(0);
        }
        candidates.dedup_by(|next, first| !first.fit.is_usual() && distinct(next) == distinct(first));
        Ok(self.only_best("id", &candidates)?.or(Some(best)))
    }

    /// The candidate whose things go less than half as far as the first's. That may be only a row's rank in its
    /// frame, which leaps from thing to thing.
    fn steadier_id(&self, candidates: &[Candidate]) -> Option<usize> {
        let (first, others) = candidates.split_first().filter(|(_, others)| !others.is_empty())?;
        let pairs = [("x", "y"), ("x", "z"), ("left", "top"), ("lon", "lat")];
        let places = pairs.iter().find_map(|(across, down)| self.both(across, down).ok().flatten())?;
        let steps = |column: usize| self.values(column).steps(places.map(|axis| self.values(axis)));
        let mean = |steps: &[f64]| steps.iter().sum::<f64>() / steps.len() as f64;
        let leaps = steps(first.column);
        let is_steadier = |&column: &usize| {
            let own = steps(column);
            self.could_be_ids(column) && 2 * own.len() > leaps.len() && 2.0 * mean(&own) < mean(&leaps)
        };
        others.iter().map(|other| other.column).find(is_steadier).filter(|_| !self.clocks().is_empty())
    }

    /// Whether no value comes twice in the whole table though time goes on, as with the numbers of rows.
    fn differs_in_each_row(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        !self.values(column).repeat()
            && self.values(column).count() > 1
            && self.clocks().into_iter().any(|clock| self.values(clock).distinct() > 1)
            && self.rows().flatten().all(|row| seen.insert(row.text(column).to_owned()))
    }

    /// A wrong text shows at once, so of equals the one that tells most apart is taken.
    fn choose_text(&self, mut candidates: Vec<Candidate>) -> Result<Option<usize>, Error> {
        let distinct = |candidate: &Candidate| self.values(candidate.column).distinct();
        if let [first, second, ..] = &candidates[..]
            && self.names()[first.column].is(&["label"])
            && self.values(first.column).are_numbers()
            && 2 * distinct(first) <= distinct(second)
        {
            // The numbers of classes or clusters.
            candidates.remove(0);
        }
        if candidates.first().is_some_and(|best| best.fit.is_usual()) {
            return self.only_best("text", &candidates);
        }
        let best = candidates.iter().min_by_key(|found| (found.fit, Reverse(distinct(found))));
        Ok(best.map(|best| best.column))
    }

    /// The best candidate. It is an error if another is as good, unless the role can be done without.
    fn only_best(&self, role: &str, candidates: &[Candidate]) -> Result<Option<usize>, Error> {
        let Some(best) = candidates.first() else { return Ok(None) };
        let equals = candidates.iter().filter(|other| other.fit == best.fit);
        let equals: Vec<usize> = equals.map(|other| other.column).collect();
        let is_dispensable = !best.fit.is_usual() && (role == "team" || role == "time" && self.has("frame"));
        if equals.len() > 1 && !is_dispensable {
            return Err(self.ambiguity(role, &equals));
        }
        Ok(Some(best.column))
    }

    /// The columns whose values together tell scenes apart, such as a game's and a play's.
    pub fn scene_columns(&self) -> Result<Vec<usize>, Error> {
        match self.given_name("scene") {
            Some("") => return Ok(Vec::new()),
            Some(name) if self.given_column(name).is_some() => return Ok(vec![self.demanded(name)?]),
            Some(names) => return names.split('+').map(|name| self.demanded(name.trim())).collect(),
            None => {}
        }
        let candidates = self.candidates("scene");
        if self.has_plainly("scene") {
            return Ok(Vec::from_iter(self.only_best("scene", &candidates)?));
        }
        let columns = candidates.iter().map(|candidate| candidate.column);
        Ok(columns.filter(|&column| self.parts_scenes(column)).collect())
    }

    fn parts_scenes(&self, column: usize) -> bool {
        let values = self.values(column);
        // A `sequence` may as well count each object's reports.
        let counts_reports = self.names()[column].stem.starts_with("sequence") && !values.come_in_runs();
        let varies_later = || {
            let mut texts = self.rows().flatten().map(|row| row.text(column).to_owned());
            texts.next().is_some_and(|first| texts.any(|text| text != first))
        };
        values.mostly_repeat()
            && !values.have_fractions()
            && !counts_reports
            && (values.distinct() > 1 || varies_later())
    }
}
