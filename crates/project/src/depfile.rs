//! The list of what a bake read, in the syntax that Make and Ninja share.

use std::fmt::Write;
use std::fs::File;
use std::path::Path;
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
            (None, [only]) => &only.output,
            _ => depfile,
        };
        let inputs = build.inputs.iter().map(|input| escape(input)).collect::<Result<Vec<_>, _>>()?;
        let mut text = format!("{}:", escape(target)?);
        inputs.iter().for_each(|input| _ = write!(text, " \\\n  {input}"));
        // A rule of its own for each input keeps Make going when one is deleted.
        inputs.iter().for_each(|input| _ = write!(text, "\n\n{input}:"));
        text.push('\n');
        // Writing the depfile changes its folder, which may be an input. The target must end up newer than that.
        navbake_baker::internal::write_atomically(depfile, text.as_bytes())
            .and_then(|()| if target.is_file() { touch(target) } else { Ok(()) })
            .map_err(|error| refuse(format!("cannot write the depfile: {error}"), words::CANNOT_WRITE))
    }
}

fn touch(file: &Path) -> std::io::Result<()> {
    File::options().write(true).open(file)?.set_modified(SystemTime::now())
}

fn escape(path: &Path) -> Result<String, Diagnostic> {
    let text = Some(words::path(path)).filter(|text| !text.is_empty()).unwrap_or_else(|| ".".to_owned());
    if path.to_str().is_none() || text.contains(|c: char| c.is_control() || ";|=".contains(c)) {
        let message = "a depfile cannot name a path that is not Unicode, or holds a control character, `;`, `|` or `=`";
        return Err(Diagnostic::new(&Origin::in_file(path), message, "rename the file"));
    }
    let escaped = text.replace('$', "$$").replace('#', "\\#").replace(' ', "\\ ");
    // On Windows a colon follows a drive's letter, where both programs expect it.
    Ok(if cfg!(windows) { escaped } else { escaped.replace(':', "\\:") })
}
