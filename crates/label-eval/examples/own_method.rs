//! A method of your own, plugged into a placer and measured beside the built-in ones. Outside this workspace,
//! it needs the crates `label-data`, `label-eval` and `label-place`.
#![allow(clippy::print_stdout)]

use label_data::{Reading, Setup, Source, Split, Store};
use label_eval::{Report, measure_scenes};
use label_place::{Board, Context, Drive, Kind, Method, Steer, TracksConfig, Vec2};
use std::error::Error;

/// Each label slides sideways, away from the labels that it overlaps.
#[derive(Clone, Debug)]
struct Sidestep {
    /// In reaches a second.
    speed: f32,
}

impl Steer for Sidestep {
    type Memory = ();
    const NAME: &'static str = "sidestep";

    fn steer(&self, board: &mut Board, _: &Context, (): &mut ()) {
        for index in 0..board.labels().len() {
            let items = board.picture().items();
            let own = items[index].label;
            let mut rightward = 0.0;
            for other in board.picture().neighbours(index).iter().map(|other| items[other].label) {
                if own.overlaps(&other) {
                    rightward += (own.centre.x - other.centre.x).signum();
                }
            }
            let direction = board.axes() * Vec2::X * rightward;
            board.drive(index, Drive::Move(direction * self.speed * board.labels()[index].limits.unit));
        }
    }
}

fn measure(method: &Method) -> Result<Report, Box<dyn Error>> {
    let source = Source::open("court", &Store::from_environment(), &Reading::default(), &|_| ())?;
    let Source::Moving(dataset) = source else { return Err("`court` holds things that move".into()) };
    let viewer = dataset.viewer(&Setup::default(), TracksConfig::default());
    Ok(measure_scenes(&dataset.split(Split::Test), &viewer, method, false)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    for method in [Method::None, Method::custom(Sidestep { speed: 2.0 }), Method::best(Kind::World)] {
        let report = measure(&method)?;
        print!("{:<10}", report.name);
        for figure in &report.figures {
            print!("  {} {:.*}", figure.name, figure.decimals, figure.value);
        }
        println!();
    }
    Ok(())
}

#[test]
fn it_helps_as_long_as_it_moves() {
    let occ = |method| measure(&method).unwrap().figure("occ").unwrap();
    assert_eq!(occ(Method::custom(Sidestep { speed: 0.0 })), occ(Method::None));
    assert!(occ(Method::custom(Sidestep { speed: 2.0 })) < 0.9 * occ(Method::None));
}
