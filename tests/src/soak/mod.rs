//! Random levels of every kind, each baked and held to soundness. `examples/soak.rs` runs them by the thousand.

mod bodies;
mod case;
mod files;
mod generator;
mod meaning;
mod scenes;
mod tiling;
mod verdict;

use std::panic::{AssertUnwindSafe, catch_unwind};

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_runtime::{Mode, NavMesh, Options, Query};

pub use self::case::{Case, Kind};
pub use self::files::saved;
pub use self::tiling::{Tile, Tiling};
pub use self::verdict::Verdict;
use self::verdict::ensure;

impl Case {
    /// Bakes the level and makes every check. Returns how many polygons it has.
    pub fn run(&self) -> Result<usize, String> {
        let work = || {
            let mesh = self.bake(&self.settings)?;
            let tiling = Tiling::of(mesh.as_ref());
            self.judge(&tiling)?;
            mesh.map_or(Ok(()), |mesh| self.check_paths(&mesh, &tiling)).map(|()| tiling.tiles.len())
        };
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("a panic".to_owned()))
    }

    /// `None` if the baker says that no ground is left.
    pub fn bake(&self, settings: &Settings) -> Result<Option<NavMesh>, String> {
        match navbake_baker::bake(&self.level, settings) {
            Ok(bake) => NavMesh::from_bytes(bake.bytes()).map(Some).map_err(|error| format!("not loaded: {error}")),
            Err(error) if error.message().contains("no ground") => Ok(None),
            Err(error) => Err(format!("not baked: {}", error.message())),
        }
    }

    /// Holds the polygons that the level was baked to against its shapes.
    pub fn judge(&self, mesh: &Tiling) -> Verdict {
        mesh.check()?;
        if self.kind.is_scene() {
            return scenes::check(self, mesh);
        }
        if self.settings.agent.radius() == 0.0 && self.settings.simplify == 0.0 {
            return meaning::check_ground(self, mesh);
        }
        // Once it has been held to the shapes, the bare ground tells where their union's edge is.
        let mut settings = self.settings.clone();
        (settings.agent, settings.simplify, settings.index) = (AgentShape::default(), 0.0, IndexBudget::Off);
        (settings.chunk_size, settings.max_drop, settings.max_jump) = (None, 0.0, 0.0);
        let ground = Tiling::of(self.bake(&settings)?.as_ref());
        ground.check().and_then(|()| meaning::check_ground(self, &ground)).map_err(|fault| format!("bare: {fault}"))?;
        meaning::check_margin(self, &ground, mesh)
    }

    /// A walk is found just where polygons lead to each other, and A* finds none shorter.
    fn check_paths(&self, mesh: &NavMesh, tiling: &Tiling) -> Verdict {
        let (mut query, mut rng) = (Query::new(mesh), navbake_runtime::Rng::new(self.seed));
        for _ in 0..3 {
            let [Ok(from), Ok(to)] = [0, 1].map(|_| query.random_point(&mut rng, Options::new())) else {
                return Err("the mesh has no random point".to_owned());
            };
            let is_joined = tiling.flood(from.polygon().index(), |_, _| true).contains(&to.polygon().index());
            let [shortest, other] = [Mode::Shortest, Mode::AStar]
                .map(|mode| query.find_path(from, to, Options::new().mode(mode)).map(|path| path.length()));
            let agree = match (&shortest, &other) {
                (Ok(shortest), Ok(other)) => is_joined && (mesh.links().len() > 0 || *shortest <= other + self.hair()),
                (shortest, _) => !is_joined && shortest.is_err(),
            };
            ensure!(agree, "paths: {shortest:?} and {other:?} from {:?} to {:?}", from.position(), to.position());
        }
        Ok(())
    }
}
