//! Questions about ways: paths, costs and what is in reach.

use navbake_runtime::Query;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{List, Out, invalid, narrow, read_list};
use crate::mesh::NavbakeMesh;
use crate::options::{NavbakeOptions, hold};
use crate::path::NavbakePath;
use crate::place::{NavbakeBool, NavbakePlace, NavbakePolygonId};
use crate::status::NavbakeStatus;

/// The memory for searches of one mesh. Every call changes it, so keep one for each thread.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeQuery {
    pub id: u64,
}

handle!(NavbakeQuery, Query, "the query");

/// A polygon, with the least cost of a path to any of its points. This struct never changes.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeReachedPolygon {
    pub polygon: NavbakePolygonId,
    pub cost: f64,
}

/// A query of a mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_create(mesh: NavbakeMesh, query: *mut NavbakeQuery) -> NavbakeStatus {
    call(|| NavbakeQuery::create(query, || Ok(Query::new(&*mesh.read()?))))
}

/// Frees a query.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_query_destroy(query: NavbakeQuery) -> NavbakeStatus {
    call(|| query.destroy())
}

/// Puts the best path in `path`. An end within 1.5 times the agent's radius of open ground moves onto it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_find_path(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
    path: NavbakePath,
) -> NavbakeStatus {
    call(|| path.write()?.keep(query.write()?.find_path(from, to, hold(options)?.get())?))
}

/// The cost of that path, without its points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_find_cost(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
    cost: *mut f64,
) -> NavbakeStatus {
    call(|| Out::new(cost, "cost")?.set(query.write()?.find_cost(from, to, hold(options)?.get())?))
}

/// Whether any way leads from one place to the other. It takes no search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_is_reachable(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
    is_reachable: *mut NavbakeBool,
) -> NavbakeStatus {
    call(|| Out::new(is_reachable, "is_reachable")?.set(query.write()?.is_reachable(from, to, hold(options)?.get())?))
}

/// Which goal is cheapest to reach, from 0, and the path to it. Goals off the mesh are passed over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_find_nearest(
    query: NavbakeQuery,
    from: NavbakePlace,
    goals: *const NavbakePlace,
    goal_count: u32,
    options: *const NavbakeOptions,
    nearest: *mut u32,
    path: NavbakePath,
) -> NavbakeStatus {
    call(|| {
        let (nearest, mut path, mut query) = (Out::new(nearest, "nearest")?, path.write()?, query.write()?);
        let (goal, found) = query.find_nearest(from, read_list(goals, goal_count, "goals")?, hold(options)?.get())?;
        nearest.set(narrow(goal))?;
        path.keep(found)
    })
}

/// The cost from each start to each goal, at `costs[start * goal_count + goal]`. It is infinite where there is no way
/// or an end is off the mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_cost_table(
    query: NavbakeQuery,
    starts: *const NavbakePlace,
    start_count: u32,
    goals: *const NavbakePlace,
    goal_count: u32,
    options: *const NavbakeOptions,
    costs: *mut f64,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        start_count.checked_mul(goal_count).ok_or(invalid("the table", "must have fewer than 2^32 entries"))?;
        let costs = List::new(costs, capacity, count)?;
        let (starts, goals) = (read_list(starts, start_count, "starts")?, read_list(goals, goal_count, "goals")?);
        let table = query.write()?.cost_table(starts, goals, hold(options)?.get())?;
        let entries =
            (0..start_count as usize).flat_map(|start| (0..goal_count as usize).map(move |goal| (start, goal)));
        costs.fill(entries.map(|(start, goal)| table.get(start, goal).unwrap_or(f64::INFINITY)))
    })
}

/// Every polygon that has a point within a path cost of `range`, the cheapest first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_polygons_in_range(
    query: NavbakeQuery,
    from: NavbakePlace,
    range: f64,
    options: *const NavbakeOptions,
    polygons: *mut NavbakeReachedPolygon,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let mut query = query.write()?;
        let found = query.polygons_in_range(from, range, hold(options)?.get())?;
        List::new(polygons, capacity, count)?
            .fill(found.iter().map(|found| NavbakeReachedPolygon { polygon: found.polygon.into(), cost: found.cost }))
    })
}
