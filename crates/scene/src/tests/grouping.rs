//! From spans to facets, and from facets to storeys.

use super::*;
use crate::storeys::{self, Layer};

fn layers<const N: usize>(sizes: [(f64, f64); N]) -> [Layer; N] {
    sizes.map(|(area, height)| Layer { area, height })
}

#[test]
fn a_floor_does_not_creep_up_the_foot_of_a_gentle_ramp() {
    // The ramp's first five columns are within the tolerance of the floor's plane.
    let ramp = sheet(&rectangle([31.0, 1.0], [51.0, 21.0]), |[x, _]| (x - 31.0) / 10.0);
    let tile = tile(&[floor([1.0; 2], [31.0, 21.0], 0.0), ramp]);
    let compact = compact(&tile);
    let facets = fitted(&compact);
    let slopes = Vec::from_iter(facets.all.iter().map(|facet| facet.surface.plane().map(|plane| plane.slope)));
    assert_eq!(slopes, [Some([0.0, 0.0]), Some([0.1, 0.0])]);
    for (span, &facet) in compact.spans.iter().zip(&facets.of_span) {
        assert_eq!(facet, u32::from(span.cell[0] >= SHIFT + 31), "{:?}", span.cell);
    }
}

#[test]
fn a_rug_is_part_of_the_floor_and_a_dais_is_not() {
    let areas = |thickness: f64| {
        let tile = tile(&[floor([1.0; 2], [21.0; 2], 0.0), floor([5.0; 2], [10.0; 2], thickness)]);
        Vec::from_iter(fitted(&compact(&tile)).all.iter().map(|facet| (facet.area, facet.height > 0.5)))
    };
    assert_eq!(areas(0.25), [(400.0, false)]);
    assert_eq!(areas(1.0), [(375.0, false), (25.0, true)]);
}

#[test]
fn an_island_that_is_too_thin_for_the_agent_gets_no_facet() {
    let has_facet = |width: f64| {
        let tile = tile_for(Walker { radius: 3.0, ..WALKER }, &[floor([1.0; 2], [41.0, 1.0 + width], 0.0)]);
        fitted(&compact(&tile)).of_span.iter().any(|&facet| facet != NONE)
    };
    assert!(!has_facet(2.0));
    assert!(has_facet(6.0));
}

#[test]
fn only_facets_that_lie_over_each_other_overlap() {
    // They are numbered from the largest down: the ground, the deck above it, and the yard beside it.
    let tile = tile(&[
        floor([1.0; 2], [21.0; 2], 0.0),
        floor([3.0; 2], [13.0; 2], 10.0),
        floor([21.0, 1.0], [26.0, 6.0], 1.0),
    ]);
    let compact = compact(&tile);
    let facets = fitted(&compact);
    assert_eq!(facets.all.len(), 3);
    assert_eq!(facets.overlaps(&compact), [[0, 1]]);
}

#[test]
fn ground_that_lies_over_no_other_is_one_storey_whatever_its_height() {
    let storeys = storeys::assign(&layers([(100.0, 0.0), (100.0, 50.0)]), &[], 8.0);
    assert_eq!((storeys.floors, storeys.names), (vec![0, 0], vec!["storey 1".to_owned()]));
}

#[test]
fn storeys_are_numbered_from_the_bottom_and_a_landing_goes_with_the_one_below() {
    // The upper floor, the ground floor, and a landing that is nearer to the upper.
    let storeys = storeys::assign(&layers([(100.0, 10.0), (80.0, 0.0), (5.0, 6.0)]), &[[0, 1]], 8.0);
    assert_eq!(storeys.floors, [1, 0, 0]);
    assert_eq!(storeys.names, ["storey 1", "storey 2"]);
}

#[test]
fn a_very_small_floor_is_named_after_the_storey_below() {
    let storeys = storeys::assign(&layers([(100.0, 0.0), (3.0, 10.0), (50.0, 20.0)]), &[[0, 1], [0, 2], [1, 2]], 8.0);
    assert_eq!(storeys.names, ["storey 1", "storey 1.1", "storey 2"]);
}

#[test]
fn neighbours_share_a_floor_until_it_would_lie_over_itself() {
    // A hall, a stair, and a gallery over the hall. By its height alone the stair would go with the gallery.
    let parts = layers([(100.0, 0.0), (5.0, 9.9), (50.0, 10.0)]);
    assert_eq!(storeys::join_and_assign(&parts, &[[0, 1], [1, 2]], &[[0, 2]], 8.0).floors, [0, 0, 1]);
    assert_eq!(storeys::join_and_assign(&parts, &[[1, 2], [0, 1]], &[[0, 2]], 8.0).floors, [0, 1, 1]);
}
