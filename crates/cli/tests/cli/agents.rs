//! Several sizes of agent in one baked file, and links that are for some of them.

use serde_json::{Value, json};

use crate::desk::{Desk, Run, repository};
use crate::maps::{WARPS, map, marker, warp};

pub const BOTH: &str = "--agent soldier=0.4 --agent tank=1.5";

const ARMY: &str =
    "[agents.tank]\nradius = 1.5\n[agents.soldier]\nradius = 0.4\n[[levels]]\nfiles = 'maps/*.json'\none_file = true\n";

/// A wall between `spawn` and `exit`, with a gap of this width.
pub fn hall(gap: f64, links: Value) -> String {
    json!({
        "walkable": [{"outline": [[0, 0], [20, 0], [20, 10], [0, 10]]}],
        "obstacles": [{"outline": [[9, gap], [10, gap], [10, 10], [9, 10]]}],
        "links": links,
        "markers": {"spawn": [3, 5], "exit": [17, 5]},
    })
    .to_string()
}

fn ladder(agents: &[&str]) -> Value {
    json!([{"name": "ladder", "from": [6, 5], "to": [13, 5], "agents": agents}])
}

fn desk_with(gap: f64, links: Value) -> Desk {
    let desk = Desk::new();
    desk.write("a.json", hall(gap, links));
    desk
}

/// Each entry of a report, as its agent and whether it passed.
fn verdicts(run: &Run) -> Value {
    run.json()["entries"].as_array().unwrap().iter().map(|own| json!([own["agent"], own["passed"]])).collect()
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in: {text}");
}

#[test]
fn each_agent_of_a_file_has_the_mesh_of_its_own_bake() {
    let (desk, cart) = (desk_with(1.0, json!([])), "-1,-0.2 1,-0.2 1,0.2 -1,0.2");
    let named = format!("cart={cart}");
    let bake = ["bake", "a.json", "--agent", "soldier=0.4", "--agent", "tank=1.5", "--agent", &named];
    let summary = desk.run_args(&bake).exits(0).stdout;
    for (name, flag, size) in
        [("soldier", "--radius", "0.4"), ("tank", "--radius", "1.5"), ("cart", "--footprint", cart)]
    {
        assert_holds(&summary, &format!("{name:?} ("));
        desk.run_args(&["bake", "a.json", "-o", "alone.nav", flag, size]).exits(0);
        for (command, ending) in [("export", "json"), ("render", "svg")] {
            desk.run(&format!("{command} alone.nav -o expected.{ending}")).exits(0);
            desk.run(&format!("{command} a.nav --agent {name} -o found.{ending}")).exits(0);
            assert!(desk.read(&format!("expected.{ending}")) == desk.read(&format!("found.{ending}")), "{name}");
        }
    }
    desk.run("path a.nav --from spawn --to exit").exits(0);
    desk.run("path a.nav --from spawn --to exit --agent tank").exits(1);
    let info = desk.run("info a.nav --agent tank --json").exits(0).json();
    assert_eq!([&info["agent"], &info["islands"], &info["radius"]], [&json!("tank"), &json!(2), &json!(1.5)]);
    assert_eq!(info["agents"][0], json!({"name": "soldier", "radius": 0.4, "footprint": []}));
    assert_eq!(info["agents"][2]["footprint"].as_array().unwrap().len(), 4);
    assert_holds(
        &desk.run("info a.nav").stdout,
        "\"soldier\" (radius 0.4), \"tank\" (radius 1.5), \"cart\" (footprint)",
    );

    for command in
        ["info a.nav", "export a.nav -o b.json", "render a.nav -o b.svg", "path a.nav --from spawn --to exit"]
    {
        desk.run(&format!("{command} --agent ogre")).refuses("\"soldier\", \"tank\", \"cart\"");
    }
    desk.run("info alone.nav --agent tank").refuses("has no name");
}

