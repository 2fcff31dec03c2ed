//! The text of `navbake.toml`: reading it, and telling its faults in a designer's words.

use std::path::Path;

use navbake_check::words;
use navbake_level::{Diagnostic, Origin};
use serde::Deserialize;
use toml::Spanned;

use crate::config::Config;

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) struct Source {
    text: String,
    pub(crate) file: Origin,
}

/// What every version of navbake reads of any project's file, however new.
#[derive(Deserialize)]
struct Head {
    min_version: Option<Spanned<String>>,
}

impl Source {
    pub(crate) fn read(file: &Path) -> Result<Self, Diagnostic> {
        Ok(Self { text: navbake_level::internal::read_text(file)?, file: Origin::in_file(file) })
    }

    pub(crate) fn config(&self) -> Result<Config, Diagnostic> {
        let head: Head = toml::from_str(&self.text).map_err(|error| self.explain(&error))?;
        head.min_version.map_or(Ok(()), |wanted| hold_to_version(wanted.get_ref(), &self.of(&wanted)))?;
        toml::from_str(&self.text).map_err(|error| self.explain(&error))
    }

    pub(crate) fn of<T>(&self, table: &Spanned<T>) -> Origin {
        self.at(table.span().start)
    }

    fn at(&self, offset: usize) -> Origin {
        self.file.on_line(1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count())
    }

    fn explain(&self, error: &toml::de::Error) -> Diagnostic {
        let origin = error.span().map_or_else(|| self.file.clone(), |span| self.at(span.start));
        let line = origin.line.and_then(|line| self.text.lines().nth(line - 1)).unwrap_or_default();
        let message = error.message().trim();
        // serde lists the wrong word and then the right ones, each in backquotes.
        let mut quoted = message.split('`').skip(1).step_by(2);
        let (word, known) = (quoted.next().unwrap_or_default(), Vec::from_iter(quoted));
        let (message, help) = match message.split(" `").next().unwrap_or_default() {
            "unknown field" => (format!("unknown key {word:?}"), instead(word, "keys here", &known)),
            "unknown variant" => (format!("unknown value {word:?}"), instead(word, "values", &known)),
            "missing field" if word == "levels" => (
                "the project has no levels".to_owned(),
                "add a table [[levels]], and in it files = [\"maps/*.tmx\"]".to_owned(),
            ),
            "missing field" => (format!("the key {word:?} is missing"), "add it to this table".to_owned()),
            _ => (message.replace("expected f64", "expected a number"), help_with_syntax(message, line).to_owned()),
        };
        Diagnostic::new(&origin, message, help)
    }
}

fn hold_to_version(wanted: &str, origin: &Origin) -> Result<(), Diagnostic> {
    let numbers = |text: &str| {
        let given: Vec<u64> = text.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        (given.len() <= 3).then(|| [0, 1, 2].map(|place| given.get(place).copied().unwrap_or(0)))
    };
    let (message, help) = match numbers(wanted) {
        None => (format!("{wanted:?} is no version"), "write it as \"0.1\" or \"1.2.3\""),
        least if least > VERSION.split(['-', '+']).next().and_then(numbers) => {
            (format!("the project needs navbake {wanted} or later, and this is {VERSION}"), "install a newer navbake")
        }
        _ => return Ok(()),
    };
    Err(Diagnostic::new(origin, message, help))
}

/// What to write in place of a word that is not `known`.
fn instead(word: &str, plural: &str, known: &[&str]) -> String {
    if let Some(table) = crate::schema::table_of(word).filter(|_| plural != "values") {
        return format!("it belongs {table}");
    }
    let choices = words::choices(word, plural, known.iter().copied());
    format!("{choices}. If the file is for a later navbake than this {VERSION}, install that")
}

fn help_with_syntax(message: &str, line: &str) -> &'static str {
    if message.contains("map, expected a sequence") {
        "write the table's name in double brackets, as in [[levels]] or [[rules]]"
    } else if line.trim_start().starts_with("[[agents") {
        "write a table for each agent in single brackets, as in [agents.player]"
    } else if line.contains('\\') {
        "write / between the parts of a path, on every system"
    } else {
        "`navbake schema project` lists the keys and their values"
    }
}
