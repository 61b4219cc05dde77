//! When flags have an effect. Each group of flags says so beside its fields, with [`effects`].

use super::call::{Call, Product};
use label_env::Kind::{Points, Tracks, World};

/// Why a flag has no effect, if it has none.
pub type Verdict = Result<(), &'static str>;

/// When a flag has an effect.
pub enum Effect {
    /// Wherever it is accepted.
    Always,
    When(Verdict),
    /// Each of its values is judged alone.
    WhenValue(fn(&Call, &str) -> Verdict),
    /// A checkpoint's policy may be idle, while the rest still says how to read and see its data.
    OfCheckpoint,
}

impl Effect {
    /// What to tell the user, if `--name value` has no effect on `call`.
    pub(super) fn complaint(&self, call: &Call, name: &str, value: &str) -> Option<String> {
        let (part, verdict) = match self {
            Self::Always => return None,
            Self::When(verdict) => (String::new(), *verdict),
            Self::WhenValue(judge) => (format!(" {value}"), judge(call, value)),
            Self::OfCheckpoint => {
                let is_run = call.runs("rl") || call.runs("guided");
                ("'s policy".into(), need(is_run, "only the methods `rl` and `guided` run one"))
            }
        };
        verdict.err().map(|why| format!("--{name}{part} has no effect: {why}"))
    }
}

/// A group of flags.
pub trait Effects {
    /// That of the flag in `field`, if it is of this group.
    fn effect(&self, field: &str, call: &Call) -> Option<Effect>;
}

/// Implements [`Effects`] as a `match` on a struct's fields. The groups that it flattens follow `with`.
macro_rules! effects {
    ($group:ident $(with $($inner:ident),+)?: |$flags:pat_param, $call:ident| {
        $($($field:ident)|+ => $effect:expr,)+
    }) => {
        impl $crate::flags::Effects for $group {
            fn effect(&self, field: &str, $call: &$crate::flags::Call) -> Option<$crate::flags::Effect> {
                use $crate::flags::Effect::*;
                // With no `..`, a field that is left out or misspelt does not compile.
                let Self { $($($field: _,)+)+ $($($inner: _,)+)? } = self;
                let $flags = self;
                match field {
                    $($(stringify!($field))|+ => Some($effect),)+
                    _ => None$($(.or_else(|| self.$inner.effect(field, $call)))+)?,
                }
            }
        }
    };
}
pub(crate) use effects;

pub fn need(holds: bool, why: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(why) }
}

/// The key of `KEY=VALUE`.
pub(super) fn left_side(assignment: &str) -> &str {
    assignment.split('=').next().unwrap_or_default().trim()
}

/// What several flags need.
impl Call<'_> {
    pub fn world(&self) -> Verdict {
        need(self.input.kind == World, "it is for a world, and these labels are placed in pixels")
    }

    pub fn tracks(&self) -> Verdict {
        need(self.input.kind == Tracks, "it is for tracks and videos")
    }

    pub fn points(&self) -> Verdict {
        need(self.input.kind == Points, "it is for still points")
    }

    pub fn video(&self) -> Verdict {
        need(self.input.is_video, "the input is not a video")
    }

    pub fn in_pixels(&self) -> Verdict {
        need(self.input.kind != World, "a world's labels are placed in metres")
    }

    pub fn moves_labels(&self) -> Verdict {
        need(self.methods != ["none"], "the method `none` moves no label")
    }

    pub fn measures_text(&self) -> Verdict {
        need(!self.input.has_label_size, "--label-size gives the labels their size")?;
        let is_sized = matches!(&self.input.data[..], [data] if data.is_sized) && !self.input.is_tagged;
        need(!is_sized, "the input gives the labels their size")
    }

    pub fn file(&self) -> Verdict {
        need(!self.input.data.is_empty(), "it is for a track file, and this video has none")?;
        need(self.reads(|_| true), "a named dataset is always read in the same way")
    }

    pub fn scene(&self) -> Verdict {
        need(!self.input.is_stream, "a stream has no scenes")?;
        need(!self.input.data.is_empty(), "a video without a track file has no scenes")
    }

    pub fn frame(&self) -> Verdict {
        need(self.input.kind != Points, "still points have no frames")?;
        need(
            matches!(self.product, Product::Still | Product::ValueMap),
            "it chooses the frame of a .png or .svg",
        )
    }

    pub fn setting(&self, assignment: &str) -> Verdict {
        let section = left_side(assignment).split('.').next().unwrap_or_default();
        need(
            !self.input.is_tagged || left_side(assignment) != "tracks.memory",
            "tags out of view are forgotten",
        )?;
        match (self.product, section) {
            (_, "tracks") => self.tracks().and(self.moves_labels()),
            (Product::Policy, "view" | "framing" | "world") => self.world(),
            (Product::Policy, "augment") => need(self.input.kind != Points, "still points are not augmented"),
            (Product::Policy, "input") => self.file(),
            (Product::Policy, "search") => need(self.runs("guided"), "only a guided policy searches"),
            (Product::Policy, _) => Ok(()),
            (_, "points") => self.points(),
            (_, method) => need(self.runs(method), "that method is not run; choose it with --method"),
        }
    }
}
