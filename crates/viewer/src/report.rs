//! A report as one HTML file, with a map of each mesh.

use std::collections::HashMap;

use navbake_check::diff::Pair;
use navbake_check::game::Chart;
use navbake_check::{Entry, Report};
use navbake_project::{Job, Project, guarded};
use rayon::prelude::*;
use serde::Serialize;

use crate::draft::Draft;
use crate::status::{Problem, json};
use crate::{page, scene};

/// Once the maps in a file come to this many bytes, no more are added.
const MOST_BYTES: usize = 32_000_000;

/// What a report is about.
#[derive(Clone, Copy)]
pub enum Pictured<'a> {
    /// A project's levels, which are baked again for their maps.
    Levels(&'a Project),
    /// The files of a diff: a pair for each of the report's entries.
    Changes(&'a [Pair]),
}

#[derive(Serialize)]
struct Contents<'a> {
    title: String,
    /// The lines with which a long report opens.
    kinds: Vec<String>,
    entries: Vec<Listed<'a>>,
    /// Each agent's.
    charts: &'a [(String, Chart)],
}

#[derive(Serialize)]
struct Listed<'a> {
    name: String,
    level: &'a str,
    agent: Option<&'a str>,
    summary: &'a str,
    passed: bool,
    problems: Vec<Problem>,
    /// Why it has no map.
    no_picture: Option<&'static str>,
}

/// The viewer's page with the report inside it. What failed comes first, and so has the first claim to a map.
pub fn html_report(report: &Report, pictured: Pictured) -> String {
    let jobs: HashMap<_, &Job> = match pictured {
        // The entry for a file of several agents names none, and gets the map of one.
        Pictured::Levels(project) => {
            let jobs = project.jobs().into_iter().rev();
            jobs.flat_map(|job| [&None, &job.agent].map(|agent| ((&job.name, agent), job))).collect()
        }
        Pictured::Changes(_) => HashMap::new(),
    };
    let draw = |&(index, entry): &(usize, &Entry)| match pictured {
        Pictured::Levels(_) => {
            let job = jobs.get(&(&entry.name, &entry.agent)).ok_or("This is about the project as a whole.")?;
            let draft = guarded(&Default::default(), || Draft::of(job, job.level()?, &job.settings, None));
            draft.map(|draft| draft.scene).map_err(|_| "The level could not be baked.")
        }
        Pictured::Changes(pairs) => match pairs.get(index) {
            Some(Pair { meshes: Some([_, new]), diff, .. }) => Ok(scene::write(new, None, Some(diff))),
            _ if entry.is_unchanged => Err("The two files are the same."),
            _ => Err("There are not two meshes to compare."),
        },
    };

    let mut entries: Vec<(usize, &Entry)> = report.entries.iter().enumerate().collect();
    entries.sort_by_key(|(_, entry)| (entry.passed(), entry.findings.is_empty(), entry.is_unchanged));
    let (mut listed, mut documents, mut bytes) = (Vec::new(), Vec::new(), 0);
    let no_room = "The file has no room for more maps. Run the command on this level alone.";
    for batch in entries.chunks(rayon::current_num_threads()) {
        let scenes: Vec<_> =
            batch.par_iter().map(|own| if bytes < MOST_BYTES { draw(own) } else { Err(no_room) }).collect();
        for (&(_, entry), scene) in batch.iter().zip(scenes) {
            // Asked again for each, so that the file is the same at any number of threads.
            let scene = if bytes < MOST_BYTES { scene } else { Err(no_room) };
            let no_picture = scene.as_ref().err().copied();
            if let Ok(scene) = scene {
                bytes += scene.len();
                documents.push((format!("scene-{}", listed.len()), scene));
            }
            let problems = entry.findings.iter().map(Problem::from).collect();
            listed.push(Listed {
                name: entry.title(),
                level: &entry.name,
                agent: entry.agent.as_deref(),
                summary: &entry.summary,
                passed: entry.passed(),
                problems,
                no_picture,
            });
        }
    }
    documents.push((
        "report".to_owned(),
        json(&Contents { title: report.verdict(), kinds: report.summary(), entries: listed, charts: &report.charts }),
    ));
    page::self_contained(documents)
}
