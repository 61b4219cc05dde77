//! Time per frame on one core, at 60 frames a second, among walkers who come and go:
//! `cargo bench -p label-place -- [world|tracks|tags]... [METHOD]... [LABELS]... [limit=N]`.
#![allow(clippy::print_stdout)]

use label_env::{Tally, TrackTally};
use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::num::NonZeroUsize;
use std::time::Instant;

const RATE: usize = 60;
const DT: f32 = 1.0 / RATE as f32;
/// There is a cut after this many frames, and then as many again.
const SHOT: usize = 4 * RATE;
/// Seconds for which each walker stays.
const STAY: f32 = 20.0;
const PIXELS_PER_METRE: f32 = 60.0;
const TAG_SCREEN: Vec2 = Vec2::new(1920.0, 1080.0);

/// People who circle, one to every ten square metres.
struct Crowd {
    count: usize,
    side: f32,
}

impl Crowd {
    fn at(&self, frame: usize) -> impl Iterator<Item = (u64, Vec2)> {
        let mut rng = StdRng::seed_from_u64((frame / SHOT) as u64);
        let time = frame as f32 * DT;
        (0..self.count as u64).map(move |place| {
            let spot = (Vec2::new(rng.random(), rng.random()) - 0.5) * self.side;
            let id = place + self.count as u64 * (time / STAY + rng.random::<f32>()) as u64;
            (id, spot + Vec2::from_angle(time * rng.random_range(-1.0..1.0) + id as f32) * 2.0)
        })
    }

    fn camera(&self) -> Camera {
        View { position: View::default().position * (self.side / 12.0).max(1.0), ..View::default() }
            .camera(0.0)
    }
}

/// Each placed frame's milliseconds, and what came of them.
type Run = (Vec<f64>, String);

/// Notes the time of `place` if it places a frame. A delayed placer's first calls do not.
fn timed<T>(
    times: &mut Vec<f64>,
    place: impl FnOnce() -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let start = Instant::now();
    let placed = place()?;
    times.extend(placed.as_ref().map(|_| start.elapsed().as_secs_f64() * 1e3));
    Ok(placed)
}

fn world(crowd: &Crowd, method: Method, limit: Option<NonZeroUsize>) -> Result<Run, Error> {
    let mut placer = DelayedPlacer::new(method, WorldConfig::default())?;
    placer.limit_searches(limit);
    let (mut times, mut tally) = (Vec::new(), Tally::default());
    for frame in 0..2 * SHOT {
        if frame == SHOT {
            placer.reset();
        }
        let objects = Vec::from_iter(crowd.at(frame).map(|(id, at)| Object::new(id, [at.x, 0.0, at.y])));
        if timed(&mut times, || placer.place(&crowd.camera(), DT, &objects))?.is_some() {
            tally.count(placer.world());
        }
    }
    Ok((times, format!("conflicts {:.4}", tally.figures().occ + tally.figures().int)))
}

fn tracks(crowd: &Crowd, method: Method, limit: Option<NonZeroUsize>) -> Result<Run, Error> {
    let mut placer = DelayedTrackPlacer::new(method, TracksConfig::default())?;
    placer.limit_searches(limit);
    let size = Vec2::splat((crowd.side + 6.0) * PIXELS_PER_METRE);
    let tracked = |(id, at): (u64, Vec2)| {
        let corner = size / 2.0 + at * PIXELS_PER_METRE;
        TrackedBox::new(id, [corner.x, corner.y, 40.0, 90.0], TrackPlacer::USUAL_LABEL)
    };
    let (mut times, mut tally) = (Vec::new(), TrackTally::default());
    for frame in 0..2 * SHOT {
        if frame == SHOT {
            placer.reset();
        }
        let boxes = Vec::from_iter(crowd.at(frame).map(tracked));
        if let Some(labels) = timed(&mut times, || placer.place(size, DT, &boxes))? {
            tally.count(size, DT, labels);
        }
    }
    Ok((times, summary(&tally)))
}

fn tags(crowd: &Crowd, method: Method, limit: Option<NonZeroUsize>) -> Result<Run, Error> {
    let mut placer = TagPlacer::new(method, TagsConfig::default())?;
    placer.limit_searches(limit);
    let tagged = |(id, at): (u64, Vec2)| {
        TagObject::new(id, [at.x.into(), 0.0, at.y.into()], TagObject::PERSON, TagObject::USUAL_TAG)
    };
    let (mut times, mut tally) = (Vec::new(), TrackTally::default());
    for frame in 0..2 * SHOT {
        if frame == SHOT {
            placer.reset();
        }
        let objects = Vec::from_iter(crowd.at(frame).map(tagged));
        timed(&mut times, || placer.place(&crowd.camera(), TAG_SCREEN, DT, &objects).map(Some))?;
        let in_view = placer.tags().iter().filter(|tag| tag.in_view);
        tally.count(TAG_SCREEN, DT, &Vec::from_iter(in_view.map(|&tag| tag.into())));
    }
    Ok((times, summary(&tally)))
}

fn summary(tally: &TrackTally) -> String {
    let figures = tally.figures();
    format!("shown {:.3}, overlap {:.3}, buried {:.3}", figures.shown, figures.overlap, figures.buried)
}

/// Prints a row's times. Each frame's is its least of three runs, which leaves out the machine's interruptions.
fn report(run: impl Fn() -> Result<Run, Error>) -> Result<(), Error> {
    let (mut times, figures) = run()?;
    for _ in 0..2 {
        times.iter_mut().zip(run()?.0).for_each(|(least, time)| *least = least.min(time));
    }
    let first = times.remove(times.len() / 2).max(times.remove(0));
    times.sort_by(f64::total_cmp);
    let mean = times.iter().sum::<f64>() / times.len() as f64;
    let [p99, worst] = [times[times.len() * 99 / 100], times[times.len() - 1]];
    println!("{mean:>8.3}{p99:>8.3}{worst:>8.3}{first:>8.3}  {figures}");
    Ok(())
}

fn main() -> Result<(), Error> {
    let words = Vec::from_iter(std::env::args().skip(1));
    let limit = words.iter().find_map(|word| word.strip_prefix("limit=")?.parse().ok());
    // Those of `all` that are asked for, or else the first `usual` ones.
    let chosen = |all: &[&'static str], usual: usize| {
        let asked = Vec::from_iter(all.iter().copied().filter(|name| words.iter().any(|word| word == name)));
        if asked.is_empty() { all[..usual].to_vec() } else { asked }
    };
    let counts = Vec::from_iter(words.iter().filter_map(|word| word.parse().ok()));
    println!("kind    method     labels mean ms     p99   worst   first");
    for name in chosen(&["world", "tracks", "tags"], 3) {
        let kind = if name == "world" { Kind::World } else { Kind::Tracks };
        let play = match name {
            "world" => world,
            "tracks" => tracks,
            _ => tags,
        };
        let mut methods = Vec::from_iter(Method::all(kind).iter().map(Method::name));
        methods.sort_by_key(|&method| method != Method::best(kind).name());
        for method in chosen(&methods, 1) {
            for &count in if counts.is_empty() { &[10, 100, 1000] } else { &counts[..] } {
                let crowd = Crowd { count, side: (count as f32 * 10.0).sqrt() };
                print!("{name:<8}{method:<10}{count:>7}");
                report(|| play(&crowd, Method::named(method, kind, None)?, limit))?;
            }
        }
    }
    Ok(())
}
