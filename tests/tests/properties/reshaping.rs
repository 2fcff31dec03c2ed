//! Worlds that a game has reshaped, against fresh bakes of the same ground.

use navbake_baker::IndexBudget;
use navbake_level::{Level, Shape};
use navbake_runtime::{
    Blocker, Corridor, Doors, Filter, FlowField, LinkSettings, Mode, NavMesh, Options, Outline, Query, QueryError,
    World,
};
use navbake_tests::heaps::Heap;
use navbake_tests::oracle::Oracle;
use navbake_tests::plane::P;
use navbake_tests::{assert_sound, bake, seeds, settings};

use crate::edits::{self, Edit, bake_sizes, change, redrawn, sizes};
use crate::scene::assert_close;

fn shut(mesh: &NavMesh, names: &[&str]) -> Doors {
    let mut doors = Doors::new(mesh);
    names.iter().for_each(|name| doors.close(mesh.door(name).unwrap()).unwrap());
    doors
}

fn cost(mesh: &NavMesh, [from, to]: [P; 2], options: Options) -> f64 {
    Query::new(mesh).find_cost(from, to, options).unwrap_or(f64::INFINITY)
}

#[test]
fn after_edits_of_every_kind_each_size_has_the_ways_of_a_fresh_bake() {
    let (mut opened, mut shut_off) = (0, 0);
    for seed in seeds(150) {
        let mut heap = Heap::new(seed);
        let (level, radius) = (edits::level(&mut heap), [0.25, 0.3][heap.rng.usize(..2)]);
        let sizes = sizes(radius, [IndexBudget::Unlimited, IndexBudget::Off][heap.rng.usize(..2)]);
        let Some(mesh) = bake_sizes(&level, &sizes) else { continue };
        let (mut world, mut standing) = (World::new(&mesh), Vec::new());
        (0..heap.rng.u32(1..40)).for_each(|_| change(&mut heap, &mut world, &mut standing));
        let (redrawn, closed) =
            (redrawn(&level, &standing), Vec::from_iter(mesh.door_names().filter(|_| heap.rng.bool())));
        let doors = shut(&mesh, &closed);
        for (size, mut own) in mesh.sizes().zip(sizes) {
            own.index = IndexBudget::Off;
            // A margin may round a corner anywhere from 1 to 1.1 radii off. Only at right angles is it the same for all.
            let bounds = match size.name() == "disc" && seed % 3 != 0 {
                true => [radius / 1.1, radius * 1.1].map(|radius| settings(radius, IndexBudget::Off)),
                false => [own.clone(), own],
            };
            let [Some(wide), Some(narrow)] = bounds.each_ref().map(|settings| bake(&redrawn, settings)) else {
                continue;
            };
            let (oracles, options) =
                ([&wide, &narrow].map(|mesh| Oracle::new(mesh, &closed)), Options::new().size(size.id()));
            let (options, unchanged) = (options.doors(&doors).world(&world), options.doors(&doors));
            let is_inside = |at: &P| !oracles[1].holding(*at).is_empty() && oracles[1].to_wall(*at) > 1e-3;
            let (query, mut ends) = (Query::new(&mesh), Vec::from_iter((0..60).map(|_| heap.anywhere())));
            for at in &ends {
                let is_on = query.locate(at, options).is_ok_and(|found| P::from(found.position()) == *at);
                assert!(if is_on { oracles[0].to_ground(*at) < 1e-3 } else { !is_inside(at) }, "{size:?} at {at:?}");
            }
            ends.retain(is_inside);
            for at in &ends {
                let named = |query: &Query, options| query.area_at(at, options).unwrap().map(|own| format!("{own:?}"));
                assert_eq!(named(&query, options), named(&Query::new(&narrow), Options::new()), "{size:?} at {at:?}");
            }
            let are_links_clear = standing
                .iter()
                .flat_map(|own| own.1.link_ends())
                .all(|end| is_inside(&end) || Oracle::new(&wide, &[]).to_ground(end) > 1.0);
            let their_doors = [&wide, &narrow].map(|mesh| shut(mesh, &closed));
            for trip in ends.windows(2).map(|pair| [pair[0], pair[1]]).take(12) {
                // Across areas a path is only near the cheapest.
                for (mode, slack) in
                    [(Mode::Shortest, 1.0), (Mode::Auto, 1.05)].into_iter().take(1 + usize::from(are_links_clear))
                {
                    let least = cost(&wide, trip, Options::new().mode(mode).doors(&their_doors[0]));
                    let most = cost(&narrow, trip, Options::new().mode(mode).doors(&their_doors[1]));
                    let found = cost(&mesh, trip, options.mode(mode));
                    let holds = least / slack - 1e-3 <= found && found <= most * slack + 1e-3;
                    assert!(holds, "{size:?}, {mode:?}, {trip:?}: {found}, for {least} to {most}");
                    assert_eq!(
                        Query::new(&mesh).is_reachable(trip[0], trip[1], options.mode(mode)),
                        Ok(found.is_finite())
                    );
                    let before = cost(&mesh, trip, unchanged.mode(mode));
                    opened += usize::from(before.is_infinite() && found.is_finite());
                    shut_off += usize::from(before.is_finite() && found.is_infinite());
                }
                let by_midpoints = cost(&mesh, trip, options.mode(Mode::AStar));
                assert_eq!(by_midpoints.is_finite(), cost(&mesh, trip, options).is_finite());
            }
        }
        heap.rng.shuffle(&mut standing);
        standing.into_iter().for_each(|(id, _)| world.remove_edit(id).unwrap());
        let describe = |own: navbake_runtime::Polygon| (own.id(), Vec::from_iter(own.neighbours()));
        for size in mesh.sizes() {
            assert!(world.polygons_of(size.id()).unwrap().map(describe).eq(size.mesh().polygons().map(describe)));
        }
    }
    assert!(opened > 0 && shut_off > 0);
}

