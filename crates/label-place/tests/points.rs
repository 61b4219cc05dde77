//! Still labels, against brute force and on hard cases.

use label_env::PointFigures;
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

/// Points along a segment, close enough together to stand for it.
fn along(from: DVec2, to: DVec2) -> impl Iterator<Item = DVec2> {
    (0..=2000).map(move |step| from.lerp(to, f64::from(step) / 2000.0))
}

fn depth(bounds: &Bounds, point: DVec2) -> f64 {
    (point - bounds.min).min(bounds.max - point).min_element()
}

/// How many labels a leader runs through, by more than half a pixel.
fn pierced_by(point: &Point, label: &PointLabel, labels: &[PointLabel]) -> usize {
    let Some(end) = label.leader else { return 0 };
    let is_pierced =
        |other: &&PointLabel| along(point.anchor, end).any(|spot| depth(&other.bounds, spot) > 0.5);
    let is_near = |other: &&PointLabel| other.bounds.distance(end) < end.distance(point.anchor);
    labels.iter().filter(|other| other.shown).filter(is_near).filter(is_pierced).count()
}

fn figures(chart: &Chart, labels: &[PointLabel]) -> PointFigures {
    let mut figures = PointFigures::default();
    figures.count(chart, labels);
    figures
}

fn rectangle(left: f64, top: f64, right: f64, bottom: f64) -> Vec<[f64; 2]> {
    vec![[left, top], [right, top], [right, bottom], [left, bottom]]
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
        assert_eq!(pierced_by(point, label, &labels), 0, "{name}");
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
        let yielding = place_points(&chart, &PointMethod::Solve, &PointsConfig::default()).unwrap();
        let figures = figures(&chart, &yielding);
        assert!(yielding[4999].shown && figures.conflicts == figures.over_dots, "{spread}");
        chart.keep_dots_clear = true;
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
    assert!(method.set("heat", "warm").unwrap_err().to_string().contains("anneal.heat"));
    assert!(
        matches!(method, PointMethod::Anneal(anneal) if anneal == Anneal { heat: 2.5, ..Anneal::default() })
    );
    for mut method in PointMethod::all() {
        let message = method.set("colour", "1").unwrap_err().to_string();
        assert!(message.contains(&format!("{}.colour", method.name())), "{message}");
    }
}

#[test]
fn pierced_counts_the_leaders_that_run_through_a_label() {
    let mut chart = random(5, 60, [400.0, 300.0]);
    for point in &mut chart.points {
        point.pinned = Some(point.anchor + DVec2::new(50.0, point.size.x - 40.0));
    }
    let labels = place_points(&chart, &PointMethod::Greedy, &TOUCHING).unwrap();
    let piercing =
        chart.points.iter().zip(&labels).filter(|(point, label)| pierced_by(point, label, &labels) > 0);
    let count = piercing.count();
    assert!(count > 10);
    assert_eq!(figures(&chart, &labels).pierced, count);
}

