//! `navbake init`, and `navbake bake` in a project.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::check::{only, rooms};
use crate::desk::{Desk, Run, Running, YARD, repository};

const PROJECT: &str = "[agents.player]\nradius = 0.4\n[[levels]]\nfiles = 'maps/**/*.json'\n";

/// A path that needs escaping in a pattern and in TOML. Windows allows no quotes in one.
const AWKWARD: &str = if cfg!(windows) { "Ü [1]/a 'b'.JSON" } else { "Ü [1]/a \"b\".JSON" };

fn project() -> Desk {
    let desk = Desk::new();
    desk.write("navbake.toml", PROJECT);
    desk.write("maps/keep.json", rooms(4.0, 6.0));
    desk.write("maps/out/yard.json", YARD);
    desk
}

/// The levels that a run did something about.
fn touched(run: &Run) -> Vec<String> {
    let entries = run.json()["entries"].as_array().unwrap().clone();
    let busy = entries.iter().filter(|entry| entry["unchanged"] == false);
    busy.map(|entry| entry["name"].as_str().unwrap().to_owned()).collect()
}

fn rebaked(desk: &Desk) -> Vec<String> {
    touched(&desk.run("bake --json").exits(0))
}

#[test]
fn a_wall_moved_across_the_only_doorway_is_caught() {
    let desk = Desk::new();
    desk.write("maps/keep.json", rooms(4.0, 6.0));
    desk.write("maps/yard.json", YARD);
    desk.run("init --radius 0.4").exits(0);
    assert_eq!(rebaked(&desk), ["maps/keep.json", "maps/yard.json"]);
    desk.run("check").exits(0);
    for name in ["keep", "yard"] {
        desk.write(&format!("before/player/maps/{name}.nav"), desk.read(&format!("baked/player/maps/{name}.nav")));
    }

    desk.write("maps/keep.json", rooms(6.0, 6.0));
    assert_eq!(rebaked(&desk), ["maps/keep.json"]);
    let check = desk.run("check").exits(1).stdout;
    assert!(check.contains("maps/keep.json:5:13: marker \"exit\" at 18,5 cannot be reached from \"spawn\""), "{check}");
    assert!(check.contains("walled off by obstacle \"south\"; the wall is thinnest at 9.5,5"), "{check}");
    let diff = desk.run("diff before baked").exits(1).stdout;
    assert!(diff.contains("marker \"exit\" at 18,5 can no longer be reached"), "{diff}");
    assert!(diff.ends_with("diff failed: 1 of 2 meshes, 1 unchanged, 1 error, 1 warning\n"), "{diff}");
}

#[test]
fn init_takes_levels_alone_and_keeps_an_earlier_file() {
    let desk = Desk::new();
    desk.run("init").refuses("no level");
    for level in [AWKWARD, "maps/b.json", "maps/c.json", "node_modules/d.json", ".old/e.json"] {
        desk.write(level, YARD);
    }
    desk.write("maps/items.json", "{}");
    desk.write("package.json", "{}");
    assert!(desk.run("init").exits(0).stdout.contains("3 level files"));
    assert_eq!(rebaked(&desk), ["maps/b.json", "maps/c.json", AWKWARD]);
    desk.run("init").refuses("--force");
}

#[test]
fn only_a_change_of_content_or_settings_bakes_again() {
    let desk = project();
    assert_eq!(rebaked(&desk).len(), 2);
    desk.write("maps/keep.json", rooms(4.0, 6.0));
    desk.write("navbake.toml", format!("{PROJECT}[[rules]]\nmax_polygons = 99"));
    assert_eq!(rebaked(&desk), [""; 0]);

    // The same length and the same time stamp.
    let time = desk.path("maps/keep.json").metadata().unwrap().modified().unwrap();
    desk.write("maps/keep.json", rooms(3.0, 6.0));
    std::fs::File::options().write(true).open(desk.path("maps/keep.json")).unwrap().set_modified(time).unwrap();
    assert_eq!(rebaked(&desk), ["maps/keep.json"]);

    desk.write("navbake.toml", format!("{PROJECT}[[levels]]\nfiles = 'maps/out/*'\nindex = 'off'"));
    assert_eq!(rebaked(&desk), ["maps/out/yard.json"]);
    desk.write("navbake.toml", PROJECT.replace("0.4", "0.41"));
    assert_eq!(rebaked(&desk).len(), 2);
}

