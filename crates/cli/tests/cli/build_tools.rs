//! The documented rules for Make and Ninja, run by the real programs where they are installed, on awkward names.

#![cfg(unix)]

use std::fs::File;
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::desk::{Desk, YARD};

const NAMES: [&str; 9] = ["Act 1 (old)", "100%", "[draft] a", "Bob's", "a&b", "k=v;w|x", "~$#:", "\"*?\\", "plain"];

/// Whether the tool ran the bake. `None` if it is not installed.
fn bakes(desk: &Desk, tool: &str) -> Option<bool> {
    Command::new(tool).arg("--version").output().ok()?;
    desk.write("runs", "");
    let output = Command::new(tool).current_dir(desk.path("")).output().unwrap();
    assert!(output.status.success(), "{tool}: {output:?}");
    Some(!desk.read("runs").is_empty())
}

/// The recipe ends a run that would go on for ever.
fn set_up(desk: &Desk, arguments: &str, target: &str) {
    let command = format!("test ! -s runs && echo >runs && {} bake {arguments}", env!("CARGO_BIN_EXE_navbake"));
    desk.write("Makefile", format!("{target}:\n\t{command}\n-include levels.d\n"));
    desk.write(
        "build.ninja",
        format!("rule navbake\n  command = {command}\n  depfile = levels.d\nbuild {target}: navbake\n"),
    );
}

/// Some file systems keep time in whole seconds, so the file is dated ahead in place of a wait.
fn change(desk: &Desk, file: &str, text: &str) {
    desk.write(file, text);
    File::open(desk.path(file)).unwrap().set_modified(SystemTime::now() + Duration::from_secs(2)).unwrap();
}

#[test]
fn a_project_is_baked_when_a_level_changes_and_only_then() {
    for (tool, name) in ["make", "ninja"].into_iter().flat_map(|tool| NAMES.map(|name| (tool, name))) {
        let (desk, level) = (Desk::new(), format!("levels/maps/{name}/{name}.json"));
        desk.write("levels/navbake.toml", "[[levels]]\nfiles = 'maps/**/*.json'");
        desk.write(&level, YARD);
        set_up(&desk, "levels --depfile levels.d", "levels.d");
        let Some(first) = bakes(&desk, tool) else { continue };
        assert_eq!((first, bakes(&desk, tool)), (true, Some(false)), "{tool}, {name}");
        change(&desk, &level, &YARD.replace("[19,8]", "[19,7]"));
        let flag = if tool == "make" { "-q" } else { "-n" };
        let asked = Command::new(tool).arg(flag).current_dir(desk.path("")).output().unwrap();
        assert!(
            !desk.read("runs").is_empty() || String::from_utf8_lossy(&asked.stdout).contains("[1/1]"),
            "{tool}, {name}: {asked:?}"
        );
    }
}

#[test]
fn make_rebakes_a_level_with_a_wildcard_in_its_name_when_a_file_that_it_places_changes() {
    for name in ["100%", "a[1]"] {
        let desk = Desk::new();
        desk.write(
            &format!("{name}.json"),
            format!(r#"{{"instances": [{{"name": "a", "file": "{name}-part.json", "at": [0, 0]}}]}}"#),
        );
        desk.write(&format!("{name}-part.json"), YARD);
        let recipe = format!("echo >runs && {} bake '$<' -o '$@' --depfile '$@.d'", env!("CARGO_BIN_EXE_navbake"));
        desk.write("Makefile", format!("all: {name}.nav\n%.nav: %.json\n\t{recipe}\n-include $(wildcard *.nav.d)\n"));
        let Some(first) = bakes(&desk, "make") else { return };
        assert_eq!((first, bakes(&desk, "make")), (true, Some(false)), "{name}");
        change(&desk, &format!("{name}-part.json"), YARD);
        assert_eq!(bakes(&desk, "make"), Some(true), "{name}");
    }
}
