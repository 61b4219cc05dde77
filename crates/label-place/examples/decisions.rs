//! Prints what the labels of a small scene observe and what the policy does, as JSON. Use it to check a
//! host that runs the exported ONNX file: `cargo run -p label-place --example decisions [POLICY]`.
#![allow(clippy::print_stdout)]

use label_place::{Camera, Kind, Method, Object, Placer, Policy, Scratch, Vec2};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let policy = match std::env::args().nth(1) {
        Some(path) => Policy::from_bytes(&std::fs::read(path)?)?,
        None => Policy::shipped(Kind::World),
    };
    let mut placer = Placer::as_trained(Method::Rl(policy.clone()))?;
    let mut rows = Vec::new();
    for frame in 0..60 {
        let object = |id: u64| {
            let at = Vec2::from_angle(id as f32 * 2.4 + frame as f32 * 0.05) * (0.5 + id as f32 * 0.3);
            Object::new(id, [at.x, 0.0, at.y])
        };
        let objects: Vec<Object> = (0..=frame / 5).map(object).collect();
        placer.place(&Camera::default(), 0.04, &objects)?;
        (0..objects.len()).for_each(|index| policy.observation().observe(placer.world(), index, &mut rows));
    }
    let actions: Vec<[f32; 2]> = policy.act(&rows, &mut Scratch::default()).collect();
    let rows: Vec<&[f32]> = rows.chunks(policy.observation().shape().row()).collect();
    println!("{}", serde_json::json!({ "rows": rows, "actions": actions }));
    Ok(())
}
