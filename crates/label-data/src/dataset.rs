use crate::changes::Changes;
use crate::projection::Projection;
use glam::{DVec2, Vec2};
use label_env::{Kind, Scene};

/// About how long the scenes are that a recording is cut into.
const SCENE_SECONDS: f64 = 15.0;

/// What a dataset was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Made by this crate.
    Generated,
    /// The RL-LABEL authors' `scene,id,x,z`.
    Nba,
    /// Their `scene,frame,id,x,z`.
    Stu,
    /// A table whose header names its columns.
    Table,
    /// SportVU's JSON.
    SportVu,
    /// TrajNet's `frame id x y`.
    TrajNet,
    /// ETH's `obsmat`.
    Obsmat,
    /// MOTChallenge's `frame,id,left,top,width,height`.
    Mot,
    /// A table of boxes or points on a screen, such as supervision writes.
    Boxes,
    /// A table with a pair of columns for each object.
    Wide,
    /// KITTI's tracking labels or results.
    Kitti,
    /// The Stanford Drone Dataset's annotations.
    StanfordDrone,
    /// A folder of Ultralytics' labels, a file a frame.
    Yolo,
    /// What supervision's `JSONSink` writes.
    JsonSink,
    /// CVAT's XML.
    Cvat,
    /// What [`SavedTracks`](crate::SavedTracks) writes.
    Saved,
    /// A table of boxes whose frames are pictures, numbered from 1.
    Pictures,
}

impl Form {
    /// Whether it numbers a video's first frame 1 rather than 0.
    pub fn counts_from_one(self) -> bool {
        matches!(self, Self::Mot | Self::Yolo | Self::Saved | Self::Pictures)
    }

    /// Whether it is a form of the published benchmarks.
    pub(crate) fn is_published(self) -> bool {
        matches!(self, Self::Nba | Self::Stu)
    }

    /// Whether its scenes and their view are fixed, so that results can be compared.
    pub(crate) fn is_benchmark(self) -> bool {
        self == Self::Generated || self.is_published()
    }
}

impl std::fmt::Display for Form {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Generated => "generated",
            Self::Nba => "RL-LABEL's scene,id,x,z",
            Self::Stu => "RL-LABEL's scene,frame,id,x,z",
            Self::Table => "table with a header",
            Self::Wide => "table with a pair of columns for each object",
            Self::SportVu => "SportVU JSON",
            Self::TrajNet => "TrajNet",
            Self::Obsmat => "ETH obsmat",
            Self::Mot => "MOTChallenge",
            Self::Kitti => "KITTI tracking",
            Self::StanfordDrone => "Stanford Drone",
            Self::Yolo => "YOLO labels",
            Self::JsonSink => "supervision JSON",
            Self::Cvat => "CVAT XML",
            Self::Saved => "saved tracks",
            Self::Pictures => "table of boxes in pictures",
            Self::Boxes => "table of boxes or points",
        })
    }
}

/// How a dataset's frames relate to its input's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    /// Frames for each of the input's; more than 1 if it had under 15 a second.
    pub stride: i64,
    /// The input's time at frame 0, in seconds.
    pub start: f64,
}

/// What the input says of an object.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Identity {
    /// Its id there.
    pub name: String,
    /// What its label says; empty if the input does not say.
    pub text: String,
    /// Its team; empty for none.
    pub team: String,
}

impl Identity {
    /// Its text, or else its id.
    pub fn shown(&self) -> &str {
        if self.text.is_empty() { &self.name } else { &self.text }
    }
}

/// A part of a dataset's scenes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// Those that training never sees.
    Test,
    /// All others.
    Train,
    /// Every fifth of `Train`, by which a run picks its best policy.
    Validation,
    /// The rest of `Train`, which a run learns from.
    Practice,
    /// Every scene.
    All,
}

impl Split {
    /// Every split, in the order in which help lists them.
    pub const ALL: [Self; 5] = [Self::Test, Self::Train, Self::Validation, Self::Practice, Self::All];

    /// What the command line and Python call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Test => "test",
            Self::Train => "train",
            Self::Validation => "validation",
            Self::Practice => "practice",
            Self::All => "all",
        }
    }

    /// The split called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|split| split.name() == name)
    }
}

/// Scenes, and who is in them.
#[derive(Clone, Debug, PartialEq)]
pub struct Dataset {
    /// Its name, or the path that it was read from.
    pub name: String,
    /// What it was read from.
    pub form: Form,
    /// For tracks, the width and height of their frame in pixels; none for a world.
    pub frame: Option<Vec2>,
    /// All of its scenes.
    pub scenes: Vec<Scene>,
    /// Its objects, each with its first text. A track's id is an index into these.
    pub identities: Vec<Identity>,
    /// What to add to a position to get the input's own, in metres.
    pub origin: DVec2,
    /// How its frames relate to the input's.
    pub timing: Timing,
    /// What was assumed or left out, and what looks like a mistake.
    pub warnings: Vec<String>,
    /// The indices of the test scenes, if they are published.
    pub(crate) test: Option<Vec<usize>>,
    pub(crate) changes: Changes,
    pub(crate) has_time_column: bool,
    pub(crate) columns: String,
    pub(crate) pace: f64,
    /// How its metres were made, if the input has longitudes and latitudes.
    pub(crate) projection: Option<Projection>,
}

