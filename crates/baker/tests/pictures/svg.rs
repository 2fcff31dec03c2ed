//! Just enough SVG for the pictures, and the three views that they take of the yard.

use navbake_kernel::space::{Flat, Vector};

use crate::yard::SIZE;

/// The width of every picture, in pixels.
const WIDTH: f64 = 800.0;

/// From the yard toward the eye, in the [`oblique`] view.
pub const EYE: Vector = [0.4, -1.0, 0.6];

/// From above, with each storey in a panel of its own.
pub fn plan(floor: usize, [x, y]: Flat) -> Flat {
    [8.0 + 400.0 * floor as f64 + 32.0 * x, 280.0 - 32.0 * y]
}

/// From the south, with Y left out.
pub fn section([x, _, z]: Vector) -> Flat {
    [16.0 + 64.0 * x, 190.0 - 64.0 * z]
}

/// From the south and above.
pub fn oblique([x, y, z]: Vector) -> Flat {
    [80.0 + 42.0 * (x + EYE[0] * y), 318.0 - 42.0 * (z + EYE[2] * y)]
}

pub struct Picture(String);

impl Picture {
    /// `height` is in pixels.
    pub fn new(height: f64) -> Self {
        Self(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' width='{WIDTH}' \
             stroke-linejoin='round' font-family='sans-serif' font-size='13'>\n\
             <rect width='{WIDTH}' height='{height}' fill='#fff'/>\n"
        ))
    }

    /// The two panels of the [`plan`] view.
    pub fn of_storeys() -> Self {
        let mut picture = Self::new(288.0);
        for floor in 0..2 {
            let frame = [[0.0, 0.0], [SIZE[0], 0.0], SIZE, [0.0, SIZE[1]]].map(|corner| plan(floor, corner));
            picture.polygons([frame], "fill='#f3f3f3'");
            picture.text(plan(floor, [0.0, SIZE[1] + 0.25]), &format!("storey {}", floor + 1));
        }
        picture
    }

    pub fn polygons(&mut self, rings: impl IntoIterator<Item = impl IntoIterator<Item = Flat>>, style: &str) {
        self.path(rings.into_iter().map(|ring| moves(ring) + "z").collect(), style);
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl IntoIterator<Item = Flat>>, style: &str) {
        self.path(lines.into_iter().map(moves).collect(), &format!("fill='none' {style}"));
    }

    /// `size` is the diameter in pixels.
    pub fn dots(&mut self, points: impl IntoIterator<Item = Flat>, colour: &str, size: f64) {
        let style = format!("stroke='{colour}' stroke-width='{size}' stroke-linecap='round'");
        self.path(points.into_iter().map(|at| moves([at]) + "h.1").collect(), &style);
    }

    pub fn text(&mut self, [x, y]: Flat, text: &str) {
        self.0 += &format!("<text x='{x:.0}' y='{y:.0}' fill='#333'>{text}</text>\n");
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }

    fn path(&mut self, data: String, style: &str) {
        if !data.is_empty() {
            self.0 += &format!("<path {style} d='{data}'/>\n");
        }
    }
}

/// Rounded to a tenth of a pixel, so that the files are small and a change in the last digits of a bake leaves them be.
fn moves(points: impl IntoIterator<Item = Flat>) -> String {
    let round = |value: f64| (10.0 * value).round() / 10.0;
    let points = Vec::from_iter(points.into_iter().map(|[x, y]| format!("{},{}", round(x), round(y))));
    format!("M{}", points.join(" "))
}
