//! From high dynamic range to BT.709. Done here, since many builds of ffmpeg lack the filter for it.

use glam::{Mat3, Vec3};

/// The brightness of white paper or graphics in HDR, in cd/m².
const REFERENCE_WHITE: f32 = 203.0;
/// Light up to this share of that white is kept as it is. All above is squeezed into the rest.
const KNEE: f32 = 0.5;
const BT2020_TO_BT709: Mat3 =
    Mat3::from_cols_array(&[1.6605, -0.1246, -0.0182, -0.5876, 1.1329, -0.1006, -0.0728, -0.0083, 1.1187]);
const MOST: f32 = u16::MAX as f32;

/// The two transfer functions of BT.2100.
#[derive(Clone, Copy, Debug)]
pub(super) enum Hdr {
    Pq,
    Hlg,
}

impl Hdr {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pq => "PQ",
            Self::Hlg => "HLG",
        }
    }

    /// The light of a `signal` from 0 to 1, in cd/m². HLG is shown on a display of 1000.
    fn light(self, signal: f32) -> f32 {
        match self {
            Self::Pq => {
                let root = signal.powf(1.0 / 78.84375);
                let ratio = (root - 0.835_937_5).max(0.0) / (18.851_563 - 18.6875 * root);
                10_000.0 * ratio.powf(1.0 / 0.159_301_76)
            }
            Self::Hlg => {
                let scene = if signal <= 0.5 {
                    signal * signal / 3.0
                } else {
                    (((signal - 0.559_910_7) / 0.178_832_77).exp() + 0.284_668_92) / 12.0
                };
                1000.0 * scene.powf(1.2)
            }
        }
    }
}

/// Turns frames of 16-bit HDR into 8-bit BT.709.
#[derive(Debug)]
pub(super) struct ToneMap {
    /// For each signal, as a share of the reference white.
    light: Vec<f32>,
    /// For each of 65536 levels of light.
    signal: Vec<u8>,
}

impl ToneMap {
    pub fn new(hdr: Hdr) -> Self {
        let levels = || (0..=u16::MAX).map(|level| f32::from(level) / MOST);
        Self {
            light: levels().map(|signal| hdr.light(signal) / REFERENCE_WHITE).collect(),
            signal: levels().map(|light| (255.0 * light.powf(1.0 / 2.4)).round() as u8).collect(),
        }
    }

    /// From ffmpeg's `rgb48le` to RGBA.
    pub fn convert(&self, deep: &[u8], pixels: &mut [u8]) {
        let deep = deep.as_chunks::<2>().0.as_chunks::<3>().0;
        for (from, to) in deep.iter().zip(pixels.as_chunks_mut::<4>().0) {
            let wide = Vec3::from(from.map(|bytes| self.light[usize::from(u16::from_le_bytes(bytes))]));
            let levels = squeezed((BT2020_TO_BT709 * wide).max(Vec3::ZERO)) * MOST;
            let [red, green, blue] = levels.to_array().map(|level| self.signal[usize::from(level as u16)]);
            *to = [red, green, blue, 255];
        }
    }
}

/// All channels are dimmed alike, which keeps the hue.
fn squeezed(light: Vec3) -> Vec3 {
    let peak = light.max_element();
    if peak <= KNEE {
        return light;
    }
    let excess = peak - KNEE;
    let room = 1.0 - KNEE;
    light * (KNEE + room * excess / (excess + room)) / peak
}
