//! Still labels for maps and plots. Each of the [`methods`] fills a [`Labelling`].

mod assignment;
mod graph;
mod independent_set;
mod labelling;
mod leaders;
mod methods;
mod sides;

pub use methods::{Anneal, PointMethod, Progressive};

use crate::Error;
use label_env::{Chart, Instance, PointLabel, PointsConfig, within};
use labelling::Labelling;

/// Places a chart's labels, in the order of its points. The same input gives the same output.
///
/// ```
/// use label_place::{Chart, Point, PointMethod, PointsConfig, place_points};
///
/// let points = vec![Point::new([100.0, 100.0], [60.0, 14.0]), Point::new([110.0, 96.0], [45.0, 14.0])];
/// let chart = Chart::new([400.0, 300.0], points);
/// let labels = place_points(&chart, &PointMethod::Solve, &PointsConfig::default())?;
/// assert!(labels.iter().all(|label| label.shown) && !labels[0].bounds.overlaps(&labels[1].bounds));
/// # Ok::<(), label_place::Error>(())
/// ```
pub fn place_points(
    chart: &Chart,
    method: &PointMethod,
    config: &PointsConfig,
) -> Result<Vec<PointLabel>, Error> {
    for side in chart.size.to_array() {
        within("the frame's size", side, 1.0..=1e9)?;
    }
    config.validate()?;
    method.validate()?;
    let instance = Instance::new(chart.clone(), *config);
    let mut labelling = Labelling::new(&instance);
    method.place(&mut labelling);
    Ok(labelling.labels())
}
