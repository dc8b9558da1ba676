//! What a page draws, as fragments: runs of glyphs on one baseline with no wide gap between them.

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, BezPath, Point, Rect, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, RenderContent, SoftMask, TransformExt, interpret_page,
};
use unicode_normalization::UnicodeNormalization;

use crate::text::words::is_unspaced;

/// A glyph's own units in one em.
const EM: f64 = 1000.0;
/// In ems: the least gap that is a space, and the least that parts two fragments.
const SPACE: f64 = 0.14;
const GAP: f64 = 0.95;
/// In points. Smaller text cannot be read.
const TINY: f64 = 2.0;
/// The accents that TeX draws by themselves, each with its combining form.
const ACCENTS: [(&str, char); 7] = [
    ("´", '\u{301}'),
    ("`", '\u{300}'),
    ("¨", '\u{308}'),
    ("ˆ", '\u{302}'),
    ("˜", '\u{303}'),
    ("ˇ", '\u{30c}'),
    ("¸", '\u{327}'),
];

/// Lengths are in points, along and across the direction in which the text runs.
#[derive(Debug, Clone)]
pub struct Fragment {
    pub text: String,
    pub left: f64,
    pub right: f64,
    /// It grows down the page.
    pub baseline: f64,
    pub size: f64,
    pub is_upright: bool,
    /// It is white, tiny, not painted or off the page. So is the text under a scan, and on a dark figure.
    pub is_faint: bool,
}

impl Fragment {
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    /// A superscript or a subscript is on the same line.
    pub fn is_level_with(&self, other: &Self) -> bool {
        self.is_upright == other.is_upright && (self.baseline - other.baseline).abs() < 0.6 * self.size.max(other.size)
    }
}

#[derive(Debug, Default)]
pub struct Drawn {
    pub fragments: Vec<Fragment>,
    pub images: usize,
    pub glyphs: usize,
    /// How many glyphs have no known character.
    pub unnamed: usize,
    page: Rect,
    /// Where the latest run of glyphs began.
    last_run: Option<Point>,
}

/// Annotations are left out: they are readers' comments.
pub fn of_page<'a>(page: &'a Page<'a>, cache: &InterpreterCache<'a>) -> Drawn {
    let (width, height) = page.render_dimensions();
    let mut drawn = Drawn { page: Rect::new(0.0, 0.0, width.into(), height.into()), ..Drawn::default() };
    let settings = InterpreterSettings { render_content: RenderContent::PAGE, ..InterpreterSettings::default() };
    let mut context = Context::new(page.initial_transform(true).to_kurbo(), drawn.page, cache, page.xref(), settings);
    interpret_page(page, &mut context, &mut drawn);
    drawn.fragments.retain(|fragment| !fragment.text.trim().is_empty());
    drawn
}

impl Drawn {
    fn add(&mut self, glyph: &Glyph<'_>, transform: Affine, is_unpainted: bool) {
        let origin = transform * Point::ZERO;
        let [a, b, c, d, ..] = transform.as_coeffs();
        let (along, size) = (Vec2::new(a, b), Vec2::new(c, d).length() * EM);
        let advance = match glyph {
            Glyph::Outline(glyph) => glyph.advance_width(),
            Glyph::Type3(glyph) => glyph.advance_width(),
        };
        let direction = along.normalize();
        let left = origin.to_vec2().dot(direction);
        let next = Fragment {
            text: self.text_of(glyph),
            left,
            right: left + advance.map_or(EM / 2.0, f64::from) * along.length(),
            baseline: direction.cross(origin.to_vec2()),
            size,
            is_upright: direction.x > 0.99,
            is_faint: is_unpainted
                || (size < TINY && matches!(glyph, Glyph::Outline(_)))
                || !self.page.contains(origin),
        };
        if next.right.is_finite() && next.baseline.is_finite() && next.size.is_finite() {
            match self.fragments.last_mut() {
                Some(last) if continues(last, &next) => extend(last, &next),
                _ if next.text.trim().is_empty() => {}
                _ => self.fragments.push(next),
            }
        }
    }

