//! The report formats, read by other people's parsers, with names that try to be markup.

use pulldown_cmark::{Event, Options, Parser};

use crate::check::{findings, rooms};
use crate::desk::Desk;

const NAME: &str = "<b>]]>&`` [x](y) @all |%0A\n::error::\u{1b}[2J\u{ffff}";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("navbake.toml", "[[levels]]\nfiles = '*.json'");
    desk.write("a,b&`.json", rooms(5.0, 5.0).replace("\"exit\"", &serde_json::to_string(NAME).unwrap()));
    desk.write("sound.json", rooms(4.0, 6.0));
    desk
}

#[test]
fn json_keeps_a_name_as_it_is() {
    assert_eq!(findings(&desk().run("check --json").exits(1), "unreachable")[0]["markers"][1], NAME);
}

#[test]
fn text_holds_no_control_character() {
    let text = desk().run("check").exits(1).stdout;
    assert!(text.contains(&format!("{NAME:?}")) && !text.contains(|c: char| c.is_control() && c != '\n'), "{text}");
}

#[test]
fn junit_has_a_case_for_each_level() {
    let desk = desk();
    desk.write("torn.json", "{");
    desk.run("check --report out/junit.xml").exits(2);
    let text = String::from_utf8(desk.read("out/junit.xml")).unwrap();
    let xml = roxmltree::Document::parse(&text).unwrap();
    assert_eq!(["tests", "failures", "errors"].map(|key| xml.root_element().attribute(key).unwrap()), ["3", "1", "1"]);
    let failure = xml.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(failure.parent().unwrap().attribute("name"), Some("a,b&`.json for default"));
    assert!(failure.text().unwrap().contains(&format!("{NAME:?}")));
}

#[test]
fn an_annotation_is_one_line_at_the_marker() {
    let desk = desk();
    let mut command = desk.command();
    command.args(["check", "--format", "github"]).env("GITHUB_WORKSPACE", desk.path(".."));
    let text = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let folder = desk.path("").file_name().unwrap().to_str().unwrap().to_owned();
    let lines = Vec::from_iter(text.lines());
    assert!(lines[0].starts_with(&format!("::error file={folder}/a%2Cb&`.json,line=5,title=a%2Cb")), "{text}");
    assert!(lines[0].contains("|%250A\\n") && lines.len() == 2, "{text}");
}

#[test]
fn ten_annotations_are_shared_among_the_levels_and_the_rest_counted() {
    let desk = Desk::new();
    desk.write("navbake.toml", "[[levels]]\nfiles = '*.json'");
    let lost = String::from_iter((0..8).map(|n| format!(r###", "##[error]{n}": [{}, 5]"###, 30 + n)));
    let level = format!(r#"{{"walkable": [{{"circle": [0, 0], "radius": 9}}], "markers": {{"spawn": [0, 0]{lost}}}}}"#);
    ["a", "b", "c"].iter().for_each(|name| desk.write(&format!("{name}.json"), &level));
    let text = desk.run("check --format github").exits(1).stdout;
    let count = |start: &str| text.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!(["a", "b", "c"].map(|name| count(&format!("::error file={name}.json"))), [3; 3], "{text}");
    assert!(count("::error") == 10 && text.contains("::15 more errors") && count("- ") == 15, "{text}");
    for format in ["text", "json", "junit", "github", "markdown"] {
        assert!(!desk.run(&format!("check --format {format}")).stdout.contains("##["), "{format}");
    }
    assert!(!desk.run("bake a.json").exits(0).stderr.contains("##["));
    assert!(desk.run("check").stdout.starts_with("24 errors of kind off-mesh, in 3 meshes\n\n"));
}

#[test]
fn markdown_keeps_names_in_code_spans() {
    let text = desk().run("check --format markdown").exits(1).stdout;
    let (mut code, mut prose) = (String::new(), String::new());
    for event in Parser::new_ext(&text, Options::all()) {
        match event {
            Event::Code(text) => code += &text,
            Event::Text(text) => prose += &text,
            Event::Html(_) | Event::InlineHtml(_) => panic!("{text}"),
            _ => {}
        }
    }
    assert!(code.contains(&format!("{NAME:?}")) && code.contains("a,b&`.json for default"), "{text}");
    assert!(prose.starts_with("navbake check failed: 1 of 2 meshes") && !prose.contains(['@', '`', '<']), "{prose}");
}

#[test]
fn a_report_never_replaces_a_level() {
    let desk = desk();
    desk.run("check --report sound.json").refuses("is an input");
    desk.run("check --report report.pdf").refuses("no report format");
}

#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let (desk, (reader, writer)) = (desk(), std::io::pipe().unwrap());
    drop(reader);
    assert_eq!(desk.command().arg("check").stdout(writer).status().unwrap().code(), Some(1));
}

#[test]
fn completions_and_manual_pages_know_the_commands_and_their_flags() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(desk.run(&format!("completions {shell}")).exits(0).stdout.contains("depfile"), "{shell}");
    }
    assert!(desk.run("man").exits(0).stdout.contains("navbake\\-check(1)"));
    desk.run("man -o man1").exits(0);
    assert!(String::from_utf8(desk.read("man1/navbake-bake.1")).unwrap().contains("\\-\\-depfile"));
}