#[test]
fn a_line_or_disc_is_avoided_by_its_true_shape() {
    let mut rng = StdRng::seed_from_u64(0);
    let mut counts = [0, 0];
    let wished = Bounds::between(DVec2::new(30.0, 40.0), DVec2::new(70.0, 50.0));
    for trial in 0..600 {
        let [from, to] =
            [(); 2].map(|()| DVec2::new(rng.random_range(0.0..100.0), rng.random_range(0.0..100.0)));
        let radius = rng.random_range(0.5..12.0);
        let line = if trial % 3 == 0 {
            Polyline::disc(from, radius)
        } else {
            Polyline::new([from, to], 2.0 * radius)
        };
        let gap = along(from, line.points[1]).map(|spot| wished.distance(spot)).fold(f64::MAX, f64::min);
        let mut chart = chart([100.0, 100.0], [Point::new([30.0, 50.0], [40.0, 10.0])]);
        chart.lines.push(line);
        let label = place_points(&chart, &PointMethod::Greedy, &TOUCHING).unwrap()[0];
        if (gap - radius).abs() > 0.1 {
            assert_eq!(label.shown && label.bounds == wished, gap > radius, "trial {trial}");
            counts[usize::from(gap > radius)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100));
}

#[test]
fn a_label_may_stand_in_a_polygons_hole_but_not_on_it() {
    let at = |x: f64| Point::new([x, 100.0], [20.0, 10.0]);
    let mut chart = chart([400.0, 200.0], [at(50.0), at(150.0), at(300.0)]);
    chart
        .polygons
        .push(Polygon::new([rectangle(0.0, 0.0, 300.0, 200.0), rectangle(125.0, 100.0, 150.0, 115.0)]));
    let labels = placed(&chart, &PointMethod::Solve, &TOUCHING);
    assert!(!labels[0].shown);
    assert_eq!(
        (labels[1].bounds.min, labels[2].bounds.min),
        (DVec2::new(130.0, 100.0), DVec2::new(300.0, 90.0))
    );
}

#[test]
fn a_polygons_share_of_a_rectangle_is_its_area() {
    let outline = vec![[0.0, 0.0], [0.0, 20.0], [20.0, 0.0]];
    let triangle = Polygon::new([outline, rectangle(1.0, 1.0, 3.0, 3.0)]);
    for (from, to, area) in [(0.0, 20.0, 196.0), (2.0, 12.0, 91.0), (4.0, 8.0, 16.0), (11.0, 15.0, 0.0)] {
        let square = Bounds::between(DVec2::splat(from), DVec2::splat(to));
        assert!((triangle.share_of(&square) * (to - from) * (to - from) - area).abs() < 1e-9, "{from}");
    }
}

#[test]
fn an_areas_label_is_centred_or_else_as_far_inside_as_it_can_be() {
    let at = |x: f64, y: f64| Point::new([x, y], [40.0, 10.0]);
    let mut chart = chart([400.0, 300.0], [at(50.0, 50.0), at(205.0, 50.0), at(50.0, 200.0)]);
    let areas = [
        rectangle(0.0, 0.0, 100.0, 100.0),
        rectangle(200.0, 0.0, 300.0, 100.0),
        rectangle(45.0, 198.0, 55.0, 202.0),
    ];
    chart.areas = areas.map(|ring| Polygon::new([ring])).into_iter().enumerate().collect();
    for method in methods() {
        let labels = place_points(&chart, &method, &PointsConfig { radius: 2.0, ..TOUCHING }).unwrap();
        assert_eq!(labels[0].bounds.centre(), chart.points[0].anchor);
        assert!((200.0..202.0).contains(&labels[1].bounds.min.x) && labels[1].bounds.centre().y == 50.0);
        assert_eq!(labels[2].bounds.centre(), chart.points[2].anchor);
        assert_eq!(figures(&chart, &labels).adjacent, 3);
    }
}

#[test]
fn a_label_keeps_its_start_if_free_and_else_moves_along_its_axis() {
    let mut chart =
        chart([400.0, 200.0], [100.0, 125.0, 300.0].map(|x| Point::new([x, 100.0], [40.0, 10.0])));
    chart.starts = chart.points.iter().map(|point| point.anchor - DVec2::Y * 5.0).enumerate().collect();
    for only_move in [None, Some(Axis::Y)] {
        chart.only_move = only_move;
        for method in methods() {
            let config = PointsConfig { padding: 1.0, ..PointsConfig::default() };
            let labels = place_points(&chart, &method, &config).unwrap();
            let stays = |index: usize| labels[index].bounds.centre() == chart.starts[&index];
            assert!(stays(0) && !stays(1) && stays(2), "{}", method.name());
            if only_move.is_some() {
                assert!(labels[1].shown && labels[1].bounds.centre().x == 125.0);
                assert!(!overlap(&labels[0].bounds, &labels[1].bounds));
            }
        }
    }
}

#[test]
fn showing_all_forces_only_the_labels_that_are_not_free() {
    let mut chart = random(1, 60, [200.0, 120.0]);
    let free = placed(&chart, &PointMethod::Solve, &PointsConfig::default());
    chart.show_all = true;
    let all = place_points(&chart, &PointMethod::Solve, &PointsConfig::default()).unwrap();
    assert!(shown(&all) == 60 && all.iter().any(|label| label.forced));
    for (before, after) in free.iter().zip(&all) {
        assert!(!before.shown || before == after);
        assert!(after.bounds.min.min(chart.size - after.bounds.max).min_element() > -1.0);
    }
}

#[test]
fn the_dots_of_unlabelled_villages_yield_to_a_capital() {
    let village =
        |index: u32| Point::new([60 + index % 21 * 4, 60 + index / 21 * 4].map(f64::from), [30.0, 10.0]);
    let capital = Point { priority: 1.0, ..Point::new([101.0, 101.0], [30.0, 10.0]) };
    let mut chart = chart([200.0, 200.0], [capital].into_iter().chain((0..441).map(village)));
    for method in methods() {
        chart.keep_dots_clear = false;
        let labels = place_points(&chart, &method, &PointsConfig::default()).unwrap();
        // Only `solve` names villages so near to the capital that it needs a leader.
        let is_beside = labels[0].leader.is_none() || matches!(method, PointMethod::Solve);
        assert!(labels[0].shown && is_beside, "{}", method.name());
        for (point, label) in chart.points.iter().zip(&labels) {
            assert!(!label.shown || depth(&labels[0].bounds, point.anchor) < 1e-5);
        }
        let figures = figures(&chart, &labels);
        assert_eq!((figures.conflicts, figures.over_dots, figures.pierced), (1, 1, 0));
        chart.keep_dots_clear = true;
        assert!(!placed(&chart, &method, &TOUCHING)[0].shown);
    }
}

#[test]
fn a_shape_that_cannot_be_used_is_named() {
    let refusal = |change: fn(&mut Chart)| {
        let mut chart = random(0, 2, [100.0, 100.0]);
        change(&mut chart);
        place_points(&chart, &PointMethod::Solve, &TOUCHING).unwrap_err().to_string()
    };
    assert!(refusal(|chart| chart.lines.push(Polyline::disc([1.0, 1.0], -1.0))).contains("width"));
    assert!(refusal(|chart| chart.polygons.push(Polygon::new([[[f64::NAN, 0.0]]]))).contains("polygon"));
    assert!(refusal(|chart| chart.starts.extend([(2, DVec2::ZERO)])).contains("start"));
}

#[test]
fn a_method_from_outside_places_labels_and_cannot_make_a_conflict() {
    /// Tries a place of the wrong size, a point that is not there, and then the usual ones from the last.
    #[derive(Debug)]
    struct Careless;

    impl Arrange for Careless {
        fn name(&self) -> &'static str {
            "careless"
        }

        fn arrange(&self, labels: &mut Arrangement) {
            for point in labels.waiting() {
                let places = labels.places(point);
                let Some(&first) = places.first() else { continue };
                assert!(!labels.put(point, Bounds { max: first.max + 5.0, ..first }));
                assert!(!labels.put(usize::MAX, first));
                places.into_iter().rev().any(|place| labels.put(point, place));
            }
        }
    }

    let chart = random(0, 150, [500.0, 300.0]);
    let labels = place_points(&chart, &PointMethod::custom(Careless), &TOUCHING).unwrap();
    let mut figures = PointFigures::default();
    figures.count(&chart, &labels);
    assert!((50..150).contains(&shown(&labels)));
    assert_eq!((figures.clean, figures.conflicts), (shown(&labels), 0));
}

