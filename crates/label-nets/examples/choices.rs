//! Prints what the labels of a small scene observe under a guided policy, and its logits, as JSON. Use it to
//! check a host that runs the exported ONNX file: `cargo run -p label-nets --example choices [POLICY]`.
#![allow(clippy::print_stdout)]

use label_env::{Board, Lookahead};
use label_place::{Camera, Kind, Method, Object, Placer, Policy, Scratch, Vec2};

const DT: f32 = 0.04;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let policy = match std::env::args().nth(1) {
        Some(path) => Policy::from_bytes(&std::fs::read(path)?)?,
        None => Policy::shipped_guided(Kind::World),
    };
    let search = policy.search().ok_or("the policy is not a guided one")?;
    let mut placer = Placer::as_trained(Method::Rl(policy.clone()))?;
    let mut lookahead = Lookahead::default();
    let mut rows = Vec::new();
    for frame in 0..60 {
        let object = |id: u64| {
            let at = Vec2::from_angle(id as f32 * 2.4 + frame as f32 * 0.05) * (0.5 + id as f32 * 0.3);
            Object::new(id, [at.x, 0.0, at.y])
        };
        let objects: Vec<Object> = (0..=frame / 5).map(object).collect();
        placer.place(&Camera::default(), DT, &objects)?;
        lookahead.steer_by(&mut Board::clone(placer.world()), DT, search, |board, index, moves| {
            policy.observation().observe_guided(board, index, Some(moves), &mut rows);
            moves.best
        });
    }
    let logits = policy.logits(&rows, &mut Scratch::default()).to_vec();
    let rows: Vec<&[f32]> = rows.chunks(policy.row_shape().row_with_moves()).collect();
    println!("{}", serde_json::json!({ "rows": rows, "logits": logits }));
    Ok(())
}
