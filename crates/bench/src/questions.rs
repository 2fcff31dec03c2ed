//! Every other question, beside Detour's where it has the same one.

use anyhow::Result;
use navbake_baker::IndexBudget;
use navbake_runtime::{Corridor, Doors, FlowField, Mode, Options, Position, Query, Rng, Search, SearchStatus};

use crate::furniture::Furniture;
use crate::recast::{Detour, Question};
use crate::subject::{self, Subject, Trip};
use crate::timing::{figure, race, row, table};

pub fn run(subject: &Subject) -> Result<()> {
    let level = subject.level()?;
    let mesh = subject::mesh(&level, 0.0, IndexBudget::Auto)?;
    let (trips, mut detour) = (subject.trips(&mesh), Detour::new(&mesh)?);
    let (mut query, mut rng, options) = (Query::new(&mesh), Rng::new(3), Options::new());
    let range = mesh.info().area.sqrt() / 50.0;
    let toward = |[from, to]: Trip, reach: f64| -> Trip {
        let share = reach / from.ground_distance(to).max(reach);
        [from, [from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share].into()]
    };
    let steps: Vec<Trip> = trips.iter().map(|&trip| toward(trip, range / 4.0)).collect();
    let (few, goals): (_, Vec<Position>) =
        (&trips[..trips.len().min(10)], trips.iter().rev().take(32).map(|trip| trip[1]).collect());

    table(
        &format!("Microseconds for other questions on {}, with ranges of {}", subject.name(), figure(range)),
        "Question | navbake | Detour",
    );
    let mut measure = |name: &str,
                       trips: &[Trip],
                       rival: Option<Question>,
                       ask: &mut dyn FnMut(&mut Query, Trip) -> bool| {
        let [own, theirs] =
            race(trips, [&mut |trip| Some(ask(&mut query, trip).into()), &mut |trip| detour.ask(rival?, trip, range)]);
        row(&[name.to_owned(), figure(own.mean()), rival.map_or(String::new(), |_| figure(theirs.mean()))]);
    };
    measure("`locate`", &trips, Some(Question::Locate), &mut |query, [at, _]| query.locate(at, options).is_ok());
    measure("`is_reachable`", &trips, None, &mut |query, [from, to]| query.is_reachable(from, to, options).is_ok());
    measure("`find_cost`", &trips, None, &mut |query, [from, to]| query.find_cost(from, to, options).is_ok());
    for (name, options) in [("with its polygons", options.polygons(true)), ("smooth", options.smooth(true))] {
        measure(&format!("`find_path`, {name}"), &trips, None, &mut |query, [from, to]| {
            query.find_path(from, to, options).is_ok()
        });
    }
    let weighted = options.mode(Mode::AStar).weight(1.5);
    measure("`find_path`, A* with weight 1.5", &trips, None, &mut |query, [from, to]| {
        query.find_path(from, to, weighted).is_ok()
    });
    measure("`find_path`, partial, to a goal off the mesh", &trips, None, &mut |query, [from, to]| {
        query.find_path(from, [to.x, to.y + 100.0 * range], options.partial(true)).is_ok()
    });
    let mut search = Search::new(&mesh);
    measure("`Search`, A* in slices of 50", &trips, Some(Question::Path), &mut |_, [from, to]| {
        let started = search.start(from, to, options.mode(Mode::AStar));
        while search.advance(50) == Ok(SearchStatus::Searching) {}
        started.is_ok() && search.path().is_ok()
    });
    measure("`raycast`", &trips, Some(Question::Raycast), &mut |query, [from, to]| {
        query.raycast(from, to, options).is_ok()
    });
    measure("`can_walk_straight`", &trips, None, &mut |query, [from, to]| {
        query.can_walk_straight(from, to, options).is_ok()
    });
    measure("`move_along_surface`", &steps, Some(Question::Slide), &mut |query, [from, to]| {
        query.move_along_surface(from, to, options).is_ok()
    });
    measure("`nearest_wall`", &trips, Some(Question::Wall), &mut |query, [at, _]| {
        query.nearest_wall(at, range, options).is_ok()
    });
    measure("`walls_in_range`", &trips, Some(Question::Walls), &mut |query, [at, _]| {
        query.walls_in_range(at, range, options).is_ok()
    });
    measure("`polygons_in_box`", &trips, Some(Question::InBox), &mut |query, [at, _]| {
        query.polygons_in_box([at.x - range, at.y - range], [at.x + range, at.y + range], options).is_ok()
    });
    measure("`polygons_in_range`", &trips, Some(Question::InRange), &mut |query, [at, _]| {
        query.polygons_in_range(at, range, options).is_ok()
    });
    measure("`random_point`", &trips, Some(Question::Random), &mut |query, _| {
        query.random_point(&mut rng, options).is_ok()
    });
    measure("`random_reachable_point`", &trips, None, &mut |query, [at, _]| {
        query.random_reachable_point(at, &mut rng, options).is_ok()
    });
    measure("`random_point_in_range`", &trips, Some(Question::RandomInRange), &mut |query, [at, _]| {
        query.random_point_in_range(at, range, &mut rng, options).is_ok()
    });
    measure("`find_nearest` of 32 goals", &trips, None, &mut |query, [from, _]| {
        query.find_nearest(from, goals.iter().copied(), options).is_ok()
    });
    measure("`cost_table`, 32 by 32", few, None, &mut |query, _| query.cost_table(&goals, &goals, options).is_ok());

    let mut field = FlowField::new(&mut Query::new(&mesh), [goals[0]], f64::INFINITY, options)?;
    measure("`FlowField::at`", &trips, None, &mut |_, [at, _]| field.at(at).is_ok());
    measure("`FlowField::rebuild`, whole level", few, None, &mut |query, [goal, _]| {
        field.rebuild(query, [goal], f64::INFINITY, options).is_ok()
    });
    let [from, to] = trips[trips.len() - 1];
    let mut corridor = Corridor::new(&mut Query::new(&mesh), from, to, options)?;
    measure("`Corridor`: one move, then its path", &trips, None, &mut |query, _| {
        let next =
            corridor.path(query, options).map(|path| toward([path.points()[0], path.points()[1]], range / 1000.0)[1]);
        next.and_then(|next| corridor.move_agent(next, options)).is_ok()
    });
    let furnished = subject::mesh(&Furniture::Doors.put_on(level, &mesh, &trips)?, 0.0, IndexBudget::Off)?;
    let (mut doors, door) = (Doors::new(&furnished), furnished.door("0")?);
    measure("`Doors::close`, then `open`", &trips, None, &mut |_, _| {
        doors.close(door).and_then(|()| doors.open(door)).is_ok()
    });
    Ok(())
}
