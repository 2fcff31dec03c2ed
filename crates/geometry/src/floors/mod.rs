//! Ground on several floors: where one covers another, where they join, and the agent's margin across the seams.
//!
//! Each floor is a region of the plane, and is cut and triangulated on its own. The floors agree on the vertices of
//! their seams, which is all that joining them takes.

mod covers;
mod margin;
mod pieces;
mod seams;
mod stitch;

use navbake_level::{Diagnostic, Origin};

pub(crate) use self::stitch::stitch;
use crate::boolean::Booleans;
use crate::facets::height;
use crate::ground::Ground;
use crate::kinds::{Kinds, OUTSIDE};
use crate::lattice::{Ring, Vertex};
use crate::margin::Margin;
use crate::noding;
use crate::zones::{Cut, Plan, Role};

/// Heights this many steps apart may differ only by rounding.
const LEVEL: f64 = 64.0;

/// How an agent meets a change of height, in the level's units.
#[derive(Clone, Copy, Debug)]
pub struct Climb {
    /// The greatest rise at which two floors join.
    pub step: f64,
    /// The headroom that it needs, if any.
    pub height: Option<f64>,
}

impl Climb {
    pub(crate) fn validate(&self) -> Result<(), Diagnostic> {
        for (what, value) in [("step", self.step), ("height", self.height.unwrap_or(0.0))] {
            if !(0.0..=navbake_level::internal::limits::MAGNITUDE).contains(&value) {
                let help = "give 0 or more, in the level's units";
                return Err(Diagnostic::new(&Origin::default(), format!("{value:?} is no {what} for an agent"), help));
            }
        }
        Ok(())
    }

    /// The step with room for rounding, so that stairs drawn exactly that high can be climbed.
    pub(crate) fn most_rise(&self, lattice_step: f64) -> f64 {
        self.step * (1.0 + 1e-5) + LEVEL * lattice_step
    }
}

/// A plan for each floor. `None` if a floor's edges could not be made to agree.
pub(crate) fn plans(ground: &mut Ground, climb: Climb, kinds: &mut Kinds) -> Option<Vec<Plan>> {
    let booleans = &mut Booleans::new();
    covers::cut(ground, climb, booleans);
    let mut edges = seams::Edges::find(ground, climb.most_rise(ground.lattice.unit), kinds)?;
    let (pivot, body) = ground.margin.about_pivot();
    let shift = |vertex: Vertex| [vertex[0] + pivot[0], vertex[1] + pivot[1]];
    let shifted =
        |rings: &[Ring]| -> Vec<Ring> { rings.iter().map(|ring| ring.iter().map(|&v| shift(v)).collect()).collect() };
    edges.sides.iter_mut().for_each(|side| side.ends = side.ends.map(shift));
    let sweeper = margin::Sweeper::new(&edges, &body, ground.floors.len());

    let mut plans: Vec<Plan> = Vec::new();
    for floor in &mut ground.floors {
        floor.slabs.iter_mut().for_each(|slab| slab.rings = shifted(&slab.rings));
        plans.push(floor.plan(&ground.chunks));
    }
    for side in &edges.sides {
        let beyond = side.twin.map(|twin| edges.sides[twin].floor);
        plans[side.floor as usize].add_edge(side.ends, Role::Ground, beyond);
    }
    for (plan, pieces) in plans.iter_mut().zip(sweeper.walls(booleans)) {
        plan.add(&margin::unite(&pieces, booleans), Role::Blocked);
    }
    for (index, floor) in ground.floors.iter().enumerate() {
        for (door, rings) in &floor.doors {
            if matches!(body, Margin::None) {
                plans[index].add(rings, Role::Door(*door));
                continue;
            }
            // A door that ends where its floor is covered must leave no sliver, which would have a whole margin.
            let mut both = [&rings[..], &floor.rings].concat();
            noding::weld(&mut both);
            let standing = shifted(&booleans.intersection(&both[..rings.len()], &both[rings.len()..]));
            for (reached, pieces) in sweeper.obstacle(index as u32, standing, booleans) {
                plans[reached as usize].add(&margin::unite(&pieces, booleans), Role::Door(*door));
            }
        }
    }
    Some(plans)
}

/// The warning for shapes of one floor that meet at a rise which no agent could climb. They join all the same.
pub(crate) fn cliff_within_a_floor(
    cut: &Cut,
    kinds: &Kinds,
    ground: &Ground,
    climb: Climb,
    file: &Origin,
) -> Option<Diagnostic> {
    let inner = cut.borders.iter().flatten().filter(|border| border.right != OUTSIDE);
    let rises = inner.flat_map(|border| {
        let [left, right] = [border.left, border.right].map(|kind| &ground.facets[kinds.facet(kind) as usize]);
        border.ends.map(|end| ((height(left, end) - height(right, end)).abs(), end))
    });
    let (rise, place) = rises.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
    (rise > climb.most_rise(ground.lattice.unit)).then(|| {
        let message = format!("shapes of one floor meet at a rise of {rise:.3}, and an agent walks straight across it");
        let help = "to make a cliff or a bridge of it, put the shapes on floors of their own";
        Diagnostic::new(file, message, help).near(ground.lattice.to_level(place))
    })
}
