//! Turns the fuzzer's bytes into a level and its settings.
//!
//! Most points lie on a coarse grid, so that shapes touch, repeat and run along each other. Some are a hair off it or
//! absurdly far away, and the whole grid is then scaled, turned and moved. Bytes of zero give the plainest choices.

use std::fmt::Write;

use libfuzzer_sys::arbitrary::{self, Arbitrary, Unstructured};
use navbake_baker::{AgentShape, IndexBudget, Settings, Triangulator};
use serde_json::{Value, json};

use super::Case;

impl<'a> Arbitrary<'a> for Case {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let mut pen = Pen { bytes, scale: 1.0, heading: (0.0, 1.0), offset: 0.0, has_floors: false };
        let kind = pen.below(8);
        pen.scale = pen.seldom(1.0, &[0.1, 3.0, 1e-3, 1e4, 1e-9, 1e-30, 1e-45, 1e-200, 1e13]);
        pen.heading = pen.seldom(0.0_f64, &[1e-7, 0.3, std::f64::consts::FRAC_PI_4]).sin_cos();
        pen.offset = pen.seldom(0.0, &[0.1, -1e6, 1e10, 9e14]);
        pen.has_floors = matches!(kind, 3 | 4);
        let settings = pen.settings();
        let files = match kind {
            5 => vec![("level.json", pen.level(true).to_string()), ("part.json", pen.level(false).to_string())],
            6 | 7 => vec![("level.obj", pen.scene())],
            _ => vec![("level.json", pen.level(false).to_string())],
        };
        Ok(Self { files, settings })
    }
}

struct Pen<'a, 'b> {
    bytes: &'b mut Unstructured<'a>,
    /// The level's units in one square of the grid.
    scale: f64,
    /// A sine and a cosine.
    heading: (f64, f64),
    offset: f64,
    has_floors: bool,
}

