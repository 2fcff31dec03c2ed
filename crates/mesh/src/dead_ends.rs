//! Finds, for each portal, the goals that it can be on a shortest way to.
//!
//! A shortest way never returns to a convex polygon that it has left. Take a polygon P out of the mesh, and the rest of
//! its island falls into one or more parts. A way from P to a goal in one part cannot enter another, since it could
//! only get out again through P. So a portal of P is of use only if the goal is in the part behind it. Most polygons of
//! a real level lie in such dead ends, and every search skips them.
//!
//! To test that in constant time, the polygons get *ranks* such that each part is one interval of ranks. In a
//! depth-first tree of the polygons, a subtree of P *hangs alone* if no portal leads from it to anything above P
//! (Hopcroft and Tarjan, "Efficient algorithms for graph manipulation", 1973). Each subtree that hangs alone is a part,
//! and all else is one more part. Ranks are the tree's preorder, with the subtrees that hang alone put first:
//!
//! ```text
//!          A 0 <- - - - .        ranks:   0   1   2   3   4   5   6
//!          |            :                 A   P   B   C   D   E   F
//!          P 1          :                --]     [-----] [-] [-------
//!        /   \    \     :
//!      B 2   D 4   E 5  :        from P toward B:        2 and 3
//!      |           |    :        from P toward D:        4
//!      C 3         F 6 -'        from P toward A or E:   5 onward, round the end of the numbers, up to 0
//! ```
//!
//! P and the subtrees that hang alone on it are then one interval, so the last part is that interval's complement. With
//! arithmetic that wraps, a complement is an interval too, and one subtraction and one comparison test either kind.

use navbake_format::NONE;

use crate::mesh::Mesh;

/// A polygon in the depth-first tree.
#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    discovered: u32,
    /// The earliest discovery that its subtree has a portal to.
    low: u32,
    size: u32,
    link_ends: u32,
    /// Polygons and link ends in itself and in the subtrees that hang on it alone.
    own_size: u32,
    own_link_ends: u32,
    /// The highest polygon on its way up that is in the same biconnected block.
    head: u32,
}

/// Sets each polygon's island and rank, and each portal's goals. Returns the number of islands.
pub(crate) fn mark(mesh: &mut Mesh) -> usize {
    let (mut nodes, order, islands) = search(mesh);
    let hangs_alone =
        |nodes: &[Node], node: Node| nodes.get(node.parent as usize).is_none_or(|up| node.low >= up.discovered);
    // The next free rank among a polygon's subtrees that hang on it alone, and among its others.
    let mut free = vec![[0; 2]; nodes.len()];
    let mut next_island_rank = 0;
    for &polygon in &order {
        let node = nodes[polygon as usize];
        let is_alone = hangs_alone(&nodes, node);
        let slot =
            free.get_mut(node.parent as usize).map_or(&mut next_island_rank, |free| &mut free[usize::from(!is_alone)]);
        let rank = std::mem::replace(slot, *slot + node.size);
        free[polygon as usize] = [rank + 1, rank + node.own_size];
        mesh.polygons[polygon as usize].rank = rank;
        nodes[polygon as usize].head = if is_alone { polygon } else { nodes[node.parent as usize].head };
    }
    let all_link_ends = mesh.link_ends.len() as u32;
    for (polygon, node) in (0..).zip(&nodes) {
        for portal in mesh.portals_of(polygon) {
            let head = nodes[mesh.portal(portal).beyond as usize].head;
            let part = nodes[head as usize];
            let (goals, link_ends) = if part.parent == polygon {
                ([mesh.polygon(head).rank, part.size], part.link_ends)
            } else {
                (
                    [mesh.polygon(polygon).rank + node.own_size, node.own_size.wrapping_neg()],
                    all_link_ends - node.own_link_ends,
                )
            };
            let portal = &mut mesh.portals[portal as usize];
            (portal.goals, portal.leads_to_link) = (goals, link_ends > 0);
        }
    }
    islands
}

/// The tree, the polygons in the order of their discovery, and the number of islands.
fn search(mesh: &mut Mesh) -> (Vec<Node>, Vec<u32>, usize) {
    let node = |polygon: u32| {
        let link_ends = mesh.link_ends_of(polygon).count() as u32;
        Node {
            parent: NONE,
            discovered: NONE,
            low: NONE,
            size: 1,
            link_ends,
            own_size: 1,
            own_link_ends: link_ends,
            head: NONE,
        }
    };
    let mut nodes: Vec<Node> = (0..mesh.polygon_count() as u32).map(node).collect();
    let (mut order, mut stack, mut islands) = (Vec::with_capacity(nodes.len()), Vec::new(), 0);
    for root in 0..nodes.len() as u32 {
        if nodes[root as usize].discovered != NONE {
            continue;
        }
        stack.push((root, mesh.portals_of(root)));
        while let Some((polygon, portals)) = stack.last_mut() {
            let (polygon, index) = (*polygon, *polygon as usize);
            if nodes[index].discovered == NONE {
                (nodes[index].discovered, nodes[index].low) = (order.len() as u32, order.len() as u32);
                mesh.polygons[index].island = islands as u32;
                order.push(polygon);
            }
            if let Some(portal) = portals.next().map(|portal| mesh.portal(portal)) {
                match nodes[portal.beyond as usize].discovered {
                    NONE => {
                        nodes[portal.beyond as usize].parent = polygon;
                        stack.push((portal.beyond, portal.exits()));
                    }
                    earlier => nodes[index].low = nodes[index].low.min(earlier),
                }
                continue;
            }
            stack.pop();
            let child = nodes[index];
            if let Some(parent) = nodes.get_mut(child.parent as usize) {
                parent.low = parent.low.min(child.low);
                parent.size += child.size;
                parent.link_ends += child.link_ends;
                if child.low >= parent.discovered {
                    parent.own_size += child.size;
                    parent.own_link_ends += child.link_ends;
                }
            }
        }
        islands += 1;
    }
    (nodes, order, islands)
}
