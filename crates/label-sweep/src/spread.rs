//! One figure over seeds and scenes.

use serde::Serialize;

/// Student's 97.5% quantiles, for 1 to 5 degrees of freedom.
const STUDENT: [f64; 5] = [12.706, 4.303, 3.182, 2.776, 2.571];

/// One figure over a row's seeds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The mean.
    pub mean: f64,
    /// The sample standard deviation; none for one seed.
    pub deviation: Option<f64>,
    /// Each seed's value.
    pub values: Vec<f64>,
    /// Where the mean would lie with other seeds and other scenes, at 95%; none for too few scenes.
    pub interval: Option<[f64; 2]>,
}

impl Spread {
    /// `intervals` has each seed's, over scenes.
    pub(crate) fn of(values: Vec<f64>, intervals: Option<Vec<[f64; 2]>>) -> Self {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let deviation = (count > 1.0).then(|| (squares / (count - 1.0)).sqrt());
        let by_seeds =
            deviation.map_or(0.0, |deviation| student(values.len() - 1) * deviation / count.sqrt());
        // All seeds meet the same scenes, so more seeds do not narrow that part. The two add as independent errors.
        let interval = intervals.map(|intervals| {
            let [low, high] =
                [0, 1].map(|end| intervals.iter().map(|interval| interval[end]).sum::<f64>() / count);
            let least = if intervals.iter().all(|&[low, _]| low >= 0.0) { 0.0 } else { f64::NEG_INFINITY };
            [(mean - (mean - low).hypot(by_seeds)).max(least), mean + (high - mean).hypot(by_seeds)]
        });
        Self { mean, deviation, values, interval }
    }

    pub(crate) fn show(&self, decimals: usize) -> String {
        let deviation = self.deviation.map(|deviation| format!(" ± {deviation:.decimals$}"));
        format!("{:.decimals$}{}", self.mean, deviation.unwrap_or_default())
    }

    pub(crate) fn show_interval(&self, decimals: usize) -> String {
        self.interval.map(|[low, high]| format!("{low:.decimals$} to {high:.decimals$}")).unwrap_or_default()
    }
}

/// Beyond the table, the first terms of its series are right to 0.01.
fn student(freedom: usize) -> f64 {
    let series = 1.96 + 2.372 / freedom as f64 + 3.2 / (freedom * freedom) as f64;
    STUDENT.get(freedom - 1).copied().unwrap_or(series)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spread_is_the_sample_deviation() {
        assert_eq!(Spread::of(vec![1.0, 3.0, 5.0], None).show(2), "3.00 ± 2.00");
        assert_eq!(Spread::of(vec![1.0], None).show(1), "1.0");
    }

    #[test]
    fn the_interval_is_students_if_scenes_agree_and_the_scenes_if_seeds_do() {
        let values = vec![11.0, 13.0, 15.0];
        let exact = values.iter().map(|&value| [value; 2]).collect();
        assert_eq!(Spread::of(values, Some(exact)).show_interval(2), "8.03 to 17.97");
        assert_eq!(Spread::of(vec![2.0; 3], Some(vec![[1.0, 4.0]; 3])).interval, Some([1.0, 4.0]));
        assert!((student(6) - 2.447).abs() < 0.01 && (student(30) - 2.042).abs() < 0.01);
    }
}
