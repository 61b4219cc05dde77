//! Adam over flat weights, after clipping all gradients by one norm. Burn's clips each tensor alone.

use burn::tensor::Tensor;

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
const EPSILON: f32 = 1e-5;

fn norm(values: &[f32]) -> f32 {
    let mut lanes = [0.0_f32; 16];
    for chunk in values.chunks(16) {
        for (sum, value) in lanes.iter_mut().zip(chunk) {
            *sum += value * value;
        }
    }
    lanes.iter().sum::<f32>().sqrt()
}

/// A dead unit's moments decay into denormal numbers, which are many times slower.
fn flush(value: f32) -> f32 {
    if value.abs() < 1e-30 { 0.0 } else { value }
}

/// Scales `gradient` down to the norm `most`, and returns the norm that it had.
pub(crate) fn clip_norm(gradient: &mut [f32], most: f32) -> f32 {
    let norm = norm(gradient);
    if norm > most {
        for value in gradient {
            *value *= most / norm;
        }
    }
    norm
}

/// The factors on both moments that make up for their start at zero, in update number `count`.
fn unbiasing(count: u64) -> [f32; 2] {
    [MEAN_DECAY, SQUARE_DECAY].map(|decay| (1.0 / (1.0 - f64::from(decay).powf(count as f64))) as f32)
}

/// Makes update number `count`, from 1.
pub(crate) fn step(
    weights: &mut [f32],
    [mean, square]: &mut [Vec<f32>; 2],
    gradient: &[f32],
    rate: f32,
    count: u64,
) {
    let [mean_scale, square_scale] = unbiasing(count);
    let rate = rate * mean_scale;
    for (((weight, mean), square), gradient) in weights.iter_mut().zip(mean).zip(square).zip(gradient) {
        *mean = flush(MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * gradient);
        *square = flush(SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * gradient * gradient);
        *weight -= rate * *mean / ((*square * square_scale).sqrt() + EPSILON);
    }
}

/// [`clip_norm`] on a device.
pub(crate) fn clip_tensor(gradient: Tensor<1>, most: f32) -> (Tensor<1>, Tensor<1>) {
    let norm = gradient.clone().square().sum().sqrt();
    (gradient * (norm.clone().clamp_min(most).recip() * most), norm)
}

/// [`step`] on a device.
pub(crate) fn step_tensors(
    weights: &mut Tensor<1>,
    [mean, square]: &mut [Tensor<1>; 2],
    gradient: Tensor<1>,
    rate: f32,
    count: u64,
) {
    let [mean_scale, square_scale] = unbiasing(count);
    *mean = mean.clone() * MEAN_DECAY + gradient.clone() * (1.0 - MEAN_DECAY);
    *square = square.clone() * SQUARE_DECAY + gradient.square() * (1.0 - SQUARE_DECAY);
    let direction = mean.clone() / ((square.clone() * square_scale).sqrt() + EPSILON);
    *weights = weights.clone() - direction * (rate * mean_scale);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{gradients_of, weights_of};
    use burn::nn::{Linear, LinearConfig};
    use burn::optim::{AdamConfig, GradientsParams};
    use burn::tensor::{Device, Tensor};

    #[test]
    fn clipping_uses_one_norm_and_keeps_the_direction() {
        let mut gradient = [3.0, 0.0, -4.0];
        assert_eq!(clip_norm(&mut gradient, 0.5), 5.0);
        assert_eq!(gradient, [0.3, 0.0, -0.4]);
        clip_norm(&mut gradient, 1.0);
        assert_eq!(gradient, [0.3, 0.0, -0.4]);
    }

    #[test]
    fn steps_match_burns_adam() {
        let device = Device::flex().autodiff();
        let mut layer: Linear = LinearConfig::new(3, 2).init(&device);
        let mut optimiser = AdamConfig::new().with_epsilon(EPSILON).init();
        let mut weights = weights_of(&layer).unwrap();
        let mut moments = [vec![0.0; 8], vec![0.0; 8]];
        for count in 1..=20 {
            let input = Tensor::<2>::from_floats([[1.0, -2.0, count as f32]], &device);
            let loss = || layer.forward(input.clone()).square().sum().backward();
            step(&mut weights, &mut moments, &gradients_of(&layer, loss()).unwrap(), 0.01, count);
            let gradients = GradientsParams::from_grads(loss(), &layer);
            layer = optimiser.step(0.01, layer, gradients);
        }
        for (ours, burns) in weights.iter().zip(weights_of(&layer).unwrap()) {
            assert!((ours - burns).abs() < 1e-5);
        }
    }
}
