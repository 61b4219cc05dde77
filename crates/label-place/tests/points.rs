//! Still labels, against brute force and on hard cases.

use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

const TOUCHING: PointsConfig =
    PointsConfig { positions: Positions::Eight, reach: 0.0, radius: 0.0, offset: 0.0, padding: 0.0 };

/// Every method, with the slow ones cut short.
fn methods() -> Vec<PointMethod> {
    let mut methods = PointMethod::all();
    for method in &mut methods {
        if matches!(method, PointMethod::Anneal(_) | PointMethod::Prl(_)) {
            method.set("evaluations", "20000").unwrap();
        }
    }
    methods
}

fn chart(size: [f64; 2], points: impl IntoIterator<Item = Point>) -> Chart {
    Chart::new(size, points)
}

fn random(seed: u64, count: usize, size: [f64; 2]) -> Chart {
    let mut rng = StdRng::seed_from_u64(seed);
    let point = |_| {
        let anchor = size.map(|side| rng.random_range(0.0..side));
        Point::new(anchor, [rng.random_range(20.0..60.0), 12.0])
    };
    chart(size, (0..count).map(point))
}

fn shown(labels: &[PointLabel]) -> usize {
    labels.iter().filter(|label| label.shown).count()
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    (0..2).all(|axis| a.max[axis].min(b.max[axis]) - a.min[axis].max(b.min[axis]) > 1e-5)
}

fn fits(chart: &Chart, bounds: &Bounds, radius: f64) -> bool {
    let covers = |point: &Point| {
        (point.anchor - bounds.min).min(bounds.max - point.anchor).min_element() > 1e-5
            || bounds.nearest(point.anchor).distance(point.anchor) < radius - 1e-5
    };
    bounds.min.min(chart.size - bounds.max).min_element() > -1e-5
        && !chart.points.iter().any(covers)
        && !chart.obstacles.iter().any(|area| overlap(area, bounds))
}

/// Places, and checks every pair.
fn placed(chart: &Chart, method: &PointMethod, config: &PointsConfig) -> Vec<PointLabel> {
    let labels = place_points(chart, method, config).unwrap();
    let name = method.name();
    let shown: Vec<_> = chart.points.iter().zip(&labels).filter(|(_, label)| label.shown).collect();
    for (index, (point, label)) in shown.iter().enumerate() {
        let gap =
            label.bounds.grown(config.padding).nearest(point.anchor).distance(point.anchor) - config.radius;
        assert!(
            label.bounds.size().abs_diff_eq(point.size, 1e-9) && fits(chart, &label.bounds, config.radius),
            "{name}"
        );
        assert!(point.pinned.is_some() || gap <= config.reach * point.size.y + 1e-6, "{name}");
        for (other_point, other) in &shown[..index] {
            assert!(
                !overlap(&label.bounds.grown(config.padding), &other.bounds.grown(config.padding)),
                "{name}"
            );
            if let (Some(end), Some(other_end)) = (label.leader, other.leader) {
                assert!(!Bounds::lines_cross([point.anchor, end], [other_point.anchor, other_end]), "{name}");
            }
        }
    }
    labels
}

/// The most labels of `points` that fit beside those `taken`, if that beats `best`.
fn optimum(chart: &Chart, points: &[Point], sides: &[[f64; 2]], taken: &mut Vec<Bounds>, best: &mut usize) {
    *best = taken.len().max(*best);
    let Some((point, rest)) = points.split_first().filter(|_| taken.len() + points.len() > *best) else {
        return;
    };
    for &side in sides {
        let bounds = Bounds::around(point.anchor + DVec2::from(side) * point.size / 2.0, point.size);
        if fits(chart, &bounds, 0.0) && !taken.iter().any(|other| overlap(other, &bounds)) {
            taken.push(bounds);
            optimum(chart, rest, sides, taken, best);
            taken.pop();
        }
    }
    optimum(chart, rest, sides, taken, best);
}

#[test]
fn solve_finds_what_brute_force_does() {
    let sides = [
        [1.0, 1.0],
        [1.0, -1.0],
        [-1.0, 1.0],
        [-1.0, -1.0],
        [0.0, 1.0],
        [0.0, -1.0],
        [1.0, 0.0],
        [-1.0, 0.0],
    ];
    let mut greedy_losses = 0;
    for seed in 0..120 {
        let chart = random(seed, 12, [150.0, 70.0]);
        let (positions, count) = [(Positions::Four, 4), (Positions::Eight, 8)][seed as usize % 2];
        let config = PointsConfig { positions, ..TOUCHING };
        let mut best = 0;
        optimum(&chart, &chart.points, &sides[..count], &mut Vec::new(), &mut best);
        assert_eq!(shown(&placed(&chart, &PointMethod::Solve, &config)), best, "seed {seed}");
        greedy_losses += best - shown(&placed(&chart, &PointMethod::Greedy, &config));
    }
    assert!(greedy_losses > 30);
}

