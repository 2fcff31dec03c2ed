//! A warm query allocates nothing.

use navbake_runtime::{Corridor, FlowField, Mode, Query, Rng, Search, SearchStatus};

use crate::scene::scenes;

#[test]
fn no_warm_query_allocates() {
    for mut scene in scenes(15, false).chain(scenes(30, true)) {
        let points: Vec<_> = scene.ends(6).into_iter().map(|end| end.1).chain([[-99.0, 0.0]]).collect();
        let (mut query, mut search) = (Query::new(&scene.mesh), Search::new(&scene.mesh));
        for mode in [Mode::Auto, Mode::Shortest] {
            scene.mesh.prepare(scene.options().mode(mode)).unwrap();
        }
        let Ok(mut corridor) = Corridor::new(&mut query, points[0], points[0], scene.options()) else { continue };
        let mut field = FlowField::new(&mut query, [points[0]], 1.0, scene.options()).unwrap();
        let mut ask_everything = || {
            let mut rng = Rng::new(1);
            corridor.reset(&mut query, points[0], points[0], scene.options()).unwrap();
            for (pair, mode) in
                points.windows(2).flat_map(|pair| [Mode::Auto, Mode::AStar, Mode::Shortest].map(|mode| (pair, mode)))
            {
                let (from, to, options) = (pair[0], pair[1], scene.options().mode(mode));
                _ = query.find_path(from, to, options);
                _ = query.find_path(from, to, options.partial(true).polygons(true).smooth(true));
                _ = (
                    query.find_cost(from, to, options),
                    query.is_reachable(from, to, options),
                    query.nearest_point(to, options),
                );
                _ = (query.raycast(from, to, options), query.move_along_surface(from, to, options));
                _ = (query.nearest_wall(from, 9.0, options), query.random_point_in_range(from, 9.0, &mut rng, options));
                _ = query.random_reachable_point(from, &mut rng, options);
                _ = query.walls_in_range(from, 9.0, options);
                _ = query.polygons_in_range(from, 9.0, options);
                _ = query.polygons_in_box(from, to, options);
                _ = query.find_nearest(from, points[3..].iter().copied(), options);
                _ = (field.rebuild(&mut query, [to], 20.0, options), field.at(from));
                _ = (corridor.reset(&mut query, from, to, options), corridor.move_agent(to, options));
                _ = (corridor.path(&mut query, options), search.start(from, to, options));
                while search.advance(5) == Ok(SearchStatus::Searching) {}
            }
        };
        assert!(allocation_counter::measure(&mut ask_everything).count_total > 0);
        assert_eq!(allocation_counter::measure(&mut ask_everything).count_total, 0);
    }
}