#[test]
fn a_trial_says_what_adding_the_obstacle_does() {
    let mut outcomes = [0; 2];
    for seed in seeds(150) {
        let mut heap = Heap::new(seed);
        let level = edits::level(&mut heap);
        let Some(mesh) = bake(&level, &settings([0.0, 0.3][heap.rng.usize(..2)], IndexBudget::Off)) else { continue };
        let (mut world, mut standing, mut query) = (World::new(&mesh), Vec::new(), Query::new(&mesh));
        (0..heap.rng.u32(..30)).for_each(|_| change(&mut heap, &mut world, &mut standing));
        let doors = shut(&mesh, &["d0"]);
        for _ in 0..12 {
            let Edit::Obstacle(shape) = Edit::random(&mut heap) else { continue };
            let (tower, options) = (edits::outline(&shape), Options::new().world(&world).doors(&doors));
            let ends =
                Vec::from_iter((0..12).filter_map(|_| Some(query.locate(heap.anywhere(), options).ok()?.position())));
            let trips = Vec::from_iter(ends.windows(2).filter_map(|pair| {
                let blocks = query.would_block(&tower, [pair[0]], pair[1], options).ok()?;
                Some((pair, blocks, query.is_reachable(pair[0], pair[1], options).unwrap()))
            }));
            let Ok(id) = world.add_obstacle(&tower) else { continue };
            for (pair, blocks, had_way) in trips {
                let has_way =
                    query.is_reachable(pair[0], pair[1], Options::new().world(&world).doors(&doors)) == Ok(true);
                assert_eq!(blocks, had_way && !has_way, "{pair:?}");
                outcomes[usize::from(blocks)] += 1;
            }
            world.remove_edit(id).unwrap();
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}

#[test]
fn an_edit_among_a_thousand_others_changes_only_the_polygons_near_it() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [64.0; 2]));
    let mesh = bake(&level, &settings(0.4, IndexBudget::Auto)).unwrap();
    let mut world = World::new(&mesh);
    let tower = |index: i32| {
        Outline::oriented_box([index % 32, index / 32].map(|own| f64::from(own) * 2.0 + 0.5), [1.0; 2], 0.0)
    };
    (0..1024).filter(|&index| index != 500).for_each(|index| _ = world.add_obstacle(&tower(index)).unwrap());
    let before = Vec::from_iter(world.polygons().map(|polygon| polygon.id()));
    world.add_obstacle(&tower(500)).unwrap();
    assert_sound(&world);
    assert!(before.len() > 1000 && before.iter().filter(|&&id| world.polygon(id).is_err()).count() < 60);
    assert_close(cost(&mesh, [[1.5, 1.5], [1.5, 61.5]], Options::new().world(&world)), 60.0);
}

