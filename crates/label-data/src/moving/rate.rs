//! Frame rates, where a file does not state one.

pub(super) const USUAL_RATE: f64 = 25.0;

/// `rate`, or else the usual one with a warning.
pub(super) fn rate_or_usual(rate: Option<f64>, warnings: &mut Vec<String>) -> f64 {
    rate.unwrap_or_else(|| {
        warnings.push("the file gives no frame rate, so 25 a second is assumed; set it with --fps".into());
        USUAL_RATE
    })
}

/// The common frame rate within 4% of `rate`, if there is one.
pub(super) fn common_rate(rate: f64) -> Option<f64> {
    let error = |common: f64| (rate / common - 1.0).abs();
    let rates = [15.0, 20.0, 24.0, 25.0, 30.0, 40.0, 50.0, 60.0, 90.0, 100.0, 120.0];
    let nearest = rates.into_iter().min_by(|&a, &b| error(a).total_cmp(&error(b)))?;
    (error(nearest) < 0.04).then_some(nearest)
}
