//! The list of what a bake read, in the syntax that Make and Ninja share.
//!
//! Some names cannot be written so that both read them rightly: Make takes `%` and `[` for patterns, and Ninja ends a
//! name at an apostrophe. Such a file is listed by way of a symbolic link with a plain name, which both follow.

use std::fmt::Write;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use navbake_check::words;
use navbake_level::{Diagnostic, Origin};

use crate::{Build, Project, is_among};

impl Project {
    /// Writes one rule whose target depends on all that `build` read, and marks that target as new.
    ///
    /// The target is the baked file of a lone level. Where there are several, which the build system cannot know
    /// beforehand, it is the depfile itself.
    ///
    /// # Errors
    /// The depfile cannot be written or is one of the bake's own files, or a path cannot be written in its syntax.
    pub fn write_depfile(&self, depfile: &Path, build: &Build) -> Result<(), Diagnostic> {
        let refuse = |message: String, help| Diagnostic::new(&Origin::in_file(depfile), message, help);
        let own = build.inputs.iter().chain(self.jobs.iter().map(|job| &job.output));
        if is_among(depfile, own) {
            return Err(refuse("the bake reads or writes this file".to_owned(), "give another file to --depfile"));
        }
        let target = match (&self.file, &self.jobs[..]) {
            (None, [first, others @ ..]) if others.iter().all(|job| job.output == first.output) => &first.output,
            _ => depfile,
        };
        let inputs = build.inputs.iter().map(|input| prerequisite(input, depfile)).collect::<Result<Vec<_>, _>>()?;
        let mut text = format!("{}:", escape(target)?.replace('%', "\\%"));
        inputs.iter().for_each(|input| _ = write!(text, " \\\n  {input}"));
        // A rule of its own for each input keeps Make going when one is deleted.
        inputs.iter().for_each(|input| _ = write!(text, "\n\n{}:", input.replace('%', "\\%")));
        text.push('\n');
        // Writing the depfile changes its folder, which may be an input. The target must end up newer than that.
        navbake_baker::internal::write_atomically(depfile, text.as_bytes())
            .and_then(|()| if target.is_file() { touch(target) } else { Ok(()) })
            .map_err(|error| refuse(format!("cannot write the depfile: {error}"), words::CANNOT_WRITE))
    }
}

fn touch(file: &Path) -> io::Result<()> {
    File::options().write(true).open(file)?.set_modified(SystemTime::now())
}

fn prerequisite(input: &Path, depfile: &Path) -> Result<String, Diagnostic> {
    let is_plain = |c: char| c.is_alphanumeric() || !c.is_ascii() || " +,/_:.(){}@!#$-~".contains(c);
    let mut text = words::path(input);
    // Make takes a name that ends in a bracket for a member of an archive, which it never finds.
    if text.ends_with(')') && input.is_dir() {
        text += "/.";
    }
    let is_odd = input.to_str().is_none()
        || !text.chars().all(is_plain)
        || text.starts_with('~')
        || text.ends_with([')', ':', ' ']);
    match is_odd.then(|| link_to(input, depfile)) {
        Some(Ok(link)) => escape(&link),
        _ => escape(if is_odd { input } else { Path::new(&text) }),
    }
}

/// Makes a link in the cache beside the depfile. It is relative, so that a copy of the folder follows its own files.
#[cfg(unix)]
fn link_to(input: &Path, depfile: &Path) -> io::Result<PathBuf> {
    let is_plain = |folder: &&Path| {
        folder.to_str().is_some_and(|text| !text.contains(|c: char| c.is_ascii_punctuation() && !"/._-".contains(c)))
    };
    let folder = crate::cache::make_folder(depfile.parent().filter(is_plain).unwrap_or(Path::new("")))?.join("links");
    std::fs::create_dir_all(&folder)?;
    let way = crate::paths::relative(&crate::discover::or_here(input).canonicalize()?, &folder.canonicalize()?)?;
    let link = folder.join(format!("{:032x}", xxhash_rust::xxh3::xxh3_128(way.as_os_str().as_encoded_bytes())));
    match std::os::unix::fs::symlink(way, &link) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error),
        _ => Ok(link),
    }
}

/// Elsewhere a link takes rights that a build seldom has.
#[cfg(not(unix))]
fn link_to(_: &Path, _: &Path) -> io::Result<PathBuf> {
    Err(io::ErrorKind::Unsupported.into())
}

fn escape(path: &Path) -> Result<String, Diagnostic> {
    let text = Some(words::path(path)).filter(|text| !text.is_empty()).unwrap_or_else(|| ".".to_owned());
    if path.to_str().is_none() || text.contains(|c: char| c.is_control() || ";|=".contains(c)) {
        let message = "a depfile cannot name a path that is not Unicode, or holds a control character, `;`, `|` or `=`";
        return Err(Diagnostic::new(&Origin::in_file(path), message, "rename the file"));
    }
    let escaped = text.replace('$', "$$").replace('#', "\\#").replace(' ', "\\ ");
    let escaped = ['[', '*', '?'].into_iter().fold(escaped, |text, wild| text.replace(wild, &format!("\\{wild}")));
    // On Windows a colon follows a drive's letter, where both programs expect it.
    Ok(if cfg!(windows) { escaped } else { escaped.replace(':', "\\:") })
}