/// The labels with no leader that have another shown label's dot within 2 pixels of as near as their own.
fn mistaken(chart: &Chart, labels: &[PointLabel]) -> usize {
    let shown = || chart.points.iter().zip(labels).filter(|(_, label)| label.shown);
    let is_mistaken = |(own, label): &(&Point, &PointLabel)| {
        let range = label.bounds.distance(own.anchor) + 2.0;
        let is_rival = |dot: DVec2| dot.distance(own.anchor) > 1.0 && label.bounds.distance(dot) <= range;
        label.leader.is_none() && shown().any(|(other, _)| is_rival(other.anchor))
    };
    shown().filter(is_mistaken).count()
}

#[test]
fn solve_leaves_no_label_to_be_mistaken_and_hides_none_for_that_where_dots_have_no_size() {
    for seed in 0..4 {
        let chart = random(seed, 200, [600.0, 400.0]);
        let dotted = PointsConfig { radius: 2.0, padding: 2.0, ..PointsConfig::default() };
        let greedy = placed(&chart, &PointMethod::Greedy, &dotted);
        assert!(mistaken(&chart, &greedy) > 10);
        assert_eq!(figures(&chart, &greedy).mistaken, mistaken(&chart, &greedy));
        let solved = placed(&chart, &PointMethod::Solve, &dotted);
        assert!(mistaken(&chart, &solved) == 0 && shown(&solved) > shown(&greedy), "seed {seed}");

        let named = || chart.points.iter().zip(&solved).filter(|(_, label)| label.shown);
        for (own, label) in named() {
            let Some(end) = label.leader else { continue };
            let others = named().map(|(other, _)| other.anchor);
            for dot in others.filter(|dot| (12.5..40.0).contains(&dot.distance(own.anchor))) {
                assert!(along(own.anchor, end).all(|spot| spot.distance(dot) > 1.9), "seed {seed}");
            }
        }

        let touching = placed(&chart, &PointMethod::Solve, &TOUCHING);
        let led = placed(&chart, &PointMethod::Solve, &PointsConfig::default());
        assert!(shown(&led) >= shown(&touching), "seed {seed}");
        assert!(mistaken(&chart, &led) < mistaken(&chart, &touching), "seed {seed}");
    }
}

