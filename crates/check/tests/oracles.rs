//! Gaps and diffs of random levels, against answers that are known from how the levels were built.

use navbake_baker::{AgentShape, Settings};
use navbake_check::diff::{self, Tolerance};
use navbake_check::{Baked, Kind, Rules, check};
use navbake_level::{Level, Marker, Shape};
use navbake_runtime::NavMesh;

fn settings(radius: f64) -> Settings {
    let mut settings = Settings::default();
    settings.agent = AgentShape::with_radius(radius).unwrap();
    settings
}

/// A hall is crossed by walls with two doorways each, so the gap that decides is the least of the walls' wider ones.
#[test]
fn the_gap_is_the_narrowest_on_the_widest_way_at_any_angle_and_scale() {
    for seed in 0..24 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (scale, (sin, cos)) = ([1.0, 1e-3, 640.0][seed as usize % 3], (seed as f64 * 0.7).sin_cos());
        let place = |x: f64, y: f64| [scale * (x * cos - y * sin + 100.0), scale * (x * sin + y * cos)];
        let block =
            |[x0, x1]: [f64; 2], y0, y1| Shape::polygon([place(x0, y0), place(x1, y0), place(x1, y1), place(x0, y1)]);
        let mut level = Level::default();
        level.walkable.push(block([0.0, 40.0], 0.0, 20.0));
        level.markers = vec![Marker::new("spawn", place(3.0, 10.0)), Marker::new("exit", place(37.0, 10.0))];
        let mut widths = [0.3, 0.5, 0.7, 0.9, 1.2, 1.6];
        random.shuffle(&mut widths);
        let mut decisive = Vec::new();
        for (x, [low, high]) in [10.0, 20.0, 30.0].into_iter().zip(widths.as_chunks::<2>().0.iter().copied()) {
            let spans = [(-1.0, 4.0), (4.0 + low, 14.0), (14.0 + high, 21.0)];
            level.obstacles.extend(spans.map(|(y0, y1)| block([x, x + 0.2], y0, y1)));
            decisive
                .push((low.max(high), place(x + 0.1, if low > high { 4.0 + low / 2.0 } else { 14.0 + high / 2.0 })));
        }
        let (width, middle) = decisive.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();

        let unreachable = |radius| {
            let findings =
                check(&Baked::new(&level, &settings(radius), &Rules::default()).unwrap(), &Rules::default()).findings;
            findings.into_iter().find(|finding| finding.kind == Kind::Unreachable)
        };
        let finding = unreachable(0.95 * scale).unwrap();
        let gap = finding.gap.unwrap();
        assert!((gap.width / scale - width).abs() < 1e-4, "seed {seed}: {}", finding.message);
        assert!(finding.position.unwrap().ground_distance(middle) < 0.11 * scale, "seed {seed}: {}", finding.message);
        assert!(unreachable(gap.largest_radius).is_none() && gap.largest_radius > 0.49 * gap.width, "seed {seed}");
    }
}

/// Cells are blocked at random, so the areas are counts of cells.
#[test]
fn ground_gained_and_lost_is_that_of_the_cells_that_changed() {
    for seed in 0..24 {
        let mut random = fastrand::Rng::with_seed(seed);
        // The widths differ, so the two bakes do not share a lattice.
        let sizes = [10, 10 + 7 * (seed as usize % 3)];
        let grids =
            sizes.map(|columns| Vec::from_iter((0..240).map(|cell| cell / 10 < columns && random.f64() < 0.75)));
        let [old, new] = grids.each_ref().map(|cells| {
            let corner = |cell: usize, by: usize| [cell / 10 + by, cell % 10 + by].map(|cells| cells as f64 * 0.3);
            let mut level = Level::default();
            level.walkable.extend(
                (0..240).filter(|&cell| cells[cell]).map(|own| Shape::rectangle(corner(own, 0), corner(own, 1))),
            );
            NavMesh::from_bytes(navbake_baker::bake(&level, &settings(0.0)).unwrap().bytes()).unwrap()
        });
        let changes = diff::meshes(&old, &new, &Tolerance { longer_percent: 10.0, allow_removed: false });
        for (patches, has) in [(&changes.lost, 0), (&changes.gained, 1)] {
            let is_changed = |cell: usize| grids[has][cell] && !grids[1 - has][cell];
            let cells = (0..240).filter(|&cell| is_changed(cell)).count();
            assert!((diff::total(patches) / 0.09 - cells as f64).abs() < 1e-3, "seed {seed}");
        }
    }
}