/// Two rooms, with rock from X = 8 to 12 between them.
pub fn two_rooms(radius: f64) -> NavMesh {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
    level.obstacles.push(Shape::rectangle([8.0, 0.0], [12.0, 10.0]));
    bake(&level, &settings(radius, IndexBudget::Auto)).unwrap()
}

#[test]
fn a_tunnel_opens_with_its_last_cell_and_has_its_margin() {
    let (mesh, trip) = (two_rooms(0.4), [[4.0, 5.5], [16.0, 5.5]]);
    let (mut world, query) = (World::new(&mesh), Query::new(&mesh));
    for x in [8.5, 11.5, 9.5, 10.5] {
        assert_eq!(cost(&mesh, trip, Options::new().world(&world)), f64::INFINITY);
        world.add_ground(&Outline::oriented_box([x, 5.5], [1.0; 2], 0.0)).unwrap();
    }
    assert_close(cost(&mesh, trip, Options::new().world(&world)), 12.0);
    let rock = query.raycast([10.0, 5.5], [10.0, 9.0], Options::new().world(&world)).unwrap().unwrap();
    assert_close(rock.distance, 0.1);
    let rubble = world.add_obstacle(&Outline::circle([10.0, 5.5], 0.2)).unwrap();
    let hit = query.raycast(trip[0], trip[1], Options::new().world(&world)).unwrap().unwrap();
    assert_eq!((rock.blocker, hit.blocker), (Blocker::Wall, Blocker::Obstacle(rubble)));
}

#[test]
fn paths_filters_fields_and_corridors_know_added_areas_and_links_by_name() {
    let (mesh, [from, to]) = (two_rooms(0.0), [[1.0, 5.0], [16.0, 5.0]]);
    let (mut world, mut query, mut filter) = (World::new(&mesh), Query::new(&mesh), Filter::new(&mesh));
    world.add_area("oil", 3.0, &Outline::oriented_box([4.0, 5.0], [2.0, 12.0], 0.0)).unwrap();
    let mut rope = LinkSettings::new("rope", [7.0, 5.0], [13.0, 5.0]);
    (rope.one_way, rope.cost) = (true, Some(1.0));
    let rope = world.add_link(&rope).unwrap();
    let options = Options::new().world(&world);
    let path = query.find_path(from, to, options).unwrap().clone();
    let names = path.steps().map(|step| step.area.map(|area| area.name()).or(step.link.map(|link| link.name())));
    assert_eq!(Vec::from_iter(names), [None, Some("oil"), None, Some("rope"), None]);
    assert_close(path.cost(), 14.0);
    assert_eq!(cost(&mesh, [to, from], options), f64::INFINITY);
    let field = FlowField::new(&mut query, [to], f64::INFINITY, options).unwrap();
    assert_eq!(field.at([6.0, 5.0]).unwrap().link.unwrap().edit(), Some(rope));

    assert!(matches!(filter.forbid_area("oil"), Err(QueryError::UnknownArea { .. })));
    filter.declare("oil").declare("rope").set_area_cost("oil", 5.0).unwrap();
    assert_close(cost(&mesh, [from, to], options.filter(&filter)), 18.0);
    for forbid in [Filter::forbid_area, Filter::forbid_link].into_iter().zip(["oil", "rope"]) {
        let mut stricter = filter.clone();
        forbid.0(&mut stricter, forbid.1).unwrap();
        assert_eq!(cost(&mesh, [from, to], options.filter(&stricter)), f64::INFINITY);
    }

    let corridor = Corridor::new(&mut query, from, to, options).unwrap();
    assert_eq!(Vec::from_iter(world.links().map(|link| link.edit())), [Some(rope)]);
    world.remove_edit(rope).unwrap();
    assert_eq!(corridor.is_blocked(Options::new().world(&world)), Ok(true));
    assert_eq!(path.steps().find_map(|step| step.link).unwrap().name(), "rope");
}