/// Every fifth of `count` things, or the last if there are few.
fn held_out(count: usize) -> impl Iterator<Item = usize> {
    (count.clamp(1, 5) - 1..count).step_by(5)
}

/// `all` without the sorted `some`, unless that leaves none.
fn without(all: Vec<usize>, some: &[usize]) -> Vec<usize> {
    let rest: Vec<usize> = all.iter().copied().filter(|index| some.binary_search(index).is_err()).collect();
    if rest.is_empty() { all } else { rest }
}

/// Pieces of equal length, as near to [`SCENE_SECONDS`] as can be.
fn pieces(whole: &Scene) -> Vec<Scene> {
    let frames = whole.frames();
    let seconds = frames as f64 / f64::from(whole.rate);
    let count = (seconds / SCENE_SECONDS).round().max(1.0) as usize;
    let length = frames.div_ceil(count);
    let empty_piece = |start: usize| Scene {
        name: whole.name.clone(),
        rate: whole.rate,
        first_frame: whole.first_frame + start as i64,
        tracks: Vec::new(),
    };
    let mut pieces: Vec<Scene> = (0..frames).step_by(length).map(empty_piece).collect();
    for track in &whole.tracks {
        let first = track.start / length;
        let last = (track.end() - 1) / length;
        for (number, piece) in (first..).zip(&mut pieces[first..=last]) {
            piece.tracks.extend(track.excerpt(number * length..(number + 1) * length));
        }
    }
    pieces.retain(|piece| !piece.tracks.is_empty());
    pieces
}

impl Dataset {
    pub(crate) fn new(name: String, form: Form, scenes: Vec<Scene>, identities: Vec<Identity>) -> Self {
        let test = (form == Form::Generated).then(|| held_out(scenes.len()).collect());
        Self {
            name,
            form,
            frame: None,
            scenes,
            identities,
            origin: DVec2::ZERO,
            timing: Timing { stride: 1, start: 0.0 },
            warnings: Vec::new(),
            test,
            changes: Changes::default(),
            has_time_column: false,
            columns: String::new(),
            pace: 1.0,
            projection: None,
        }
    }

    /// What kind of input it is.
    pub fn kind(&self) -> Kind {
        if self.frame.is_some() { Kind::Tracks } else { Kind::World }
    }

    /// Whether it was read from a table with a column of times.
    pub fn has_time_column(&self) -> bool {
        self.has_time_column
    }

    /// The input's seconds in one second of its scenes; more than 1 where a slow recording is sped up.
    pub fn pace(&self) -> f64 {
        self.pace
    }

    /// The longitude and latitude of a `position` in its scenes, if the input has those.
    pub fn degrees(&self, position: Vec2) -> Option<DVec2> {
        Some(self.projection?.to_degrees(self.origin + position.as_dvec2()))
    }

    /// Which column played which role, in words; empty unless it was read from a table with names.
    pub fn columns(&self) -> &str {
        &self.columns
    }

    /// Every position of every track.
    pub(crate) fn positions(&self) -> impl Iterator<Item = &Vec2> {
        let tracks = self.scenes.iter().flat_map(|scene| &scene.tracks);
        tracks.flat_map(|track| &track.positions)
    }

    /// The same, with long recordings cut into scenes of about 15 s. Benchmarks' scenes stay as they are.
    pub fn cut(mut self) -> Self {
        if self.form.is_benchmark() {
            return self;
        }
        let unnamed = self.scenes.iter().all(|scene| scene.name == "0");
        self.scenes = self.scenes.iter().flat_map(pieces).collect();
        if unnamed {
            for (number, scene) in self.scenes.iter_mut().enumerate() {
                scene.name = number.to_string();
            }
        }
        self
    }

    /// The input's own time in seconds, at a `frame` of `scene` that is counted as its `first_frame` is.
    pub fn time_at(&self, scene: &Scene, frame: i64) -> f64 {
        self.timing.start + frame as f64 * self.pace / f64::from(scene.rate)
    }

    /// Gives every label the same size.
    pub fn set_label_size(&mut self, size: Vec2) {
        self.changes.forget_sizes();
        for track in self.scenes.iter_mut().flat_map(|scene| &mut scene.tracks) {
            track.label_size = Some(size);
        }
    }

    /// Whether it is a benchmark, with test scenes that are fixed by name.
    pub fn has_published_split(&self) -> bool {
        self.test.is_some()
    }

    /// The scenes of `split`. None is empty: with too few scenes to part, the parts share them.
    pub fn split(&self, split: Split) -> Vec<&Scene> {
        let all: Vec<usize> = (0..self.scenes.len()).collect();
        let test = self.test.clone().unwrap_or_else(|| held_out(all.len()).collect());
        let train = without(all.clone(), &test);
        let validation: Vec<usize> = held_out(train.len()).map(|index| train[index]).collect();
        let indices = match split {
            Split::Test => test,
            Split::Train => train,
            Split::Validation => validation,
            Split::Practice => without(train, &validation),
            Split::All => all,
        };
        indices.into_iter().filter_map(|index| self.scenes.get(index)).collect()
    }
}
