//! Which file of a crate imports which, and the circles among them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::source::{Modules, Path};

/// The longest chain of re-exports that is followed. Globs may pass names round in a ring.
const MOST_HOPS: usize = 8;

/// The edges `[from, to]`: the file of module `from` uses a name that the file of module `to` defines.
pub struct Graph(BTreeSet<[Path; 2]>);

impl Graph {
    pub fn of(modules: &Modules) -> Self {
        let mut imports = BTreeSet::new();
        for (path, module) in &modules.0 {
            // A lone lower-case word is most likely a variable, even if a module has the same name.
            let is_variable =
                |mention: &&Path| mention.len() == 1 && modules.0.contains_key(&[&path[..], &mention[..]].concat());
            for mention in module.mentions.iter().filter(|mention| !is_variable(mention)) {
                let home = resolve(modules, path, mention, MOST_HOPS).map(|target| &modules.0[target.module()].file);
                imports
                    .extend(home.filter(|&home| *home != module.file).map(|home| [module.file.clone(), home.clone()]));
            }
        }
        Self(imports)
    }

    /// A line for each circle between files, and for each between folders, which count as importing all that their
    /// files do. Every module that is on a circle is named in at least one line.
    pub fn circles(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(circles(&self.0.iter().collect()).iter().map(|circle| arrows(circle)));
        let causes: BTreeMap<[Path; 2], &[Path; 2]> =
            self.0.iter().filter_map(|import| Some((siblings(import)?, import))).collect();
        let is_of_files = |circle: &[Path]| circle.windows(2).all(|pair| self.0.contains(pair));
        for circle in circles(&causes.keys().collect()).iter().filter(|circle| !is_of_files(circle)) {
            let cause = |pair: &[Path]| causes[pair].each_ref().map(name).join(" imports ");
            lines.push(format!(
                "{}, since {}",
                arrows(circle),
                Vec::from_iter(circle.windows(2).map(cause)).join(", and ")
            ));
        }
        lines
    }
}

/// What a path names.
enum Target {
    Module(Path),
    /// Something that this module defines.
    ItemOf(Path),
}

impl Target {
    fn module(&self) -> &Path {
        let (Self::Module(module) | Self::ItemOf(module)) = self;
        module
    }
}

/// Follows a path that is written in the module `from`. `None` if it names nothing of this crate.
fn resolve(modules: &Modules, from: &Path, path: &[String], hops: usize) -> Option<Target> {
    let mut target = Target::Module(from.clone());
    for (position, segment) in path.iter().enumerate() {
        let Target::Module(module) = &target else { break };
        target = match segment.as_str() {
            "crate" => Target::Module(Vec::new()),
            "super" => Target::Module(module.split_last()?.1.to_vec()),
            "self" => continue,
            name => match look_up(modules, module, name, hops) {
                Some(found) => found,
                // A macro may have defined it there.
                None if position > 0 && !modules.0[module].imports.contains_key(name) => Target::ItemOf(module.clone()),
                None => return None,
            },
        };
    }
    Some(target)
}

/// What a name means in a module.
fn look_up(modules: &Modules, path: &Path, name: &str, hops: usize) -> Option<Target> {
    let (module, child, hops) = (&modules.0[path], [&path[..], &[name.to_owned()]].concat(), hops.checked_sub(1)?);
    if modules.0.contains_key(&child) {
        Some(Target::Module(child))
    } else if let Some(import) = module.imports.get(name) {
        resolve(modules, path, import, hops)
    } else if module.items.contains(name) {
        Some(Target::ItemOf(path.clone()))
    } else {
        module.globs.iter().find_map(|glob| look_up(modules, resolve(modules, path, glob, hops)?.module(), name, hops))
    }
}

/// The two children of one module that hold the two ends of an import. `None` if one end holds the other.
fn siblings([from, to]: &[Path; 2]) -> Option<[Path; 2]> {
    let depth = from.iter().zip(to).position(|(a, b)| a != b)?;
    Some([from[..=depth].to_vec(), to[..=depth].to_vec()])
}

/// The shortest circle through each module that is on none found before. A circle ends with its first module.
fn circles(imports: &BTreeSet<&[Path; 2]>) -> Vec<Vec<Path>> {
    let mut found: Vec<Vec<Path>> = Vec::new();
    for start in BTreeSet::from_iter(imports.iter().map(|[from, _]| from)) {
        if found.iter().any(|circle| circle.contains(start)) {
            continue;
        }
        let (mut chains, mut seen) = (VecDeque::from([vec![start.clone()]]), BTreeSet::new());
        while let Some(chain) = chains.pop_front() {
            if chain.len() > 1 && chain.last() == Some(start) {
                found.push(chain);
                break;
            }
            let onward = imports.iter().filter(|[from, to]| chain.last() == Some(from) && seen.insert(to));
            chains.extend(onward.map(|[_, to]| [&chain[..], std::slice::from_ref(to)].concat()));
        }
    }
    found
}

fn arrows(circle: &[Path]) -> String {
    Vec::from_iter(circle.iter().map(name)).join(" -> ")
}

fn name(module: &Path) -> String {
    if module.is_empty() { "crate".to_owned() } else { module.join("::") }
}
