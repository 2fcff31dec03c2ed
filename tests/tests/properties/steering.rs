//! Corridors made from paths, their next corners, and where an agent stands.

use navbake_baker::IndexBudget;
use navbake_lab::generate;
use navbake_runtime::{Corridor, Obstacle, Options, Query, QueryError, World};
use navbake_tests::{bake, settings};

use crate::scene::{assert_close, scenes};

#[test]
fn an_adopted_path_gives_a_corridor_as_good() {
    for mut scene in scenes(40, false).chain(scenes(120, true)) {
        let (ends, mut query) = (scene.ends(6), Query::new(&scene.mesh));
        let options = scene.options();
        for pair in ends.windows(2) {
            let mut corridor = Corridor::new(&mut query, pair[0].1, pair[0].1, options).unwrap();
            let Ok(found) = query.find_path(pair[0].1, pair[1].1, options.polygons(true)).cloned() else { continue };
            corridor.adopt(&found, options).unwrap();
            let path = corridor.path(&mut query, options.polygons(true)).unwrap();
            scene.oracle.follow(path);
            assert_eq!(path.polygons(), found.polygons());
            if scene.level.areas.is_empty() {
                assert_close(path.cost(), found.cost());
            } else {
                assert!(path.cost() <= 1.05 * found.cost() + 1e-3, "{} for {}", path.cost(), found.cost());
            }
            scene.oracle.follow(corridor.path_ahead(&mut query, 2, options).unwrap());

            let bare = query.find_path(pair[0].1, pair[1].1, options).unwrap();
            assert_eq!(corridor.adopt(bare, options), Err(QueryError::NoPolygons));
        }
    }
}

#[test]
fn the_path_ahead_is_a_short_beginning_of_the_whole_path() {
    for level in [generate::maze(12, 1, generate::Algorithm::Backtracker), generate::scatter(8, 1)] {
        let mesh = bake(&level, &settings(0.4, IndexBudget::Off)).unwrap();
        let (mut query, options) = (Query::new(&mesh), Options::new());
        let [from, to] = ["spawn", "exit"].map(|name| mesh.marker(name).unwrap());
        let mut corridor = Corridor::new(&mut query, from, to, options).unwrap();
        let mut cut_short = 0;
        while let whole @ [_, next, _, ..] = &corridor.path(&mut query, options).unwrap().points().to_vec()[..] {
            let ahead = corridor.path_ahead(&mut query, 2, options).unwrap();
            assert_eq!(ahead.points()[..3], whole[..3]);
            cut_short += usize::from(ahead.is_partial() && ahead.points().len() < whole.len());
            corridor.move_agent(*next, options).unwrap();
        }
        assert!(cut_short > 3);
    }
}

#[test]
fn an_agent_keeps_its_footing_or_gets_the_nearest() {
    let mut moved = 0;
    for mut scene in scenes(40, true) {
        let (ends, query, mut world) = (scene.ends(8), Query::new(&scene.mesh), World::new(&scene.mesh));
        let Some(first) = ends.first() else { continue };
        world.add_obstacle(&Obstacle::circle(first.1, 2.0)).unwrap();
        let options = scene.options().world(&world);
        assert_eq!(options.check(&scene.mesh), Ok(()));
        assert!(options.weight(0.0).check(&scene.mesh).is_err());
        for (_, at) in ends {
            let before = query.locate(at, scene.options()).unwrap();
            assert_eq!(query.relocate(before, 1.8, scene.options()), Ok(before));
            let shift = |found: navbake_runtime::Location| found.position().ground_distance(at);
            let (found, nearest) =
                (query.relocate(before, 1.8, options).map(shift), query.nearest_point(at, options).map(shift));
            assert_close(found.clone().unwrap_or(-1.0), nearest.unwrap_or(-1.0));
            moved += usize::from(found.is_ok_and(|shift| shift > 1.0));
        }
    }
    assert!(moved > 10);
}
