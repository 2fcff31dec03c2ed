//! The slow work on a mesh that is already on show: its checks, and then its index.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{io, thread};

use navbake_baker::IndexBudget;
use navbake_check::{Baked, Severity};
use navbake_level::Diagnostic;
use navbake_project::{Job, Memory, Project, guarded};
use rayon::ThreadPoolBuilder;

use crate::questions::Runtime;
use crate::status::{Board, Problem, Shown, Stage};

pub(crate) struct Task {
    /// Of the mesh on the board.
    pub(crate) id: u64,
    pub(crate) project: Project,
    pub(crate) job: Job,
    pub(crate) baked: Baked,
}

pub(crate) fn start(board: &Board) -> io::Result<Sender<Task>> {
    // A pool of its own, with a core to spare, keeps the next save and the editor from waiting behind an index.
    let threads = thread::available_parallelism().map_or(1, |cores| cores.get() - 1).max(1);
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().map_err(io::Error::other)?;
    let ((sender, tasks), board) = (mpsc::channel::<Task>(), board.clone());
    thread::Builder::new().name("refine".to_owned()).spawn(move || {
        let mut memory = Memory::default();
        while let Ok(task) = tasks.recv() {
            let task = tasks.try_iter().last().unwrap_or(task);
            let error = pool.install(|| guarded(&task.baked.level.origin(), || task.run(&board, &mut memory))).err();
            task.publish(&board, |shown, problems| {
                shown.stage = Stage::Ready;
                problems.splice(..0, error.map(|error| Problem::of_input(Severity::Error, &error)));
            });
        }
    })?;
    Ok(sender)
}

impl Task {
    fn run(&self, board: &Board, memory: &mut Memory) -> Result<(), Diagnostic> {
        let Baked { level, settings, warnings, .. } = &self.baked;
        self.check(board, &self.baked, memory);
        // The budget is for the whole file, of which a radius that is only tried is no part.
        let is_whole_checked = self.job.has_shared_budget() && settings.agent == self.job.settings.agent;
        if is_whole_checked && !self.is_overtaken(board) {
            self.check(board, &self.job.bake_to_check(&self.job.level()?)?, memory);
        }
        if settings.index == IndexBudget::Off || self.is_overtaken(board) {
            return Ok(());
        }
        self.publish(board, |shown, _| shown.stage = Stage::Indexing);
        let bake = navbake_baker::bake_with_progress(level, settings, |_| {
            // A new mesh gets all the cores. If its save proves broken, this index is still wanted.
            while board.read().is_baking {
                thread::sleep(Duration::from_millis(10));
            }
            if self.is_overtaken(board) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        let Some(bake) = bake else { return Ok(()) };
        let mesh = navbake_check::load(level, &bake)?;
        // It has the same polygons in the same order, so the page's scene still fits it.
        let runtime = Arc::new(Mutex::new(Runtime::new(&mesh)));
        self.publish(board, |shown, _| shown.runtime = runtime);
        if !is_whole_checked && (self.job.rules.max_bytes.is_some() || bake.warnings() != warnings) {
            self.check(board, &Baked { mesh, warnings: bake.warnings().to_vec(), ..self.baked.clone() }, memory);
        }
        Ok(())
    }

    fn check(&self, board: &Board, baked: &Baked, memory: &mut Memory) {
        let (findings, chart) = self.project.check_one(&self.job, baked, memory);
        board.change(|status| status.chart = chart);
        self.publish(board, |_, problems| *problems = findings.iter().map(Problem::from).collect());
    }

    fn is_overtaken(&self, board: &Board) -> bool {
        board.read().mesh_of(self.id).is_none()
    }

    fn publish(&self, board: &Board, change: impl FnOnce(&mut Shown, &mut Vec<Problem>)) {
        board.change(|status| {
            if let Some(shown) = status.mesh.as_mut().filter(|shown| shown.id == self.id) {
                change(shown, &mut status.problems);
            }
        });
    }
}
