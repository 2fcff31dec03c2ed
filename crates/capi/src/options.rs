//! What a query heeds.

use navbake_runtime::{Doors, Filter, Mode, Options, Snapshot};

use crate::doors::NavbakeDoors;
use crate::filter::NavbakeFilter;
use crate::handles::{Handle, Shared};
use crate::memory::{Growing, read_sized, unsupported};
use crate::mesh::NavbakeMesh;
use crate::snapshot::NavbakeSnapshot;
use crate::status::Outcome;
use crate::world::{NavbakeWorld, WorldObject};

/// The cheapest path. It is exact where no cost, link or closed door bears on it.
pub const NAVBAKE_MODE_AUTO: u32 = 0;
/// The exact shortest walk. It ignores costs and links; closed doors and forbidden areas still block.
pub const NAVBAKE_MODE_SHORTEST: u32 = 1;
/// A* and the funnel. It needs no index, but may pass an obstacle on the longer side.
pub const NAVBAKE_MODE_ASTAR: u32 = 2;

/// A goal that is unreachable or off the mesh gives the path to the nearest reachable point.
pub const NAVBAKE_FLAG_PARTIAL: u32 = 1;
/// A path curves through its corners, in many short steps.
pub const NAVBAKE_FLAG_SMOOTH: u32 = 2;
/// A path lists the polygons that it crosses.
pub const NAVBAKE_FLAG_POLYGONS: u32 = 4;

/// What a query heeds. Zero is every field's default, and a null pointer is all the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeOptions {
    /// The size of this struct, in bytes.
    pub size: u32,
    /// One of `NAVBAKE_MODE_*`.
    pub mode: u32,
    /// Any of `NAVBAKE_FLAG_*`.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
    /// From 1 to 1,000: a faster search, whose answer costs at most so many times as much. 0 is 1.
    pub weight: f64,
    /// Closed doors block.
    pub doors: NavbakeDoors,
    /// One character's costs, and what it may not use.
    pub filter: NavbakeFilter,
    /// The edits, and the chunks that are loaded.
    pub world: NavbakeWorld,
    /// Unless it is null, this stands in for the world.
    pub snapshot: NavbakeSnapshot,
    /// A mesh from `navbake_mesh_size`, which names the size of agent. The default is that of the query's own mesh.
    pub agent_size: NavbakeMesh,
}

impl Growing for NavbakeOptions {
    const FIRST_SIZE: usize = 56;
}

/// Options, whose doors, filter and world cannot change while this lives.
#[derive(Default)]
pub(crate) struct HeldOptions {
    rest: Options<'static>,
    doors: Option<Shared<Doors>>,
    filter: Option<Shared<Filter>>,
    world: Option<Shared<WorldObject>>,
    snapshot: Option<Shared<Snapshot>>,
}

pub(crate) unsafe fn hold(options: *const NavbakeOptions) -> Outcome<HeldOptions> {
    if options.is_null() {
        return Ok(HeldOptions::default());
    }
    let NavbakeOptions { mode, flags, reserved, weight, doors, filter, world, snapshot, agent_size, .. } =
        read_sized(options, "options")?;
    let mode = match mode {
        NAVBAKE_MODE_AUTO => Mode::Auto,
        NAVBAKE_MODE_SHORTEST => Mode::Shortest,
        NAVBAKE_MODE_ASTAR => Mode::AStar,
        _ => return Err(unsupported("options.mode")),
    };
    if flags & !(NAVBAKE_FLAG_PARTIAL | NAVBAKE_FLAG_SMOOTH | NAVBAKE_FLAG_POLYGONS) != 0 {
        return Err(unsupported("options.flags"));
    }
    if reserved != 0 {
        return Err(unsupported("options.reserved"));
    }
    let rest = Options::new()
        .mode(mode)
        .weight(if weight == 0.0 { 1.0 } else { weight })
        .partial(flags & NAVBAKE_FLAG_PARTIAL != 0)
        .smooth(flags & NAVBAKE_FLAG_SMOOTH != 0)
        .polygons(flags & NAVBAKE_FLAG_POLYGONS != 0);
    let rest = agent_size.read_if_given()?.map_or(rest, |mesh| rest.size(mesh.own_size().id()));
    let (doors, filter, snapshot) = (doors.read_if_given()?, filter.read_if_given()?, snapshot.read_if_given()?);
    let world = if snapshot.is_some() { None } else { world.read_if_given()? };
    Ok(HeldOptions { rest, doors, filter, world, snapshot })
}

impl HeldOptions {
    /// Lets go of the game's objects, and keeps copies of the doors and the filter.
    pub(crate) fn into_copies(self) -> (Options<'static>, Option<Doors>, Option<Filter>) {
        (self.rest, self.doors.as_deref().cloned(), self.filter.as_deref().cloned())
    }

    pub(crate) fn get(&self) -> Options<'_> {
        let options = self.doors.as_ref().map_or(self.rest, |doors| self.rest.doors(doors));
        let options = self.filter.as_ref().map_or(options, |filter| options.filter(filter));
        let options = self.snapshot.as_ref().map_or(options, |snapshot| options.snapshot(snapshot));
        self.world.as_ref().map_or(options, |held| options.world(&held.world))
    }
}
