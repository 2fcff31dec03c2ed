//! Questions about a world's edits: what can be seen, what an obstacle would cut off, and what an agent rides.

use crate::boundary::call;
use crate::edits::{NavbakeEditId, NavbakePose};
use crate::handles::Handle;
use crate::memory::{Out, read_list};
use crate::options::{NavbakeOptions, hold};
use crate::outline::NavbakeOutline;
use crate::place::{NavbakeBool, NavbakePlace, NavbakePosition};
use crate::query::NavbakeQuery;
use crate::status::NavbakeStatus;
use crate::surface::NavbakeHit;

/// What first hides `to` from an agent at `from`, if anything does. This goes by the walls, closed doors and obstacles as
/// they were drawn, with no margin, so the hit's place has no polygon.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_line_of_sight(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePosition,
    options: *const NavbakeOptions,
    hit: *mut NavbakeHit,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let (hit, query) = (Out::sized(hit, size, "hit")?, query.write()?);
        hit.set(query.line_of_sight(from, to, hold(options)?.get())?.map_or_else(NavbakeHit::default, |own| {
            let place = NavbakePlace { position: own.position.into(), ..NavbakePlace::default() };
            NavbakeHit::new(query.mesh(), place, own.normal, own.distance, own.blocker)
        }))
    })
}

/// Whether an obstacle here would leave any start that now has a way to the goal with none. This changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_would_block(
    query: NavbakeQuery,
    obstacle: NavbakeOutline,
    starts: *const NavbakePlace,
    start_count: u32,
    goal: NavbakePlace,
    options: *const NavbakeOptions,
    blocks: *mut NavbakeBool,
) -> NavbakeStatus {
    call(|| {
        let (blocks, starts) = (Out::new(blocks, "blocks")?, read_list(starts, start_count, "starts")?);
        blocks.set(query.write()?.would_block(&*obstacle.read()?, starts, goal, hold(options)?.get())?)
    })
}

/// The platform that a place is on and its pose, or all zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_platform_at(
    query: NavbakeQuery,
    at: NavbakePlace,
    options: *const NavbakeOptions,
    platform: *mut NavbakeEditId,
    pose: *mut NavbakePose,
) -> NavbakeStatus {
    call(|| {
        let (platform, pose) = (Out::new(platform, "platform")?, Out::new(pose, "pose")?);
        let (query, held) = (query.write()?, hold(options)?);
        let id = query.platform_at(at, held.get())?;
        let found = query.platforms(held.get())?.find(|own| Some(own.0) == id).map(|own| own.1).unwrap_or_default();
        platform.set(id.map_or(0, |id| id.key()))?;
        pose.set(NavbakePose { position: found.position.into(), radians: found.radians })
    })
}
