//! A game's levels and the ways between them, for a page to draw.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Destination;
use super::cuts::Reach;
use super::survey::{Means, Survey};

/// The page's half of this is in the viewer's `page/types.js`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Chart {
    levels: Vec<Level>,
    ways: Vec<Way>,
    /// An index into `levels`.
    start: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Level {
    name: String,
    is_cut_off: bool,
    /// Its warps that lead to no level.
    dead_ends: usize,
}

/// All that leads from one level to another.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
struct Way {
    from: usize,
    to: usize,
    warps: usize,
    /// Among `warps`.
    broken: usize,
    is_border: bool,
}

impl Chart {
    pub(crate) fn of(survey: &Survey, reach: Option<&Reach>) -> Self {
        let (game, mut ways, mut levels) = (survey.game, BTreeMap::<[usize; 2], Way>::new(), Vec::new());
        let mut way = |from: usize, to: usize, change: &dyn Fn(&mut Way)| {
            change(ways.entry([from, to]).or_insert(Way { from, to, ..Way::default() }));
        };
        for (from, member) in game.levels.iter().enumerate() {
            let mut dead_ends = 0;
            for (warp, landings) in member.warps.iter().zip(&survey.landings[from]) {
                let (Destination::Landing { level: to, .. } | Destination::Unknown { level: to }) = warp.to else {
                    dead_ends += 1;
                    continue;
                };
                let is_broken = landings.is_empty() && survey.sites[to].is_some();
                for [from, to] in [[from, to], [to, from]].into_iter().take(1 + usize::from(warp.is_two_way)) {
                    way(from, to, &|way| {
                        (way.warps, way.broken) = (way.warps + 1, way.broken + usize::from(is_broken))
                    });
                }
            }
            let is_cut_off = game.start.and(reach).is_some_and(|reach| !reach.enters(survey, from));
            levels.push(Level { name: member.name.clone(), is_cut_off, dead_ends });
        }
        for ([from, to], _) in survey.all_ways().filter(|own| own.1.means == Means::Border) {
            way(survey.level_of(from), survey.level_of(to), &|way| way.is_border = true);
        }
        Self { levels, ways: ways.into_values().collect(), start: game.start }
    }
}
