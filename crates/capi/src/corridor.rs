//! The way ahead of a moving agent.

use navbake_runtime::{Corridor, Path};

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{Out, invalid};
use crate::options::{NavbakeOptions, hold};
use crate::path::{NavbakePath, PathObject};
use crate::place::{NavbakeBool, NavbakePlace, NavbakePosition};
use crate::query::NavbakeQuery;
use crate::status::{Failure, NavbakeStatus, Outcome};

/// The polygons and links between an agent and its goal. It mends itself as either end moves, with no search.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeCorridor {
    pub id: u64,
}

handle!(NavbakeCorridor, Corridor, "the corridor");

/// Plans the way between two places.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_create(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
    corridor: *mut NavbakeCorridor,
) -> NavbakeStatus {
    call(|| {
        NavbakeCorridor::create(corridor, || Ok(Corridor::new(&mut *query.write()?, from, to, hold(options)?.get())?))
    })
}

/// The corridor of a path that was found with `NAVBAKE_FLAG_POLYGONS`, as by a search or on another thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_from_path(
    path: NavbakePath,
    options: *const NavbakeOptions,
    corridor: *mut NavbakeCorridor,
) -> NavbakeStatus {
    call(|| {
        NavbakeCorridor::create(corridor, || Ok(Corridor::from_path(whole(&*path.read()?)?, hold(options)?.get())?))
    })
}

fn whole(path: &PathObject) -> Outcome<&Path> {
    path.whole().ok_or(invalid("the path", "has no polygons; give NAVBAKE_FLAG_POLYGONS"))
}

/// Frees a corridor.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_corridor_destroy(corridor: NavbakeCorridor) -> NavbakeStatus {
    call(|| corridor.destroy())
}

/// Plans another way, in this corridor's memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_reset(
    corridor: NavbakeCorridor,
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(corridor.write()?.reset(&mut *query.write()?, from, to, hold(options)?.get())?))
}

/// Plans anew from where the agent and the goal are now. A partial one tries again for the goal that was asked for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_replan(
    corridor: NavbakeCorridor,
    query: NavbakeQuery,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(corridor.write()?.replan(&mut *query.write()?, hold(options)?.get())?))
}

/// As `navbake_corridor_from_path`, in this corridor's memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_adopt(
    corridor: NavbakeCorridor,
    path: NavbakePath,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(corridor.write()?.adopt(whole(&*path.read()?)?, hold(options)?.get())?))
}

/// Where the agent and the goal are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_ends(
    corridor: NavbakeCorridor,
    agent: *mut NavbakePlace,
    goal: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| {
        let (corridor, agent, goal) = (corridor.read()?, Out::new(agent, "agent")?, Out::new(goal, "goal")?);
        agent.set(corridor.agent())?;
        goal.set(corridor.goal())
    })
}

/// Slides the agent toward a position, and tells where it got to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_move_agent(
    corridor: NavbakeCorridor,
    to: NavbakePosition,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(corridor.write()?.move_agent(to, hold(options)?.get())?))
}

/// Moves the goal likewise. For a goal that has jumped, use `navbake_corridor_reset`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_move_goal(
    corridor: NavbakeCorridor,
    to: NavbakePosition,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(corridor.write()?.move_goal(to, hold(options)?.get())?))
}

/// Puts the agent at the far end of the next link, once the game has played it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_take_link(
    corridor: NavbakeCorridor,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| {
        let none = Failure::Argument(NavbakeStatus::NoLink, "the corridor", "has no link ahead");
        Out::new(place, "place")?.set(corridor.write()?.take_link(hold(options)?.get())?.ok_or(none)?)
    })
}

/// Whether a closed door or something forbidden lies on the way, or the world has changed any polygon of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_is_blocked(
    corridor: NavbakeCorridor,
    options: *const NavbakeOptions,
    is_blocked: *mut NavbakeBool,
) -> NavbakeStatus {
    call(|| Out::new(is_blocked, "is_blocked")?.set(corridor.read()?.is_blocked(hold(options)?.get())?))
}

/// Puts the best path along the corridor in `path`. Unless `corners` is 0, it stops soon after so many corners or at
/// the far end of its first link, which is enough to steer by.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_corridor_path(
    corridor: NavbakeCorridor,
    query: NavbakeQuery,
    corners: u32,
    options: *const NavbakeOptions,
    path: NavbakePath,
) -> NavbakeStatus {
    call(|| path_along(&*corridor.read()?, query, corners, options, path))
}

pub(crate) unsafe fn path_along(
    corridor: &Corridor,
    query: NavbakeQuery,
    corners: u32,
    options: *const NavbakeOptions,
    path: NavbakePath,
) -> Outcome {
    let (mut query, options) = (query.write()?, hold(options)?);
    path.write()?.keep(match corners {
        0 => corridor.path(&mut query, options.get())?,
        _ => corridor.path_ahead(&mut query, corners as usize, options.get())?,
    })
}