#[test]
fn agents_that_cannot_be_baked_are_refused_and_the_earlier_file_stays() {
    let desk = Desk::baked(&hall(1.0, json!([])));
    let earlier = desk.read("a.nav");
    for (flags, why) in [
        ("--agent tank", "NAME=RADIUS"),
        ("--agent =1", "NAME=RADIUS"),
        ("--agent tank=wide", "not a finite number"),
        ("--agent tank=1 --radius 1", "cannot be used with"),
        ("--agent tank=1 --agent tank=2", "two sizes of agent are called \"tank\""),
        ("--agent a=1 --agent b=2 --chunks", "one size of agent"),
    ] {
        desk.run(&format!("bake a.json {flags}")).refuses(why);
        desk.run(&format!("check a.json {flags}")).refuses(why);
    }
    desk.run("bake a.json --agent rat=0.1 --agent whale=50").refuses("for \"whale\": ");
    assert!(!desk.run("bake a.json --agent whale=50 --agent ship=50").exits(2).stderr.contains("\"whale\""));
    desk.run(&format!("compare a.json {BOTH}")).refuses("one size of agent");
    assert!(desk.read("a.nav") == earlier);
}

#[test]
fn check_and_the_flags_for_build_systems_take_every_agent() {
    let desk = desk_with(1.0, json!([]));
    let check = desk.run(&format!("check a.json {BOTH} --json --report page.html")).exits(1);
    assert_eq!(verdicts(&check), json!([["soldier", true], ["tank", false]]));

    desk.run(&format!("bake a.json {BOTH}")).exits(0);
    desk.run(&format!("bake a.json {BOTH} --check")).exits(0);
    desk.run("bake a.json --agent soldier=0.4 --agent tank=1.4 --check").exits(1);
    desk.run(&format!("bake a.json {BOTH} -o b.nav --depfile b.d")).exits(0);
    assert!(desk.read("b.d").starts_with(b"b.nav:") && desk.read("a.nav") == desk.read("b.nav"));
}

#[test]
fn a_warning_names_the_agents_that_have_it_unless_all_do() {
    let desk = desk_with(1.0, json!([{"from": [3, 3], "to": [50, 3]}, {"from": [3, 3], "to": [21, 3]}]));
    let told = desk.run("bake a.json --agent rat=0.1 --agent tank=2.5").exits(0).stderr;
    let warnings = Vec::from_iter(told.lines().filter(|line| line.starts_with("warning")));
    assert!(warnings.len() == 2 && !warnings[0].contains("for \""), "{told}");
    assert_holds(warnings[1], "for \"rat\": an end of the link is off the mesh");
}

#[test]
fn a_limited_link_is_only_for_its_agents_and_is_never_left_out_in_silence() {
    let desk = desk_with(0.0, ladder(&["soldier"]));
    assert_eq!(desk.run(&format!("bake a.json {BOTH}")).exits(0).stderr, "");
    desk.run("path a.nav --from spawn --to exit --agent soldier").exits(0);
    desk.run("path a.nav --from spawn --to exit --agent tank").exits(1);
    let check = desk.run(&format!("check a.json {BOTH} --json")).exits(1);
    assert_eq!(verdicts(&check), json!([["soldier", true], ["tank", false]]));

    for (flags, told) in [
        ("--radius 0.4", "this agent has no name"),
        ("--agent solder=0.4", "left out for \"solder\": 1 link for \"soldier\""),
        ("--agent solder=0.4 --agent tank=1", "the link is for \"soldier\", and no agent is called that"),
    ] {
        assert_holds(&desk.run(&format!("bake a.json {flags}")).exits(0).stderr, told);
        assert_holds(&desk.run(&format!("bake a.json {flags} -o b.nav --format text")).exits(0).stdout, told);
        desk.run("path a.nav --from spawn --to exit").exits(1);
    }
    desk.write("a.json", hall(0.0, ladder(&[])));
    desk.run("bake a.json").refuses("leave the key out");
}

