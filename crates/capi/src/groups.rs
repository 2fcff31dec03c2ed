//! One order for many agents.

use navbake_crowd::{AgentId, Formation, GroupOrder};

use crate::boundary::call;
use crate::crowd::{NavbakeAgentId, NavbakeCrowd};
use crate::handles::Handle;
use crate::memory::{Growing, read_list, read_sized, unsupported};
use crate::place::{NavbakePosition, NavbakeVector};
use crate::status::NavbakeStatus;

/// A formation that is as round as the group's number allows.
pub const NAVBAKE_FORMATION_CLUSTER: u32 = 0;
/// Rows of `files` abreast.
pub const NAVBAKE_FORMATION_RANKS: u32 = 1;
/// A triangle with its tip forward.
pub const NAVBAKE_FORMATION_WEDGE: u32 = 2;

/// Where a group goes, and in what shape. Zero is the default of every field after `size`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeGroupOrder {
    /// The size of this struct, in bytes.
    pub size: u32,
    /// One of `NAVBAKE_FORMATION_`.
    pub formation: u32,
    /// Where the middle of the formation stops.
    pub goal: NavbakePosition,
    /// The direction in which it faces when it stops, or zero for the one in which it came.
    pub facing: NavbakeVector,
    /// From one place to the next, in widths of the widest member, from 1.2 to 100; or 0 for 1.5.
    pub spacing: f64,
    /// For ranks, how many stand abreast, from 1.
    pub files: u32,
    /// Must be 0.
    pub reserved: u32,
}

impl Growing for NavbakeGroupOrder {
    const FIRST_SIZE: usize = 64;
}

/// Sends agents somewhere as one group. They share one search, keep their formation at the pace of the slowest, squeeze
/// through what is too narrow for it, and stop in it. An agent leaves the group when it is given another order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_order_group(
    crowd: NavbakeCrowd,
    agents: *const NavbakeAgentId,
    agent_count: u32,
    order: *const NavbakeGroupOrder,
) -> NavbakeStatus {
    call(|| {
        let given = read_sized(order, "order")?;
        if given.reserved != 0 {
            return Err(unsupported("order.reserved"));
        }
        let mut own = GroupOrder::new(given.goal);
        own.formation = match given.formation {
            NAVBAKE_FORMATION_CLUSTER => Formation::Cluster,
            NAVBAKE_FORMATION_RANKS => Formation::Ranks(given.files),
            NAVBAKE_FORMATION_WEDGE => Formation::Wedge,
            _ => return Err(unsupported("order.formation")),
        };
        own.facing = Some(given.facing.into()).filter(|&facing: &[f64; 2]| facing != [0.0; 2]);
        own.spacing = if given.spacing == 0.0 { own.spacing } else { given.spacing };
        let agents = Vec::from_iter(read_list(agents, agent_count, "agents")?.map(AgentId::from_bits));
        Ok(crowd.write()?.order_group(&agents, own)?)
    })
}
