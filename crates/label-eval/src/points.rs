use crate::bootstrap::{Named, Sums};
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
    let mut all = Vec::new();
    let mut sizes = BTreeMap::<usize, PointFigures>::new();
    let mut placing = Duration::ZERO;
    for (chart, config) in charts {
        let labels = timed(&mut placing, || place_points(chart, method, config))?;
        let mut figures = PointFigures::default();
        figures.count(chart, &labels);
        if by_size {
            *sizes.entry(labels.len()).or_default() += &figures;
        }
        all.push(figures);
    }
    let part = |(size, figures): (usize, PointFigures)| {
        Report::new(Subject::Size, &size.to_string(), figures.named())
    };
    Ok(Report::of_method(method.name(), &all, sizes.into_iter().map(part).collect())
        .timed(placing, charts.len()))
}

impl Sums for PointFigures {
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn named(&self) -> Named {
        PointFigures::named(self)
    }
}
