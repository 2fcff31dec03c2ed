//! `--step` and `--max-gap` mean what they say, at any angle to the grid.

use std::f64::consts::TAU;

use navbake_baker::Settings;
use navbake_level::{Level, Point};

use crate::blocks::{Block, GROUND, bake, built, quad, scene, seeds, settings, turn};

/// Ground 4 wide with the given section, which runs from X = -4 to 4, turned and moved a little.
fn crosses(section: &[[f64; 2]], settings: &Settings, rng: &mut fastrand::Rng) -> bool {
    let (angle, shift) = (if rng.bool() { TAU * rng.f64() } else { 0.0 }, rng.f64());
    let place = |[x, z]: [f64; 2], y: f64| {
        let [x, y] = turn([x + shift, y], angle);
        [x, y, z]
    };
    let faces = section.windows(2).filter(|pair| !pair[0][1].is_nan() && !pair[1][1].is_nan());
    let faces = faces
        .flat_map(|pair| quad([place(pair[0], -2.0), place(pair[1], -2.0), place(pair[1], 2.0), place(pair[0], 2.0)]));
    let [first, last] = [section[0], section[section.len() - 1]].map(|[x, z]| place([0.75 * x, z], 0.0));
    let path = bake(&scene(faces), settings).find_path(first, last);
    path.inspect(|path| assert!(path.length() < 6.01, "it goes round: {path:?}")).is_ok()
}

#[test]
fn a_kerb_a_ridge_and_a_gutter_are_crossed_up_to_a_step_whatever_their_slant() {
    for mut rng in seeds(12) {
        let (slant, settings) = (0.95 * rng.f64(), settings(0.4, [0.05, 0.125, 0.2][rng.usize(..3)]));
        for (rise, is_low) in [(0.1, true), (0.29, true), (0.33, false)] {
            let run = slant * rise;
            let kerb = [[-4.0, 0.0], [0.0, 0.0], [run, rise], [4.0, rise]];
            assert_eq!(crosses(&kerb, &settings, &mut rng), is_low, "a kerb {rise} high and {run} wide");
            let ridge = |rise: f64| [[-4.0, 0.0], [-run, 0.0], [0.0, rise], [run, 0.0], [4.0, 0.0]];
            assert_eq!(crosses(&ridge(rise), &settings, &mut rng), is_low, "a ridge {rise} high and {run} wide");
            // A deep gutter that is narrower than a cell is a crack, and is bridged.
            assert!(!is_low || crosses(&ridge(-rise), &settings, &mut rng), "a gutter {rise} deep and {run} wide");
        }
    }
}

#[test]
fn a_skirting_board_is_no_tread() {
    for mut rng in seeds(24) {
        let settings = settings([0.0, 0.4][rng.usize(..2)], [0.05, 0.125, 0.2][rng.usize(..3)]);
        let ledge = |depth: f64| [[-4.0, 0.0], [-depth, 0.0], [-depth, 0.27], [0.0, 0.27], [0.0, 0.55], [4.0, 0.55]];
        assert!(!crosses(&ledge(0.05 * rng.f64() + 0.001), &settings, &mut rng));
        assert!(crosses(&ledge(0.25), &settings, &mut rng));
    }
}

#[test]
fn a_step_on_a_hillside_is_as_high_as_it_was_built() {
    for mut rng in seeds(12) {
        let slope = 0.6 * rng.f64() - 0.3;
        let hill = |rise: f64| [[-4.0, -4.0 * slope], [0.0, 0.0], [0.0, rise], [4.0, rise + 4.0 * slope]];
        assert!(crosses(&hill(0.25), &settings(0.4, 0.125), &mut rng), "{slope}");
        assert!(!crosses(&hill(0.32), &settings(0.4, 0.125), &mut rng), "{slope}");
    }
}

