//! The slips that a newcomer makes, and what is said of each.

use crate::desk::{Desk, YARD, repository};

#[test]
fn what_is_no_level_is_called_what_it_is() {
    let desk = Desk::baked(YARD);
    desk.write("maps/b.json", YARD);
    for command in ["bake", "check", "compare"] {
        desk.run(&format!("{command} a.nav")).refuses("a.nav is baked already");
        desk.run(&format!("{command} mapz")).refuses("there is no file or folder mapz");
    }
    desk.run("bake maps").refuses("maps: this folder has no navbake.toml");
    desk.run("compare maps").refuses("give one level");
    desk.run("check a.json maps/b.json").refuses("make a project of them");
    desk.run("init mapz").refuses("no such folder");
    desk.run("diff mapz maps").refuses("no such folder");
    desk.run("diff maps maps -o changes.png").refuses("give a folder");
    desk.run("render a.nav -o a.svg --floor loft").refuses("there are no named floors");
}

#[test]
fn no_output_replaces_the_level_that_a_mesh_came_from() {
    let desk = Desk::new();
    for (level, command) in [
        ("garden.svg", "render --size 100"),
        ("cave-mask.png", "render --size 100"),
        ("keep.json", "export"),
        ("mill.gltf", "export"),
        ("plaza.geojson", "export"),
    ] {
        let drawn = std::fs::read(repository("levels").join(level)).unwrap();
        desk.write(level, &drawn);
        desk.run(&format!("bake {level} --index off -o baked/")).exits(0);
        let line = format!("{command} baked/{}.nav -o", level.split_once('.').unwrap().0);
        desk.run(&format!("{line} {level}")).refuses("looks like the level");
        desk.run(&format!("bake keep.json -o {level}")).refuses("has a level's ending");
        assert!(desk.read(level) == drawn);
        // Its own earlier output is replaced.
        (0..2).for_each(|_| _ = desk.run(&format!("{line} out/{level}")).exits(0));
    }
    for file in ["keep.obj", "keep.obj", "keep.glb", "keep.glb"] {
        desk.run(&format!("export baked/keep.nav -o {file}")).exits(0);
    }
}

#[test]
fn a_folder_takes_a_lone_level_with_or_without_a_report() {
    let desk = Desk::new();
    desk.write("maps/a.json", YARD);
    desk.run("bake maps/a.json -o out/").exits(0);
    let report = desk.run("bake maps/a.json -o out --json").exits(0).json();
    assert_eq!(report["entries"][0]["output"], "out/a.nav");
    assert_eq!(desk.path("out").read_dir().unwrap().count(), 1);
}

#[test]
fn a_lone_level_of_a_project_is_told_that_the_project_does_not_count() {
    let desk = Desk::new();
    desk.write("maps/a.json", YARD);
    assert_eq!(desk.run("check maps/a.json").exits(0).stderr, "");
    desk.write("maps/navbake.toml", "[[levels]]\nfiles = '*.json'");
    assert!(desk.run("check maps/a.json").exits(0).stderr.contains("at radius 0; give maps/navbake.toml"));
    assert_eq!(desk.run("check maps/a.json --radius 0.1").exits(0).stderr, "");
}

#[test]
fn advice_in_a_project_names_keys_and_not_flags() {
    let desk = Desk::new();
    desk.write("a.tmx", std::fs::read(repository("levels/harbour.tmx")).unwrap());
    desk.write("navbake.toml", "[[levels]]\nfiles = 'a.tmx'");
    assert!(desk.run("bake").exits(0).stdout.contains("(`walkable` chooses otherwise)"));
    assert!(desk.run("bake a.tmx --format text").exits(0).stdout.contains("(--walkable chooses otherwise)"));
    desk.write("navbake.toml", "[[levels]]\nfiles = 'a.tmx'\nlevel = 'Cave'");
    assert!(desk.run("check").exits(2).stdout.contains("leave out `level`"));
}

#[test]
fn a_project_file_is_corrected_in_its_own_words() {
    let desk = Desk::new();
    desk.write("maps/a.json", YARD);
    let levels = "[[levels]]\nfiles = 'maps/*.json'\n";
    for (text, message) in [
        (String::new(), "add a table [[levels]]"),
        (format!("{levels}radius = 1"), "unknown key \"radius\"\n  help: it belongs in an agent's table"),
        (format!("{levels}output = 'nav'"), "it belongs at the top"),
        (format!("{levels}[agents]\nradius = 1"), "such as [agents.player]"),
        (format!("{levels}[[agents]]\nradius = 1"), "in single brackets"),
        (format!("{levels}simplify = '1'"), "expected a number"),
        (format!("{levels}index = '20 furlongs'"), "or a size such as \"20MB\""),
        (format!("{levels}faces = true\ncell_size = 1"), "remove `cell_size`"),
        (format!("{levels}[[rules]]\nstranded = 'warn'"), "did you mean \"warning\"?"),
        (format!("{levels}[[routes]]\nfrom = 'a'"), "the key \"to\" is missing"),
        ("[[levels]]\nfiles = \"maps\\a.json\"".into(), "write / between"),
        ("[[levels]]\nfiles = 'maps'".into(), "navbake.toml:1: the project has no levels: \"maps\" is a folder"),
    ] {
        desk.write("navbake.toml", text);
        desk.run("bake").refuses(message);
    }
}

#[test]
fn a_project_for_a_later_navbake_says_so_and_its_cache_does_no_harm() {
    let desk = Desk::new();
    desk.write("a.json", YARD);
    let bake = |head: &str| {
        desk.write("navbake.toml", format!("{head}\n[[levels]]\nfiles = 'a.json'"));
        desk.run("bake --json")
    };
    bake("teleporters = true\nmin_version = '999.1'")
        .refuses("navbake.toml:2: the project needs navbake 999.1 or later");
    bake("teleporters = true").refuses("If the file is for a later navbake");
    bake("min_version = 'latest'").refuses("is no version");
    bake(&format!("min_version = '{}'", env!("CARGO_PKG_VERSION").split('-').next().unwrap())).exits(0);

    let journal = String::from_utf8(desk.read(".navbake-cache/journal")).unwrap();
    desk.write(".navbake-cache/journal", journal.replace("{\"name\"", "[\"new\"]\n{\"new\":1,\"name\""));
    assert_eq!(bake("").exits(0).json()["entries"][0]["unchanged"], true);
}