impl Pen<'_, '_> {
    fn below(&mut self, count: u8) -> u8 {
        self.bytes.arbitrary::<u8>().unwrap_or(0) % count
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.below(choices.len() as u8))]
    }

    /// `usual` three times in four.
    fn seldom<T: Copy>(&mut self, usual: T, others: &[T]) -> T {
        let byte = usize::from(self.below(u8::MAX));
        if byte < 192 { usual } else { others[byte % others.len()] }
    }

    /// In squares of the grid.
    fn coordinate(&mut self) -> f64 {
        let whole = f64::from(self.below(13));
        match self.below(u8::MAX) {
            ..200 => whole,
            200..230 => whole + f64::from(self.below(u8::MAX)) / 100.0,
            230..252 => whole + self.pick(&[1e-15, 1e-7, -2e-7, 4e-7, -1e-6, 1e-5, 1e-3]),
            _ => whole * self.pick(&[-1.0, 10.0, 1e7, -1e13]),
        }
    }

    fn corner(&mut self) -> [f64; 2] {
        [self.coordinate(), self.coordinate()]
    }

    fn length(&mut self) -> f64 {
        let usual = self.pick(&[0.5, 0.25, 1.0, 2.0, 0.3]);
        self.scale * self.seldom(usual, &[0.0, 1e-12, 3e-7, 1e-3, 0.05, 7.0, 1e4, 1e12])
    }

    fn optional_length(&mut self) -> Option<f64> {
        self.seldom(false, &[true]).then(|| self.length())
    }

    fn height(&mut self) -> f64 {
        let usual = self.pick(&[0.0, 0.0, 0.2, 0.3, 1.0, 3.0]);
        self.seldom(usual, &[1e-9, -2.0, 6.0, 1e3, 1e13])
    }

    fn placed(&self, [x, y]: [f64; 2], z: f64) -> [f64; 3] {
        let (sin, cos) = self.heading;
        [self.offset + self.scale * (x * cos - y * sin), self.scale * (x * sin + y * cos), self.scale * z]
    }

    fn point(&mut self) -> [f64; 3] {
        let (corner, z) = (self.corner(), if self.has_floors { self.height() } else { 0.0 });
        self.placed(corner, z)
    }

    /// A rectangle or any polygon: level, on a slope, or bent.
    fn ring(&mut self) -> Vec<[f64; 3]> {
        let corners = if self.below(3) < 2 {
            let ([left, low], [right, high]) = (self.corner(), self.corner());
            vec![[left, low], [right, low], [right, high], [left, high]]
        } else {
            (0..(3 + self.below(10)) % 10).map(|_| self.corner()).collect()
        };
        if !self.has_floors {
            return corners.into_iter().map(|corner| self.placed(corner, 0.0)).collect();
        }
        let (base, slope) = (self.height(), self.pick(&[[0.0, 0.0], [0.0, 0.0], [0.25, 0.0], [0.0, -0.5], [0.1, 3.0]]));
        let is_bent = self.seldom(false, &[true]);
        let lift = |corner: [f64; 2]| {
            let bend = if is_bent { self.height() } else { 0.0 };
            let z = slope[0] * (corner[0] - corners[0][0]) + slope[1] * (corner[1] - corners[0][1]);
            self.placed(corner, base + z + bend)
        };
        corners.iter().copied().map(lift).collect()
    }

    fn shape(&mut self) -> Value {
        let mut shape = match self.below(8) {
            5 => json!({"outline": self.ring(), "holes": [self.ring(), self.ring()]}),
            6 => json!({"circle": self.point(), "radius": self.length()}),
            7 => json!({"line": self.ring(), "width": self.length()}),
            _ => json!({"outline": self.ring()}),
        };
        if self.has_floors {
            shape["floor"] = json!(self.pick(&[None, Some("a"), Some("b")]));
        }
        shape
    }

    fn level(&mut self, has_instances: bool) -> Value {
        let mut level = json!({"walkable": [self.shape()], "markers": {}});
        for number in 0..self.below(14) {
            let name = self.pick(&["p", "q"]);
            let (list, item) = match self.below(12) {
                0..3 => ("walkable", self.shape()),
                3 => ("areas", self.named_shape(name, true)),
                4 => ("doors", self.named_shape(name, false)),
                5 => {
                    let (cost, one_way) = (self.optional_length(), self.below(2) == 1);
                    ("links", json!({"from": self.point(), "to": self.point(), "cost": cost, "one_way": one_way}))
                }
                6 => {
                    level["markers"][name] = json!(self.point());
                    continue;
                }
                7..10 if has_instances => {
                    let (name, turn) = (number.to_string(), self.pick(&[0.0, 90.0, 180.0, 30.0, 1e-5]));
                    ("instances", json!({"name": name, "file": "part.json", "at": self.point(), "turn": turn}))
                }
                7 | 8 if self.has_floors => ("walkable", self.shape()),
                _ => ("obstacles", self.shape()),
            };
            match &mut level[list] {
                Value::Array(items) => items.push(item),
                absent => *absent = json!([item]),
            }
        }
        level
    }

    fn named_shape(&mut self, name: &str, has_cost: bool) -> Value {
        let mut shape = self.shape();
        shape["name"] = json!(name);
        if has_cost {
            shape["cost"] = json!(self.pick(&[3.0, 1.0, 1.01, 100.0, 1e15]));
        }
        shape
    }

    /// An OBJ file of faces, and of solids that rise from them.
    fn scene(&mut self) -> String {
        let mut text = String::new();
        self.has_floors = true;
        for number in 0..=self.below(8) {
            let name = self.seldom("part", &["area: mud cost=3", "door: gate", "obstacle", "walkable", "spawn"]);
            _ = writeln!(text, "o {name}.00{number}");
            let (ring, rise) = (self.ring(), self.scale * self.height());
            let top = Vec::from_iter(ring.iter().map(|&[x, y, z]| [x, y, z + rise]));
            let mut faces = vec![top.clone()];
            if rise != 0.0 {
                let sides = (0..ring.len()).map(|k| (k, (k + 1) % ring.len()));
                faces.extend(sides.map(|(a, b)| vec![ring[a], ring[b], top[b], top[a]]));
                faces.push(ring.iter().rev().copied().collect());
            }
            for face in faces.iter().filter(|face| !face.is_empty()) {
                face.iter().for_each(|[x, y, z]| _ = writeln!(text, "v {x:?} {z:?} {:?}", -y));
                _ = writeln!(text, "f{}", String::from_iter((1..=face.len()).rev().map(|back| format!(" -{back}"))));
            }
        }
        text
    }

    fn settings(&mut self) -> Settings {
        let mut settings = Settings::default();
        let agent = match self.below(4) {
            0 => Ok(AgentShape::default()),
            1 | 2 => AgentShape::with_radius(self.length()),
            _ => {
                let size = self.length() / 6.0;
                AgentShape::with_footprint(&[0; 3].map(|_| self.corner().map(|value| size * (value - 6.0))))
            }
        };
        settings.agent = agent.unwrap_or_default();
        settings.triangulator = self.seldom(Triangulator::Delaunay, &[Triangulator::Earcut]);
        settings.index = self.seldom(IndexBudget::Auto, &[IndexBudget::Off, IndexBudget::Bytes(4000)]);
        settings.step = self.optional_length().unwrap_or(0.3 * self.scale);
        settings.height = self.optional_length();
        settings.slope = self.seldom(45.0, &[0.0, 10.0, 89.999]);
        // A fine grid is slow, and no more awkward.
        settings.cell_size = Some(self.scale * self.seldom(0.5, &[0.25, 0.3, 3.0, 1e-9, 1e9]));
        settings.faces = self.seldom(false, &[true]);
        if self.seldom(false, &[true]) {
            [settings.max_drop, settings.max_jump, settings.max_climb] = [0; 3].map(|_| self.length());
            settings.link_spacing = self.seldom(None, &[Some(1.0), Some(1e-9), Some(1e9)]).map(|own| own * self.scale);
        }
        settings.chunks = self.seldom(false, &[true]);
        settings.chunk_size = self.seldom(None, &[4.0, 6.0, 3.3, 1e-9, 1e9].map(Some)).map(|size| size * self.scale);
        settings.simplify = self.optional_length().unwrap_or(0.0);
        settings.min_island_area = self.optional_length().map_or(0.0, |side| side * side);
        settings.drop_unmarked_islands = self.seldom(false, &[true, false]);
        settings
    }
}
