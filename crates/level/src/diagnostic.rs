//! Errors and warnings in the designer's terms: what is wrong, where, and what to do.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// A place in a level's source. Each part is given where the format has it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The file.
    pub file: Option<Arc<Path>>,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The character in that line, from 1.
    pub column: Option<usize>,
    /// The level, in a file that holds several.
    pub level: Option<Arc<str>>,
    /// The editor's layer.
    pub layer: Option<Arc<str>>,
    /// The thing as the designer knows it, such as `obstacle 3` or `door "gate"`.
    pub object: Option<String>,
}

impl Origin {
    /// A file as a whole.
    pub fn in_file(file: &Path) -> Self {
        Self { file: Some(file.into()), ..Self::default() }
    }

    /// A line of the same file, counted from 1.
    #[must_use]
    pub fn on_line(&self, line: usize) -> Self {
        Self { line: Some(line), ..self.clone() }
    }

    pub(crate) fn in_layer(&self, layer: &str) -> Self {
        Self { layer: Some(layer.into()), ..self.clone() }
    }

    /// For a level that is built in code, where a thing's name is all that tells it.
    pub(crate) fn or_named(self, kind: &str, name: &str) -> Self {
        if self == Self::default() { self.of_object(format!("{kind} {name:?}")) } else { self }
    }

    pub(crate) fn of_object(&self, object: String) -> Self {
        Self { object: Some(object), ..self.clone() }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_ref().map(|file| {
            let numbers = [self.line, self.column].into_iter().flatten();
            numbers.fold(file.display().to_string(), |text, number| format!("{text}:{number}"))
        });
        let level = self.level.as_ref().map(|level| format!("level {level:?}"));
        let layer = self.layer.as_ref().map(|layer| format!("layer {layer:?}"));
        let parts: Vec<String> = [file, level, layer, self.object.clone()].into_iter().flatten().collect();
        write_inert(f, &parts.join(", "))
    }
}

pub(crate) type Parsed<T> = Result<T, Diagnostic>;

/// An error or a warning about a level.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq)]
struct Parts {
    origin: Origin,
    message: String,
    help: String,
    position: Option<[f64; 2]>,
}

impl Diagnostic {
    /// `message` says what is wrong at `origin`, and `help` what to do about it.
    pub fn new(origin: &Origin, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self(Box::new(Parts { origin: origin.clone(), message: message.into(), help: help.into(), position: None }))
    }

    /// The same, pointing at X and Y in the level's own coordinates.
    #[must_use]
    pub fn near(mut self, position: [f64; 2]) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Where in the source.
    pub fn origin(&self) -> &Origin {
        &self.0.origin
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do.
    pub fn help(&self) -> &str {
        &self.0.help
    }

    /// Where in the level, in its own coordinates.
    pub fn position(&self) -> Option<[f64; 2]> {
        self.0.position
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self.origin() != Origin::default() {
            write!(f, "{}: ", self.origin())?;
        }
        write_inert(f, self.message())?;
        if let Some([x, y]) = self.position().map(|position| position.map(tidy)) {
            write!(f, " (near {x},{y})")?;
        }
        f.write_str("\n  help: ")?;
        write_inert(f, self.help())
    }
}

impl std::error::Error for Diagnostic {}

/// A coordinate to three decimals, or to four digits if it is small.
fn tidy(value: f64) -> f64 {
    let text = if value.abs() >= 1.0 { format!("{value:.3}") } else { format!("{value:.3e}") };
    text.parse().unwrap_or(value)
}

fn write_inert(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(&inert(text))
}

/// Text that can neither steer a terminal nor forge a line of a log. Control characters are escaped, and so are the
/// commands that GitHub Actions and Azure Pipelines obey anywhere in a line.
pub fn inert(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unfit(c) {
            safe.extend(c.escape_default());
        } else if c == '[' && (safe.ends_with("##") || safe.ends_with("##vso")) {
            safe += "\\[";
        } else {
            safe.push(c);
        }
    }
    safe
}
