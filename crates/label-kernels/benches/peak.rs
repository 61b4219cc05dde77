//! One core's peak rate of multiply-adds, beside a layer's: `cargo bench -p label-kernels`.
#![allow(clippy::print_stdout)]

use label_kernels::{Activation, Dense, Matrix};
use pulp::{Arch, Simd, WithSimd};
use std::hint::black_box;
use std::time::Instant;

/// Independent multiply-adds that never leave the registers. Returns how many operations it did.
struct Peak;

impl WithSimd for Peak {
    type Output = usize;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> usize {
        let factor = simd.splat_f32s(black_box(0.5));
        let rounds = 100_000;
        let mut sums = black_box([factor; 12]);
        for _ in 0..rounds {
            for sum in &mut sums {
                *sum = simd.mul_add_e_f32s(*sum, factor, factor);
            }
        }
        black_box(sums).len() * rounds * S::F32_LANES * 2
    }
}

fn report(name: &str, mut work: impl FnMut() -> usize) {
    let rate = |_| {
        let start = Instant::now();
        work() as f64 / start.elapsed().as_secs_f64() / 1e9
    };
    println!("{name:<16} {:>4.0} GFLOP/s", (0..300).map(rate).fold(0.0, f64::max));
}

fn main() {
    let rows = 3072;
    let width = 64;
    let input = vec![0.5; rows * width];
    let weight = vec![0.25; width * width];
    let mut output = Vec::new();
    let layer =
        Dense { weight: Matrix::new(&weight, width), bias: &weight[..width], activation: Activation::Relu };
    report("peak", || Arch::new().dispatch(Peak));
    report("layer, forward", || {
        layer.forward(black_box(&input), &mut output);
        2 * rows * width * width
    });
    report("layer, backward", || {
        4 * black_box(layer.backward(&input, &output, &input, true))[0].len() * width
    });
}