#[test]
fn the_editors_formats_limit_a_link_too() {
    let tiled = |property: &str| {
        let line = "<polyline points='0,0 20,0'/>";
        let link = format!("<object class='link' x='5' y='5'><properties>{property}</properties>{line}</object>");
        map(&["..."], &link)
    };
    let feature = |properties: Value, kind: &str, coordinates: Value| json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}});
    let features = [
        feature(json!({"type": "walkable"}), "Polygon", json!([[[0, 0], [30, 0], [30, 10], [0, 10], [0, 0]]])),
        feature(json!({"type": "link", "agents": ["rat", "soldier"]}), "LineString", json!([[5, 5], [25, 5]])),
    ];
    let svg = "<svg xmlns='http://www.w3.org/2000/svg' width='30' height='10'><rect id='walkable' width='30' height='10'/>\
               <path id='link-hop' data-agents='rat,soldier' d='M5 5 25 5' stroke='red'/></svg>";
    let items = "<item value='rat'/><item value='soldier'/>";
    for (file, text) in [
        ("a.tmx", tiled("<property name='Agents' value='rat, soldier'/>")),
        ("list.tmx", tiled(&format!("<property name='agents' type='list'>\n{items}\n</property>"))),
        ("a.geojson", json!({"type": "FeatureCollection", "features": features}).to_string()),
        ("a.svg", svg.to_owned()),
    ] {
        let desk = Desk::new();
        desk.write(file, text);
        desk.run(&format!("bake {file} -o a.nav {BOTH} --agent rat=0.1")).exits(0);
        let links =
            |name| desk.run(&format!("info a.nav --json --agent {name}")).json()["links"].as_array().unwrap().len();
        assert_eq!(["rat", "soldier", "tank"].map(links), [1, 1, 0], "{file}");
    }
}

#[test]
fn a_limited_link_between_ldtk_levels_is_a_way_only_for_its_agents() {
    let level = |name: &str, x: u32, entities: Value| {
        json!({"identifier": name, "iid": name, "pxWid": 30, "pxHei": 10, "worldX": x, "worldY": 0, "layerInstances": [
            {"__identifier": "Things", "__type": "Entities", "__gridSize": 10, "entityInstances": entities}]})
    };
    let entity = |kind: &str, fields: Value| json!({"__identifier": kind, "iid": kind, "px": [10, 0], "width": 10, "height": 10, "fieldInstances": fields});
    let fields = json!([{"__identifier": "to", "__value": {"entityIid": "Marker"}},
                        {"__identifier": "agents", "__value": ["soldier"]}]);
    let levels = [
        level("Hall", 0, json!([entity("Spawn", json!([])), entity("Link", fields)])),
        level("Loft", 900, json!([entity("Marker", json!([]))])),
    ];
    let desk = Desk::new();
    desk.write("w.ldtk", json!({"defs": {}, "worldLayout": "Free", "levels": levels}).to_string());
    desk.write("navbake.toml", ARMY.replace("maps/*.json", "w.ldtk") + "[game]\nstart = 'w.ldtk'");
    let told = desk.run("check").exits(1).stdout;
    assert!(told.lines().any(|line| line.starts_with("FAIL") && line.contains("for tank")), "{told}");
    assert!(!told.lines().any(|line| line.starts_with("FAIL") && line.contains("for soldier")), "{told}");
}

#[test]
fn diff_compares_every_agent_by_name() {
    let desk = desk_with(4.0, json!([]));
    let bake = |file: &str, flags: &str| desk.run(&format!("bake a.json -o {file} {flags}")).exits(0);
    bake("old/a.nav", BOTH);
    bake("turned.nav", "--agent tank=1.5 --agent soldier=0.4");
    bake("fewer.nav", "--agent soldier=0.4");
    bake("plain.nav", "--radius 0.4");
    assert_holds(&desk.run("diff old/a.nav turned.nav").exits(0).stdout, "now the file's default");
    assert_holds(&desk.run("diff old/a.nav fewer.nav").exits(1).stdout, "the agent is gone");
    desk.run("diff old/a.nav fewer.nav --allow-removed").exits(0);
    assert_eq!(desk.run("diff plain.nav old/a.nav --strict --json").exits(0).json()["entries"][0]["lost"], 0.0);

    desk.write("a.json", hall(2.0, json!([])));
    bake("new/a.nav", BOTH);
    let run = desk.run("diff old/a.nav new/a.nav --json -o change.svg").exits(1);
    assert_eq!(verdicts(&run), json!([["soldier", true], ["tank", false]]));
    assert_holds(&run.stderr, "the picture is for the agent \"tank\"");
    desk.run("diff old new -o pictures").exits(1);
    assert!(desk.read("pictures/a.soldier.png") != desk.read("pictures/a.tank.png"));
}

