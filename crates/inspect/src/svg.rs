//! A canvas that takes the level's coordinates and writes SVG in pixels.

use std::fmt::Write;

use navbake_runtime::{Info, Position};

use crate::SIGNATURE;

/// Pixels round the mesh, with room for a label.
const PADDING: f64 = 28.0;

pub(crate) const BACKGROUND: &str = "#22272e";

pub(crate) struct Canvas {
    body: String,
    /// The level's coordinates at the mesh's top left, and pixels for one unit along X and Y.
    corner: [f64; 2],
    scale: [f64; 2],
    pub(crate) size: [f64; 2],
}

impl Canvas {
    /// A canvas whose longer side has `pixels`, turned as the level's editor shows it.
    pub(crate) fn new(info: &Info, pixels: u32) -> Self {
        let extent = [info.high.x - info.low.x, info.high.y - info.low.y];
        let scale = (f64::from(pixels) - 2.0 * PADDING).max(1.0) / extent[0].max(extent[1]);
        let (top, down) = if info.y_down { (info.low.y, scale) } else { (info.high.y, -scale) };
        let size = extent.map(|side| (side * scale + 2.0 * PADDING).round());
        Self { body: String::new(), corner: [info.low.x, top], scale: [scale, down], size }
    }

    pub(crate) fn pixel(&self, at: Position) -> [f64; 2] {
        [PADDING + (at.x - self.corner[0]) * self.scale[0], PADDING + (at.y - self.corner[1]) * self.scale[1]]
    }

    pub(crate) fn position(&self, [x, y]: [f64; 2]) -> Position {
        [self.corner[0] + (x - PADDING) / self.scale[0], self.corner[1] + (y - PADDING) / self.scale[1]].into()
    }

    /// Draws chains of pixels as one path, so that fills meet with no seam.
    pub(crate) fn chains<C: IntoIterator<Item = [f64; 2]>>(
        &mut self,
        class: &str,
        style: &str,
        chains: impl IntoIterator<Item = C>,
    ) {
        let mut data = String::new();
        for chain in chains {
            for (index, [x, y]) in chain.into_iter().enumerate() {
                _ = write!(data, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
            }
        }
        if !data.is_empty() {
            _ = writeln!(self.body, r#"<path class="{class}" {style} d="{data}"/>"#);
        }
    }

    pub(crate) fn dot(&mut self, [x, y]: [f64; 2], radius: f64, colour: &str) {
        _ = writeln!(
            self.body,
            r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{colour}" stroke="{BACKGROUND}" stroke-width="1.5"/>"#
        );
    }

    /// Text centred on a pixel, but kept on the canvas, with a halo that keeps it legible on any ground.
    pub(crate) fn label(&mut self, [x, y]: [f64; 2], text: &str) {
        let half_width = (4.0 * text.chars().count() as f64).min(self.size[0] / 2.0);
        let (x, y) = (x.clamp(half_width, self.size[0] - half_width), y + 5.0);
        let halo = format!(r#"stroke="{BACKGROUND}" stroke-width="4" paint-order="stroke""#);
        _ = writeln!(self.body, r##"<text x="{x:.2}" y="{y:.2}" fill="#fff" {halo}>{}</text>"##, escape(text));
    }

    pub(crate) fn finish(self) -> String {
        let [width, height] = self.size;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" fill="none" stroke-linejoin="round" stroke-linecap="round" font-family="sans-serif" font-size="15" text-anchor="middle">
<!-- {SIGNATURE} -->
<rect width="{width}" height="{height}" fill="{BACKGROUND}"/>
{}</svg>
"#,
            self.body
        )
    }
}

/// A name from a level as XML text. Characters that XML forbids are replaced.
fn escape(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
