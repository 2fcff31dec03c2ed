//! Moves agents over a navbake mesh. They follow paths, take links, avoid each other and moving obstacles, and never
//! leave the ground.
//!
//! ```
//! use navbake_crowd::{AgentSettings, Crowd, State};
//! use navbake_runtime::Options;
//! # let mesh = navbake_runtime::NavMesh::from_bytes(navbake_tests::KEEP)?;
//!
//! let mut crowd = Crowd::new(&mesh);
//! let guard = crowd.add_agent([4.0, 8.0], AgentSettings::new(0.4, 3.0), Options::new())?; // radius and speed
//! crowd.set_goal(guard, mesh.marker("exit")?)?;
//! while crowd.agent(guard)?.state() != State::Arrived {
//!     crowd.update(1.0 / 60.0, Options::new())?;
//!     let _draw_at = crowd.agent(guard)?.position();
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Lengths are in the level's own units, and times in seconds. The same calls give the same run, bit for bit, in
//! which ids have the same [indexes](AgentId::index).

// Each group of modules imports from none above it.

// What the game calls and reads.
mod agent;
mod crowd;
mod obstacle;
mod saving;

// An update, stage by stage.
mod simulation;
mod threads;
mod tick;

// The stages that take in many agents.
mod contacts;
mod detour;
mod groups;
mod links;
mod planning;
mod population;
mod rerouting;
mod steering;
mod traffic;

// What one agent does on its own.
mod arrival;
mod following;
mod footing;
mod goal;
mod riding;

// One agent's state.
mod walker;

// Bodies, and the ground under them.
mod body;
mod grid;
mod ground;
mod heaps;
mod right_of_way;
mod stance;

// Plain values.
mod checksum;
mod codec;
mod error;
mod event;
mod formation;
mod id;
mod position;
mod settings;
mod slots;

pub use agent::{Agent, Crossing, State};
pub use crowd::Crowd;
pub use error::CrowdError;
pub use event::{Event, EventKind};
pub use formation::{Formation, GroupOrder};
pub use id::{AgentId, FilterId, MovingObstacleId};
pub use obstacle::MovingObstacle;
pub use settings::{AgentSettings, CrowdSettings};
