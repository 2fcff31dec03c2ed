//! A picture of what changed between two bakes. Lost ground is vermilion and gained ground blue, a pair that the
//! colour-blind can tell apart.

use navbake_check::diff::Diff;
use navbake_check::{Kind, Severity};
use navbake_runtime::{NavMesh, Position};

use crate::Picture;
use crate::svg::Canvas;

const KEPT: &str = "#dfe3e8";
const LOST: &str = "#d55e00";
const GAINED: &str = "#0072b2";
const BROKEN: &str = "#aa3377";
const LONGER: &str = "#e69f00";

/// The new mesh, with the ground that it gained and lost, and the routes that broke or grew.
#[derive(Clone, Copy, Debug)]
pub struct Changes<'a> {
    meshes: [&'a NavMesh; 2],
    diff: &'a Diff,
}

impl<'a> Changes<'a> {
    /// The picture of `diff`, which is from `old` to `new`.
    pub fn new(old: &'a NavMesh, new: &'a NavMesh, diff: &'a Diff) -> Self {
        Self { meshes: [old, new], diff }
    }

    /// The picture as an SVG document.
    pub fn to_svg(&self) -> String {
        let [old, mut both] = self.meshes.map(NavMesh::info);
        (both.low.x, both.low.y) = (both.low.x.min(old.low.x), both.low.y.min(old.low.y));
        (both.high.x, both.high.y) = (both.high.x.max(old.high.x), both.high.y.max(old.high.y));
        let mut canvas = Canvas::new(&both, Picture::USUAL_SIZE);

        let ground = Vec::from_iter(self.meshes[1].polygons().map(|polygon| Vec::from_iter(polygon.vertices())));
        draw(&mut canvas, "kept", &format!(r#"fill="{KEPT}""#), &ground);
        for (class, colour, patches) in [("gained", GAINED, &self.diff.gained), ("lost", LOST, &self.diff.lost)] {
            // The outline keeps a change that is thinner than a pixel in sight.
            let style = format!(r#"fill="{colour}" stroke="{colour}" stroke-width="1.5""#);
            draw(&mut canvas, class, &style, patches.iter().flat_map(|patch| &patch.rings));
        }
        for (kind, colour, dashes) in [(Kind::RouteLonger, LONGER, "none"), (Kind::RouteBroken, BROKEN, "8 8")] {
            let routes = self.diff.findings.iter().filter(|finding| finding.kind == kind).map(|finding| &finding.route);
            let style = format!(r#"stroke="{colour}" stroke-width="3" stroke-dasharray="{dashes}""#);
            draw(&mut canvas, kind.name(), &style, routes);
        }
        self.draw_markers(&mut canvas);
        draw_legend(&mut canvas);
        canvas.finish()
    }

    fn draw_markers(&self, canvas: &mut Canvas) {
        let errors = || self.diff.findings.iter().filter(|finding| finding.severity == Severity::Error);
        errors().filter_map(|finding| finding.position).for_each(|at| canvas.dot(canvas.pixel(at), 6.0, BROKEN));
        for marker in self.meshes[1].markers() {
            let is_cut_off = errors().any(|finding| finding.markers.last().is_some_and(|goal| goal == marker.name()));
            let [x, y] = canvas.pixel(marker.position());
            canvas.dot([x, y], 5.0, if is_cut_off { BROKEN } else { "#fff" });
            canvas.label([x, y - 17.0], &format!("{}{}", marker.name(), if is_cut_off { " (cut off)" } else { "" }));
        }
    }
}

fn draw<'c>(canvas: &mut Canvas, class: &str, style: &str, chains: impl IntoIterator<Item = &'c Vec<Position>>) {
    let pixels = |chain: &Vec<Position>| Vec::from_iter(chain.iter().map(|&point| canvas.pixel(point)));
    let chains = Vec::from_iter(chains.into_iter().map(pixels));
    canvas.chains(class, style, chains);
}

/// A row under the map, which grows the canvas.
fn draw_legend(canvas: &mut Canvas) {
    let (mut x, y) = (34.0, canvas.size[1] + 2.0);
    for (colour, text) in [(LOST, "lost"), (GAINED, "gained"), (BROKEN, "broken route"), (LONGER, "longer route")] {
        let width = 8.0 * text.len() as f64;
        canvas.size = [canvas.size[0].max(x + width + 24.0), y + 22.0];
        canvas.dot([x, y], 7.0, colour);
        canvas.label([x + 12.0 + width / 2.0, y], text);
        x += width + 44.0;
    }
}