#[test]
fn a_gap_is_walked_over_up_to_the_very_width_that_is_given() {
    for mut rng in seeds(12) {
        let mut settings = settings(0.4, 0.05);
        settings.max_gap = 0.2;
        let planks = |gap: f64, rise: f64| [[-4.0, 0.0], [0.0, 0.0], [0.0, f64::NAN], [gap, rise], [4.0, rise]];
        assert!(crosses(&planks(0.2, 0.0), &settings, &mut rng) && crosses(&planks(0.15, 0.2), &settings, &mut rng));
        assert!(
            !crosses(&planks(0.21, 0.0), &settings, &mut rng) && !crosses(&planks(0.15, 0.35), &settings, &mut rng)
        );
    }
}

#[test]
fn low_trim_adds_no_polygon() {
    for mut rng in seeds(6) {
        let angle = TAU * rng.f64();
        let rails = [-0.7, 0.7].map(|y| Block::new([-5.0, 5.0], [y, y + 0.07], [0.0, 0.15]).turned(angle));
        assert_eq!(bake(&built(&[GROUND, rails[0], rails[1]]), &settings(0.4, 0.125)).polygons().len(), 1);
    }
}

/// Two turns of treads 1 wide round a post, from the ground to a landing.
fn spiral(rng: &mut fastrand::Rng) -> (Level, [f64; 3]) {
    let (count, start, middle) = (rng.u32(14..19), TAU * rng.f64(), [rng.f64(), rng.f64()]);
    let corner = |k: u32, reach: f64, z: f64| {
        let [x, y] = turn([reach, 0.0], start + TAU * f64::from(k) / f64::from(count));
        [middle[0] + x, middle[1] + y, z]
    };
    let mut faces: Vec<[Point; 3]> = GROUND.triangles();
    // One more tread would bring the landing within a cell of ground that is too close under it.
    for k in 0..2 * count - 1 {
        let [low, z] = [k, k + 1].map(|own| 0.18 * f64::from(own.min(2 * count - 3)));
        faces.extend(quad([corner(k, 0.15, z), corner(k, 1.15, z), corner(k + 1, 1.15, z), corner(k + 1, 0.15, z)]));
        faces.extend(quad([corner(k, 0.15, low), corner(k, 1.15, low), corner(k, 1.15, z), corner(k, 0.15, z)]));
        let post = [corner(k, 0.15, 0.0), corner(k + 1, 0.15, 0.0), corner(k + 1, 0.15, 9.0), corner(k, 0.15, 9.0)];
        faces.extend(quad(post).into_iter().filter(|_| k < count));
    }
    (scene(faces), corner(2 * count - 3, 0.65, 0.18 * f64::from(2 * count - 3)))
}

#[test]
fn a_tight_spiral_stair_joins_with_the_default_cells() {
    for mut rng in seeds(10) {
        let ((level, top), mut settings) = (spiral(&mut rng), settings(0.4, 0.0));
        settings.cell_size = None;
        assert!(
            bake(&level, &settings)
                .find_path([5.0, 5.0, 0.0], top)
                .is_ok_and(|path| path.points().last().unwrap().z > 4.0)
        );
    }
}

#[test]
fn stairs_that_coarse_cells_cut_are_warned_of() {
    let treads = (0..12).map(f64::from).map(|k| Block::new([0.25 * k, 5.0], [-2.0, 2.0], [0.0, 0.18 * (k + 1.0)]));
    let level = built(&Vec::from_iter(treads.chain([GROUND])));
    let warnings = navbake_baker::bake(&level, &settings(0.4, 0.75)).unwrap().warnings().to_vec();
    assert!(
        warnings[0].message().contains("stairs are cut") && warnings[0].help().contains("--cell-size 0.25"),
        "{warnings:?}"
    );
    // One tread in two still has a cell here, which is enough.
    assert!(bake(&level, &settings(0.4, 0.5)).find_path([-3.0, 0.0, 0.0], [4.0, 0.0, 2.16]).is_ok());
}
