//! Bakes the chosen level whenever it is saved, or another is chosen.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{io, thread};

use navbake_baker::AgentShape;
use navbake_baker::internal::TileMemory;
use navbake_check::{Baked, Finding, Kind, Severity, words};
use navbake_level::{Diagnostic, Level, Origin};
use navbake_project::{Job, Project, Watcher, guarded};
use navbake_runtime::NavMesh;

use crate::draft::Draft;
use crate::refine::{self, Task};
use crate::scene;
use crate::status::{Board, Body, Choice, Listed, Problem, Stage};

/// The time between two looks at the files, and for which a file must rest before it is read.
const PAUSE: Duration = Duration::from_millis(50);

type Open = Box<dyn Fn() -> Result<Project, Diagnostic> + Send>;

/// What to view.
pub enum Subject {
    /// A baked file, which is loaded again whenever it is written.
    Baked(PathBuf),
    /// A project or a lone level, and a function that opens it again.
    Levels(Box<Project>, Open),
}

/// Starts the threads that keep `board` up to date. They end when the sender of choices is dropped.
pub(crate) fn start(subject: Subject, board: &Board) -> io::Result<Sender<Choice>> {
    let ((choose, choices), board) = (mpsc::channel(), board.clone());
    let thread = thread::Builder::new().name("rebake".to_owned());
    match subject {
        Subject::Baked(file) => thread.spawn(move || follow_file(&file, &board, &choices)),
        Subject::Levels(project, open) => {
            let refiner = refine::start(&board)?;
            let (watcher, files, job, wanted) = Default::default();
            thread.spawn(move || {
                Follower {
                    board,
                    refiner,
                    project: *project,
                    watcher,
                    files,
                    job,
                    wanted,
                    tiles: TileMemory::default(),
                }
                .run(&open, &choices)
            })
        }
    }?;
    Ok(choose)
}

fn follow_file(file: &Path, board: &Board, choices: &Receiver<Choice>) {
    board.change(|status| {
        status.choice.level = words::path(file);
        status.levels = vec![Listed { name: words::path(file), agents: Vec::new() }];
    });
    let mut wanted = None::<String>;
    loop {
        let watcher = at_rest(&[file.to_owned()].into());
        match NavMesh::load(file) {
            Ok(whole) => {
                let size = wanted.as_ref().and_then(|name| whole.size(name).ok()).unwrap_or(whole.own_size());
                let (mesh, is_several) = (size.mesh(), whole.sizes().len() > 1);
                let agents = whole.sizes().filter(|_| is_several).map(|size| size.name().to_owned()).collect();
                let scene = scene::write(&mesh, None, None);
                board.change(|status| {
                    status.levels = vec![Listed { name: words::path(file), agents }];
                    status.choice.agent = is_several.then(|| size.name().to_owned());
                    status.show(&mesh, &scene, Stage::Ready)
                });
            }
            Err(error) => fail(board, &Finding::new(Severity::Error, Kind::Input, error.to_string(), "")),
        }
        let Some(choice) = wait(choices, &[&watcher]) else { return };
        wanted = choice.map_or(wanted, |choice| choice.agent);
    }
}

struct Follower {
    board: Board,
    refiner: Sender<Task>,
    /// As it last opened.
    project: Project,
    /// Knows `files` as they were before the last read.
    watcher: Watcher,
    /// What the last bake read, or might have. Empty when a bake is due whatever the files say.
    files: BTreeSet<PathBuf>,
    /// The last one that was baked, with the radius that was tried in place of its agent.
    job: Option<(Job, Option<f64>)>,
    wanted: Choice,
    /// Those of the scene that was baked last.
    tiles: TileMemory,
}

impl Follower {
    fn run(mut self, open: &Open, choices: &Receiver<Choice>) {
        let (mut sources, mut is_broken) = (Watcher::new(self.project.sources()), false);
        self.bake_if_changed();
        while let Some(choice) = wait(choices, &[&sources, &self.watcher]) {
            self.wanted = choice.unwrap_or(self.wanted);
            if is_broken || sources.has_changed() {
                sources = at_rest(&self.project.sources());
                is_broken = !self.reopen(open, &mut sources);
            }
            if !is_broken {
                self.bake_if_changed();
            }
        }
    }

    /// Whether the project could be opened. If not, nothing is baked until it can.
    fn reopen(&mut self, open: &Open, sources: &mut Watcher) -> bool {
        let project = match guarded(&Origin::default(), open) {
            Ok(project) => project,
            Err(error) => {
                fail(&self.board, &Finding::of_input(Severity::Error, &error));
                (self.watcher, self.files) = Default::default();
                return false;
            }
        };
        if project.sources() != self.project.sources() {
            *sources = Watcher::new(project.sources());
        }
        // In a game, a save of any level may change what can be reached in this one.
        if project.findings() != self.project.findings() || project.is_game() || self.project.is_game() {
            self.files.clear();
        }
        self.project = project;
        true
    }

