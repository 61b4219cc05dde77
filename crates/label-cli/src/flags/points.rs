use crate::failure::wrong_call;
use crate::inputs::check_font;
use label_data::PointSet;
use label_env::{Bounds, PointsConfig, Vec2};
use label_view::Font;

#[derive(clap::Args)]
#[command(next_help_heading = "Points")]
pub struct PointFlags {
    /// The markers' radius, in pixels [default: 2; 0 if the input has label sizes]
    #[arg(long, value_name = "N")]
    radius: Option<f64>,
    /// The space around each label, in pixels [default: 2; 0 if the input has label sizes]
    #[arg(long, value_name = "N")]
    padding: Option<f64>,
    /// The text's size, in pixels
    #[arg(long, value_name = "N", default_value_t = Font::USUAL_SIZE, value_parser = font_size)]
    font_size: f32,
    /// An area that no label may cover, in pixels; repeat it for more
    #[arg(long, value_name = "X,Y,W,H", value_parser = area, allow_hyphen_values = true)]
    obstacle: Vec<Bounds>,
}

fn font_size(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|size| (1.0..=1000.0).contains(size)).ok_or("expected a number from 1 to 1000")
}

fn area(text: &str) -> Result<Bounds, &'static str> {
    let number = |part: &str| part.trim().parse().ok().filter(|number: &f64| number.is_finite());
    match text.split(',').map(number).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[x, y, width, height]) => Ok(Bounds::between([x, y].into(), [x + width, y + height].into())),
        _ => Err("expected four numbers, such as 10,10,200,80"),
    }
}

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
        font: &Font,
    ) -> anyhow::Result<Vec<Job>> {
        check_font(font, sets.iter().flat_map(|set| &set.identities).map(|identity| identity.text.as_str()));
        let job = |mut set: PointSet| {
            let usual = if set.sized { 0.0 } else { 2.0 };
            let config = PointsConfig {
                radius: self.radius.unwrap_or(base.radius.max(usual)),
                padding: self.padding.unwrap_or(base.padding.max(usual)),
                ..base
            };
            config.validate().map_err(wrong_call)?;
            match label_size {
                Some(size) => set.size_labels(|_| size.as_dvec2()),
                None if !set.sized => set.size_labels(|text| font.text_size(text, self.font_size)),
                None => {}
            }
            set.chart.obstacles.extend(&self.obstacle);
            Ok(Job { set, config })
        };
        sets.into_iter().map(job).collect()
    }
}
