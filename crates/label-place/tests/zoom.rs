//! Labels on a map that zooms, held against every pair at many magnifications.

use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

const ZOOM: f64 = 32.0;
const CONFIG: PointsConfig =
    PointsConfig { positions: Positions::Eight, reach: 2.0, radius: 2.0, offset: 0.0, padding: 1.0 };

/// Towns around a few cities, with an obstacle.
fn clustered(seed: u64) -> Chart {
    let mut rng = StdRng::seed_from_u64(seed);
    let mut point = |index: u32| {
        let city = DVec2::new(60.0 + 70.0 * f64::from(index % 4), 50.0 + 40.0 * f64::from(index % 3));
        let away = DVec2::from_angle(rng.random_range(0.0..6.3)) * 45.0 * rng.random::<f64>().powi(2);
        Point { priority: rng.random(), ..Point::new(city + away, [rng.random_range(20.0..60.0), 12.0]) }
    };
    let mut chart = Chart::new([330.0, 180.0], (0..120).map(&mut point));
    chart.obstacles.push(Bounds::between(DVec2::new(150.0, 60.0), DVec2::new(180.0, 75.0)));
    chart.zoom = Some(ZOOM);
    chart
}

/// The anchor and label of each that shows at `zoom`.
fn at(zoom: f64, chart: &Chart, labels: &[PointLabel]) -> Vec<(DVec2, PointLabel)> {
    let shown =
        chart.points.iter().zip(labels).filter(|(_, label)| label.min_zoom.is_some_and(|z| z <= zoom));
    let magnified = |(point, label): (&Point, &PointLabel)| {
        let shift = point.anchor * (zoom - 1.0);
        let mut label = *label;
        label.bounds = label.bounds.shifted(shift);
        label.leader = label.leader.map(|end| end + shift);
        (point.anchor * zoom, label)
    };
    shown.map(magnified).collect()
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    (a.max.min(b.max) - a.min.max(b.min)).min_element() > 1e-5
}

fn assert_is_clean(zoom: f64, chart: &Chart, labels: &[PointLabel]) {
    let shown = at(zoom, chart, labels);
    let obstacle = Bounds::between(chart.obstacles[0].min * zoom, chart.obstacles[0].max * zoom);
    for (index, (anchor, label)) in shown.iter().enumerate() {
        let bounds = label.bounds;
        assert!(bounds.min.min(chart.size * zoom - bounds.max).min_element() > -1e-5, "out at {zoom}");
        assert!(!overlap(&bounds, &obstacle), "on the obstacle at {zoom}");
        for (_, (dot, other)) in shown.iter().enumerate().filter(|&(other, _)| other != index) {
            assert!(!overlap(&bounds, &other.bounds), "overlap at {zoom}");
            let is_one_dot = dot.distance(*anchor) <= 1.0;
            let least = if label.leader.is_none() { bounds.distance(*anchor) + 2.0 } else { CONFIG.radius };
            assert!(is_one_dot || bounds.distance(*dot) > least, "by another's dot at {zoom}");
            assert!(other.leader.is_none_or(|end| !bounds.grown(-0.01).is_cut_by([*dot, end])), "pierced");
        }
    }
}

#[test]
fn no_label_is_in_anothers_way_at_any_magnification() {
    for seed in 0..6 {
        let chart = clustered(seed);
        for method in [PointMethod::Solve, PointMethod::Greedy, PointMethod::named("rl", None).unwrap()] {
            let labels = place_points(&chart, &method, &CONFIG).unwrap();
            assert!(labels.iter().all(|label| label.shown == (label.min_zoom == Some(1.0))));
            assert!(at(ZOOM, &chart, &labels).len() > 2 * at(1.0, &chart, &labels).len());
            let steps = (0..=50).map(|step| ZOOM.powf(f64::from(step) / 50.0));
            for zoom in steps.chain(labels.iter().filter_map(|label| label.min_zoom)) {
                assert_is_clean(zoom, &chart, &labels);
            }
        }
    }
}

#[test]
fn solve_shows_more_than_greedy_over_the_doublings() {
    for seed in 0..4 {
        let chart = clustered(seed);
        let [solve, greedy] = [PointMethod::Solve, PointMethod::Greedy].map(|method| {
            let labels = place_points(&chart, &method, &CONFIG).unwrap();
            (0..=5).map(|power| at(2f64.powi(power), &chart, &labels).len()).sum::<usize>()
        });
        assert!(solve > greedy, "{solve} against {greedy}");
    }
}

#[test]
fn a_label_waits_exactly_until_it_has_room() {
    // Both labels must hang below their anchors, which are 20 pixels apart at 4 times.
    let great = Point { priority: 1.0, ..Point::new([0.0, 0.0], [100.0, 20.0]) };
    let mut chart = Chart::new([100.0, 100.0], [Point::new([0.0, 5.0], [100.0, 20.0]), great]);
    let config = PointsConfig { reach: 0.0, positions: Positions::Four, ..PointsConfig::default() };
    let mut min_zooms = |zoom| {
        chart.zoom = Some(zoom);
        let labels = place_points(&chart, &PointMethod::Greedy, &config).unwrap();
        [labels[0].min_zoom, labels[1].min_zoom]
    };
    // It keeps two pixels further from the other's label than that is from its own dot.
    assert_eq!(min_zooms(8.0), [Some(4.402), Some(1.0)]);
    assert_eq!(min_zooms(4.0), [None, Some(1.0)]);
}

#[test]
fn what_means_nothing_under_a_zoom_is_refused() {
    let mut chart = clustered(0);
    chart.show_all = true;
    let error = place_points(&chart, &PointMethod::Solve, &CONFIG).unwrap_err().to_string();
    assert!(error.contains("show_all"), "{error}");
    chart.show_all = false;
    for zoom in [0.5, f64::NAN, f64::INFINITY] {
        chart.zoom = Some(zoom);
        assert!(place_points(&chart, &PointMethod::Solve, &CONFIG).is_err());
    }
}
