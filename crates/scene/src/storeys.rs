//! Stage 9: deals the ground out among floors. A floor is a region of the plane, so ground that lies over other ground
//! needs another. Recast's heightfield layers serve the same end.
//!
//! A polygon lies on one floor, so neighbouring facets first join into layers, as far as no layer comes to lie over
//! itself. The rest is greedy graph colouring, from the largest layer down. Among the floors that are free, a layer takes
//! the one nearest in height, so that each floor is what a designer would call a storey.

use navbake_kernel::sets::Sets;

/// A floor with less than this fraction of the area of the largest is named as a part of the storey below it.
const LEAST_STOREY: f64 = 0.04;

/// Ground that must stay on one floor: facets, or a group of coplanar faces.
#[derive(Clone, Copy, Default)]
pub(crate) struct Layer {
    pub(crate) area: f64,
    /// Its mean height.
    pub(crate) height: f64,
}

pub(crate) struct Storeys {
    /// The floor of each layer.
    pub(crate) floors: Vec<usize>,
    /// The name of each floor, from the lowest up.
    pub(crate) names: Vec<String>,
}

/// As [`assign`], but it first joins each pair of `neighbours` in turn, unless that would join two that clash. The floors
/// are those of `parts`.
pub(crate) fn join_and_assign(
    parts: &[Layer],
    neighbours: &[[u32; 2]],
    clashes: &[[u32; 2]],
    headroom: f64,
) -> Storeys {
    let (mut sets, mut rivals) = (Sets::new(parts.len()), vec![Vec::new(); parts.len()]);
    for &[a, b] in clashes {
        rivals[a as usize].push(b);
        rivals[b as usize].push(a);
    }
    for pair in neighbours {
        let mut roots = pair.map(|part| sets.root(part) as usize);
        roots.sort_by_key(|&root| rivals[root].len());
        let [fewer, more] = roots;
        if fewer != more && rivals[fewer].iter().all(|&rival| sets.root(rival) as usize != more) {
            let (mut both, rest) = (std::mem::take(&mut rivals[more]), std::mem::take(&mut rivals[fewer]));
            both.extend(rest);
            sets.unite(fewer as u32, more as u32);
            rivals[fewer.min(more)] = both;
        }
    }
    let (of_part, count) = sets.numbered();
    let mut layers = vec![Layer::default(); count];
    for (part, &layer) in parts.iter().zip(&of_part) {
        let Layer { area, height } = &mut layers[layer as usize];
        *area += part.area;
        *height += (part.height - *height) * part.area / area.max(f64::MIN_POSITIVE);
    }
    let clashes = Vec::from_iter(clashes.iter().map(|pair| pair.map(|part| of_part[part as usize])));
    let Storeys { floors, names } = assign(&layers, &clashes, headroom);
    Storeys { floors: of_part.into_iter().map(|layer| floors[layer as usize]).collect(), names }
}

/// Gives different floors to the two layers of each pair in `clashes`. `headroom` is the agent's height.
pub(crate) fn assign(layers: &[Layer], clashes: &[[u32; 2]], headroom: f64) -> Storeys {
    let mut rivals = vec![Vec::new(); layers.len()];
    for &[a, b] in clashes {
        rivals[a as usize].push(b as usize);
        rivals[b as usize].push(a as usize);
    }
    let mut order = Vec::from_iter(0..layers.len());
    order.sort_by(|&a, &b| {
        layers[b].area.total_cmp(&layers[a].area).then(layers[a].height.total_cmp(&layers[b].height))
    });
    // A floor has the height of the layer that first needed it. The first round finds those heights, and the second
    // lets every layer choose among them all.
    let (mut heights, mut floors) = (Vec::<f64>::new(), Vec::new());
    for _ in 0..2 {
        floors = vec![usize::MAX; layers.len()];
        for &layer in &order {
            let mut is_free = vec![true; heights.len()];
            rivals[layer]
                .iter()
                .filter(|&&rival| floors[rival] != usize::MAX)
                .for_each(|&rival| is_free[floors[rival]] = false);
            // Furniture and stairs belong to the floor that they rise from, so a floor above counts as farther off.
            let remoteness = |floor: usize| {
                let above = layers[layer].height - heights[floor];
                if above >= 0.0 { above } else { -above * (1.0 - 8.0 * above / headroom) }
            };
            let nearest = (0..heights.len())
                .filter(|&floor| is_free[floor])
                .min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
            floors[layer] = nearest.unwrap_or_else(|| {
                heights.push(layers[layer].height);
                heights.len() - 1
            });
        }
    }
    let mut areas = vec![0.0; heights.len()];
    floors.iter().zip(layers).for_each(|(&floor, layer)| areas[floor] += layer.area);
    let least = LEAST_STOREY * areas.iter().copied().fold(0.0, f64::max);
    let mut rising = Vec::from_iter((0..heights.len()).filter(|&floor| areas[floor] > 0.0));
    rising.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
    let (mut places, mut names, mut number) = (vec![0; heights.len()], Vec::new(), (0, 0));
    for floor in rising {
        number = if areas[floor] >= least { (number.0 + 1, 0) } else { (number.0, number.1 + 1) };
        places[floor] = names.len();
        names.push(match number {
            (storey, 0) => format!("storey {storey}"),
            (storey, part) => format!("storey {storey}.{part}"),
        });
    }
    Storeys { floors: floors.into_iter().map(|floor| places[floor]).collect(), names }
}
