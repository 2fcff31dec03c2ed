//! The shortest line through a run of portals, in linear time (Lee and Preparata, "Euclidean shortest paths in the
//! presence of rectilinear barriers", 1984). Detour's `findStraightPath` is a form of it that backtracks.
//!
//! The funnel is the shortest ways from an *apex* to the two ends of the latest portal. Both bend outward:
//!
//! ```text
//!                     left chain  __ o  the portal's left end
//!                      ____---o--
//!        apex  o<<<----
//!                  ---___
//!                        o--___
//!                 right chain   o  the portal's right end
//! ```
//!
//! A new end takes off its own chain the points that it no longer has to go round. If it passes behind the other
//! chain, every line must go round that chain's first point, which becomes the apex and a bend of the answer.

use crate::{LEFT, Vec2};

/// A funnel whose points each carry a `T`. It keeps its memory from one line to the next.
#[derive(Default)]
pub struct Funnel<T> {
    apex: Vec2,
    /// Each starts at its entry of `heads`; what lies before has been passed.
    chains: [Vec<(Vec2, T)>; 2],
    heads: [usize; 2],
}

impl<T: Copy> Funnel<T> {
    /// Begins a new line.
    #[inline]
    pub fn start(&mut self, at: Vec2) {
        self.chains.iter_mut().for_each(Vec::clear);
        (self.apex, self.heads) = (at, [0; 2]);
    }

    /// Takes in a portal's end on `SIDE`, and calls `bend` with each point at which the line is now sure to bend.
    #[inline]
    pub fn add<const SIDE: usize>(&mut self, at: Vec2, value: T, mut bend: impl FnMut(Vec2, T)) {
        let outward = if SIDE == LEFT { 1.0 } else { -1.0 };
        let turn = |from: Vec2, via: Vec2| outward * (via - from).cross(at - from);
        let (chain, head) = (&mut self.chains[SIDE], self.heads[SIDE]);
        while chain.len() > head {
            let before = if chain.len() > head + 1 { chain[chain.len() - 2].0 } else { self.apex };
            if turn(before, chain[chain.len() - 1].0) > 0.0 {
                return chain.push((at, value));
            }
            chain.pop();
        }
        chain.push((at, value));
        // The point is in sight of the apex, unless it has passed behind the other side.
        while let Some(&(next, value)) = self.chains[1 - SIDE].get(self.heads[1 - SIDE])
            && (turn(self.apex, next) < 0.0 || next == self.apex)
        {
            self.heads[1 - SIDE] += 1;
            if std::mem::replace(&mut self.apex, next) != next {
                bend(next, value);
            }
        }
    }

    /// Ends the line. Calls `bend` with the rest of its points, the end included.
    #[inline]
    pub fn finish(&mut self, at: Vec2, value: T, mut bend: impl FnMut(Vec2, T)) {
        self.add::<LEFT>(at, value, &mut bend);
        self.chains[LEFT][self.heads[LEFT]..].iter().for_each(|&(at, value)| bend(at, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::RIGHT;

    /// The names of the points of the line from the origin, through portals that each have a right and a left end.
    fn line(portals: &[[(char, [i32; 2]); 2]], end: [i32; 2]) -> String {
        let (mut funnel, mut names) = (Funnel::default(), String::new());
        funnel.start(Vec2::ZERO);
        for [right, left] in portals {
            funnel.add::<RIGHT>(right.1.into(), right.0, |_, name| names.push(name));
            funnel.add::<LEFT>(left.1.into(), left.0, |_, name| names.push(name));
        }
        funnel.finish(end.into(), '.', |_, name| names.push(name));
        names
    }

    #[test]
    fn a_line_that_fits_through_every_portal_has_no_bend() {
        assert_eq!(line(&[[('a', [2, -1]), ('b', [2, 1])], [('c', [4, -1]), ('d', [4, 3])]], [6, 1]), ".");
    }

    #[test]
    fn a_slalom_bends_at_the_inner_end_of_each_portal() {
        assert_eq!(line(&[[('a', [2, 2]), ('b', [2, 5])], [('c', [4, -5]), ('d', [4, -2])]], [6, 0]), "ad.");
    }
}