    fn text_of(&mut self, glyph: &Glyph<'_>) -> String {
        self.glyphs += 1;
        let code = char::from_u32(glyph.char_code()).filter(char::is_ascii_graphic);
        let text = match (glyph.as_unicode(), glyph) {
            (Some(BfString::Char(c)), _) => c.to_string(),
            (Some(BfString::String(text)), _) => text,
            // TeX's bitmap fonts name nothing, and keep to ASCII.
            (None, Glyph::Type3(_)) => code.map(String::from).unwrap_or_default(),
            (None, Glyph::Outline(_)) => String::new(),
        };
        // Ligatures, and radicals that stand in for Han letters.
        let is_stand_in = |c| matches!(c, '\u{fb00}'..='\u{fb06}' | '\u{2f00}'..='\u{2fdf}');
        let mut text = if text.contains(is_stand_in) { text.nfkc().collect() } else { text };
        text.retain(|c| {
            c == '\t' || !(c.is_control() || matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{fffd}'..='\u{ffff}'))
        });
        self.unnamed += usize::from(text.is_empty());
        text
    }
}

fn continues(last: &Fragment, next: &Fragment) -> bool {
    let (gap, em) = (next.left - last.right, last.size.max(next.size));
    let is_line_number = last.text.len() < 6 && last.text.trim().parse::<u16>().is_ok() && last.size < 0.85 * next.size;
    let widest = if is_line_number { GAP / 2.0 } else { GAP };
    last.is_level_with(next) && last.is_faint == next.is_faint && (-1.5 * em..widest * em).contains(&gap)
}

fn extend(last: &mut Fragment, next: &Fragment) {
    let (gap, em) = (next.left - last.right, last.size.max(next.size));
    let is_blank = next.text.trim().is_empty();
    let accent = ACCENTS.iter().find(|(accent, _)| gap < -0.1 * em && last.text.ends_with(accent));
    if let Some((accent, combining)) = accent.filter(|_| next.text.starts_with(char::is_alphabetic)) {
        last.text.truncate(last.text.len() - accent.len());
        last.text.extend(next.text.replace('ı', "i").chars().chain([*combining]).nfc());
    } else {
        let are_unspaced = last.text.ends_with(is_unspaced) && next.text.starts_with(is_unspaced);
        let is_apart = gap > if are_unspaced { 0.5 } else { SPACE } * em || (is_blank && !next.text.is_empty());
        // "10" with a raised "3" must not be read as 103.
        let is_exponent = next.baseline < last.baseline - 0.2 * em
            && next.size < 0.9 * last.size
            && last.text.ends_with(|c: char| c.is_ascii_digit());
        if is_apart && !last.text.ends_with(' ') {
            last.text.push(' ');
        } else if is_exponent && !is_blank && !last.text.rsplit(' ').next().is_some_and(|word| word.contains('^')) {
            last.text.push('^');
        }
        last.text += next.text.trim();
    }
    last.right = last.right.max(next.right);
    if next.size > last.size && !is_blank {
        (last.size, last.baseline) = (next.size, next.baseline);
    }
}

impl<'a> Device<'a> for Drawn {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let is_unpainted = match (&props.paint, mode) {
            (_, DrawMode::Invisible) => true,
            (Paint::Color(colour), _) => {
                matches!(colour.to_rgba().to_rgba8(), [245..=255, 245..=255, 245..=255, _] | [_, _, _, 0..=10])
            }
            (Paint::Pattern(_), _) => false,
        };
        // Text that is both filled and stroked is drawn twice.
        let first = run.glyphs().first().map(|glyph| props.transform * glyph.transform() * Point::ZERO);
        if std::mem::replace(&mut self.last_run, first) != first || !matches!(mode, DrawMode::Stroke(_)) {
            run.glyphs().iter().for_each(|glyph| self.add(glyph, props.transform * glyph.transform(), is_unpainted));
        }
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.images += 1;
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
