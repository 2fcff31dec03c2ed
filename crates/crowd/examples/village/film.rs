//! Draws frames of a world and its agents as one SVG that plays in a loop.

use std::collections::BTreeMap;

use navbake_runtime::{NavMesh, Polygon, Position, World};

pub struct Film {
    /// The least and the greatest corner of the level.
    bounds: [Position; 2],
    /// The frames in which each polygon is there, by its colour and outline.
    ground: BTreeMap<(&'static str, String), Vec<usize>>,
    /// The boxes of all chunks.
    chunks: String,
    /// The agents' places and radii in each frame.
    frames: Vec<Vec<(Position, f64)>>,
}

impl Film {
    pub fn new(mesh: &NavMesh) -> Self {
        Self {
            bounds: [mesh.info().low, mesh.info().high],
            ground: BTreeMap::new(),
            chunks: String::new(),
            frames: Vec::new(),
        }
    }

    pub fn shoot(&mut self, world: &World, shut: Option<&str>, agents: &[(Position, f64)]) {
        for polygon in world.polygons() {
            let colour = match (polygon.door_names().any(|door| Some(door) == shut), polygon.area()) {
                (true, _) => "#d55e00",
                (false, Some(_)) => "#e8c56d",
                (false, None) => "#edf1f4",
            };
            self.ground.entry((colour, outline(polygon))).or_default().push(self.frames.len());
        }
        let boxes = world.chunks().map(|chunk| chunk.bounds());
        self.chunks = boxes.map(|[[x0, y0], [x1, y1]]| format!("M{x0:.1} {y0:.1}H{x1:.1}V{y1:.1}H{x0:.1}z")).collect();
        self.frames.push(agents.to_vec());
    }

    pub fn to_svg(&self, seconds: u32) -> String {
        let repeat = format!(r#"dur="{seconds}s" repeatCount="indefinite""#);
        let mut layers = BTreeMap::<(&[usize], &str), String>::new();
        for ((colour, outline), frames) in &self.ground {
            *layers.entry((frames, colour)).or_default() += outline;
        }
        let layer = |((frames, colour), outlines): (&(&[usize], &str), &String)| {
            let shows = |frame: usize| u8::from(frames.contains(&frame));
            let changes = (0..self.frames.len()).filter(|&frame| frame == 0 || shows(frame) != shows(frame - 1));
            let (times, values): (Vec<String>, Vec<String>) = changes
                .map(|frame| (format!("{:.4}", frame as f64 / self.frames.len() as f64), shows(frame).to_string()))
                .unzip();
            let (times, values, first) = (times.join(";"), values.join(";"), shows(0));
            format!(
                r#"<path d="{outlines}" fill="{colour}" opacity="{first}"><animate attributeName="opacity" calcMode="discrete" keyTimes="{times}" values="{values}" {repeat}/></path>"#
            )
        };
        let agent = |agent: usize| {
            let way = Vec::from_iter(
                self.frames.iter().map(|frame| format!("{:.2},{:.2}", frame[agent].0.x, frame[agent].0.y)),
            );
            let (start, way, radius) = (&way[0], way.join(";"), self.frames[0][agent].1);
            format!(
                r#"<circle r="{radius}" transform="translate({start})"><animateTransform attributeName="transform" type="translate" values="{way}" {repeat}/></circle>"#
            )
        };
        let [low, high] = self.bounds;
        let (width, height, chunks) = (high.x - low.x + 4.0, high.y - low.y + 4.0, &self.chunks);
        let (ground, agents): (String, String) =
            (layers.iter().map(layer).collect(), (0..self.frames[0].len()).map(agent).collect());
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1} {height:.1}" width="800"><rect width="100%" height="100%" fill="#22272e"/>
<g transform="translate({:.1} {:.1}) scale(1 -1)" stroke-width="0.06">
<path d="{chunks}" fill="none" stroke="#768390" stroke-dasharray="0.5"/>
<g stroke="#b8c0c8">{ground}</g>
<g fill="#0072b2">{agents}</g>
</g></svg>
"##,
            2.0 - low.x,
            2.0 + high.y,
        )
    }
}

fn outline(polygon: Polygon) -> String {
    let corners = Vec::from_iter(polygon.vertices().map(|corner| format!("{:.2} {:.2}", corner.x, corner.y)));
    format!("M{}z", corners.join(" "))
}
