//! The ground that needs no cells.

use super::*;

/// The heights of the spans in the middle of a yard of 200 cells a side, and the areas of its plains.
fn in_the_middle(others: &[Body]) -> (Vec<f32>, Vec<usize>) {
    let tile = tile(&[&[floor([1.0; 2], [201.0; 2], 0.0)], others].concat());
    let heights = spans_in(&compact(&tile), [100, 100]).iter().map(|own| own.1.height).collect();
    (heights, Plains::of(&tile).all.iter().map(|plain| plain.area).filter(|&area| area > 0).collect())
}

#[test]
fn a_bare_floor_has_cells_only_along_its_edge() {
    assert_eq!(in_the_middle(&[]), (vec![], vec![184 * 184]));
}

#[test]
fn a_post_brings_cells_to_the_blocks_round_it() {
    let post = block([98.0; 2], [99.0; 2], [0.0, 20.0]);
    assert_eq!(in_the_middle(&[post]), (vec![0.0], vec![184 * 184 - 16 * 16]));
}

#[test]
fn each_sheet_with_headroom_is_a_plain_and_a_buried_one_is_none() {
    let under_a_deck_at = |height: f64| in_the_middle(&[floor([1.0; 2], [201.0; 2], height)]);
    assert_eq!(under_a_deck_at(9.0), (vec![], vec![184 * 184; 2]));
    assert_eq!(under_a_deck_at(1.0), (vec![], vec![184 * 184]));
}

#[test]
fn a_wide_plain_has_few_tiles() {
    let (plain, file) = (floor([0.0; 2], [100_000.0; 2], 0.0), Origin::default());
    let count = Scene::new(&[&plain], &WALKER, &sampling(), &file).unwrap().tiles.len();
    assert!(count < 4000, "{count} in place of 38,000");
}
