//! From triangles to linked places to stand.

use super::*;
use crate::margin;
use crate::triangles::Kind;

/// The bottom and top of all that is solid in a cell.
fn filled(heightfield: &Heightfield, at: Flat) -> Option<[f32; 2]> {
    heightfield.spans_at(on_grid(at)).map(|span| [span.low, span.high]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn heights(compact: &CompactHeightfield, cell: [u32; 2]) -> Vec<f32> {
    spans_in(compact, cell).iter().map(|(_, span)| span.height).collect()
}

/// Whether the lowest span of the cell (2, 1) is linked to the cell (3, 1).
fn is_linked(bodies: &[Body]) -> bool {
    spans_in(&compact(&tile(bodies)), [2, 1])[0].1.neighbours[0] != NONE
}

#[test]
fn a_face_is_walkable_if_it_looks_up_and_is_within_the_slope() {
    let kind = |body: Body| crate::triangles::of_bodies(&[&body], WALKER.slope, |corner| corner)[0].kind;
    let ramp = |gradient: f64| sheet(&rectangle([1.0; 2], [3.0; 2]), |[x, _]| gradient * x);
    assert_eq!(kind(ramp(1.0)), Kind::Walkable, "exactly 45 degrees");
    assert_eq!(kind(ramp(1.01)), Kind::Steep);
    assert_eq!(kind(sheet(&[[1.0, 1.0], [1.0, 3.0], [3.0, 1.0]], |_| 0.0)), Kind::Solid, "it looks down");
    assert_eq!(kind(used_as(Purpose::Scenery, ramp(0.0))), Kind::Solid);
}

#[test]
fn the_default_cell_is_a_round_number_near_a_third_of_the_radius() {
    let cell = |radius| Walker { radius, height: 1.8, step: 0.3, slope: 45.0 }.cell();
    // The first and the last are held to 1/18 and 1/6 of the height.
    assert_eq!([0.0, 0.4, 0.6, 5.0].map(cell), [0.1, 0.125, 0.2, 0.25]);
}

#[test]
fn a_span_holds_the_heights_that_a_ramp_has_within_its_cell() {
    let heightfield = heightfield(&tile(&[sheet(&rectangle([1.0; 2], [3.5, 2.0]), |[x, _]| x / 2.0)]));
    let row = [0.5, 1.5, 2.5, 3.5, 4.5].map(|x| filled(&heightfield, [x, 1.5]));
    assert_eq!(row, [None, Some([0.5, 1.0]), Some([1.0, 1.5]), Some([1.5, 1.75]), None]);
}

#[test]
fn a_wall_of_no_thickness_fills_the_cell_that_it_passes_through_or_the_one_behind_it() {
    let blocked_columns = |x: f64, faces_east: bool| {
        let mut face = vec![[x, 1.0, 0.0], [x, 2.0, 0.0], [x, 2.0, 5.0], [x, 1.0, 5.0]];
        if !faces_east {
            face.reverse();
        }
        let heightfield = heightfield(&tile(&[floor([1.0; 2], [6.0, 2.0], 0.0), body(&[face])]));
        Vec::from_iter((1..6).filter(|&x| filled(&heightfield, [f64::from(x), 1.5]) == Some([0.0, 5.0])))
    };
    assert_eq!(blocked_columns(3.01, true), [3]);
    assert_eq!(blocked_columns(3.0, true), [2]);
    assert_eq!(blocked_columns(3.0, false), [3]);
}

#[test]
fn a_cell_has_a_place_to_stand_on_each_surface_with_headroom() {
    let under_a_deck_at = |height: f64| {
        heights(&compact(&tile(&[floor([1.0; 2], [4.0; 2], 0.0), floor([1.0; 2], [4.0; 2], height)])), [2, 2])
    };
    assert_eq!(under_a_deck_at(8.0), [0.0, 8.0]);
    assert_eq!(under_a_deck_at(7.5), [7.5]);
}

#[test]
fn scenery_is_stepped_over_where_it_is_low_and_an_obstacle_never() {
    let beside = |purpose: Purpose, top: f64| {
        let post = used_as(purpose, block([2.25; 2], [2.75; 2], [0.0, top]));
        heights(&compact(&tile(&[floor([1.0; 2], [4.0; 2], 0.0), post])), [2, 2])
    };
    assert_eq!(beside(Purpose::Scenery, 2.0), [0.0]);
    assert!(beside(Purpose::Scenery, 2.25).is_empty());
    assert!(beside(Purpose::Obstacle, 0.25).is_empty());
}

#[test]
fn spans_are_linked_up_to_a_step_apart() {
    let ledge = |rise: f64| [floor([1.0; 2], [3.0, 2.0], 0.0), floor([3.0, 1.0], [5.0, 2.0], rise)];
    assert_eq!([2.0, -2.0, 2.25, -2.25].map(|rise| is_linked(&ledge(rise))), [true, true, false, false]);
}

#[test]
fn a_link_needs_an_opening_as_tall_as_the_agent() {
    // The floor under the ceiling has room either way, but the step up to 2 leaves an opening of 8 or of 7.
    let under = |ceiling: f64| {
        let (low, high) = ([1.0; 2], [3.0, 2.0]);
        is_linked(&[floor(low, high, 0.0), floor(low, high, ceiling), floor([3.0, 1.0], [5.0, 2.0], 2.0)])
    };
    assert!(under(10.0));
    assert!(!under(9.0));
}

#[test]
fn a_slope_is_no_step() {
    let tile = tile_for(Walker { step: 0.0, ..WALKER }, &[sheet(&rectangle([1.0; 2], [5.0, 2.0]), |[x, _]| x)]);
    let links = Vec::from_iter(compact(&tile).spans.iter().map(|span| span.neighbours));
    assert_eq!(links, [[1, NONE, NONE, NONE], [2, NONE, 0, NONE], [3, NONE, 1, NONE], [NONE, NONE, 2, NONE]]);
}

#[test]
fn a_sill_is_flattened_only_within_the_margin() {
    let bodies = [
        floor([1.0; 2], [21.0; 2], 0.0),
        block([1.0; 2], [2.0, 21.0], [0.0, 1.0]),
        block([10.0; 2], [11.0; 2], [0.0, 1.0]),
    ];
    let flattened = |radius: f64| {
        let tile = tile_for(Walker { radius, ..WALKER }, &bodies);
        let mut compact = compact(&tile);
        margin::flatten(&mut compact);
        [[1, 10], [10, 10]].map(|cell| heights(&compact, cell)[0])
    };
    assert_eq!(flattened(3.0), [0.0, 1.0], "the sill at the edge goes, and the one in mid-floor stays");
    assert_eq!(flattened(0.0), [1.0, 1.0]);
}

#[test]
fn a_steep_face_gets_spans_only_between_grounds_within_a_step() {
    // The face is two cells wide, with no floor under it.
    let across = |rise: f64| {
        let bank = sheet(&rectangle([3.0, 1.0], [5.0, 2.0]), |[x, _]| rise * (x - 3.0) / 2.0);
        let bodies = [floor([1.0; 2], [3.0, 2.0], 0.0), bank, floor([5.0, 1.0], [7.0, 2.0], rise)];
        let tile = tile_for(Walker { slope: 30.0, ..WALKER }, &bodies);
        Vec::from_iter((1..7).flat_map(|column| heights(&compact(&tile), [column, 1])))
    };
    assert_eq!(across(2.0), [0.0, 0.0, 0.0, 2.0, 2.0, 2.0]);
    assert_eq!(across(2.25), [0.0, 0.0, 2.25, 2.25]);
}

#[test]
fn a_ledge_is_a_tread_only_if_a_foot_fits_on_it() {
    // For this agent, that takes 0.27.
    let ledge = |depth: f64| {
        let board = block([3.0 - depth, 1.0], [3.0, 2.0], [0.0, 1.5]);
        is_linked(&[floor([1.0; 2], [3.0, 2.0], 0.0), board, floor([3.0, 1.0], [5.0, 2.0], 3.0)])
    };
    assert!(ledge(0.3) && !ledge(0.25));
}
