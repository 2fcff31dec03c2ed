//! Cuts ground, facets, areas, doors and chunks in one arrangement, and finds the borders between its kinds of ground.
//!
//! A face's kind comes from the winding numbers of the edges crossed on the way to it, never from testing a point,
//! so even a sliver beside a closed door is labelled rightly.

use std::collections::{BTreeMap, HashMap};

use navbake_kernel::lattice::{Ring, Vertex};
use navbake_kernel::ring::sides;
use navbake_level::internal::limits;

use crate::borders::Border;
use crate::delaunay;
use crate::kinds::{Kinds, OUTSIDE, Zone};
use crate::noding;
use crate::triangles::TriangleMesh;

/// No facet or chunk yet.
const UNKNOWN: u32 = u32::MAX;

/// What a region of the plane stands for. Of areas, facets and chunks that overlap, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Role {
    Ground,
    Area(usize),
    Door(usize),
    Facet { rank: u32, facet: u32 },
    Chunk(u32),
}

/// The region that an edge bounds, and the floor beyond it if it is a seam.
type Tag = (Role, Option<u32>);

/// The regions of one floor, as edges that keep them on their left.
pub(crate) struct Plan {
    edges: Vec<([Vertex; 2], Tag)>,
    /// The facet for ground that no `Role::Facet` region covers.
    facet: u32,
    /// Whether it is ground alone, from one boolean operation, so that no two edges cross.
    is_bare: bool,
    /// Whether the ground's walls are welded to the vertices beside them, as the other edges are.
    pub(crate) welds_walls: bool,
}

impl Plan {
    pub(crate) fn new(facet: u32) -> Self {
        Self { edges: Vec::new(), facet, is_bare: true, welds_walls: true }
    }

    pub(crate) fn add(&mut self, rings: &[Ring], role: Role) {
        self.add_with_seams(rings, role, &BTreeMap::new());
    }

    /// An edge that is one of `seams` will be rounded alike on both its floors.
    pub(crate) fn add_with_seams(&mut self, rings: &[Ring], role: Role, seams: &BTreeMap<[Vertex; 2], u32>) {
        self.is_bare &= role == Role::Ground && seams.is_empty() || rings.is_empty();
        let edges = rings.iter().flat_map(|ring| sides(ring));
        self.edges.extend(edges.map(|(a, b)| ([a, b], (role, seams.get(&[a, b]).copied()))));
    }
}

pub(crate) struct Cut {
    /// For each floor.
    pub(crate) borders: Vec<Vec<Border>>,
    /// The pieces of the seams, each between the floors on its left and right.
    pub(crate) seams: Vec<(u32, [Vertex; 2], u32)>,
}

/// Regions with their winding numbers, ascending and without zeros.
type Windings = Vec<(Role, i32)>;

pub(crate) enum Fault {
    /// The edges could not be made to agree.
    Unsound,
    /// The regions pass [`limits::OVERLAPS`].
    Overlaps,
}

pub(crate) fn cut(plans: &mut [Plan], kinds: &mut Kinds) -> Result<Cut, Fault> {
    for Plan { edges, welds_walls, .. } in plans.iter_mut().filter(|plan| !plan.is_bare) {
        noding::weld_edges(edges, |(role, beyond)| beyond.is_none() && (role != Role::Ground || *welds_walls));
    }
    let mut tangled: Vec<_> = plans.iter_mut().filter(|plan| !plan.is_bare).map(|plan| &mut plan.edges).collect();
    noding::snap_round(&mut tangled, |(_, beyond)| beyond.is_some());
    let mut cut = Cut { borders: Vec::new(), seams: Vec::new() };
    for (floor, plan) in (0..).zip(plans) {
        let ground = plan.edges.iter().filter(|(_, (role, _))| *role == Role::Ground);
        cut.seams.extend(ground.filter_map(|&(ends, (_, beyond))| Some((floor, ends, beyond?))));
        cut.borders.push(borders(plan, kinds)?);
    }
    Ok(cut)
}

