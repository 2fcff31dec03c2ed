//! Files of several sizes, against a file for each.

use navbake_baker::IndexBudget;
use navbake_level::{Level, Shape};
use navbake_runtime::{
    Corridor, Doors, Filter, LinkSettings, Mode, NavMesh, Options, Query, QueryError, Search, World,
};
use navbake_tests::heaps::Heap;
use navbake_tests::{bake, seeds};

use crate::edits::{bake_sizes, sizes};

#[test]
fn one_query_filter_and_set_of_doors_answer_for_each_size_as_its_own_file_does() {
    fn rules(mesh: &NavMesh) -> (Doors, Filter) {
        let (mut doors, mut filter) = (Doors::new(mesh), Filter::new(mesh));
        mesh.door("d1").into_iter().for_each(|door| doors.close(door).unwrap());
        _ = (filter.set_area_cost("a0", 2.5).is_ok(), filter.forbid_link("l1").is_ok());
        (doors, filter)
    }
    let mut differences = 0;
    for seed in seeds(60) {
        let mut heap = Heap::new(seed);
        let (level, sizes) =
            (if seed % 4 == 3 { heap.tower() } else { heap.furnished_level() }, sizes(0.4, IndexBudget::Unlimited));
        let Some(mesh) = bake_sizes(&level, &sizes) else { continue };
        let (alone, mut query, (doors, filter)) =
            (sizes.map(|own| bake(&level, &own).unwrap()), Query::new(&mesh), rules(&mesh));
        for (trip, mode) in
            (0..12).map(|_| [heap.end(), heap.end()]).zip([Mode::Auto, Mode::AStar, Mode::Shortest].repeat(4))
        {
            let answers = Vec::from_iter(mesh.sizes().zip(&alone).map(|(size, alone)| {
                let ((their_doors, their_filter), options) = (rules(alone), Options::new().mode(mode));
                let ask = |query: &mut Query, options| {
                    query.find_path(trip[0], trip[1], options).map(|path| format!("{:?}", Vec::from_iter(path.steps())))
                };
                let found = ask(&mut query, options.doors(&doors).filter(&filter).size(size.id()));
                assert_eq!(found, ask(&mut Query::new(alone), options.doors(&their_doors).filter(&their_filter)));
                assert_eq!(found, ask(&mut Query::new(&size.mesh()), options.doors(&doors).filter(&filter)));
                found
            }));
            differences += usize::from(answers[0].is_ok() && answers[1].is_err());
        }
    }
    assert!(differences > 0);
}

#[test]
fn a_tank_keeps_out_of_a_gap_and_off_a_ladder_that_a_soldier_takes() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
    level.obstacles.push(Shape::rectangle([9.0, 1.0], [10.0, 10.0]));
    let mesh = bake_sizes(&level, &sizes(1.5, IndexBudget::Auto)).unwrap();
    let holding = [0.0, 0.01, 1.5, 1.6].map(|radius| mesh.size_holding(radius).map(|size| size.name()));
    assert_eq!(
        holding,
        [Some("point"), Some("disc"), Some("disc"), None],
        "the cart does not cover its reference point"
    );
    assert!(matches!(mesh.size("ogre"), Err(QueryError::UnknownSize { .. })));

    let [soldier, tank] = ["point", "disc"].map(|name| mesh.size(name).unwrap().id());
    let (mut query, mut world, [from, to]) = (Query::new(&mesh), World::new(&mesh), [[4.0, 5.0], [16.0, 5.0]]);
    let mut ladder = LinkSettings::new("ladder", from, to);
    ladder.sizes = Some(vec![soldier]);
    world.add_link(&ladder).unwrap();
    let options = Options::new().world(&world);
    assert_eq!(query.find_cost(from, to, options), Ok(12.0));
    // A place that was found for one size serves another.
    let start = query.locate(from, options).unwrap();
    assert_eq!(query.find_cost(start, to, options.size(tank)), Err(QueryError::Unreachable));
    assert_eq!(Search::new(&mesh).start(start, to, options.size(tank)), Err(QueryError::Unreachable));

    let mut corridor = Corridor::new(&mut query, from, [2.0, 8.0], options.size(tank)).unwrap();
    assert!((corridor.move_agent([9.0, 5.0], options).unwrap().position().x - 7.5).abs() < 1e-4);
    assert_eq!(corridor.is_blocked(options.size(soldier)), Err(QueryError::OtherMesh));
    let other = NavMesh::from_bytes(navbake_tests::KEEP).unwrap().own_size().id();
    assert_eq!(query.locate(from, options.size(other)), Err(QueryError::OtherMesh));
}
