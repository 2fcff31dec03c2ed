//! Groups the spots into facets: planes where the scene was built of them, and tiles of rough ground elsewhere.
//!
//! From the largest down, each patch that is level or large takes in the neighbours that lie wholly near its plane. So
//! a floor keeps its exact height and does not creep up the foot of a ramp, and the borders between facets follow the
//! scene's own edges.

use crate::field::{Field, NONE, Spot};
use crate::patches::Patches;
use crate::relief::Relief;
use crate::space::{Flat, Plane, length};
use crate::storeys::Sheet;

/// How far a spot may lie from its facet's plane, in cells.
pub(crate) const TOLERANCE: f64 = 0.5;

/// The fewest spots of a patch that starts a plane, if it is level and if it slopes.
const LEAST_PATCH: [usize; 2] = [16, 400];

/// The most cells along a side of a piece of rough ground.
const TILE: u32 = 256;

pub(crate) enum Form<'a> {
    Plane(Plane),
    Rough(Relief<'a>),
}

impl Form<'_> {
    /// Rough ground may wind round to both sides of a cliff. The cell that holds `near` tells which side is meant.
    pub(crate) fn height(&self, at: Flat, near: Flat) -> f64 {
        match self {
            Self::Plane(plane) => plane.height(at),
            Self::Rough(relief) => relief.height(at, near),
        }
    }

    pub(crate) fn plane(&self) -> Option<Plane> {
        if let Self::Plane(plane) = self { Some(*plane) } else { None }
    }
}

pub(crate) struct Facets<'a> {
    /// The facet of each spot. [`NONE`] on an island that is too small for the agent.
    pub(crate) of_spot: Vec<u32>,
    pub(crate) forms: Vec<Form<'a>>,
    pub(crate) sheets: Vec<Sheet>,
}

pub(crate) fn fit<'a>(field: &'a Field<'a>) -> Facets<'a> {
    let patches = Patches::of(field);
    // Two spots of one cell must never share a plane.
    let tolerance = TOLERANCE.min(field.grid.height / 8.0);
    let mut is_taken = patches.on_small_islands(field);
    let mut seeds =
        Vec::from_iter((0..is_taken.len() as u32).filter(|&patch| patches.spots(patch).len() >= LEAST_PATCH[0]));
    seeds.sort_by_key(|&patch| std::cmp::Reverse(patches.spots(patch).len()));
    let mut facets = Facets { of_spot: vec![NONE; field.spots.len()], forms: Vec::new(), sheets: Vec::new() };
    for seed in seeds {
        let (plane, size) = (field.plane(field.spot(patches.spots(seed)[0])), patches.spots(seed).len());
        if size < LEAST_PATCH[usize::from(length(plane.slope) > 1e-3)]
            || std::mem::replace(&mut is_taken[seed as usize], true)
        {
            continue;
        }
        let mut members = vec![seed];
        patches.spread(&mut members, |patch| {
            // A neighbour of its own size is another face of the same terrain, and would be left with a step to it.
            let most = if 8 * patches.spots(patch).len() > size { tolerance / 5.0 } else { tolerance };
            let takes = !is_taken[patch as usize]
                && patches.spots(patch).iter().all(|&spot| field.spot(spot).distance_to(&plane) <= most);
            is_taken[patch as usize] |= takes;
            takes
        });
        facets.add(field, Form::Plane(plane), members.iter().flat_map(|&patch| patches.spots(patch)));
    }
    for &seed in (0..).zip(is_taken).filter(|patch| !patch.1).flat_map(|patch| patches.spots(patch.0)) {
        if facets.of_spot[seed as usize] == NONE {
            let (members, plane) = (facets.flood(field, seed), field.plane(field.spot(seed)));
            let is_flat = members.iter().all(|&spot| field.spot(spot).distance_to(&plane) <= tolerance / 2.0);
            facets.add(
                field,
                if is_flat { Form::Plane(plane) } else { Form::Rough(Relief::new(field, &members)) },
                members.iter(),
            );
        }
    }
    facets
}

/// Whether there is no step between two spots side by side, though there may be a crease.
pub(crate) fn is_smooth(field: &Field, spots: [&Spot; 2]) -> bool {
    spots[0].surface == spots[1].surface || {
        let planes = spots.map(|spot| field.plane(spot));
        let [near, far] = spots.map(|spot| planes[0].height(spot.middle()) - planes[1].height(spot.middle()));
        near * far <= 0.0 || near.abs().min(far.abs()) <= TOLERANCE
    }
}

impl<'a> Facets<'a> {
    fn add<'s>(&mut self, field: &Field, form: Form<'a>, spots: impl Iterator<Item = &'s u32>) {
        let (mut area, mut heights) = (0.0, 0.0);
        for &spot in spots {
            self.of_spot[spot as usize] = self.forms.len() as u32;
            (area, heights) = (area + 1.0, heights + f64::from(field.spot(spot).height));
        }
        self.forms.push(form);
        self.sheets.push(Sheet { area, height: heights / area });
    }

    /// The free spots of one tile that `seed` leads to with no step, and with none over or just beside another.
    fn flood(&mut self, field: &Field, seed: u32) -> Vec<u32> {
        let (facet, tile) = (self.forms.len() as u32, field.spot(seed).cell.map(|index| index / TILE));
        let (mut members, mut visited) = (vec![seed], 0);
        self.of_spot[seed as usize] = facet;
        while let Some(spot) = members.get(visited).map(|&index| field.spot(index)) {
            visited += 1;
            for index in spot.next.map(|index| index as usize) {
                let Some(next) = field.spots.get(index).filter(|_| self.of_spot[index] == NONE) else { continue };
                let is_apart = || field.over_and_under(index as u32).all(|other| self.of_spot[other] != facet);
                if next.cell.map(|index| index / TILE) == tile && is_apart() && is_smooth(field, [spot, next]) {
                    self.of_spot[index] = facet;
                    members.push(index as u32);
                }
            }
        }
        members
    }

    /// The pairs of facets of which one lies over the other, or would touch it in plan, as the turns of a spiral do.
    pub(crate) fn overlaps(&self, field: &Field) -> Vec<[u32; 2]> {
        // Every row repeats most pairs of the last, and a small table of recent ones catches nearly all repeats.
        let (mut pairs, mut recent) = (Vec::new(), vec![[NONE; 2]; (64 * self.forms.len()).min(1 << 17) | 1]);
        let mut add = |one: u32, other: u32| {
            let (pair, count) = ([one.min(other), one.max(other)], recent.len());
            let place = (pair[0] as usize).wrapping_mul(0x9e37_79b1).wrapping_add(pair[1] as usize) % count;
            if one != other && pair[1] != NONE && std::mem::replace(&mut recent[place], pair) != pair {
                pairs.push(pair);
            }
        };
        let (mut start, mut last) = (0, &[][..]);
        for stack in field.spots.chunk_by(|a, b| a.cell == b.cell) {
            let facets = &self.of_spot[start..start + stack.len()];
            for (place, (spot, &facet)) in stack.iter().zip(facets).enumerate().filter(|own| *own.1.1 != NONE) {
                if last.get(place) != Some(&facet) && !last.contains(&facet) {
                    facets.iter().for_each(|&other| add(facet, other));
                }
                let beyond = spot.next.into_iter().filter(|&next| next != NONE && self.of_spot[next as usize] != facet);
                beyond.flat_map(|next| field.over_and_under(next)).for_each(|other| add(facet, self.of_spot[other]));
            }
            (start, last) = (start + stack.len(), facets);
        }
        pairs
    }
}
