//! SVG to PNG, with a built-in font so that labels show on a bare CI machine. The system's fonts fill in other scripts.

use resvg::{tiny_skia, usvg};

/// Why a picture could not be drawn.
#[derive(Debug, thiserror::Error)]
#[error("cannot draw the picture: {0}")]
pub struct RasterError(String);

/// Draws an SVG document as a PNG file.
///
/// # Errors
/// The picture is too large to draw.
pub fn svg_to_png(svg: &str) -> Result<Vec<u8>, RasterError> {
    let has_other_scripts = svg.chars().any(|c| c > '\u{17f}');
    let fonts = usvg::FontdbResolver::new(move || {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(epaint_default_fonts::UBUNTU_LIGHT.to_vec());
        fonts.set_sans_serif_family("Ubuntu");
        if has_other_scripts {
            fonts.load_system_fonts();
        }
        fonts
    });
    let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers)
        .map_err(|error| RasterError(error.to_string()))?;
    let size = tree.size().to_int_size();
    let mut pixels =
        tiny_skia::Pixmap::new(size.width(), size.height()).ok_or_else(|| RasterError("it has no size".into()))?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
    pixels.encode_png().map(signed).map_err(|error| RasterError(error.to_string()))
}

/// Adds a text chunk before the closing one, which has 12 bytes.
fn signed(mut png: Vec<u8>) -> Vec<u8> {
    let (text, end) = ([b"Software\0", crate::SIGNATURE.as_bytes()].concat(), png.len() - 12);
    let chunk = [b"tEXt", &text[..]].concat();
    png.splice(
        end..end,
        [&(text.len() as u32).to_be_bytes(), &chunk[..], &crc32fast::hash(&chunk).to_be_bytes()].concat(),
    );
    png
}
