use super::effects::need;
use super::{PixelFlags, effects};
use crate::failure::wrong_call;
use crate::inputs::{check_font, warn};
use crate::output::message;
use label_data::PointSet;
use label_env::{Chart, PointsConfig, Polyline, Vec2};
use label_view::Font;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// With a greater share of the places inside them, the polygons to avoid are likely the land.
const MOST_ENCLOSED: f64 = 0.2;

#[derive(clap::Args)]
#[command(next_help_heading = "Points")]
pub struct PointFlags {
    /// The markers' radius, in pixels [default: 2; 0 if the input has label sizes]
    #[arg(long, value_name = "N")]
    radius: Option<f64>,
    /// The space around each label, in pixels [default: 2; 0 if the input has label sizes]
    #[arg(long, value_name = "N")]
    padding: Option<f64>,
    /// A GeoJSON file of lines and polygons that labels keep off, in the input's coordinates; repeat it for more
    #[arg(long, value_name = "FILE")]
    avoid: Vec<PathBuf>,
    /// Keep labels off only the borders of the polygons in --avoid, so that they may stand inside, as on land
    #[arg(long)]
    borders_only: bool,
    /// Cover no dot, not even that of a lesser place which gets no label
    #[arg(long)]
    keep_dots_clear: bool,
    /// Label only the N points of highest priority; the rest stay as dots
    #[arg(long, value_name = "N")]
    pub(super) top: Option<NonZeroUsize>,
}

effects!(PointFlags: |flags, call| {
    radius | padding | avoid | keep_dots_clear | top => When(call.points()),
    borders_only => When(call.points().and(need(!flags.avoid.is_empty(), "it is for the polygons of --avoid"))),
});

/// Points with sized labels, and how those keep to their anchors.
pub struct Job {
    pub set: PointSet,
    pub config: PointsConfig,
}

impl PointFlags {
    pub fn prepare(
        &self,
        sets: Vec<PointSet>,
        base: PointsConfig,
        label_size: Option<Vec2>,
        pixels: &PixelFlags,
        font: &Font,
    ) -> anyhow::Result<Vec<Job>> {
        check_font(font, sets.iter().flat_map(|set| &set.identities).map(|identity| identity.text.as_str()));
        let font_size = pixels.font_size.unwrap_or(Font::USUAL_SIZE);
        let job = |mut set: PointSet| {
            let usual = if set.sized { 0.0 } else { 2.0 };
            let config = PointsConfig {
                radius: self.radius.unwrap_or(base.radius.max(usual)),
                padding: self.padding.unwrap_or(base.padding.max(usual)),
                ..base
            };
            config.validate().map_err(wrong_call)?;
            size_labels(&mut set, label_size, font, font_size);
            // An input with sizes is an exact instance, in which each label counts.
            if !set.sized {
                name_once(&mut set, (2.0 * config.radius).max(f64::from(font_size) / 2.0));
            }
            if let Some(count) = self.top {
                keep_top(&mut set, count.get());
            }
            set.chart.obstacles.extend(&pixels.obstacle);
            set.chart.keep_dots_clear = self.keep_dots_clear;
            keep_off_multipoints(&mut set.chart, config.radius);
            self.add_shapes_to_avoid(&mut set)?;
            Ok(Job { set, config })
        };
        sets.into_iter().map(job).collect()
    }

    fn add_shapes_to_avoid(&self, set: &mut PointSet) -> anyhow::Result<()> {
        let avoid = if self.borders_only { PointSet::avoid_borders } else { PointSet::avoid };
        for path in &self.avoid {
            avoid(set, path)?;
        }
        let share = set.share_enclosed();
        if share > MOST_ENCLOSED {
            warn([format!(
                "{:.0}% of the places lie inside the polygons of --avoid, where no label may stand; \
                 to avoid their borders alone, add --borders-only",
                100.0 * share
            )]);
        }
        Ok(())
    }
}

fn name_once(set: &mut PointSet, gap: f64) {
    match set.name_once(gap) {
        0 => {}
        1 => message("1 row touches another of its name, and shares its label"),
        count => message(format_args!("{count} rows touch others of their names, and share their labels")),
    }
}

fn size_labels(set: &mut PointSet, label_size: Option<Vec2>, font: &Font, font_size: f32) {
    if label_size.is_none() && !set.sized {
        let measure = |text: &str, size| font.text_size(text, size);
        set.size_texts(font_size, measure);
        return set.wrap_names(font_size, measure);
    }
    if !std::mem::take(&mut set.chart.basemap.font_sizes).is_empty() {
        warn([format!("{}: its font sizes have no effect: each text fills the size of its label", set.name)]);
    }
    if let Some(size) = label_size {
        set.size_labels(|_| size.as_dvec2());
    }
}

fn keep_top(set: &mut PointSet, count: usize) {
    let labelled = set.chart.points.iter().filter(|point| point.has_label());
    let priorities: Vec<f64> = labelled.map(|point| point.priority).collect();
    let are_equal = priorities.iter().all(|&priority| priority == priorities[0]);
    if priorities.len() > count && are_equal && set.chart.areas.is_empty() {
        warn([format!(
            "{}: no priorities rank its points, so --top takes the first {count}; give --column priority=NAME, \
             or priority=-NAME for the smallest first",
            set.name
        )]);
    }
    set.keep_top(count);
}

/// A feature has one anchor, but a dot at each of its points.
fn keep_off_multipoints(chart: &mut Chart, radius: f64) {
    for (feature, point) in chart.basemap.features.iter().zip(&chart.points) {
        let others = feature.geometry.points.iter().filter(|&&dot| dot != point.anchor);
        chart.lines.extend(others.map(|&dot| Polyline::disc(dot, radius)));
    }
}
