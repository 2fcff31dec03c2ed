//! Stage 6: deals the ground out among floors. A floor is a region of the plane, so ground that lies over other ground
//! needs another. Recast's heightfield layers serve the same end.
//!
//! This is greedy graph colouring, from the largest sheet down. Among the floors that are free, a sheet takes the one
//! nearest in height, so that each floor is what a designer would call a storey.

/// A floor with less than this fraction of the area of the largest is named as a part of the storey below it.
const LEAST_STOREY: f64 = 0.04;

/// Ground that must stay on one floor: a facet, or a group of coplanar faces.
pub(crate) struct Sheet {
    pub(crate) area: f64,
    /// Its mean height.
    pub(crate) height: f64,
}

pub(crate) struct Storeys {
    /// The floor of each sheet.
    pub(crate) floors: Vec<usize>,
    /// The name of each floor, from the lowest up.
    pub(crate) names: Vec<String>,
}

/// Gives different floors to the two sheets of each pair in `clashes`. `headroom` is the agent's height.
pub(crate) fn assign(sheets: &[Sheet], clashes: &[[u32; 2]], headroom: f64) -> Storeys {
    let mut rivals = vec![Vec::new(); sheets.len()];
    for &[a, b] in clashes {
        rivals[a as usize].push(b as usize);
        rivals[b as usize].push(a as usize);
    }
    let mut order = Vec::from_iter(0..sheets.len());
    order.sort_by(|&a, &b| {
        sheets[b].area.total_cmp(&sheets[a].area).then(sheets[a].height.total_cmp(&sheets[b].height))
    });
    // A floor has the height of the sheet that first needed it. The first round finds those heights, and the second
    // lets every sheet choose among them all.
    let (mut heights, mut floors) = (Vec::<f64>::new(), Vec::new());
    for _ in 0..2 {
        floors = vec![usize::MAX; sheets.len()];
        for &sheet in &order {
            let mut is_free = vec![true; heights.len()];
            rivals[sheet]
                .iter()
                .filter(|&&rival| floors[rival] != usize::MAX)
                .for_each(|&rival| is_free[floors[rival]] = false);
            // Furniture and stairs belong to the floor that they rise from, so a floor above counts as farther off.
            let remoteness = |floor: usize| {
                let above = sheets[sheet].height - heights[floor];
                if above >= 0.0 { above } else { -above * (1.0 - 8.0 * above / headroom) }
            };
            let nearest = (0..heights.len())
                .filter(|&floor| is_free[floor])
                .min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
            floors[sheet] = nearest.unwrap_or_else(|| {
                heights.push(sheets[sheet].height);
                heights.len() - 1
            });
        }
    }
    let mut areas = vec![0.0; heights.len()];
    floors.iter().zip(sheets).for_each(|(&floor, sheet)| areas[floor] += sheet.area);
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
