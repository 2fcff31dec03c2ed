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

mod agent;
mod arrival;
mod avoidance;
mod body;
mod contacts;
mod corner;
mod crowd;
mod encounters;
mod error;
mod event;
mod following;
mod grid;
mod ground;
mod links;
mod neighbours;
mod obstacle;
mod planning;
mod right_of_way;
mod route;
mod settings;
mod slots;
mod steering;
mod step;
mod vec2;
mod walker;
mod walls;

pub use agent::{Agent, AgentId, Crossing, State};
pub use crowd::Crowd;
pub use error::CrowdError;
pub use event::{Event, EventKind};
pub use obstacle::{MovingObstacle, MovingObstacleId};
pub use settings::{AgentSettings, CrowdSettings, FilterId};
