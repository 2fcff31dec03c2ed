//! What each release promised: its commands, flags, exit statuses, JSON fields and project keys. A later version may
//! add to them. If this fails, mend the command and not the files in `released/`, whose heads say how to read them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use serde_json::Value;

use crate::desk::{Desk, Running, repository};

/// The fields whose text is one of some words, to which more may be added.
const WORDS: [&str; 6] = ["command", "index", "kind", "severity", "status", "type"];

#[test]
fn every_release_is_still_honoured() {
    let releases = Vec::from_iter(repository("crates/cli/tests/released").read_dir().unwrap());
    assert!(!releases.is_empty());
    releases.into_iter().for_each(|release| honour(&release.unwrap().path()));
}

fn honour(release: &Path) {
    let desk = Desk::new();
    for file in release.read_dir().unwrap().map(Result::unwrap) {
        desk.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    let text = |name: &str| String::from_utf8_lossy(&desk.read(name)).into_owned();
    let (mut fields, mut printed) = (Fields::parse(&text("fields.txt")), String::new());
    for line in lines(&text("commands.txt")) {
        // A failed test shows what it printed, and so the line at fault.
        println!("{line}");
        let (verb, rest) = first_word(line);
        let (subject, expected) = first_word(rest);
        match verb {
            "stays" => stays(&desk, &arguments(rest)),
            "prints" => {
                let values = Vec::from_iter(printed.lines().map(|line| serde_json::from_str(line).unwrap()));
                values.iter().for_each(|value| fields.see(subject, value));
                assert!(holds(&values[0], &serde_json::from_str(expected).unwrap()), "{printed}");
            }
            "says" => assert!(printed.contains(rest), "{printed}"),
            "wrote" if expected.is_empty() => assert!(!desk.read(subject).is_empty()),
            "wrote" => fields.see(expected, &serde_json::from_str(&text(subject)).unwrap()),
            "holds" => assert!(text(subject).contains(expected)),
            "same" => assert!(desk.read(subject) == desk.read(expected)),
            status => printed = desk.run_args(&arguments(rest)).exits(status.parse().unwrap()).stdout,
        }
    }
    assert!(fields.unseen.is_empty(), "no longer given: {:?}", fields.unseen);
}

fn stays(desk: &Desk, arguments: &[&str]) {
    let mut command = desk.command();
    let mut running = Running(command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let mut lines = BufReader::new(running.0.stdout.take().unwrap()).lines();
    assert!(lines.next().is_some() && running.0.try_wait().unwrap().is_none());
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

/// Words, of which one in quotes may hold spaces.
fn arguments(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces
        .flat_map(|(place, piece)| if place % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
        .collect()
}

/// Whether a value has all that is `expected` of it. A list of numbers is a point, and any other list is in no order.
fn holds(value: &Value, expected: &Value) -> bool {
    match (value, expected) {
        (Value::Number(a), Value::Number(b)) => {
            a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= 0.01 * b.abs() + 1e-4)
        }
        (Value::Array(all), Value::Array(some)) if some.iter().all(Value::is_number) => {
            all.len() == some.len() && all.iter().zip(some).all(|(a, b)| holds(a, b))
        }
        (Value::Array(all), Value::Array(some)) => some.iter().all(|b| all.iter().any(|a| holds(a, b))),
        (Value::Object(all), Value::Object(some)) => {
            some.iter().all(|(key, b)| all.get(key).is_some_and(|a| holds(a, b)))
        }
        _ => value == expected,
    }
}

/// The promised fields, by their paths.
struct Fields {
    types: BTreeMap<String, BTreeSet<String>>,
    /// Each path with each of its types that no output has shown yet.
    unseen: BTreeSet<(String, String)>,
}

impl Fields {
    fn parse(text: &str) -> Self {
        let field =
            |(path, types): (&str, &str)| (path.to_owned(), types.split_whitespace().map(str::to_owned).collect());
        let types: BTreeMap<String, BTreeSet<String>> = lines(text).map(first_word).map(field).collect();
        let pairs = types.iter().flat_map(|(path, types)| types.iter().map(move |own| (path.clone(), own.clone())));
        Self { unseen: pairs.filter(|(_, own)| own != "absent").collect(), types }
    }

    fn see(&mut self, path: &str, value: &Value) {
        let Some(types) = self.types.get(path) else { return };
        let is_word = value.is_string() && WORDS.iter().any(|word| path.ends_with(&format!(".{word}")));
        let own = match value {
            _ if is_word => &value.to_string(),
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(number) if number.is_f64() => "number",
            Value::Number(_) => "integer",
            Value::String(_) => "string",
            Value::Array(_) => "list",
            Value::Object(_) => "object",
        };
        assert!(is_word || types.contains(own), "{path} is {value}, and must be one of {types:?}");
        self.unseen.remove(&(path.to_owned(), own.to_owned()));
        value.as_array().into_iter().flatten().for_each(|item| self.see(&format!("{path}[]"), item));
        let Some(object) = value.as_object() else { return };
        for (inner, types) in &self.types {
            let key = inner.strip_prefix(path).and_then(|rest| rest.strip_prefix('.'));
            let is_due = |key: &&str| !key.contains(['.', '[']) && !types.contains("absent");
            assert!(key.filter(is_due).is_none_or(|key| object.contains_key(key)), "{inner} is missing from {value}");
        }
        object.iter().for_each(|(key, value)| self.see(&format!("{path}.{key}"), value));
    }
}