    /// Outside a game, a save of another level changes no more than the list.
    fn bake_if_changed(&mut self) {
        let Some(job) = self.pick() else { return };
        let choice = Choice { level: job.name.clone(), agent: job.agent.clone(), radius: self.wanted.radius };
        let levels = listing(&self.project, &job);
        self.wanted = choice.clone();
        let is_same = self.job.as_ref().is_some_and(|(last, radius)| *last == job && *radius == choice.radius);
        if is_same && !self.files.is_empty() && !self.watcher.has_changed() {
            if self.board.read().levels != levels {
                self.board.change(|status| status.levels = levels);
            }
            return;
        }
        let agent = &job.settings.agent;
        let body = Body { radius: agent.radius(), is_footprint: !agent.footprint().is_empty() };
        self.board.change(|status| {
            if status.choice.level != choice.level {
                (status.mesh, status.error, status.problems, status.notes) = Default::default();
            }
            (status.levels, status.choice, status.body, status.is_baking) = (levels, choice, Some(body), true);
        });
        if let Err(error) = guarded(&Origin::in_file(&job.file), || self.bake(&job)) {
            fail(&self.board, &Finding::of_input(Severity::Error, &error));
        }
        self.job = Some((job, self.wanted.radius));
    }

    /// A level that leaves the project stays chosen, since it may only be between two saves.
    fn pick(&self) -> Option<Job> {
        let jobs = self.project.jobs();
        let of_level = || jobs.iter().copied().filter(|job| job.name == self.wanted.level);
        let last = self.job.as_ref().map(|(job, _)| job);
        let exact = of_level().find(|job| job.agent == self.wanted.agent);
        exact.or_else(|| of_level().next()).or(last).or(jobs.first().copied()).cloned()
    }

    fn bake(&mut self, job: &Job) -> Result<(), Diagnostic> {
        let level = self.read(job)?;
        let mut settings = job.settings.clone();
        if let Some(radius) = self.wanted.radius {
            settings.agent = AgentShape::with_radius(radius)?;
        }
        let Draft { level, settings, mesh, warnings, scene } = Draft::of(job, level, &settings, Some(&self.tiles))?;
        let id = self.board.change(|status| {
            status.problems = warnings.iter().map(|warning| Problem::of_input(Severity::Warning, warning)).collect();
            status.notes = level.notes.iter().map(|note| job.reworded(note)).collect();
            status.show(&mesh, &scene, Stage::Checking)
        });
        let baked = Baked { level, settings, mesh, warnings };
        _ = self.refiner.send(Task { id, project: self.project.clone(), job: job.clone(), baked });
        Ok(())
    }

    /// Which files to watch is known only after a read, but they must be noted before it or a save could slip
    /// between. So a read that finds other files than the last is done again.
    fn read(&mut self, job: &Job) -> Result<Level, Diagnostic> {
        if !self.files.contains(&job.file) {
            self.files = [job.file.clone()].into();
        }
        let mut tries = 1..3;
        loop {
            self.watcher = at_rest(&self.files);
            let level = job.level();
            let files: BTreeSet<PathBuf> = match &level {
                Ok(level) => level.files.iter().chain([&job.file]).cloned().collect(),
                // The user may fix it in another file, or by putting a missing one in the level's folder.
                Err(error) => {
                    let others = [error.origin().file.as_deref(), job.file.parent()].into_iter().flatten();
                    others.map(|path| Path::new(".").join(path)).chain(self.files.iter().cloned()).collect()
                }
            };
            if files == self.files || tries.next().is_none() {
                return level;
            }
            self.files = files;
        }
    }
}

fn listing(project: &Project, chosen: &Job) -> Vec<Listed> {
    let mut jobs = project.jobs();
    if !jobs.iter().any(|job| job.name == chosen.name) {
        jobs.push(chosen);
    }
    let listed = |jobs: &[&Job]| Listed {
        name: jobs[0].name.clone(),
        agents: jobs.iter().filter_map(|job| job.agent.clone()).collect(),
    };
    jobs.chunk_by(|a, b| a.name == b.name).map(listed).collect()
}

fn fail(board: &Board, error: &Finding) {
    board.change(|status| (status.is_baking, status.error) = (false, Some(error.into())));
}

/// Waits for a change to a file, or for a choice, which it gives. `None` once the server is gone.
fn wait(choices: &Receiver<Choice>, watchers: &[&Watcher]) -> Option<Option<Choice>> {
    let mut pause = PAUSE;
    loop {
        match choices.recv_timeout(pause) {
            Ok(choice) => return Some(choices.try_iter().last().or(Some(choice))),
            Err(RecvTimeoutError::Disconnected) => return None,
            Err(RecvTimeoutError::Timeout) => {}
        }
        let started = Instant::now();
        if watchers.iter().any(|watcher| watcher.has_changed()) {
            return Some(None);
        }
        // Looking at a large project takes no more than a twentieth of one core.
        pause = PAUSE.max(started.elapsed() * 20);
    }
}

/// Notes how files are once the editor has done writing them, or after a second if it never has.
fn at_rest(files: &BTreeSet<PathBuf>) -> Watcher {
    let mut tries = 0..20;
    loop {
        let watcher = Watcher::new(files.iter().cloned());
        thread::sleep(PAUSE);
        if !watcher.has_changed() || tries.next().is_none() {
            return watcher;
        }
    }
}
