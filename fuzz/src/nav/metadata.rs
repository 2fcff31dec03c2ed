//! Edits of a file's small, named parts.

use fastrand::Rng;
use navbake_format::{Area, Facet, Metadata, NONE, Zone};

use super::other_number;
use crate::pick;

pub(super) fn edit(metadata: &mut Metadata, rng: &mut Rng) {
    match rng.u8(..10) {
        0 => metadata.areas.push(Area { name: "mud".into(), cost: pick(rng, &[1.0, 1.001, 3.0, 1e6, 1e18]) }),
        1 => metadata.doors.push(pick(rng, &["gate", "hatch"]).into()),
        2 => {
            let area = rng.choice(0..metadata.areas.len() as u32).filter(|_| rng.bool()).unwrap_or(NONE);
            metadata
                .zones
                .push(Zone { area, doors: (0..metadata.doors.len() as u32).filter(|_| rng.bool()).collect() });
        }
        3 => {
            metadata.floors.push("loft".into());
            let (floor, slope) = (rng.u32(..metadata.floors.len() as u32), [0; 2].map(|_| rng.f64() * metadata.unit));
            metadata.facets.push(Facet { floor, height: rng.f64(), slope });
        }
        4 => {
            let reach = pick(rng, &[0.0, 1.0, 1e6]);
            metadata.footprint = (0..rng.u8(..6)).map(|_| [0; 2].map(|_| reach * (rng.f64() - 0.5))).collect();
        }
        5 => rng.choice(&mut metadata.links).into_iter().for_each(|link| link.one_way ^= true),
        _ => {
            let Metadata { origin, unit, radius, footprint, facets, areas, links, .. } = metadata;
            let mut kinds: Vec<Vec<&mut f64>> = vec![
                origin.iter_mut().collect(),
                vec![unit],
                vec![radius],
                footprint.as_flattened_mut().iter_mut().collect(),
                facets.iter_mut().flat_map(|facet| facet.slope.iter_mut().chain([&mut facet.height])).collect(),
                areas.iter_mut().map(|area| &mut area.cost).collect(),
                links
                    .iter_mut()
                    .flat_map(|link| link.ends.iter_mut().map(|end| &mut end.height).chain([&mut link.cost]))
                    .collect(),
            ];
            let kind = kinds.swap_remove(rng.usize(..kinds.len()));
            if let Some(number) = rng.choice(kind) {
                *number = other_number(*number, rng);
            }
        }
    }
}