#[test]
fn labels_on_one_spot_or_nearly_so_all_find_room() {
    for seed in 0..6 {
        let mut chart = random(seed, 20, [1.0, 1.0]);
        chart.size = DVec2::splat(600.0);
        let spread = [0.0, 1.0, 4.0][seed as usize % 3];
        let spot = DVec2::new([300.0, 590.0][seed as usize % 2], 300.0);
        for point in &mut chart.points {
            point.anchor = spot + point.anchor * spread;
        }
        let config = PointsConfig { reach: 30.0, radius: 2.0, padding: 2.0, ..TOUCHING };
        assert_eq!(shown(&placed(&chart, &PointMethod::Solve, &config)), 20, "seed {seed}");
    }
}

#[test]
fn the_dots_under_a_label_are_all_found_in_a_tight_cluster() {
    let mut chart = random(0, 3000, [40.0, 40.0]);
    chart.size = DVec2::splat(500.0);
    let instance = label_env::Instance::new(chart.clone(), PointsConfig { radius: 1.0, ..TOUCHING });
    for corner in random(1, 50, [45.0, 45.0]).points {
        let claim = Bounds::around(corner.anchor, corner.size / 4.0);
        let mut found: Vec<usize> = instance.covered(&claim).collect();
        found.sort_unstable();
        let is_under = |&point: &usize| claim.distance(chart.points[point].anchor) < 1.0 - 1e-6;
        assert_eq!(found, Vec::from_iter((0..3000).filter(is_under)));
    }
}

#[test]
fn a_few_labels_find_their_way_out_of_a_dense_cloud() {
    for seed in 0..8 {
        // A valley that opens upwards, with four points to name near its floor.
        let mut chart = random(seed, 1500, [150.0, 150.0]);
        chart.points.retain(|point| point.anchor.y > 130.0 - 2.5 * (point.anchor.x - 75.0).abs().min(25.0));
        let mut wanted = 0..4;
        for point in &mut chart.points {
            let is_named = point.anchor.distance(DVec2::new(75.0, 138.0)) < 15.0 && wanted.next().is_some();
            point.size = if is_named { DVec2::new(28.0, 8.0) } else { DVec2::ZERO };
        }
        let config = PointsConfig { reach: 30.0, radius: 3.0, padding: 1.0, ..TOUCHING };
        assert_eq!(shown(&placed(&chart, &PointMethod::Solve, &config)), 4, "seed {seed}");
    }
}
