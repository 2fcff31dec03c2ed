//! Tells whether a rectangle of the scene is *plain*: whether it needs no cells to say where the agent can stand.
//!
//! A side of a triangle is *open* unless one triangle of the same kind goes on from it. Where no open side passes, the
//! triangles make up *sheets*, each of which covers the whole rectangle once. So no wall or ledge can be there, and it is
//! enough to compare the sheets' heights.
//!
//! ```text
//!    ==============================   a roof: walkable, and clear
//!    ------------------------------   its ceiling: not walkable
//!
//!    ==============================   a road: walkable, and clear
//!    ==============================   the terrain under it: walkable, but buried
//! ```

use navbake_kernel::sets::Sets;
use navbake_kernel::space::{Flat, Piece, flat, normal};

use crate::grid::{Gauge, HEIGHT_TOLERANCE};
use crate::triangles::{self, Kind, NONE, Triangle, meets};

/// With more sheets than this, comparing each pair takes longer than cells do.
const MOST_SHEETS: usize = 64;

pub(crate) enum Verdict {
    /// No triangle is walkable.
    Empty,
    /// The agent can stand anywhere on these sheets, and on no other. Each has its triangles, ascending.
    Plain(Vec<Vec<u32>>),
    /// A smaller rectangle may be plain.
    Busy,
}

/// A level floor does not go on into a slope, so that it keeps its exact height.
pub(crate) fn twins(triangles: &[Triangle]) -> Vec<[u32; 3]> {
    triangles::twins(triangles, |triangle| {
        let is_level = triangle.kind == Kind::Walkable && triangle.is_level();
        let class =
            (triangle.kind as u64) << 2 | u64::from(normal(triangle.corners)[2] > 0.0) << 1 | u64::from(is_level);
        (!triangle.is_vertical()).then_some(class)
    })
}

/// `members` are the triangles that meet the rectangle, ascending.
pub(crate) fn judge(
    triangles: &[Triangle],
    twins: &[[u32; 3]],
    members: &[u32],
    rectangle: [Flat; 2],
    gauge: &Gauge,
) -> Verdict {
    let triangle = |index: u32| &triangles[index as usize];
    let Some(&first) = members.iter().find(|&&index| triangle(index).kind == Kind::Walkable) else {
        return Verdict::Empty;
    };
    let passes = |index: u32, side: usize| meets(triangle(index).side(side).map(flat), rectangle);
    if members.iter().any(|&index| (0..3).any(|side| twins[index as usize][side] == NONE && passes(index, side))) {
        return Verdict::Busy;
    }
    let mut sets = Sets::new(members.len());
    for (place, &index) in (0..).zip(members) {
        for (side, twin) in twins[index as usize].iter().enumerate().filter(|own| *own.1 < index) {
            if let Some(other) = members.binary_search(twin).ok().filter(|_| passes(index, side)) {
                sets.unite(place, other as u32);
            }
        }
    }
    let (of_member, count) = sets.numbered();
    match count {
        1 => return Verdict::Plain(vec![members.to_vec()]),
        ..=MOST_SHEETS => {}
        _ => return Verdict::Busy,
    }
    // Heights are taken over one triangle's plane, so that a road on a hill is told from the hill.
    let (base, mut sheets) = (triangle(first).plane(), vec![Sheet::default(); count]);
    for (&index, sheet) in members.iter().zip(of_member) {
        let (sheet, mut piece) = (&mut sheets[sheet as usize], Piece::new(triangle(index).corners));
        (0..2).for_each(|k| _ = piece.within(rectangle[0][k], rectangle[1][k], |corner| corner[k]));
        for height in piece.corners().iter().map(|&corner| base.depth_under(corner)) {
            (sheet.low, sheet.high) = (sheet.low.min(height), sheet.high.max(height));
        }
        sheet.kind = triangle(index).kind;
        sheet.triangles.push(index);
    }
    // A link compares the highest ground of two cells with their lowest ceiling.
    let lean = 2.0 * (base.slope[0].abs() + base.slope[1].abs());
    let mut clear = Vec::new();
    for (place, own) in sheets.iter().enumerate().filter(|own| own.1.kind == Kind::Walkable) {
        let others = || sheets.iter().enumerate().filter(|other| other.0 != place).map(|other| other.1);
        if others().all(|other| other.spares(own, gauge, lean)) {
            clear.push(own.triangles.clone());
        } else if !others().any(|other| other.buries(own, gauge, lean)) {
            return Verdict::Busy;
        }
    }
    Verdict::Plain(clear)
}

#[derive(Clone)]
struct Sheet {
    triangles: Vec<u32>,
    kind: Kind,
    low: f64,
    high: f64,
}

impl Default for Sheet {
    fn default() -> Self {
        Self { triangles: Vec::new(), kind: Kind::Solid, low: f64::INFINITY, high: f64::NEG_INFINITY }
    }
}

impl Sheet {
    /// Whether it surely leaves all of `ground` free to stand on.
    fn spares(&self, ground: &Self, gauge: &Gauge, lean: f64) -> bool {
        // Of two walkable sheets at one height, only the cells can say which is stood on.
        let slack = if self.kind == Kind::Walkable { -HEIGHT_TOLERANCE } else { HEIGHT_TOLERANCE / 2.0 };
        self.high <= ground.low + slack || self.low - ground.high - lean >= gauge.height - HEIGHT_TOLERANCE / 2.0
    }

    /// Whether it surely leaves none.
    fn buries(&self, ground: &Self, gauge: &Gauge, lean: f64) -> bool {
        let least = if matches!(self.kind, Kind::Walkable | Kind::Obstacle) { 0.0 } else { gauge.step + lean };
        self.low - ground.high > least + 2.0 * HEIGHT_TOLERANCE
            && self.high - ground.low < gauge.height - 2.0 * HEIGHT_TOLERANCE
    }
}
