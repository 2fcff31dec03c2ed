use navbake_runtime::World;
use serde_json::{Value, json};

use crate::desk::{Desk, YARD, repository};

fn chunk_names(desk: &Desk, file: &str) -> Vec<String> {
    World::open(desk.path(file)).unwrap().chunks().map(|chunk| chunk.name().to_owned()).collect()
}

fn length(desk: &Desk, line: &str) -> f64 {
    desk.run(&format!("path {line} --json")).exits(0).json()["length"].as_f64().unwrap()
}

#[test]
fn every_command_opens_a_world_as_the_same_level() {
    let desk = Desk::new();
    desk.write("a.json", YARD);
    desk.run("bake a.json --radius 0.4 -o whole.nav").exits(0);
    assert!(desk.run("bake a.json --radius 0.4 --chunk-size 8").exits(0).stdout.contains("6 chunks"));
    assert_eq!(chunk_names(&desk, "a.nav"), ["0,0", "1,0", "2,0", "0,1", "1,1", "2,1"]);
    for flags in ["", "--close gate", "--mode shortest"] {
        // Across mud, two ways of one cost may differ more in length.
        let ask =
            |name: &str| desk.run(&format!("path {name}.nav --from spawn --to 19,1 --json {flags}")).exits(0).json();
        let [cut, whole] = ["a", "whole"].map(|name| ask(name)["cost"].as_f64().unwrap());
        assert!((cut - whole).abs() < 0.05, "{cut} {whole}");
    }
    assert_eq!(desk.run("info a.nav --json").json()["chunks"], 6);
    for line in
        ["diff whole.nav a.nav", "render a.nav -o a.svg", "export a.nav -o a.obj", "check a.json --chunk-size 8"]
    {
        desk.run(line).exits(0);
    }
    desk.run("bake a.json --chunk-size 0.001").refuses("give a size of 0.080 or more");
}

#[test]
fn the_village_stores_its_cottage_once_and_rebakes_when_that_changes() {
    let desk = Desk::new();
    for file in ["village.json", "buildings/cottage.json"] {
        desk.write(file, std::fs::read(repository("levels").join(file)).unwrap());
    }
    desk.write("navbake.toml", "[agents.a]\nradius = 0.4\n[[levels]]\nfiles = \"village.json\"\nchunks = true\n");
    desk.run("bake").exits(0);
    let world = World::open(desk.path("baked/a/village.nav")).unwrap();
    let cottages: Vec<_> =
        world.chunks().filter(|chunk| !chunk.name().is_empty()).map(|chunk| chunk.file_range()).collect();
    assert!(cottages.len() == 5 && cottages.iter().all(|bytes| *bytes == cottages[0]));
    desk.run("path baked/a/village.nav --from inn/bed --to farm/bed --close smithy/door").exits(0);
    desk.run("path baked/a/village.nav --from inn/bed --to farm/bed --close farm/door").exits(1);

    desk.write("buildings/cottage.json", r#"{"walkable": [{"outline": [[0,0], [4,0], [0,4]]}]}"#);
    desk.run("bake --check").exits(1);
}

#[test]
fn an_instance_that_cannot_be_placed_is_an_error_at_its_line() {
    let desk = Desk::new();
    desk.write("hut.json", YARD);
    desk.write("tower.obj", "v 0 0 0\nv 9 0 0\nv 0 0 -9\nf 1 2 3\n");
    let hut = r#"{"name": "a", "file": "hut.json", "at": [0, 0]}"#;
    for (second, fault) in [
        (hut, r#"a.json:2:1, instance "a": an instance cannot be called "a""#),
        (r#"{"name": "b", "file": "shed.json", "at": [0, 0]}"#, "cannot find the level \"shed.json\""),
        (r#"{"name": "b", "file": "a.json", "at": [0, 0]}"#, "no level places itself"),
        (r#"{"name": "b", "file": "tower.obj", "at": [0, 0]}"#, "a 3D scene cannot be an instance"),
        (r#"{"name": "b", "file": "hut.json", "at": [0, 0], "turn": 1e999}"#, "the turn is out of range"),
    ] {
        desk.write("a.json", format!("{{\"instances\": [{hut},\n{second}]}}"));
        desk.run("bake a.json").refuses(fault);
    }
}

fn ldtk_level(name: &str, [x, y, depth]: [i32; 3], entities: Value) -> Value {
    json!({"identifier": name, "pxWid": 40, "pxHei": 20, "worldX": x, "worldY": y, "worldDepth": depth, "layerInstances": [
        {"__identifier": "Things", "__type": "Entities", "__gridSize": 10, "entityInstances": entities}]})
}

fn entity(name: &str, id: &str, at: [i32; 2], to: Option<&str>) -> Value {
    let fields = Vec::from_iter(to.map(|to| json!({"__identifier": "to", "__value": {"entityIid": to}})));
    json!({"__identifier": name, "iid": id, "px": at, "width": 2, "height": 2, "__pivot": [0.5, 0.5], "fieldInstances": fields})
}

#[test]
fn an_ldtk_world_bakes_to_a_chunk_for_each_level() {
    let desk = Desk::new();
    let levels = json!([
        ldtk_level(
            "West",
            [-40, 0, 0],
            json!([entity("Spawn", "s", [5, 10], None), entity("marker: exit", "e1", [5, 5], None)])
        ),
        ldtk_level("East", [0, 0, 0], json!([entity("Link", "l", [35, 10], Some("e2"))])),
        ldtk_level("Attic", [0, 0, 1], json!([entity("marker: exit", "e2", [35, 10], None)])),
    ]);
    desk.write("a.ldtk", json!({"defs": {}, "worldLayout": "Free", "levels": levels}).to_string());
    desk.run("bake a.ldtk --radius 4 --chunks").exits(0);
    assert_eq!(chunk_names(&desk, "a.nav"), ["West", "East", "Attic"]);
    assert_eq!(length(&desk, "a.nav --from spawn --to Attic/exit"), 70.0);
    desk.run("path a.nav --from West/exit --to Attic/exit --mode shortest").exits(1);

    let row = |name: &str| json!({"identifier": name, "worldLayout": "LinearVertical", "levels": [ldtk_level("A", [-1, -1, 0], json!([])), ldtk_level("B", [-1, -1, 0], json!([]))]});
    desk.write("b.ldtk", json!({"defs": {}, "levels": [], "worlds": [row("Day"), row("Night")]}).to_string());
    desk.run("bake b.ldtk --chunks").refuses(r#"pick one with --level: "Day""#);
    desk.run("bake b.ldtk --chunks --level Night --radius 4").exits(0);
    assert_eq!(length(&desk, "b.nav --from 5,5 --to 5,35"), 30.0);
}
