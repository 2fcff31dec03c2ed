//! Finds which edges of the floors are seams, and which are walls.

use std::collections::BTreeMap;

use navbake_format::Facet;
use navbake_kernel::lattice::{Vertex, distance};

use crate::boolean::Booleans;
use crate::chain::{self, Chain, Outlines};
use crate::facets::height;
use crate::ground::Ground;
use crate::kinds::{Kinds, OUTSIDE};
use crate::noding;
use crate::zones::{self, Role};

/// A seam that would end within this many lattice units of a vertex ends at the vertex.
const NEAR_VERTEX: f64 = 16.0;

/// A floor that has an edge: whether its ring runs forward along the edge, and its facet there.
type Owner = (bool, Facet);

/// Gives the floors their seams, where they differ in height by no more than `most_rise`, in the level's units. The two
/// floors of a seam get the same vertices along it. `None` if a floor's edges could not be made to agree.
pub(super) fn find(ground: &mut Ground, most_rise: f64, kinds: &mut Kinds, booleans: &mut Booleans) -> Option<()> {
    // Each edge is cut where its facet changes, so that its height is linear.
    let mut edges: Vec<([Vertex; 2], u32)> = Vec::new();
    for floor in &ground.floors {
        let mut plan = floor.plan_of_facets();
        plan.add(&floor.rings, Role::Ground);
        let borders = zones::cut(&mut [plan], kinds).ok()?.borders.into_iter().flatten();
        edges.extend(borders.filter(|border| border.right == OUTSIDE).map(|b| (b.ends, kinds.facet(b.left))));
    }
    noding::weld_seams(&mut edges);
    let mut shared = BTreeMap::<[Vertex; 2], Vec<Owner>>::new();
    for ([a, b], facet) in edges {
        let (owners, own) = (shared.entry([a.min(b), a.max(b)]).or_default(), ground.facets[facet as usize]);
        // Welding can fold a spike of a floor flat.
        match owners.iter().position(|&(forward, other)| other.floor == own.floor && forward != (a < b)) {
            Some(index) => drop(owners.remove(index)),
            None => owners.push((a < b, own)),
        }
    }

    let mut sides = vec![Vec::new(); ground.floors.len()];
    for (ends, owners) in shared {
        let known = ground.known_seams.as_ref();
        for pair in splits(ends, if known.is_some() { &[] } else { &owners }, most_rise).windows(2) {
            let joined = partners([pair[0], pair[1]], &owners, |floors, rise| {
                known.map_or(rise <= most_rise, |known| known.join(ends, floors))
            });
            for (&(forward, own), partner) in owners.iter().zip(joined) {
                let ends = if forward { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                sides[own.floor as usize].push(ends);
                ground.floors[own.floor as usize].seams.extend(partner.map(|index| (ends, owners[index].1.floor)));
            }
        }
    }
    let outlines = ground.floors.iter().zip(sides).map(|(floor, sides)| {
        (!floor.seams.is_empty()).then(|| Outlines { ground: Chain::of_edges(sides), ..Outlines::default() })
    });
    let outlines = outlines.collect();
    chain::fill(&mut ground.floors, outlines, booleans);
    Some(())
}

/// Each pair of owners on opposite sides of an edge, and the rise between them at its two ends.
fn pairs(ends: [Vertex; 2], owners: &[Owner]) -> impl Iterator<Item = ([usize; 2], [f64; 2])> {
    let facing = move |forward: bool| owners.iter().enumerate().filter(move |(_, owner)| owner.0 == forward);
    facing(true).flat_map(move |(first, (_, near))| {
        facing(false)
            .map(move |(second, (_, far))| ([first, second], ends.map(|end| height(far, end) - height(near, end))))
    })
}

/// An edge's ends, and between them the points at which the rise between two of its floors is just `most_rise`.
fn splits([a, b]: [Vertex; 2], owners: &[Owner], most_rise: f64) -> Vec<Vertex> {
    let crossings = pairs([a, b], owners)
        .flat_map(|(_, [first, last])| [most_rise, -most_rise].map(|rise| (rise - first) / (last - first)));
    let slack = NEAR_VERTEX / distance(a, b);
    let mut fractions: Vec<f64> = crossings.filter(|fraction| (slack..1.0 - slack).contains(fraction)).collect();
    fractions.sort_unstable_by(f64::total_cmp);
    fractions.dedup_by(|later, earlier| *later - *earlier < slack);
    let point = |fraction: f64| [0, 1].map(|axis| a[axis] + (f64::from(b[axis] - a[axis]) * fraction).round() as i32);
    [a].into_iter().chain(fractions.into_iter().map(point)).chain([b]).collect()
}

/// For each owner of an edge, the one that it joins. `may_join` is given two floors and the rise between them. The least
/// rises are joined first.
fn partners(ends: [Vertex; 2], owners: &[Owner], may_join: impl Fn([u32; 2], f64) -> bool) -> Vec<Option<usize>> {
    let rises = pairs(ends, owners).map(|(pair, [first, last])| (first.midpoint(last).abs(), pair));
    let mut joinable: Vec<(f64, [usize; 2])> =
        rises.filter(|&(rise, pair)| may_join(pair.map(|owner| owners[owner].1.floor), rise)).collect();
    joinable.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut partners = vec![None; owners.len()];
    for (_, [first, second]) in joinable {
        if partners[first].is_none() && partners[second].is_none() {
            (partners[first], partners[second]) = (Some(second), Some(first));
        }
    }
    partners
}
