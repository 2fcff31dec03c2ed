//! What the viewer shows at this moment. The baking threads write it, and the server hands it to the page.

use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use hyper::body::Bytes;
use navbake_check::game::Chart;
use navbake_check::{Finding, Severity, words};
use navbake_level::Diagnostic;
use navbake_runtime::NavMesh;
use serde::{Deserialize, Serialize};
use tokio::sync::watch;

use crate::questions::Runtime;

/// The page's half of this is in `page/types.js`.
#[derive(Default, Serialize)]
pub(crate) struct Status {
    /// Grows with every change.
    pub(crate) revision: u64,
    pub(crate) levels: Vec<Listed>,
    pub(crate) choice: Choice,
    /// The chosen agent's own. A baked file has none to change.
    pub(crate) body: Option<Body>,
    /// The last good mesh of the chosen level.
    pub(crate) mesh: Option<Shown>,
    pub(crate) is_baking: bool,
    /// Why the last bake gave no mesh.
    pub(crate) error: Option<Problem>,
    pub(crate) problems: Vec<Problem>,
    /// What the level's reader chose by itself.
    pub(crate) notes: Vec<String>,
    /// How the levels join, if they are a game.
    pub(crate) chart: Option<Chart>,
}

#[derive(Serialize, PartialEq)]
pub(crate) struct Listed {
    pub(crate) name: String,
    pub(crate) agents: Vec<String>,
}

#[derive(Clone, Default, Deserialize, PartialEq, Serialize)]
pub(crate) struct Choice {
    pub(crate) level: String,
    pub(crate) agent: Option<String>,
    /// In place of the agent's own body.
    pub(crate) radius: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct Body {
    pub(crate) radius: f64,
    pub(crate) is_footprint: bool,
}

#[derive(Serialize)]
pub(crate) struct Shown {
    /// The revision that brought it.
    pub(crate) id: u64,
    pub(crate) level: String,
    summary: String,
    pub(crate) stage: Stage,
    /// JSON, with the id.
    #[serde(skip)]
    pub(crate) scene: Bytes,
    #[serde(skip)]
    pub(crate) runtime: Arc<Mutex<Runtime>>,
}

/// What is still to be done for a mesh that is on show.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Stage {
    Checking,
    Indexing,
    Ready,
}

#[derive(Serialize)]
pub(crate) struct Problem {
    severity: &'static str,
    origin: String,
    message: String,
    help: String,
    at: Option<[f64; 3]>,
    route: Vec<[f64; 3]>,
    gap: Option<[[f64; 3]; 2]>,
}

impl From<&Finding> for Problem {
    fn from(finding: &Finding) -> Self {
        Self {
            severity: finding.severity.name(),
            origin: finding.origin.to_string(),
            message: finding.message.clone(),
            help: finding.help.clone(),
            at: finding.position.map(Into::into),
            route: finding.route.iter().copied().map(Into::into).collect(),
            gap: finding.gap.map(|gap| gap.sides.map(Into::into)),
        }
    }
}

impl Problem {
    pub(crate) fn of_input(severity: Severity, diagnostic: &Diagnostic) -> Self {
        Self::from(&Finding::of_input(severity, diagnostic))
    }
}

impl Status {
    /// Puts a new mesh on show, and gives its id.
    pub(crate) fn show(&mut self, mesh: &NavMesh, scene: &str, stage: Stage) -> u64 {
        let (id, radius) = (self.revision, mesh.info().radius);
        self.mesh = Some(Shown {
            id,
            level: self.choice.level.clone(),
            summary: format!("{}, radius {}", words::summary(mesh), words::number(radius, radius)),
            stage,
            scene: format!(r#"{{"id":{id},"scene":{scene}}}"#).into(),
            runtime: Arc::new(Mutex::new(Runtime::new(mesh))),
        });
        (self.is_baking, self.error) = (false, None);
        id
    }

    /// The mesh with this id, unless another has replaced it.
    pub(crate) fn mesh_of(&self, id: u64) -> Option<&Shown> {
        self.mesh.as_ref().filter(|mesh| mesh.id == id)
    }
}

/// A status that threads share, and that the server can wait on.
#[derive(Clone)]
pub(crate) struct Board(watch::Sender<Status>);

impl Board {
    pub(crate) fn new() -> Self {
        // Counting from the clock lets a page that outlives its server tell the next one's revisions from the old.
        let revision = SystemTime::UNIX_EPOCH.elapsed().map_or(1, |time| time.as_millis() as u64);
        Self(watch::Sender::new(Status { revision, is_baking: true, ..Status::default() }))
    }

    pub(crate) fn read(&self) -> watch::Ref<'_, Status> {
        self.0.borrow()
    }

    pub(crate) fn change<T: Default>(&self, change: impl FnOnce(&mut Status) -> T) -> T {
        let mut outcome = T::default();
        self.0.send_modify(|status| {
            status.revision += 1;
            outcome = change(status);
        });
        outcome
    }

    pub(crate) async fn wait_for_other_than(&self, revision: u64) {
        _ = self.0.subscribe().wait_for(|status| status.revision != revision).await;
    }
}

pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("only a map with keys other than text can fail, and there is none")
}