#[test]
fn sizes_share_the_ground_of_a_scene_at_any_number_of_threads() {
    let desk = Desk::new();
    desk.write("mill.gltf", std::fs::read(repository("levels/mill.gltf")).unwrap());
    let bake = |file: &str, flags: &str| {
        desk.run(&format!("bake mill.gltf -o {file} --max-drop 2 --index off {flags}")).exits(0);
        desk.read(file)
    };
    let agents = "--agent ogre=0.9 --agent rat=0.3 --agent man=0.4";
    let whole = bake("all.nav", &format!("{agents} --threads 1"));
    assert!(whole == bake("again.nav", &format!("{agents} --threads 4")));
    assert!(whole == bake("again.nav", &format!("{agents} --json")));
    assert_eq!(whole.windows(4).filter(|tag| tag == b"draw").count(), 1, "the walls are stored once");

    bake("rat.nav", "--radius 0.3");
    bake("ogre.nav", "--radius 0.9");
    let info = |what: &str| desk.run(&format!("info {what} --json")).exits(0).json();
    let (rat, ogre) = (info("all.nav --agent rat"), info("all.nav --agent ogre"));
    assert!(["area", "polygons", "links"].iter().all(|key| rat[key] == info("rat.nav")[key]));
    assert!((ogre["area"].as_f64().unwrap() / info("ogre.nav")["area"].as_f64().unwrap() - 1.0).abs() < 0.03);
    assert!(ogre["links"] != rat["links"]);
    // The check is of the very mesh that the file holds.
    let check = desk.run(&format!("check mill.gltf --max-drop 2 {agents} --json")).json();
    assert!(check["entries"][0]["summary"].as_str().unwrap().starts_with(&format!("{} polygons", ogre["polygons"])));
}

#[test]
fn a_project_bakes_a_levels_agents_into_one_file() {
    let desk = Desk::new();
    desk.write("maps/a.json", hall(4.0, ladder(&["soldier"])));
    desk.write("maps/b.json", hall(5.0, json!([])));
    desk.write("navbake.toml", ARMY.replace("one_file = true", ""));
    desk.run("bake").exits(0);
    let links =
        |agent| desk.run(&format!("info baked/{agent}/maps/a.nav --json")).json()["links"].as_array().unwrap().len();
    assert_eq!(["soldier", "tank"].map(links), [1, 0]);

    desk.write("navbake.toml", ARMY);
    desk.run("bake --check").exits(1);
    assert_holds(&desk.run("bake --shard 1/2").exits(0).stdout, "baked to baked/maps/a.nav, \"tank\" (");
    assert!(!desk.path("baked/maps/b.nav").exists() && !desk.path("baked/tank/maps/a.nav").exists());
    desk.run("bake --shard 2/2").exits(0);
    assert_holds(&desk.run("bake").exits(0).stdout, "2 unchanged");
    desk.run("bake --check").exits(0);
    desk.run("bake maps/a.json -o lone.nav --agent tank=1.5 --agent soldier=0.4").exits(0);
    assert!(desk.read("lone.nav") == desk.read("baked/maps/a.nav"));
    assert_eq!(
        verdicts(&desk.run("check --strict --shard 2/2 --json").exits(0)),
        json!([["soldier", true], ["tank", true]])
    );

    // The budget is for the whole file.
    for (spare, status) in [(0, 0), (-1, 1)] {
        let most = desk.read("lone.nav").len() as i64 + spare;
        desk.write("navbake.toml", format!("{ARMY}[[rules]]\nlevels = 'maps/a.json'\nmax_bytes = {most}"));
        desk.run("check").exits(status);
    }
    for changed in
        [ARMY.replace("1.5", "1.4"), ARMY.replace("0.4", "0.3"), format!("{ARMY}agents = ['soldier', 'tank']")]
    {
        desk.write("navbake.toml", changed);
        desk.run("bake --check").exits(1);
    }
    desk.run("bake").exits(0);
    assert_eq!(desk.run("info baked/maps/a.nav --json").json()["agent"], "soldier");

    desk.write("maps/a.json", hall(4.0, ladder(&["solder"])));
    assert_holds(&desk.run("check --strict").exits(1).stdout, "did you mean \"soldier\"?");
    desk.write("navbake.toml", format!("{ARMY}chunks = true"));
    desk.run("check").refuses("remove `one_file`");
}

