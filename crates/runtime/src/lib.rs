//! Loads a baked navmesh and answers questions about it: all of navbake that a game links.
//!
//! ```no_run
//! use navbake_runtime::{NavMesh, Options, Query};
//!
//! let mesh = NavMesh::load("keep.nav")?;
//! let mut query = Query::new(&mesh); // one for each thread
//! let path = query.find_path(mesh.marker("spawn")?, [19.0, 9.0], Options::new())?;
//! for point in path.points() {
//!     println!("{} {}", point.x, point.y);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Type | Holds | How many |
//! | --- | --- | --- |
//! | [`NavMesh`] | The baked level, for one or more sizes of agent. It never changes | One, shared by all threads |
//! | [`Query`] | The memory for searches | One for each thread |
//! | [`Doors`] | Which doors are closed | One for each running game |
//! | [`World`] | Obstacles and other edits, and the chunks that are loaded | One for each running game that has any |
//! | [`Snapshot`] | A world as it was at one moment | One for work that outlasts a frame |
//! | [`Filter`] | Costs, and what is forbidden | One for each kind of character |
//! | [`Search`] | A search spread over frames | One for each search under way |
//! | [`Corridor`] | The way ahead of a moving agent | One for each agent |
//! | [`Journey`] | The way across chunks that need not be loaded | One for each agent that travels far |
//! | [`FlowField`] | The way to some goals from everywhere | One for each crowd |
//!
//! Positions, lengths and costs are in the level's own coordinates and units, and angles in radians. Every type is
//! `Send` and `Sync`.
//!
//! | Feature | Converts positions from and to |
//! | --- | --- |
//! | `glam-0_34` | The vectors of glam 0.34. Other versions will get features of their own |
//! | `mint` | The points and vectors of mint 0.5, which most math libraries convert to |

mod batch;
mod blocker;
mod buffers;
mod checked;
mod chunk;
mod conversions;
mod corridor;
mod doors;
mod edits;
mod error;
mod filter;
mod flow;
pub mod for_crowds;
mod goals;
mod id;
mod journey;
mod mesh;
mod nearby;
mod options;
mod outline;
mod parts;
mod path;
mod pathfinder;
mod place;
mod platform;
mod query;
mod random;
mod relocate;
mod saving;
mod search;
mod sight;
mod size;
mod snapshot;
mod surface;
mod trial;
mod weights;
mod world;

pub use blocker::Blocker;
pub use buffers::{ReachedPolygon, Wall};
pub use chunk::{Chunk, ChunkId};
pub use corridor::Corridor;
pub use doors::{DoorId, Doors};
pub use edits::LinkSettings;
pub use error::{LoadError, LoadErrorKind, QueryError};
pub use filter::Filter;
pub use flow::{Flow, FlowField};
pub use goals::CostTable;
pub use id::{EditId, ObstacleId};
pub use journey::Journey;
pub use mesh::{IndexKind, Info, NavMesh};
#[doc(inline)]
pub use navbake_mesh::Position;
#[doc(inline)]
pub use navbake_search::Mode;
pub use options::Options;
pub use outline::{Obstacle, Outline};
pub use parts::{Area, Link, LinkId, Marker, Polygon, PolygonId};
pub use path::{Path, Step};
pub use place::{Location, Place};
pub use platform::Pose;
pub use query::Query;
pub use random::Rng;
pub use search::{Search, SearchStatus};
pub use sight::Obstruction;
pub use size::{Size, SizeId};
pub use snapshot::Snapshot;
pub use surface::Hit;
pub use world::World;
