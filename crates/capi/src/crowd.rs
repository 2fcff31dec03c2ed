//! A crowd as a whole: its updates, events, settings and filters.

use navbake_crowd::{Crowd, EventKind, FilterId};

use crate::boundary::call;
use crate::filter::NavbakeFilter;
use crate::handles::{Handle, handle};
use crate::memory::{Growing, List, Out, narrow, read_bytes, read_sized, unsupported};
use crate::mesh::NavbakeMesh;
use crate::names::{NavbakeName, name};
use crate::options::{NavbakeOptions, hold};
use crate::status::NavbakeStatus;

/// Agents and moving obstacles on one mesh. It owns their positions.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeCrowd {
    pub id: u64,
}

handle!(NavbakeCrowd, Crowd, "the crowd");

/// How much a crowd plans, and on how many threads it runs. Start from `navbake_crowd_settings`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeCrowdSettings {
    /// The size of this struct, in bytes.
    pub size: u32,
    /// The polygons that one update may search, from 64.
    pub search_budget: u32,
    /// The seconds after which a walking agent looks for a better way, from 0.1. It may be infinite.
    pub replan_interval: f64,
    /// The most threads that an update runs on, up to 256; 0 counts as 1. Any number gives the same run.
    pub threads: u32,
    /// Must be 0.
    pub reserved: u32,
}

impl Growing for NavbakeCrowdSettings {
    const FIRST_SIZE: usize = 16;
}

/// What can happen to an agent. Pass over any kind that you do not know.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum NavbakeEventKind {
    /// It became `NAVBAKE_STATE_ARRIVED`.
    Arrived = 0,
    /// It became `NAVBAKE_STATE_CUT_OFF`.
    CutOff = 1,
    /// It set out over a link.
    EnteredLink = 2,
    /// It landed at the link's far end.
    LeftLink = 3,
    /// It lost the ground under it, and was put on the nearest that is open.
    Displaced = 4,
    /// A kind with no code in this revision.
    Other = 255,
}

/// An agent. It is never 0, its crowd never gives it out twice, and another crowd refuses it.
pub type NavbakeAgentId = u64;

/// Something that happened to an agent in the last update.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeEvent {
    pub agent: NavbakeAgentId,
    pub kind: NavbakeEventKind,
    /// The link that it entered or left, or 0.
    pub link: NavbakeName,
}

impl Growing for NavbakeEvent {
    const FIRST_SIZE: usize = 16;
}

/// A filter that a crowd keeps. It is never 0.
pub type NavbakeFilterId = u64;

/// An empty crowd.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_create(mesh: NavbakeMesh, crowd: *mut NavbakeCrowd) -> NavbakeStatus {
    call(|| NavbakeCrowd::create(crowd, || Ok(Crowd::new(&*mesh.read()?))))
}

/// A copy of a crowd, which takes the same ids and goes on to the same bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_clone(crowd: NavbakeCrowd, copy: *mut NavbakeCrowd) -> NavbakeStatus {
    call(|| NavbakeCrowd::create(copy, || Ok(crowd.read()?.clone())))
}

/// The whole crowd as bytes. The options give the world as it is now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_save(
    crowd: NavbakeCrowd,
    options: *const NavbakeOptions,
    bytes: *mut u8,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::new(bytes, capacity, count)?.fill(crowd.read()?.save(hold(options)?.get())?))
}

/// The crowd that was saved, on one thread. It takes the same ids, and goes on to the same bits if the options give a
/// world with the same polygons. Damaged bytes give `NAVBAKE_STATUS_FILE_DAMAGED`, and those of another release's
/// layout `NAVBAKE_STATUS_FILE_NEWER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_restore(
    mesh: NavbakeMesh,
    bytes: *const u8,
    length: u64,
    options: *const NavbakeOptions,
    crowd: *mut NavbakeCrowd,
) -> NavbakeStatus {
    let restore = || Ok(Crowd::restore(&*mesh.read()?, read_bytes(bytes, length)?, hold(options)?.get())?);
    call(|| NavbakeCrowd::create(crowd, restore))
}

/// Frees a crowd, with its agents.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_destroy(crowd: NavbakeCrowd) -> NavbakeStatus {
    call(|| crowd.destroy())
}

/// Plans within the budget, then moves everything on by `seconds`, or by 1 if that is less. At 0 it only plans. The
/// options give the doors and the world as they are now, and the filter of agents that have none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_update(
    crowd: NavbakeCrowd,
    seconds: f64,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.update(seconds, hold(options)?.get())?))
}

/// What happened in the last update, in order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_events(
    crowd: NavbakeCrowd,
    events: *mut NavbakeEvent,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let crowd = crowd.read()?;
        List::sized(events, capacity, item_size, count)?.fill(crowd.events().iter().map(|event| {
            let kind = match event.kind {
                EventKind::Arrived => NavbakeEventKind::Arrived,
                EventKind::CutOff => NavbakeEventKind::CutOff,
                EventKind::EnteredLink => NavbakeEventKind::EnteredLink,
                EventKind::LeftLink => NavbakeEventKind::LeftLink,
                EventKind::Displaced => NavbakeEventKind::Displaced,
                _ => NavbakeEventKind::Other,
            };
            // The mesh does not know a link that a game has added.
            let last = || crowd.agent(event.agent).ok()?.last_link().filter(|link| Some(link.id()) == event.link);
            let link =
                event.link.and_then(|id| crowd.mesh().link(id).ok().or_else(last)).map_or(0, |link| name(link.name()));
            NavbakeEvent { agent: event.agent.to_bits(), kind, link }
        }))
    })
}

/// The crowd's settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_settings(
    crowd: NavbakeCrowd,
    settings: *mut NavbakeCrowdSettings,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let own = crowd.read()?.settings();
        Out::sized(settings, size, "settings")?.set(NavbakeCrowdSettings {
            size,
            search_budget: narrow(own.search_budget),
            replan_interval: own.replan_interval,
            threads: narrow(own.threads),
            reserved: 0,
        })
    })
}

/// Changes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_set_settings(
    crowd: NavbakeCrowd,
    settings: *const NavbakeCrowdSettings,
) -> NavbakeStatus {
    call(|| {
        let (mut crowd, given) = (crowd.write()?, read_sized(settings, "settings")?);
        if given.reserved != 0 {
            return Err(unsupported("settings.reserved"));
        }
        let mut own = crowd.settings();
        own.threads = given.threads.max(1) as usize;
        (own.search_budget, own.replan_interval) = (given.search_budget as usize, given.replan_interval);
        Ok(crowd.set_settings(own)?)
    })
}

/// Keeps a copy of a filter, and gives the id by which agents' settings name it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_add_filter(
    crowd: NavbakeCrowd,
    filter: NavbakeFilter,
    id: *mut NavbakeFilterId,
) -> NavbakeStatus {
    call(|| Out::new(id, "id")?.set(crowd.write()?.add_filter(filter.read()?.clone())?.to_bits()))
}

/// Replaces the copy that has this id. The agents that use it plan anew.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_set_filter(
    crowd: NavbakeCrowd,
    id: NavbakeFilterId,
    filter: NavbakeFilter,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.set_filter(FilterId::from_bits(id), filter.read()?.clone())?))
}
