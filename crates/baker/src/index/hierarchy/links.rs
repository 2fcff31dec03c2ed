//! Drops the sightlines to a link's end along which the link is never worth taking.
//!
//! ```text
//!          u . . . . . . . . a          The way from u by the link to b costs |ua| and the link's cost. If some walk from
//!           \           #####:####      u to b costs no more, and keeps to plain ground with no door, no game can make
//!            \          #####:####      it dearer. So no cheapest way needs the sightline from u to a. The same goes for
//!             '-------o#     b          the way back, out of the link at a and on to u.
//! ```
//!
//! If a lies in an area, the walk may cross that too, but must then be no longer than |ua| alone, since the area may be
//! dear.
//!
//! A link's end has no wall to be tangent to, so it sees far more nodes than a vertex does. This takes most of those
//! away.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use navbake_format::Sightline;
use navbake_kernel::Vec2;
use navbake_mesh::Mesh;
use navbake_search::scratch::Stamped;
use rayon::prelude::*;

/// The most sightlines that the walks from one link end may look at. Stopping early only keeps more.
const MOST_WORK: usize = 200_000;

/// A sightline that no door can take away, from one of its ends.
#[derive(Clone, Copy)]
struct Walk {
    to: u32,
    zone: u32,
    /// In lattice units.
    length: f64,
}

/// The link ends must be the last nodes, in their order.
pub(super) fn drop_needless(mesh: &Mesh, points: &[Vec2], classes: &[Vec<u32>], sightlines: &mut Vec<Sightline>) {
    let first_end = (points.len() - mesh.link_ends.len()) as u32;
    let doorless = |class: u32| match classes[class as usize][..] {
        [zone] => mesh.legend.zones[zone as usize].doors.is_empty().then_some(zone),
        _ => None,
    };
    let mut neighbours = vec![Vec::new(); points.len()];
    for (&[a, b], zone) in sightlines.iter().filter_map(|line| Some((&line.nodes, doorless(line.class)?))) {
        let length = points[a as usize].distance(points[b as usize]);
        neighbours[a as usize].push(Walk { to: b, zone, length });
        neighbours[b as usize].push(Walk { to: a, zone, length });
    }
    // For each link end, the neighbours from which its other end is as soon reached on foot, ascending.
    let needless_from = |lengths: &mut Stamped<f64>, end: u32| {
        let zone = mesh.polygon(mesh.link_end(end).polygon).zone;
        let own = neighbours[(first_end + end) as usize].iter().filter(|next| next.zone == zone);
        let cost = if zone == 0 { mesh.link_end(end).cost } else { 0.0 };
        walk(
            &neighbours,
            first_end + (end ^ 1),
            zone,
            cost + own.clone().map(|next| next.length).fold(0.0, f64::max),
            lengths,
        );
        let is_needless = |next: &&Walk| lengths.get(next.to).is_some_and(|walk| walk <= next.length + cost);
        let mut needless = Vec::from_iter(own.filter(is_needless).map(|next| (next.to, zone)));
        needless.sort_unstable();
        needless
    };
    let needless: Vec<Vec<_>> =
        (0..mesh.link_ends.len() as u32).into_par_iter().map_init(Stamped::default, needless_from).collect();
    sightlines.retain(|&Sightline { nodes: [a, b], class }| {
        let is_needless = |own: u32, other: u32| {
            own.checked_sub(first_end)
                .zip(doorless(class))
                .is_some_and(|(end, zone)| needless[end as usize].binary_search(&(other, zone)).is_ok())
        };
        // Between two link ends, a way leaves one link and enters the other.
        let is_entrance = |node: u32| mesh.link_end(node - first_end).is_entrance;
        let is_exit = |node: u32| mesh.link_end((node - first_end) ^ 1).is_entrance;
        let may_be_walked = a < first_end || (is_exit(a) && is_entrance(b)) || (is_exit(b) && is_entrance(a));
        may_be_walked && !is_needless(a, b) && !is_needless(b, a)
    });
}

/// Dijkstra's algorithm from `source` over plain ground and `zone`, as far as `reach` lattice units.
fn walk(neighbours: &[Vec<Walk>], source: u32, zone: u32, reach: f64, lengths: &mut Stamped<f64>) {
    // The bits of floats that are not negative sort as the floats do.
    let (mut queue, mut work) = (BinaryHeap::from([Reverse((0, source))]), 0);
    lengths.reset(neighbours.len());
    lengths.set(source, 0.0);
    while let Some(Reverse((bits, node))) = queue.pop().filter(|_| work < MOST_WORK) {
        if lengths.get(node) != Some(f64::from_bits(bits)) {
            continue;
        }
        work += neighbours[node as usize].len();
        for &Walk { to: next, length, .. } in
            neighbours[node as usize].iter().filter(|next| next.zone == 0 || next.zone == zone)
        {
            let length = f64::from_bits(bits) + length;
            if length <= reach && lengths.get(next).is_none_or(|known| length < known) {
                lengths.set(next, length);
                queue.push(Reverse((length.to_bits(), next)));
            }
        }
    }
}