#[test]
fn a_changed_tileset_bakes_again_the_maps_that_use_it() {
    let desk = project();
    desk.write("navbake.toml", "[[levels]]\nfiles = 'maps/*.*'");
    let map = r#"<map orientation="orthogonal" width="3" height="1" tilewidth="8" tileheight="8">
      <tileset firstgid="1" source="../art/walls.tsx"/>
      <layer name="Tiles" width="3" height="1"><data encoding="csv">0,1,0</data></layer></map>"#;
    let tileset = |solid: bool| {
        let tile = format!(
            r#"<tile id="0"><properties><property name="solid" type="bool" value="{solid}"/></properties></tile>"#
        );
        desk.write("art/walls.tsx", format!(r#"<tileset name="walls" tilewidth="8" tileheight="8">{tile}</tileset>"#));
    };
    desk.write("maps/hall.tmx", map);
    tileset(false);
    rebaked(&desk);
    assert_eq!(rebaked(&desk), [""; 0]);
    tileset(true);
    assert_eq!(rebaked(&desk), ["maps/hall.tmx"]);
    assert_eq!(desk.run("info baked/default/maps/hall.nav --json").json()["islands"], 2);
    desk.run("bake --depfile all.d").exits(0);
    assert!(String::from_utf8(desk.read("all.d")).unwrap().contains("art/walls.tsx"));
    std::fs::remove_file(desk.path("art/walls.tsx")).unwrap();
    desk.run("bake").refuses("walls.tsx");
}

#[test]
fn each_level_of_a_world_is_baked_and_kept_while_the_world_is_broken() {
    let level = |name: &str| {
        let layer = r#"{"__identifier": "Grid", "__type": "IntGrid", "__cWid": 3, "__cHei": 1, "__gridSize": 8, "intGridCsv": [0,1,2]}"#;
        format!(r#"{{"identifier": "{name}", "pxWid": 24, "pxHei": 8, "layerInstances": [{layer}]}}"#)
    };
    let world =
        format!(r#"{{"jsonVersion": "1.5.3", "defs": {{}}, "levels": [{}, {}]}}"#, level("Cave"), level("Hall"));
    for file in ["world.ldtk", "world.json"] {
        let desk = Desk::new();
        let groups = format!("files = '{file}'\nobstacles = 'Grid'\n[[levels]]\nfiles = '{file}'\nlevel = 'Hall'");
        desk.write("navbake.toml", format!("[[levels]]\n{groups}\nobstacles = 'Grid=2'"));
        desk.write(file, &world);
        assert_eq!(rebaked(&desk), ["Cave", "Hall"].map(|name| format!("{file}/{name}")));
        let area =
            |name| desk.run(&format!("info baked/default/world/{name}.nav --json")).exits(0).json()["area"].clone();
        assert_eq!([area("Cave"), area("Hall")], [64.0, 128.0]);
        desk.write(file, "");
        desk.run("bake").exits(2);
        assert_eq!(area("Cave"), 64.0);
    }
}

#[test]
fn a_damaged_output_or_cache_is_baked_again() {
    let desk = project();
    rebaked(&desk);
    let good = desk.read("baked/player/maps/keep.nav");
    desk.write("baked/player/maps/keep.nav", desk.read("baked/player/maps/out/yard.nav"));
    assert_eq!(rebaked(&desk), ["maps/keep.json"]);
    assert_eq!(desk.read("baked/player/maps/keep.nav"), good);
    for record in std::fs::read_dir(desk.path(".navbake-cache")).unwrap() {
        std::fs::write(record.unwrap().path(), "{\"seal\":").unwrap();
    }
    assert_eq!(rebaked(&desk).len(), 2);
}

#[test]
fn the_cache_stays_small_and_true_over_many_edits() {
    let desk = project();
    rebaked(&desk);
    for edit in 0..8 {
        desk.write("maps/keep.json", rooms(f64::from(edit % 2 + 1), 6.0));
        assert_eq!(rebaked(&desk), ["maps/keep.json"]);
    }
    assert_eq!(rebaked(&desk), [""; 0]);
    assert!(desk.read(".navbake-cache/journal").split(|&byte| byte == b'\n').count() <= 6);
}

#[test]
fn each_agent_gets_the_bytes_of_a_lone_bake_from_any_folder() {
    let desk = project();
    let settings = "scale = 2\nindex = 'off'\ntriangulator = 'earcut'\nsimplify = 0.1\nexclude = 'maps/out'";
    desk.write("navbake.toml", format!("output = 'nav'\n{PROJECT}{settings}\n[agents.ogre]\nradius = 1"));
    assert!(desk.command().current_dir(desk.path("maps/out")).arg("bake").output().unwrap().status.success());
    assert_eq!(rebaked(&desk), [""; 0]);
    for (agent, radius) in [("player", 0.8), ("ogre", 2.0)] {
        let flags = format!("--radius {radius} --index off --triangulator earcut --simplify 0.1");
        desk.run(&format!("bake maps/keep.json -o lone.nav {flags}")).exits(0);
        assert_eq!(desk.read(&format!("nav/{agent}/maps/keep.nav")), desk.read("lone.nav"));
    }
    assert!(!desk.path("nav/player/maps/out").exists());
    desk.run("bake --radius 1").refuses("navbake.toml");
}

#[test]
fn a_bad_level_keeps_its_file_and_stops_no_other() {
    let desk = project();
    rebaked(&desk);
    let earlier = desk.read("baked/player/maps/keep.nav");
    desk.write("maps/keep.json", "{\n\"walkable\": 3}");
    desk.write("maps/new.json", YARD);
    for _ in 0..2 {
        desk.run("bake").refuses("maps/keep.json:2");
    }
    assert!(desk.path("baked/player/maps/new.nav").exists());
    assert_eq!(desk.read("baked/player/maps/keep.nav"), earlier);
}

#[test]
fn stale_files_fail_the_check_with_or_without_a_cache() {
    let desk = project();
    assert!(desk.run("bake --check").exits(1).stdout.contains("keep.nav is missing"));
    assert!(!desk.path("baked").exists() && !desk.path(".navbake-cache").exists());
    rebaked(&desk);
    desk.run("bake --check").exits(0);
    std::fs::remove_dir_all(desk.path(".navbake-cache")).unwrap();
    desk.run("bake --check").exits(0);
    desk.write("maps/keep.json", rooms(3.0, 6.0));
    assert_eq!(only(&desk.run("bake --check --json").exits(1), "stale"), "baked/player/maps/keep.nav is out of date");
}

#[test]
fn a_deleted_level_takes_its_baked_file_along_but_no_other() {
    let desk = project();
    rebaked(&desk);
    std::fs::remove_file(desk.path("maps/keep.json")).unwrap();
    assert!(only(&desk.run("bake --check --json").exits(1), "stale").contains("keep.nav"));
    desk.write("baked/mine.nav", "not navbake's");
    assert!(only(&desk.run("bake --json").exits(0), "stale").contains("mine.nav"));
    assert!(!desk.path("baked/player/maps/keep.nav").exists() && desk.path("baked/mine.nav").exists());
}

#[test]
fn levels_of_one_name_keep_their_endings() {
    let desk = project();
    desk.write("navbake.toml", "[[levels]]\nfiles = ['maps/keep.*']");
    desk.write("maps/keep.map", "type octile\nheight 1\nwidth 2\nmap\n..\n");
    rebaked(&desk);
    assert!(["json", "map"].iter().all(|ending| desk.path(&format!("baked/default/maps/keep.{ending}.nav")).exists()));
}

#[test]
fn shards_share_out_every_level_once() {
    let desk = project();
    (0..5).for_each(|number| desk.write(&format!("maps/{number}.json"), YARD));
    let counts = [3, 2, 1].map(|shard| touched(&desk.run(&format!("bake --json --shard {shard}/3")).exits(0)).len());
    assert_eq!(counts, [2, 2, 3]);
    assert_eq!(rebaked(&desk), [""; 0]);
    for shard in ["0/3", "4/3", "1/0", "2"] {
        desk.run(&format!("bake --shard {shard}")).refuses("from 1 to N");
    }
}

#[test]
fn killed_and_rival_runs_leave_whole_files_and_a_true_cache() {
    let desk = project();
    let names = Vec::from_iter((0..12).map(|number| format!("maps/{number}")));
    for round in 0..6 {
        let start = || Running(desk.command().arg("bake").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        let (mut rival, doomed) = (start(), start());
        // The levels are saved while both runs read them.
        for name in &names {
            desk.write(&format!("{name}.json"), rooms(f64::from(round + 1), 8.0));
            std::thread::sleep(Duration::from_millis(round as u64));
        }
        drop(doomed);
        rival.0.wait().unwrap();
        for file in names.iter().map(|name| desk.path(&format!("baked/player/{name}.nav"))).filter(|own| own.exists()) {
            navbake_runtime::NavMesh::load(file).unwrap();
        }
        rebaked(&desk);
        desk.run("bake maps/0.json -o lone.nav --radius 0.4").exits(0);
        assert!(names.iter().all(|name| desk.read(&format!("baked/player/{name}.nav")) == desk.read("lone.nav")));
    }
}

#[test]
fn watch_bakes_on_save_and_outlives_a_broken_one() {
    let desk = project();
    let mut command = desk.command();
    let mut watch =
        Running(command.args(["bake", "--watch"]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let (sender, lines) = std::sync::mpsc::channel();
    let stdout = BufReader::new(watch.0.stdout.take().unwrap());
    std::thread::spawn(move || stdout.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let wait_for = |text: &str| while !lines.recv_timeout(Duration::from_secs(120)).expect(text).contains(text) {};

    wait_for("bake passed");
    desk.write("maps/keep.json", "{");
    wait_for("FAIL maps/keep.json");
    desk.write("maps/keep.json", rooms(6.0, 6.0));
    wait_for("ok   maps/keep.json");
    assert_eq!(desk.run("info baked/player/maps/keep.nav --json").json()["islands"], 2);
    desk.write("maps/out/deep/new.json", YARD);
    wait_for("ok   maps/out/deep/new.json");
    desk.write("navbake.toml", format!("{PROJECT}[agents.ogre]\nradius = 1"));
    wait_for("for ogre");
}

#[test]
fn a_depfile_lists_what_was_read() {
    let desk = project();
    desk.write("maps/a $b#.json", YARD);
    desk.run_args(&["bake", "maps/a $b#.json", "-o", "a.nav", "--depfile", "a.d"]).exits(0);
    assert_eq!(desk.read("a.d"), b"a.nav: \\\n  maps/a\\ $$b\\#.json\n\nmaps/a\\ $$b\\#.json:\n");
    desk.run("bake --depfile navbake.toml").refuses("another file");

    desk.run("bake --depfile baked.d").exits(0);
    let text = String::from_utf8(desk.read("baked.d")).unwrap();
    let rule = Vec::from_iter(text.split("\n\n").next().unwrap().split(" \\\n  "));
    let inputs = ["maps", "maps/a\\ $$b\\#.json", "maps/keep.json", "maps/out", "maps/out/yard.json", "navbake.toml"];
    assert_eq!((rule[0], &rule[1..]), ("baked.d:", &inputs[..]));

    // Make itself is the judge, where there is one.
    desk.write("Makefile", "baked.d: ; navbake bake --depfile $@\n");
    let ask = || Command::new("make").args(["-q", "-f", "Makefile", "-f", "rules"]).current_dir(desk.path("")).output();
    desk.write("rules", text);
    if let Ok(fresh) = ask() {
        assert_eq!(fresh.status.code(), Some(0), "{fresh:?}");
        std::fs::remove_file(desk.path("maps/a $b#.json")).unwrap();
        assert_eq!(ask().unwrap().status.code(), Some(1));
    }
}

#[test]
fn a_wrong_project_file_is_refused_with_its_line() {
    let desk = project();
    for (tables, message) in [
        ("radios = 1", "navbake.toml:5: unknown key \"radios\""),
        ("obstacle = 'walls'", "did you mean \"obstacles\"?"),
        ("simplify = -1", "navbake.toml:5: expected a number, 0 or more"),
        ("agents = ['playa']", "navbake.toml:3: no agent is called \"playa\""),
        ("exclude = 'a**b'", "the pattern \"a**b\" is wrong"),
        ("[rules]\nstart = 'a'", "double brackets"),
        ("[agents.'../up']", "cannot be a folder's"),
        ("[agents.Player]", "would both bake to"),
        ("[agents.cart]\nradius = 1\nfootprint = [[0,0],[1,0],[0,1]]", "navbake.toml:5: the agent has both"),
        ("exclude = 'maps'", "the project has no levels"),
    ] {
        desk.write("navbake.toml", format!("{PROJECT}{tables}"));
        desk.run("bake").refuses(message);
    }
    assert!(!desk.path("baked").exists());
}

#[test]
fn the_published_schemas_are_current() {
    for name in ["project", "level"] {
        let published = std::fs::read_to_string(repository(&format!("schemas/{name}.schema.json"))).unwrap();
        let printed = Desk::new().run(&format!("schema {name}")).exits(0).json();
        assert_eq!(
            printed,
            serde_json::from_str::<serde_json::Value>(&published).unwrap(),
            "run `navbake schema {name}`"
        );
    }
}
