//! Meshes drawn as text. Each character is a square polygon, one of the level's units wide, with Y up.

use std::collections::HashMap;
use std::sync::Arc;

use navbake_format::{Area, Baked, Facet, Link, LinkEnd, Metadata, NONE, Zone};
use navbake_kernel::Vec2;
use navbake_mesh::{BakedMesh, Ground, Legend, Position, Spot};

/// Lattice units in one of the level's.
pub const SIDE: f64 = 65536.0;

/// `#` is a wall, `.` plain ground, `~` mud that costs 3, and `D` a door. Links are one-way, and cost 1.
pub fn mesh(plan: &[&str], links: &[[[f64; 2]; 2]]) -> BakedMesh {
    let mut baked = Baked { polygon_starts: vec![0], ..Baked::default() };
    let (mut vertices, mut edges, mut squares) = (HashMap::new(), HashMap::new(), HashMap::new());
    for (y, row) in (0..).zip(plan.iter().rev()) {
        for (x, zone) in (0..).zip(row.chars()).filter_map(|(x, sign)| Some((x, ".~D".find(sign)?))) {
            let ring = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]].map(|at: [i32; 2]| {
                *vertices.entry(at).or_insert_with(|| {
                    baked.vertices.push(at.map(|value| value * SIDE as i32));
                    baked.vertices.len() as u32 - 1
                })
            });
            for side in 0..4 {
                let edge = baked.edge_vertices.len() as u32;
                edges.insert([ring[side], ring[(side + 1) % 4]], edge);
                let twin = edges.get(&[ring[(side + 1) % 4], ring[side]]).copied();
                baked.edge_vertices.push(ring[side]);
                baked.edge_twins.push(twin.unwrap_or(NONE));
                twin.into_iter().for_each(|twin| baked.edge_twins[twin as usize] = edge);
            }
            squares.insert([x, y], baked.polygon_zones.len() as u32);
            baked.polygon_starts.push(baked.edge_vertices.len() as u32);
            baked.polygon_zones.push(zone as u32);
            baked.polygon_facets.push(0);
        }
    }
    let end = |at: [f64; 2]| LinkEnd {
        at: at.map(|value| (value * SIDE) as i32),
        height: 0.0,
        polygon: squares[&at.map(|value| value as i32)],
    };
    let link = |ends: &[[f64; 2]; 2]| Link { name: "jump".into(), ends: ends.map(end), one_way: true, cost: 1.0 };
    baked.metadata = Metadata {
        unit: 1.0 / SIDE,
        floors: vec![String::new()],
        facets: vec![Facet { floor: 0, height: 0.0, slope: [0.0; 2] }],
        areas: vec![Area { name: "mud".into(), cost: 3.0 }],
        doors: vec!["door".into()],
        zones: [(NONE, vec![]), (0, vec![]), (NONE, vec![0])].map(|(area, doors)| Zone { area, doors }).to_vec(),
        links: links.iter().map(link).collect(),
        ..Metadata::default()
    };
    baked.validate().unwrap();
    BakedMesh::new(Arc::new(Legend::new(baked.metadata.clone(), 0, 0)), &baked)
}

/// The state of the doors while the only one is closed.
pub const CLOSED: [bool; 1] = [true];

pub fn spot(mesh: &BakedMesh, at: [f64; 2]) -> Spot {
    Ground::from(mesh).nearest(at.into(), 0.0, |_| true).unwrap()
}

pub fn in_level(at: Vec2) -> [f64; 2] {
    [at.x / SIDE, at.y / SIDE]
}

#[track_caller]
pub fn assert_points(found: &[Position], expected: &[[f64; 2]]) {
    let is_near = |(found, expected): (&Position, &[f64; 2])| found.ground_distance(*expected) < 1e-3;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}
