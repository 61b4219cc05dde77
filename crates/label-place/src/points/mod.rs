//! Still labels for maps and plots. Each of the [`methods`] fills a [`Labelling`].

mod areas;
mod assignment;
mod doubts;
mod forced;
mod graph;
mod independent_set;
mod labelling;
mod leaders;
mod methods;
mod ranks;
mod shuffle;
mod sides;
mod stacks;
mod wishes;
mod zoom;

pub use methods::{Anneal, Arrange, Arrangement, CustomPoints, PointMethod, Progressive};

use crate::Error;
use label_env::{Chart, Instance, PointLabel, PointsConfig};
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
    chart.validate()?;
    config.validate()?;
    method.validate()?;
    Ok(match chart.zoom {
        Some(zoom) => zoom::place(chart, method, config, zoom),
        None => place_still(chart, method, config),
    })
}

fn place_still(chart: &Chart, method: &PointMethod, config: &PointsConfig) -> Vec<PointLabel> {
    let instance = Instance::new(chart.clone(), *config);
    let mut labelling = Labelling::new(&instance);
    labelling.grant_wishes();
    method.place(&mut labelling);
    ranks::promote(&mut labelling);
    let forced = if chart.show_all { forced::show(&mut labelling) } else { Vec::new() };
    let mut labels = labelling.labels();
    for point in forced {
        labels[point].forced = true;
    }
    labels
}
