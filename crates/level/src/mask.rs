//! PNG masks. Pixel (column, row) is the unit square at (X, Y) = (column, row), and light pixels are ground.

use std::io::Cursor;

use crate::diagnostic::Parsed;
use crate::grid::Grid;
use crate::text::suggest;
use crate::{Diagnostic, LayerChoice, Level, Origin, ReadOptions, Shape, limits};

/// Red, green, blue and alpha.
type Pixel = [u8; 4];

/// What a mask has in place of layers.
#[derive(Clone, Copy, PartialEq)]
enum Shade {
    Light,
    Dark,
    Transparent,
    Colour([u8; 3]),
}

impl Shade {
    fn of([red, green, blue, alpha]: Pixel) -> Self {
        // Luma by ITU-R BT.601, in thousandths.
        let luma = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
        match (alpha, luma) {
            (..128, _) => Self::Transparent,
            (_, 128_000..) => Self::Light,
            _ => Self::Dark,
        }
    }

    fn holds(self, pixel: Pixel) -> bool {
        match self {
            Self::Colour(colour) => pixel[..3] == colour && Self::of(pixel) != Self::Transparent,
            _ => self == Self::of(pixel),
        }
    }
}

pub(crate) fn parse(bytes: &[u8], file: &Origin, options: &ReadOptions) -> Parsed<Level> {
    let (mut ground, mut blocked) = (shades(&options.walkable, file)?, shades(&options.obstacles, file)?);
    let image = Image::decode(bytes, file)?;
    let mut notes = Vec::new();
    if ground.is_empty() && blocked.is_empty() {
        // Dark walls on an empty canvas leave the canvas to walk on.
        let has = |shade: Shade| image.pixels().any(|pixel| shade.holds(pixel));
        let is_canvas = !has(Shade::Light) && has(Shade::Transparent);
        let (shade, name) = if is_canvas { (Shade::Transparent, "transparent") } else { (Shade::Light, "light") };
        ground.push(shade);
        notes.push(format!("ground: {name} pixels (--walkable chooses otherwise)"));
    }
    blocked.extend(shades(&options.also_obstacles, file)?);
    let mut grid = Grid::new(image.width, image.height, file)?;
    let mut is_empty = true;
    for (index, pixel) in image.pixels().enumerate() {
        let is_among = |shades: &[Shade]| shades.iter().any(|shade| shade.holds(pixel));
        if (ground.is_empty() || is_among(&ground)) && !is_among(&blocked) {
            grid.fill(index % image.width, index / image.width);
            is_empty = false;
        }
    }
    if is_empty {
        let help = "paint the ground white, or choose it with --walkable dark or --walkable colour=RRGGBB";
        return Err(Diagnostic::new(file, "the level has no ground: no pixel is walkable", help));
    }
    let figure = grid.trace(file, |column, row| [column as f64, row as f64].into())?;
    Ok(Level { walkable: vec![Shape::new(figure).with_origin(file.clone())], y_down: true, notes, ..Level::default() })
}

fn shades(choices: &[LayerChoice], file: &Origin) -> Parsed<Vec<Shade>> {
    let colour = |text: &str| {
        let digits = Some(text.trim_start_matches('#')).filter(|digits| digits.len() == 6);
        let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let [_, colour @ ..] = number
            .ok_or_else(|| {
                Diagnostic::new(file, format!("{text:?} is no colour"), "write six hex digits, as in colour=ff8800")
            })?
            .to_be_bytes();
        Ok(Shade::Colour(colour))
    };
    let mut shades = Vec::new();
    for choice in choices {
        match choice.parts() {
            ("light", values) if values.is_empty() => shades.push(Shade::Light),
            ("dark", values) if values.is_empty() => shades.push(Shade::Dark),
            ("transparent", values) if values.is_empty() => shades.push(Shade::Transparent),
            ("colour" | "color", values) if !values.is_empty() => {
                shades.extend(values.into_iter().map(colour).collect::<Parsed<Vec<_>>>()?);
            }
            _ => {
                let wrong = choice.to_string();
                let help = suggest(&wrong, "layers of a mask", &["light", "dark", "transparent", "colour=RRGGBB"]);
                return Err(Diagnostic::new(file, format!("there is no layer {wrong:?}"), help));
            }
        }
    }
    Ok(shades)
}

struct Image {
    width: usize,
    height: usize,
    channels: usize,
    samples: Vec<u8>,
}

impl Image {
    fn decode(bytes: &[u8], file: &Origin) -> Parsed<Self> {
        let damaged = |cause: png::DecodingError| {
            Diagnostic::new(file, format!("the image cannot be read: {cause}"), "export it again as a PNG")
        };
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info().map_err(damaged)?;
        let pixels = limits::cells(header.width as usize, header.height as usize, file)?;
        let mut reader = decoder.read_info().map_err(damaged)?;
        let channels = reader.output_color_type().0.samples();
        let mut samples = vec![0; pixels * channels];
        let frame = reader.next_frame(&mut samples).map_err(damaged)?;
        samples.truncate(frame.buffer_size());
        Ok(Self { width: frame.width as usize, height: frame.height as usize, channels, samples })
    }

    fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.samples.chunks_exact(self.channels).map(|samples| match *samples {
            [red, green, blue, alpha] => [red, green, blue, alpha],
            [red, green, blue] => [red, green, blue, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            _ => [samples[0], samples[0], samples[0], 255],
        })
    }
}