fn borders(plan: &Plan, kinds: &mut Kinds) -> Result<Vec<Border>, Fault> {
    if plan.is_bare {
        let left = kinds.id(&Zone::default(), [plan.facet, 0]);
        return Ok(plan.edges.iter().map(|&(ends, _)| Border { ends, left, right: OUTSIDE }).collect());
    }
    let (edges, changes) = merge(plan);
    let mut states: Vec<Windings> = vec![Vec::new()];
    let mut state_ids = HashMap::from([(Vec::new(), 0)]);
    let mut overlaps = 0;
    let mesh = delaunay::triangulate(&edges, 0, |state, edge, leftward| {
        if overlaps > limits::OVERLAPS {
            return 0;
        }
        let mut windings = states[state as usize].clone();
        for &(role, change) in &changes[edge] {
            wind(&mut windings, role, if leftward { change } else { -change });
        }
        *state_ids.entry(windings).or_insert_with_key(|windings| {
            overlaps += windings.len();
            states.push(windings.clone());
            states.len() as u32 - 1
        })
    });
    let mut mesh = if overlaps > limits::OVERLAPS { Err(Fault::Overlaps) } else { mesh.ok_or(Fault::Unsound) }?;

    let faces: Vec<Option<(Zone, [u32; 2])>> = states.iter().map(|windings| read(windings, kinds)).collect();
    let mut parts: Vec<_> =
        mesh.labels.iter().map(|&state| faces[state as usize].as_ref().map(|face| face.1)).collect();
    inherit(&mesh, &mut parts);
    let mut ids = HashMap::new();
    for (label, parts) in mesh.labels.iter_mut().zip(parts) {
        *label = match faces[*label as usize].as_ref().zip(parts) {
            None => OUTSIDE,
            Some(((zone, _), [facet, chunk])) => {
                let parts =
                    [if facet == UNKNOWN { plan.facet } else { facet }, if chunk == UNKNOWN { 0 } else { chunk }];
                *ids.entry((*label, parts)).or_insert_with(|| kinds.id(zone, parts))
            }
        };
    }
    let borders = (0..mesh.twins.len()).filter_map(|side| {
        let (left, right) = (mesh.labels[side / 3], mesh.label_beyond(side).unwrap_or(OUTSIDE));
        (left < right).then(|| Border { ends: mesh.ends(side).map(|end| mesh.vertices[end as usize]), left, right })
    });
    Ok(borders.collect())
}

/// The zone, facet and chunk of a face. `None` off the ground.
fn read(windings: &Windings, kinds: &Kinds) -> Option<(Zone, [u32; 2])> {
    let mut inside = windings.iter().filter(|entry| entry.1 > 0).map(|entry| entry.0);
    inside.next().filter(|&role| role == Role::Ground)?;
    let (mut area, mut doors, mut parts) = (None, Vec::new(), [UNKNOWN; 2]);
    for role in inside {
        match role {
            Role::Ground => return None,
            Role::Area(index) => area = Some(index),
            Role::Door(index) => doors.push(index),
            Role::Facet { facet, .. } => parts[0] = facet,
            Role::Chunk(chunk) => parts[1] = chunk,
        }
    }
    Some((kinds.zone(area, doors), parts))
}

/// The distinct edges, each with what crossing it to the left adds to the winding numbers.
fn merge(plan: &Plan) -> (Vec<[Vertex; 2]>, Vec<Windings>) {
    let mut edges = BTreeMap::<_, Windings>::new();
    for &([a, b], (role, _)) in plan.edges.iter().filter(|([a, b], _)| a != b) {
        wind(edges.entry([a.min(b), a.max(b)]).or_default(), role, if a < b { 1 } else { -1 });
    }
    edges.into_iter().unzip()
}

/// Rounding can leave a sliver of ground in no facet or chunk. It takes the lowest-numbered one that it touches.
fn inherit(mesh: &TriangleMesh, parts: &mut [Option<[u32; 2]>]) {
    for part in 0..2 {
        let is_unknown: Vec<bool> = parts.iter().map(|parts| parts.is_some_and(|own| own[part] == UNKNOWN)).collect();
        let known = (0..parts.len()).filter(|&triangle| !is_unknown[triangle]);
        let mut stack: Vec<(usize, u32)> = known.filter_map(|t| Some((t, parts[t]?[part]))).collect();
        while let Some((triangle, value)) = stack.pop() {
            for beside in mesh.twins[3 * triangle..][..3].iter().map(|&twin| twin as usize / 3) {
                if is_unknown.get(beside) == Some(&true)
                    && let Some(own) = parts[beside].as_mut().filter(|own| value < own[part])
                {
                    own[part] = value;
                    stack.push((beside, value));
                }
            }
        }
    }
}

fn wind(windings: &mut Windings, role: Role, change: i32) {
    match windings.binary_search_by_key(&role, |entry| entry.0) {
        Ok(at) if windings[at].1 + change == 0 => drop(windings.remove(at)),
        Ok(at) => windings[at].1 += change,
        Err(at) => windings.insert(at, (role, change)),
    }
}