#[test]
fn no_method_overlaps_anything_and_each_repeats_itself() {
    for (seed, positions) in [(0, Positions::Four), (1, Positions::Eight), (2, Positions::Slide)] {
        let mut chart = random(seed, 150, [500.0, 300.0]);
        chart.obstacles.push(Bounds::between(DVec2::splat(100.0), DVec2::new(220.0, 160.0)));
        let config = PointsConfig { positions, reach: 4.0, radius: 2.0, padding: 1.0, offset: 0.0 };
        let by_solve = shown(&placed(&chart, &PointMethod::Solve, &config));
        for method in methods() {
            let labels = placed(&chart, &method, &config);
            assert_eq!(labels, place_points(&chart, &method, &config).unwrap());
            if !matches!(method, PointMethod::Solve) {
                assert!((51..by_solve).contains(&shown(&labels)), "{}", method.name());
            }
        }
    }
}

#[test]
fn no_points_one_point_one_spot_one_line_and_the_frames_edge() {
    let at = |x: f64, y: f64| Point::new([x, y], [40.0, 10.0]);
    for method in methods() {
        let count = |points: Vec<Point>| shown(&placed(&chart([400.0, 200.0], points), &method, &TOUCHING));
        let name = method.name();
        assert_eq!(count(vec![]), 0, "{name}");
        assert_eq!(count(vec![at(50.0, 50.0)]), 1, "{name}");
        assert_eq!(count(vec![at(f64::NAN, 5.0), at(9.0, 50.0)]), 1, "{name}");
        let on_edges = vec![at(0.0, 0.0), at(400.0, 0.0), at(0.0, 200.0), at(400.0, 200.0), at(200.0, 0.0)];
        assert_eq!(count(on_edges), 5, "{name}");
        assert!((1..=4).contains(&count(vec![at(200.0, 100.0); 300])), "{name}");
        let in_line = (0..400).map(|x| at(f64::from(x), 100.0)).collect();
        assert!((8..=20).contains(&count(in_line)), "{name}");
    }
}

#[test]
fn a_point_with_no_label_is_an_obstacle_and_a_pinned_label_stays() {
    let pinned = Point { pinned: Some(DVec2::new(78.0, 92.0)), ..Point::new([30.0, 30.0], [40.0, 10.0]) };
    let chart = chart(
        [200.0, 200.0],
        [Point::new([100.0, 100.0], [40.0, 10.0]), Point::new([110.0, 95.0], [0.0, 0.0]), pinned],
    );
    let labels = placed(&chart, &PointMethod::Solve, &TOUCHING);
    assert_eq!((labels[0].bounds.min, labels[1].shown), (DVec2::splat(100.0), false));
    assert_eq!((Some(labels[2].bounds.centre()), labels[2].leader.is_some()), (pinned.pinned, true));
}

#[test]
fn a_free_label_takes_its_preferred_side() {
    let left = Point { preferred: Some(DVec2::NEG_X), ..Point::new([100.0, 50.0], [40.0, 10.0]) };
    let labels = placed(
        &chart([200.0, 200.0], [left, Point::new([100.0, 150.0], [40.0, 10.0])]),
        &PointMethod::Solve,
        &TOUCHING,
    );
    assert_eq!(
        (labels[0].bounds.min, labels[1].bounds.min),
        (DVec2::new(60.0, 45.0), DVec2::new(100.0, 140.0))
    );
}

#[test]
fn of_thousands_in_one_cluster_the_most_important_are_shown() {
    for spread in [0.0, 8.0] {
        let mut chart = random(3, 5000, [1.0, 1.0]);
        chart.size = DVec2::splat(600.0);
        for (point, rank) in chart.points.iter_mut().zip(0..) {
            point.anchor = point.anchor * spread + 300.0;
            point.priority = f64::from(rank);
        }
        let labels = placed(&chart, &PointMethod::Solve, &PointsConfig::default());
        assert!(labels[4997..].iter().all(|label| label.shown) && shown(&labels) < 40, "{spread}");
    }
}

#[test]
fn each_method_is_found_by_its_name() {
    for method in PointMethod::all() {
        let found = PointMethod::named(method.name(), None).unwrap();
        assert_eq!(std::mem::discriminant(&found), std::mem::discriminant(&method));
    }
    assert!(matches!(PointMethod::named("", None), Ok(PointMethod::Solve)));
    assert!(matches!(PointMethod::named("", Some(Policy::shipped(Kind::Points))), Ok(PointMethod::Rl(_))));
    let message = PointMethod::named("plan", None).unwrap_err().to_string();
    assert!(message.contains("`plan`") && message.contains("greedy, anneal, prl, rl, solve"), "{message}");
}

#[test]
fn a_setting_changes_by_its_name_and_a_wrong_one_is_named() {
    let mut method = PointMethod::Anneal(Anneal::default());
    method.set("heat", "2.5").unwrap();
    assert!(method.set("heat", "warm").is_err());
    assert!(
        matches!(method, PointMethod::Anneal(anneal) if anneal == Anneal { heat: 2.5, ..Anneal::default() })
    );
    for mut method in PointMethod::all() {
        let message = method.set("colour", "1").unwrap_err().to_string();
        assert!(message.contains(&format!("{}.colour", method.name())), "{message}");
    }
}
