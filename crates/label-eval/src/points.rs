use crate::scenes::timed;
use crate::{Report, Subject};
use label_env::{Chart, PointFigures, PointsConfig};
use label_place::{Error, PointMethod, place_points};
use std::collections::BTreeMap;
use std::time::Duration;

/// The figures of `method` over `charts`; with `by_size`, also over those of each number of points.
pub fn measure_points(
    charts: &[(&Chart, PointsConfig)],
    method: &PointMethod,
    by_size: bool,
) -> Result<Report, Error> {
    let mut total = PointFigures::default();
    let mut sizes = BTreeMap::<usize, PointFigures>::new();
    let mut placing = Duration::ZERO;
    for (chart, config) in charts {
        let labels = timed(&mut placing, || place_points(chart, method, config))?;
        total.count(chart, &labels);
        if by_size {
            sizes.entry(labels.len()).or_default().count(chart, &labels);
        }
    }
    let part = |(size, figures): (usize, PointFigures)| {
        Report::new(Subject::Size, &size.to_string(), figures.named())
    };
    let parts = sizes.into_iter().map(part).collect();
    Ok(Report {
        parts,
        ..Report::new(Subject::Method, method.name(), total.named()).timed(placing, charts.len())
    })
}
