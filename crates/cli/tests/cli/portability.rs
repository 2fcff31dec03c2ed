//! A project bakes to the same files on Linux, macOS and Windows, whichever it was written on.

use serde_json::json;

use crate::desk::{Desk, YARD};

fn outputs(desk: &Desk, line: &str) -> Vec<String> {
    let entries = desk.run(line).exits(0).json()["entries"].as_array().unwrap().clone();
    entries.iter().filter_map(|entry| Some(entry["output"].as_str()?.to_owned())).collect()
}

#[test]
fn patterns_take_any_case_and_separator_and_outputs_are_spelt_as_on_disk() {
    let desk = Desk::new();
    desk.write("Maps/Île/Keep.json", YARD);
    for pattern in ["maps/île/keep.json", r"MAPS\ÎLE\*.JSON", r".\maps\**\k*"] {
        desk.write("navbake.toml", format!("output = 'out\\nav'\r\n[[levels]]\r\nfiles = '{pattern}'\r\n"));
        assert_eq!(outputs(&desk, "bake --json"), ["out/nav/default/Maps/Île/Keep.nav"], "{pattern}");
    }
}

#[test]
fn a_pattern_from_the_top_of_any_system_is_refused() {
    let desk = Desk::new();
    for pattern in ["/maps/*", r"\maps\*", r"C:\maps\*", "c:maps", r"\\server\maps\*"] {
        desk.write("navbake.toml", format!("[[levels]]\nfiles = '{pattern}'"));
        desk.run("bake").refuses("is no path from the project's folder");
    }
}

#[test]
fn no_output_has_the_name_of_a_windows_device() {
    let desk = Desk::new();
    let level = |name| json!({"identifier": name, "pxWid": 8, "pxHei": 8, "layerInstances": []});
    desk.write("a.ldtk", json!({"levels": [level("Aux"), level("Com1"), level("Com10")]}).to_string());
    let names = ["a/Aux~.nav", "a/Com1~.nav", "a/Com10.nav"];
    desk.run("bake a.ldtk").exits(0);
    assert!(names.iter().all(|name| desk.path(name).is_file()));
    assert_eq!(outputs(&desk, "bake a.ldtk --json"), names);
    desk.write("navbake.toml", "[[levels]]\nfiles = 'a.ldtk'");
    assert_eq!(outputs(&desk, "bake --json"), names.map(|name| format!("baked/default/{name}")));
    desk.write("navbake.toml", "[agents.con]\n[[levels]]\nfiles = 'a.ldtk'");
    desk.run("bake").refuses("names a device");
}

/// Other systems cannot make such a name.
#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_unicode_works_as_an_argument_and_is_told_of_in_a_project() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let desk = Desk::new();
    let file = |name: &[u8]| desk.path("").join(OsStr::from_bytes(name));
    let status = |line: &[u8]| {
        let arguments = line.split(|&byte| byte == b' ').map(OsStr::from_bytes);
        desk.command().args(arguments).output().unwrap().status.code().unwrap()
    };
    std::fs::write(file(b"\xe9.json"), YARD).unwrap();
    assert_eq!(status(b"bake \xe9.json --report \xe9.md"), 0);
    assert_eq!(status(b"render \xe9.nav -o \xe9.svg"), 0);
    assert!(file(b"\xe9.md").is_file() && file(b"\xe9.svg").is_file());
    assert_eq!(status(b"bake \xe9.json --depfile a.d"), 2);

    desk.write("a.json", YARD);
    desk.write("navbake.toml", "[[levels]]\nfiles = '*.json'");
    assert!(desk.run("check --strict").exits(1).stdout.contains("its name is not Unicode"));
}
