//! One typeface of a font file.

use ab_glyph::{Font as _, FontArc, FontVec, GlyphId, GlyphImageFormat, OutlineCurve, Point};
use glam::{Vec2, vec2};
use harfrust::{Direction, FontRef, GlyphBuffer, Script, ShapeOptions, ShapePlan, ShaperData, UnicodeBuffer};
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use tiny_skia::{PathBuilder, Pixmap, Transform};

/// What a face gives for a character that it lacks.
pub(super) const MISSING: GlyphId = GlyphId(0);

/// A glyph that is a picture, as colour emoji are.
pub(crate) struct Bitmap {
    pub pixels: Pixmap,
    /// From its pixels to font sizes in its line.
    pub place: Transform,
}

pub(crate) struct Face {
    /// What a style sheet calls it.
    pub family: String,
    outlines: FontArc,
    /// Which face of its file it is.
    index: u32,
    tables: ShaperData,
    /// A plan takes longer to make than a name takes to shape.
    plans: Mutex<HashMap<(Direction, Script), ShapePlan>>,
}

impl Face {
    pub fn built_in() -> &'static Arc<Self> {
        static FACE: LazyLock<Arc<Face>> = LazyLock::new(|| {
            let outlines = FontArc::try_from_slice(dejavu::sans::regular()).ok();
            let face = outlines.and_then(|outlines| Face::new("DejaVu Sans", outlines, 0));
            face.expect("the tests open the built-in font")
        });
        &FACE
    }

    /// `None` if `file` is no font.
    pub fn open(family: &str, file: Vec<u8>, index: u32) -> Option<Arc<Self>> {
        Self::new(family, FontVec::try_from_vec_and_index(file, index).ok()?.into(), index)
    }

    fn new(family: &str, outlines: FontArc, index: u32) -> Option<Arc<Self>> {
        let tables = ShaperData::new(&FontRef::from_index(outlines.font_data(), index).ok()?);
        Some(Arc::new(Self { family: family.into(), outlines, index, tables, plans: Mutex::default() }))
    }

    pub fn file(&self) -> &[u8] {
        self.outlines.font_data()
    }

    /// From the face's units, with y up, to font sizes, with y down.
    pub(super) fn scale(&self) -> Vec2 {
        vec2(1.0, -1.0) / self.outlines.units_per_em().unwrap_or(1000.0)
    }

    pub(super) fn draws(&self, cluster: &str) -> bool {
        if cluster.chars().all(|character| self.outlines.glyph_id(character) != MISSING) {
            return true;
        }
        // Shaping composes accents and hides joiners, so it may do without some characters.
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(cluster);
        buffer.guess_segment_properties();
        self.shape(buffer).glyph_infos().iter().all(|glyph| glyph.glyph_id != u32::from(MISSING.0))
    }

    /// The glyphs of `buffer`, which has a direction, from left to right.
    pub(super) fn shape(&self, mut buffer: UnicodeBuffer) -> GlyphBuffer {
        let font =
            FontRef::from_index(self.file(), self.index).expect("it was read when the face was opened");
        let shaper = self.tables.shaper(&font).build();
        let direction = buffer.direction();
        let script = buffer.script();
        // A buffer without a script reads as unknown, but must equal its plan.
        buffer.set_script(script);
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let new_plan = || ShapePlan::new(&shaper, direction, Some(script), None, &[]);
        let plan = plans.entry((direction, script)).or_insert_with(new_plan);
        shaper.shape(buffer, ShapeOptions::new().plan(Some(plan)))
    }

    /// The picture of a glyph that stands at `origin`, if it has one in place of curves.
    pub(super) fn bitmap(&self, glyph: GlyphId, origin: Vec2) -> Option<Bitmap> {
        let image = self.outlines.glyph_raster_image2(glyph, u16::MAX)?;
        if !matches!(image.format, GlyphImageFormat::Png) || self.outlines.outline(glyph).is_some() {
            return None;
        }
        let pixels = Pixmap::decode_png(image.data).ok()?;
        let scale = 1.0 / f32::from(image.pixels_per_em);
        let corner = origin + vec2(image.origin.x, -image.origin.y - pixels.height() as f32) * scale;
        Some(Bitmap { pixels, place: Transform::from_scale(scale, scale).post_translate(corner.x, corner.y) })
    }

    /// Adds the curves of a glyph that stands at `origin`, in font sizes.
    pub(super) fn outline(&self, glyph: GlyphId, origin: Vec2, path: &mut PathBuilder) {
        let Some(outline) = self.outlines.outline(glyph) else { return };
        let scale = self.scale();
        let place = |point: Point| origin + vec2(point.x, point.y) * scale;
        let mut pen = None;
        for curve in outline.curves {
            let (OutlineCurve::Line(from, to)
            | OutlineCurve::Quad(from, _, to)
            | OutlineCurve::Cubic(from, _, _, to)) = curve;
            if pen != Some(from) {
                path.move_to(place(from).x, place(from).y);
            }
            pen = Some(to);
            let to = place(to);
            match curve {
                OutlineCurve::Line(..) => path.line_to(to.x, to.y),
                OutlineCurve::Quad(_, a, _) => path.quad_to(place(a).x, place(a).y, to.x, to.y),
                OutlineCurve::Cubic(_, a, b, _) => {
                    path.cubic_to(place(a).x, place(a).y, place(b).x, place(b).y, to.x, to.y)
                }
            }
        }
    }
}