#[test]
fn bad_edits_are_refused_and_change_nothing() {
    let (mut world, disc) = (World::new(&two_rooms(0.4)), Outline::circle([4.0, 5.0], 1.0));
    let star =
        (0..501).map(|k| f64::from(k * 250) * std::f64::consts::TAU / 501.0).map(|angle| [angle.cos(), angle.sin()]);
    let mut dear = LinkSettings::new("", [1.0; 2], [2.0; 2]);
    dear.cost = Some(-1.0);
    for refused in [
        world.add_area("oil", 0.5, &disc),
        world.add_ground(&Outline::circle([90.0, 5.0], 1.0)),
        world.add_ground(&Outline::circle([1e12, 5.0], 1.0)),
        world.add_obstacle(&Outline::polygon(star)),
        world.add_obstacle(&Outline::polygon((0..1025).map(|k| [f64::from(k), f64::from(k % 2)]))),
        world.add_obstacle(&disc.clone().with_hole([[0.0, 0.0], [99.0, 0.0], [0.0, 99.0]])),
        world.add_link(&dear),
    ] {
        assert!(matches!(refused, Err(QueryError::OutOfRange { .. })), "{refused:?}");
    }
    assert_eq!(world.add_link(&LinkSettings::new("", [f64::NAN; 2], [2.0; 2])), Err(QueryError::NotFinite));
    assert_eq!((world.version(), world.edits().len()), (0, 0));
    let link = world.add_link(&LinkSettings::new("", [1e300; 2], [2.0; 2])).unwrap();
    assert!(
        world.move_edit(link, &disc).is_err() && world.set_docked(link, true).is_err() && world.links().count() == 0
    );
    let old = NavMesh::from_bytes(navbake_tests::KEEP).unwrap();
    assert_eq!(World::new(&old).add_ground(&disc), Err(QueryError::NoWalls));
}

#[test]
fn the_index_finds_the_chains_of_added_links_that_a_search_does() {
    let mut chains = 0;
    for seed in seeds(6) {
        let level = navbake_lab::generate::maze(12, seed, navbake_lab::generate::Algorithm::Backtracker);
        let meshes = [IndexBudget::Auto, IndexBudget::Off].map(|index| bake(&level, &settings(0.2, index)).unwrap());
        let (mut worlds, mut queries) = (meshes.each_ref().map(World::new), meshes.each_ref().map(Query::new));
        let (mut rng, points) = (navbake_runtime::Rng::new(seed), Query::new(&meshes[0]));
        let mut point = || points.random_point(&mut rng, Options::new()).unwrap().position();
        for turn in 0..24 {
            let mut link = LinkSettings::new(["rope", "portal"][turn % 2], point(), point());
            (link.one_way, link.cost) = (turn % 3 == 0, (turn % 2 == 1).then_some((turn % 4 / 2) as f64));
            for world in &mut worlds {
                world.add_link(&link).unwrap();
                let oldest = world.edits().next().filter(|_| turn % 5 == 4);
                oldest.into_iter().for_each(|edit| world.remove_edit(edit).unwrap());
            }
            for trip in 0..12 {
                let (from, to) = (point(), point());
                let [by_index, by_search] = [0, 1].map(|k| {
                    let mut filter = Filter::new(&meshes[k]);
                    filter.declare("portal");
                    if trip % 3 == 0 {
                        filter.forbid_link("portal").unwrap();
                    }
                    let path =
                        queries[k].find_path(from, to, Options::new().world(&worlds[k]).filter(&filter)).unwrap();
                    chains += usize::from(path.steps().filter(|step| step.link.is_some()).count() > 1);
                    path.cost()
                });
                assert!((by_index - by_search).abs() < 1e-3 * by_search + 1e-3, "{by_index} and not {by_search}");
            }
        }
    }
    assert!(chains > 100);
}
