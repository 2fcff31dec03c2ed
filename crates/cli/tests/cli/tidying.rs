//! Dropping islands, the warning for a shut corridor, and the limit on crossings.

use serde_json::{Value, json};

use crate::desk::Desk;

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Value {
    json!({"outline": [[x, y], [x + width, y], [x + width, y + height], [x, y + height]]})
}

#[test]
fn islands_are_dropped_unless_a_marker_or_a_link_needs_them() {
    // The areas are 1, 2, 4, 8 and 16, so their sum tells which are left.
    let islands = [0, 1, 2, 3, 4].map(|index| rectangle(0.0, f64::from(2 * index), f64::from(1 << index), 1.0));
    let links = json!([{"from": [0.5, 4.5], "to": [0.5, 2.5]}]);
    let mut level = json!({"walkable": islands, "markers": {"spawn": [0.5, 2.5]}, "links": links});
    let desk = Desk::baked(&level.to_string());
    let area = |flags: &str| {
        desk.run(&format!("bake a.json {flags}")).exits(0);
        desk.run("info a.nav --json").json()["area"].as_f64().unwrap()
    };
    assert_eq!(
        ["", "--min-island-area 8", "--min-island-area 9", "--drop-unmarked-islands"].map(area),
        [31., 30., 22., 6.]
    );
    // A marker within the margin holds its island, as a query from there would start on it.
    level = json!({"walkable": islands, "markers": {"spawn": [0.0, 8.5]}});
    desk.write("a.json", level.to_string());
    assert_eq!(area("--radius 0.25 --drop-unmarked-islands"), 15.5 * 0.5);
    desk.write("a.json", json!({"walkable": islands}).to_string());
    desk.run("bake a.json --drop-unmarked-islands").refuses("no island holds a marker");
    desk.run("bake a.json --min-island-area 17").refuses("at most 16");
    desk.run("bake a.json --simplify -1").refuses("negative");
}

#[test]
fn a_corridor_about_as_wide_as_the_agent_is_warned_of_when_shut() {
    let rooms = [rectangle(0., 0., 80., 80.), rectangle(80., 32., 32., 16.), rectangle(112., 0., 80., 80.)];
    let desk = Desk::baked(&json!({"walkable": rooms, "obstacles": [rectangle(32., 32., 16., 16.)]}).to_string());
    let warnings = |radius: f64| desk.run(&format!("bake a.json --radius {radius}")).exits(0).stderr;
    assert!(warnings(8.0).contains("shuts a corridor that is 16 wide, and 1 more place like it (near 80,40)"));
    assert!(warnings(9.0).contains("such as 7.2"));
    assert_eq!([7.9, 12.0].map(warnings), ["", ""]);
    desk.write("bend.map", "type octile\nheight 3\nwidth 3\nmap\n...\n.@.\n...\n");
    desk.run("bake bend.map --radius 0.6").refuses("too large");
    desk.write(
        "maze.json",
        json!({"walkable": [rectangle(0., 0., 9., 1.), {"outline": [[4, 0], [9, 0], [9, -0.001]]}]}).to_string(),
    );
    desk.run("bake maze.json --radius 0.55").refuses("shuts a corridor that is 1 wide");
}

#[test]
fn millions_of_crossings_are_refused() {
    let desk = Desk::new();
    let star: Vec<_> = (0..20_001).map(|index| (f64::from(index) * 3.0).sin_cos()).collect();
    desk.write("star.json", json!({"walkable": [{"outline": star}]}).to_string());
    desk.run("bake star.json").refuses("limit of 2000000 crossings");
    let bars = (0..2000).map(|index| f64::from(2 * index));
    let bars: Vec<_> = bars.flat_map(|at| [rectangle(at, 0., 1., 4000.), rectangle(0., at, 4000., 1.)]).collect();
    desk.write("weave.json", json!({"walkable": bars}).to_string());
    desk.run("bake weave.json").refuses("crossings");
}
