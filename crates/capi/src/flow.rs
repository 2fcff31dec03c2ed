//! The way to some goals from everywhere.

use navbake_runtime::FlowField;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{Growing, Out, narrow, read_list};
use crate::names::{NavbakeName, name};
use crate::options::{NavbakeOptions, hold};
use crate::place::{NavbakePlace, NavbakeVector};
use crate::query::NavbakeQuery;
use crate::status::NavbakeStatus;

/// The way to the nearest of some goals from everywhere. It keeps the doors and filter that it was built with, and is
/// stale from a change of its world until it is repaired.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeFlowField {
    pub id: u64,
}

handle!(NavbakeFlowField, FlowField, "the flow field");

/// What a flow field says at one point.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeFlow {
    /// Which way to go, of length 1. It is zero at a goal, and at the start of `link`.
    pub direction: NavbakeVector,
    /// How far to go that way before the next bend.
    pub distance: f64,
    /// What the rest of the way costs.
    pub cost: f64,
    /// The link to take at that bend, or 0.
    pub link: NavbakeName,
    /// Which goal the way leads to, from 0.
    pub goal: u32,
}

impl Growing for NavbakeFlow {
    const FIRST_SIZE: usize = 40;
}

/// Searches outward from the goals, as far as ways that cost `range`, which may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_flow_field_create(
    query: NavbakeQuery,
    goals: *const NavbakePlace,
    goal_count: u32,
    range: f64,
    options: *const NavbakeOptions,
    flow_field: *mut NavbakeFlowField,
) -> NavbakeStatus {
    call(|| {
        NavbakeFlowField::create(flow_field, || {
            let goals = read_list(goals, goal_count, "goals")?;
            Ok(FlowField::new(&mut *query.write()?, goals, range, hold(options)?.get())?)
        })
    })
}

/// Frees a flow field.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_flow_field_destroy(flow_field: NavbakeFlowField) -> NavbakeStatus {
    call(|| flow_field.destroy())
}

/// Builds it again, in its own memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_flow_field_rebuild(
    flow_field: NavbakeFlowField,
    query: NavbakeQuery,
    goals: *const NavbakePlace,
    goal_count: u32,
    range: f64,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| {
        let goals = read_list(goals, goal_count, "goals")?;
        Ok(flow_field.write()?.rebuild(&mut *query.write()?, goals, range, hold(options)?.get())?)
    })
}

/// Brings it up to date with the options' world, and searches again only what the changes bear on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_flow_field_repair(
    flow_field: NavbakeFlowField,
    query: NavbakeQuery,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(flow_field.write()?.repair(&mut *query.write()?, hold(options)?.get())?))
}

/// The flow at a place. It takes no search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_flow_field_at(
    flow_field: NavbakeFlowField,
    at: NavbakePlace,
    flow: *mut NavbakeFlow,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let field = flow_field.read()?;
        let own = field.at(at)?;
        Out::sized(flow, size, "flow")?.set(NavbakeFlow {
            direction: own.direction.into(),
            distance: own.distance,
            cost: own.cost,
            link: own.link.map_or(0, |link| name(link.name())),
            goal: narrow(own.goal),
        })
    })
}
