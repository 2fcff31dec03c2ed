//! Finds the files that a pattern names, alike on every system: letter case is ignored, and hidden files are not seen.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use glob::MatchOptions;
use navbake_check::words;
use navbake_level::{Diagnostic, Origin};
use walkdir::{DirEntry, WalkDir};

const MATCHING: MatchOptions =
    MatchOptions { case_sensitive: false, require_literal_separator: true, require_literal_leading_dot: false };

/// A path from the project's folder, with wildcards.
pub(crate) struct Pattern {
    pub(crate) text: String,
    glob: glob::Pattern,
}

impl Pattern {
    pub(crate) fn new(written: &str, origin: &Origin) -> Result<Self, Diagnostic> {
        let parts = written.split(['/', '\\']).filter(|part| !["", "."].contains(part));
        let text = Vec::from_iter(parts).join("/");
        let refuse = |why: &str, help| Diagnostic::new(origin, format!("the pattern {written:?} {why}"), help);
        let has_drive = matches!(written.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
        if written.starts_with(['/', '\\']) || has_drive || text.is_empty() {
            return Err(refuse(
                "is no path from the project's folder",
                "write it as \"maps/*.tmx\" or \"../maps/*.tmx\"",
            ));
        }
        let help = "write * for any part of a name, **/ for any folders, and [[] for a bracket";
        let glob = glob::Pattern::new(&text).map_err(|error| refuse(&format!("is wrong: {}", error.msg), help))?;
        Ok(Self { text, glob })
    }

    /// Whether it names this path, or a folder or file that holds it.
    pub(crate) fn covers(&self, path: &str) -> bool {
        let mut holders = path.match_indices('/').map(|(end, _)| &path[..end]).chain([path]);
        holders.any(|holder| holder == self.text || self.glob.matches_with(holder, MATCHING))
    }
}

/// Walks a project's folders.
pub(crate) struct Finder<'a> {
    root: &'a Path,
    /// The output folder, if it is one that need not be looked into.
    skipped: Option<PathBuf>,
    /// Every folder in which a new file could match.
    pub(crate) folders: BTreeSet<PathBuf>,
    /// The names in each folder that has been listed, by their lower case.
    listings: HashMap<PathBuf, HashMap<String, BTreeSet<String>>>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(root: &'a Path, output: Option<&Path>) -> Self {
        let skipped = output.map(|output| or_here(output).to_owned());
        Self { root, skipped, folders: BTreeSet::new(), listings: HashMap::new() }
    }

    /// The parts of a path in the letter case that they have on disk, where they are there. A baked file is named
    /// after them, and must be named alike whether the file system heeds case or not.
    fn as_on_disk(&mut self, parts: &[&str]) -> Vec<String> {
        let mut folder = self.root.to_owned();
        let spell = |&part: &&str| {
            let alike = self.listings.entry(folder.clone()).or_insert_with(|| list(&folder)).get(&part.to_lowercase());
            let name = alike.and_then(|alike| alike.get(part).or(alike.first())).map_or(part, String::as_str);
            folder.push(name);
            name.to_owned()
        };
        parts.iter().map(spell).collect()
    }

    /// The matching files, by their paths from the project's folder.
    pub(crate) fn files(&mut self, pattern: &Pattern) -> Result<BTreeSet<String>, Diagnostic> {
        let parts: Vec<&str> = pattern.text.split('/').collect();
        let on_disk = self.as_on_disk(&parts);
        if self.root.join(on_disk.join("/")).is_file() {
            return Ok([on_disk.join("/")].into());
        }
        // The walk starts below the last part with no wildcard, and goes no deeper than the pattern.
        let fixed = parts[..parts.len() - 1].iter().take_while(|part| !part.contains(['*', '?', '['])).count();
        let depth = if parts.contains(&"**") { usize::MAX } else { parts.len() - fixed };
        let top = on_disk[..fixed].iter().fold(self.root.to_owned(), |path, part| path.join(part));
        let top = or_here(&top);
        self.folders.insert(top.to_owned());
        if !top.is_dir() {
            return Ok(BTreeSet::new());
        }
        let is_seen = |entry: &DirEntry| {
            let is_output = || self.skipped.as_deref().is_some_and(|output| plain(output) == plain(entry.path()));
            entry.depth() == 0 || !(entry.file_name().to_string_lossy().starts_with('.') || is_output())
        };
        let mut files = BTreeSet::new();
        for entry in WalkDir::new(top).follow_links(true).max_depth(depth).into_iter().filter_entry(is_seen) {
            let entry = match entry {
                Ok(entry) => entry,
                // A link to a folder above, or to nothing, hides no level.
                Err(error) if error.io_error().is_none_or(|cause| cause.kind() == std::io::ErrorKind::NotFound) => {
                    continue;
                }
                Err(error) => {
                    let origin = Origin::in_file(error.path().unwrap_or(top));
                    let help = "check its permissions, or write a pattern that does not lead into it";
                    return Err(Diagnostic::new(&origin, format!("cannot list the folder: {error}"), help));
                }
            };
            if entry.file_type().is_dir() && entry.depth() < depth {
                self.folders.insert(plain(entry.path()).to_owned());
            } else if entry.file_type().is_file() {
                let rest = words::path(entry.path().strip_prefix(top).unwrap_or(entry.path()));
                if pattern.glob.matches_with(&[&parts[..fixed], &[&rest]].concat().join("/"), MATCHING) {
                    files.insert([&on_disk[..fixed], &[rest]].concat().join("/"));
                }
            }
        }
        Ok(files)
    }
}

fn list(folder: &Path) -> HashMap<String, BTreeSet<String>> {
    let mut names = HashMap::<_, BTreeSet<_>>::new();
    for name in or_here(folder).read_dir().into_iter().flatten().flatten().flat_map(|own| own.file_name().into_string())
    {
        names.entry(name.to_lowercase()).or_default().insert(name);
    }
    names
}

/// The levels of a file that holds several. One that cannot be listed has none, and so becomes a single job, which
/// fails on its own and says why.
pub(crate) fn level_names(file: &Path) -> Vec<String> {
    // Scanning every native level to its end would take longer than all the rest of a run that has nothing to bake.
    let begins_as_ldtk = || {
        let mut head = [0; 1024];
        let count = File::open(file).and_then(|mut file| file.read(&mut head)).unwrap_or(0);
        // Without its zero bytes, UTF-16 reads as ASCII.
        let head = String::from_utf8_lossy(&head[..count]).replace('\0', "");
        ["\"__header__\"", "\"jsonVersion\"", "\"defs\""].iter().any(|key| head.contains(key))
    };
    if file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) && !begins_as_ldtk() {
        return Vec::new();
    }
    navbake_level::internal::level_names(file).unwrap_or_default()
}

/// `.` in place of the empty path, which stands for the current folder but cannot be opened.
pub(crate) fn or_here(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

fn plain(path: &Path) -> &Path {
    or_here(path.strip_prefix(".").unwrap_or(path))
}
