//! Section 4.1 of RL-LABEL. The paper gives no scales; ours bring typical values near 1.

use crate::{Board, Neighbours};
use glam::{Vec3, vec3};

pub const OWN: usize = 22;
pub const TOKEN: usize = 13;

const POSITION: Vec3 = vec3(1.0, 1.0, 0.05);
const RELATIVE: Vec3 = vec3(8.0, 8.0, 0.3);
const VELOCITY: f32 = 0.3;

struct State {
    position: Vec3,
    velocity: Vec3,
    normal: Vec3,
}

/// The states of an object and its label, with positions in ray space: screen right, screen up, depth.
fn states(board: &Board, index: usize) -> (State, State) {
    let label = &board.labels()[index];
    let item = &board.picture().items()[index];
    let facing = -item.label.centre.extend(1.0).normalize();
    let sliding = vec3(label.velocity.x, 0.0, label.velocity.y);
    let velocity = label.object_velocity;
    (
        State {
            position: item.object.centre.extend(item.object_depth),
            velocity,
            normal: velocity.normalize_or_zero(),
        },
        State {
            position: item.label.centre.extend(item.label_depth),
            velocity: velocity + sliding,
            normal: facing,
        },
    )
}

fn relative(from: &State, to: &State) -> [Vec3; 3] {
    [(to.position - from.position) * RELATIVE, (to.velocity - from.velocity) * VELOCITY, to.normal]
}

fn flatten<const N: usize>(vectors: &[Vec3], is_object: bool) -> [f32; N] {
    let mut numbers = [0.0; N];
    vectors.iter().zip(numbers.chunks_exact_mut(3)).for_each(|(vector, slot)| vector.write_to_slice(slot));
    numbers[N - 1] = f32::from(is_object);
    numbers
}

pub fn write(
    board: &Board,
    index: usize,
    neighbours: &Neighbours,
    own_part: &mut [f32],
    token_part: &mut [f32],
) {
    own_part.copy_from_slice(&own(board, index));
    for (other, pair) in neighbours.iter().zip(token_part.chunks_exact_mut(2 * TOKEN)) {
        pair.copy_from_slice(tokens(board, index, other).as_flattened());
    }
}

fn own(board: &Board, index: usize) -> [f32; OWN] {
    let (object, label) = states(board, index);
    let [to_object, velocity, normal] = relative(&label, &object);
    flatten(
        &[
            label.position * POSITION,
            label.velocity * VELOCITY,
            label.normal,
            to_object,
            to_object,
            velocity,
            normal,
        ],
        true,
    )
}

fn tokens(board: &Board, index: usize, other: usize) -> [[f32; TOKEN]; 2] {
    let (_, own) = states(board, index);
    let (object, label) = states(board, other);
    let of_object = relative(&own, &object);
    let [position, velocity, normal] = relative(&own, &label);
    [flatten(&of_object, true), flatten(&[position, velocity, normal, of_object[0]], false)]
}