#[test]
fn the_diff_of_a_game_follows_each_agent_through_shared_files() {
    let desk = Desk::new();
    let agents = "[agents.rat]\nradius = 3\n[agents.ogre]\nradius = 6\n";
    desk.write(
        "navbake.toml",
        format!("{agents}[[levels]]\nfiles = '*.tmx'\none_file = true\n[game]\nstart = 'a'\n{WARPS}"),
    );
    let passage = |middle: &str| map(&[middle, ".......", middle], &warp([5, 1], "c", [1, 1]));
    desk.write("a.tmx", map(&["....."; 3], &(marker("spawn", [1, 1]) + &warp([3, 1], "b", [1, 1]))));
    desk.write("b.tmx", passage("......."));
    desk.write("c.tmx", map(&["..."; 3], &marker("exit", [1, 1])));
    desk.run("bake -o old").exits(0);
    desk.run("check").exits(0);
    desk.write("b.tmx", passage("...#..."));
    desk.run("bake").exits(0);
    desk.run("bake --check").exits(0);
    let told = desk.run("diff old baked").exits(1).stdout;
    let failed = Vec::from_iter(told.lines().filter(|line| line.starts_with("FAIL")));
    assert!(failed.len() == 1 && failed[0].starts_with("FAIL b.nav for ogre"), "{told}");
    assert_holds(&told, "\"c.tmx\"");
}

#[test]
fn one_file_stores_a_terrain_once_and_keeps_the_tiles_that_an_edit_spares() {
    // A strip of uneven ground, several tiles long, with a post on it.
    let scene = |post: f64| {
        let height = |row: u32, side: u32| f64::from((row * 7 + side * 3) % 5) / 5.0;
        let row = |row: u32| format!("v {0} {1} 0\nv {0} {2} -9\n", 10 * row, height(row, 0), height(row, 1));
        let faces =
            |row: u32| format!("f {0} {2} {3}\nf {0} {3} {1}\n", 2 * row + 1, 2 * row + 2, 2 * row + 3, 2 * row + 4);
        let ground = String::from_iter((0..=30).map(row).chain((0..30).map(faces)));
        format!("{ground}v {post} 0 -4\nv {post} 0 -5\nv {post} 3 -5\nf 63 64 65\n")
    };
    let desk = Desk::new();
    desk.write("navbake.toml", ARMY.replace("maps/*.json", "a.obj"));
    desk.write("a.obj", scene(205.0));
    desk.run("bake").exits(0);
    desk.write("a.obj", scene(206.0));
    assert_holds(&desk.run("bake").exits(0).stdout, "tiles anew");
    desk.run("bake a.obj -o alone.nav --agent tank=1.5 --agent soldier=0.4").exits(0);
    let file = desk.read("alone.nav");
    assert!(file == desk.read("baked/a.nav"));
    assert_eq!([b"DETL", b"draw"].map(|tag| file.windows(4).filter(|own| own == tag).count()), [1, 1]);
}
