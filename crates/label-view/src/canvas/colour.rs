/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 4]);

/// Colours for a light ground. None is red, which marks conflicts.
pub(crate) const ON_PAPER: [Colour; 8] = [
    Colour::hex(0x1f6feb),
    Colour::hex(0xe08a00),
    Colour::hex(0x14976b),
    Colour::hex(0x8957e5),
    Colour::hex(0x0e9bb5),
    Colour::hex(0x8b6b3d),
    Colour::hex(0x6b7a12),
    Colour::hex(0x56657a),
];

/// Colours for any ground. All are light, so that a dark rim and dark text suit each.
pub(crate) const ON_FOOTAGE: [Colour; 10] = [
    Colour::hex(0x2ee0ff),
    Colour::hex(0xffe22e),
    Colour::hex(0xff6ad5),
    Colour::hex(0x7dff4f),
    Colour::hex(0xff9430),
    Colour::hex(0x6c9bff),
    Colour::hex(0xffffff),
    Colour::hex(0x17cf9a),
    Colour::hex(0xd3adff),
    Colour::hex(0xffb5a3),
];

impl Colour {
    pub(crate) const WHITE: Self = Self::hex(0xffffff);
    pub(crate) const BLACK: Self = Self::hex(0x000000);
    pub(crate) const TEXT: Self = Self::hex(0x1c2128);
    pub(crate) const GREY: Self = Self::hex(0x66707c);
    pub(crate) const FAINT: Self = Self::hex(0xe3e6ea);
    pub(crate) const CONFLICT: Self = Self::hex(0xe01e37);

    pub(crate) const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red, green, blue, 255])
    }

    /// A colour as CSS writes it, such as `#ff8800`, `gold` or `rgb(255 136 0 / 50%)`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let colour = color::parse_color(text.trim()).ok()?;
        Some(Self(colour.to_alpha_color::<color::Srgb>().to_rgba8().to_u8_array()))
    }

    /// The colour of the series `index`.
    pub(crate) fn nth(index: usize) -> Self {
        ON_PAPER[index % ON_PAPER.len()]
    }

    pub(crate) fn opacity(self) -> f32 {
        f32::from(self.0[3]) / 255.0
    }

    /// Black or white, whichever differs more from it.
    pub(crate) fn opposite(self) -> Self {
        if self.contrast(Self::BLACK) >= self.contrast(Self::WHITE) { Self::BLACK } else { Self::WHITE }
    }

    /// How easily it is taken for `other`: 1 if they are the same, and near 0 if they are plainly not.
    pub(crate) fn likeness(self, other: Self) -> f32 {
        let lab = |Self([red, green, blue, _])| {
            color::OpaqueColor::from_rgb8(red, green, blue).convert::<color::Oklab>()
        };
        (-lab(self).difference(lab(other)) / 0.06).exp()
    }

    pub(crate) fn faded(self, opacity: f32) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f32::from(alpha) * opacity).round() as u8])
    }

    /// Text that stands out on this background: the opposite hue, as light or as dark as it must be for
    /// the contrast of 4.5 that the web's guidelines ask.
    pub(crate) fn complement(self) -> Self {
        let [red, green, blue, _] = self.0.map(f32::from);
        let top = red.max(green).max(blue);
        let low = red.min(green).min(blue);
        let opposite = [red, green, blue].map(|channel| (top - channel) / (top - low).max(24.0) * 255.0);
        let extreme = if self.luminance() > 0.18 { 0.0 } else { 255.0 };
        let mixed = |share: f32| {
            let [red, green, blue] = opposite.map(|channel| (channel + (extreme - channel) * share) as u8);
            Self([red, green, blue, 255])
        };
        let mut candidates = (6..10).map(|tenths| mixed(tenths as f32 / 10.0));
        candidates.find(|text| text.contrast(self) >= 4.5).unwrap_or(mixed(1.0))
    }

    fn luminance(self) -> f32 {
        let linear = |channel: u8| match f32::from(channel) / 255.0 {
            dark @ ..0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        };
        0.2126 * linear(self.0[0]) + 0.7152 * linear(self.0[1]) + 0.0722 * linear(self.0[2])
    }

    fn contrast(self, other: Self) -> f32 {
        let ratio = (self.luminance() + 0.05) / (other.luminance() + 0.05);
        ratio.max(1.0 / ratio)
    }

    /// From dark blue at 0 through green to yellow at 1, growing lighter all the way.
    pub(crate) fn heat(share: f32) -> Self {
        let stops = [0x2b1a66, 0x2f5f9b, 0x1f9a8c, 0x74cc5a, 0xfbe83c].map(Self::hex);
        let along = share.clamp(0.0, 0.9999) * 4.0;
        let from = stops[along as usize].0.map(f32::from);
        let to = stops[along as usize + 1].0.map(f32::from);
        Self(std::array::from_fn(|at| (from[at] + (to[at] - from[at]) * along.fract()) as u8))
    }
}

impl std::fmt::Display for Colour {
    /// As `#rrggbb`, without the opacity.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_readable_on_any_background() {
        assert!((Colour::WHITE.contrast(Colour::hex(0)) - 21.0).abs() < 1e-3);
        for background in (0..1 << 24).step_by(4099).map(Colour::hex) {
            assert!(background.complement().contrast(background) >= 4.5, "{background}");
        }
        let [red, _, blue, _] = Colour::hex(0x000080).complement().0;
        assert!(red > blue);
    }
}
