//! `navbake check`, on a level and on a project.

use serde_json::{Value, json};

use crate::desk::{Desk, Run, YARD};

/// Two rooms, and between them a wall from x = 9 to 10 with a doorway from y = `low` to `high`.
pub fn rooms(low: f64, high: f64) -> String {
    format!(
        r#"{{"walkable": [{{"outline": [[0,0],[20,0],[20,10],[0,10]]}}],
"obstacles": [{{"name": "south", "outline": [[9,0],[10,0],[10,{low}],[9,{low}]]}},
              {{"name": "north", "outline": [[9,{high}],[10,{high}],[10,10],[9,10]]}}],
"markers": {{"spawn": [2,5],
            "exit": [18,5]}}}}"#
    )
}

/// The findings of one kind in a JSON report.
pub fn findings(run: &Run, kind: &str) -> Vec<Value> {
    let entries = run.json()["entries"].as_array().unwrap().clone();
    let all = entries.iter().flat_map(|entry| entry["findings"].as_array().unwrap());
    all.filter(|finding| finding["kind"] == kind).cloned().collect()
}

/// The message of the only finding of a kind.
#[track_caller]
pub fn only(run: &Run, kind: &str) -> String {
    let found = findings(run, kind);
    assert_eq!(found.len(), 1, "{}", run.stdout);
    found[0]["message"].as_str().unwrap().to_owned()
}

fn with(level: &str, key: &str, value: Value) -> String {
    let mut level: Value = serde_json::from_str(level).unwrap();
    level[key] = value;
    level.to_string()
}

fn check(level: &str, flags: &str) -> Run {
    let desk = Desk::new();
    desk.write("a.json", level);
    desk.run(&format!("check a.json {flags}"))
}

fn check_project(level: &str, tables: &str) -> Run {
    let desk = Desk::new();
    desk.write("a.json", level);
    desk.write("navbake.toml", format!("[[levels]]\nfiles = 'a.json'\n{tables}"));
    desk.run("check --json")
}

#[test]
fn a_sound_level_passes_and_nothing_is_written() {
    let desk = Desk::new();
    desk.write("a.json", YARD);
    assert!(desk.run("check a.json --radius 0.4").exits(0).stdout.contains("check passed"));
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 1);
}

#[test]
fn a_narrow_gap_is_told_with_its_place_its_width_and_the_radius_that_passes() {
    let run = check(&rooms(7.0, 7.8), "--radius 0.5 --json").exits(1);
    let finding = &findings(&run, "unreachable")[0];
    assert_eq!(
        finding["message"],
        "marker \"exit\" at 18,5 cannot be reached from \"spawn\": the gap at 9,7.4, between obstacle \"north\" and \
         obstacle \"south\", is 0.8 wide, too narrow for an agent 1 wide"
    );
    assert_eq!(finding["help"], "widen it to more than 1; the largest radius that would pass is 0.399");
    assert_eq!((&finding["line"], &finding["markers"]), (&json!(5), &json!(["spawn", "exit"])));
    check(&rooms(7.0, 7.8), "--radius 0.399").exits(0);
    check(&rooms(7.0, 7.8), "--radius 0.4").exits(1);
}

#[test]
fn a_footprint_is_measured_across_the_gap() {
    // The cart lies off its reference point, and is 0.5 long and 2 wide.
    let desk = Desk::new();
    desk.write("a.json", rooms(4.0, 5.0));
    let run = desk.run_args(&["check", "a.json", "--footprint", "1,1 1.5,1 1.5,3 1,3", "--json"]).exits(1);
    assert!(only(&run, "unreachable").ends_with("is 1 wide, too narrow for an agent 2 wide"), "{}", run.stdout);
    assert!(run.stdout.contains("would pass at 49."), "{}", run.stdout);
}

#[test]
fn a_wall_is_told_where_it_is_thinnest() {
    let mut level: Value = serde_json::from_str(&rooms(7.0, 9.0)).unwrap();
    let plank = json!({"name": "plank", "outline": [[9.4, 7], [9.6, 7], [9.6, 9], [9.4, 9]]});
    level["obstacles"].as_array_mut().unwrap().push(plank);
    let run = check(&level.to_string(), "--radius 0.3 --json").exits(1);
    assert!(only(&run, "unreachable").contains("walled off by obstacle \"plank\"; the wall is thinnest at 9.5,7"));
    assert!(only(&run, "unreachable").ends_with("0.2 thick"));
}

#[test]
fn a_marker_off_the_mesh_is_named_once_with_the_cause() {
    let walled_in = with(&rooms(4.0, 6.0), "markers", json!({"spawn": [2, 5], "chest": [9.5, 1]}));
    let run = check(&walled_in, "--json").exits(1);
    assert!(only(&run, "off-mesh").starts_with("marker \"chest\" at 9.5,1 is off the mesh: it is in an obstacle"));
    assert_eq!((&run.json()["errors"], &run.json()["warnings"]), (&json!(1), &json!(0)));

    let niche = json!([{"outline": [[0,0],[9,0],[9,9],[0,9]]}, {"outline": [[9,4],[15,4],[15,4.5],[9,4.5]]}]);
    let level = json!({"walkable": niche, "markers": {"spawn": [14, 4.2], "exit": [2, 2]}}).to_string();
    assert!(only(&check(&level, "--radius 0.5 --json").exits(1), "off-mesh").contains("does not fit"));
}

#[test]
fn with_no_spawn_the_first_marker_is_the_start() {
    let level = rooms(5.0, 5.0).replace("spawn", "zebra");
    assert!(only(&check(&level, "--json").exits(1), "unreachable").contains("from \"zebra\""));
    check(&with(&level, "markers", json!({})), "").exits(0);
}

#[test]
fn links_count_and_a_one_way_link_is_named() {
    let linked =
        |from, to| with(&rooms(5.0, 5.0), "links", json!([{"name": "drop", "from": from, "to": to, "one_way": true}]));
    check(&linked([8, 5], [11, 5]), "--strict").exits(0);
    let run = check(&linked([11, 5], [8, 5]), "--json").exits(1);
    assert!(only(&run, "unreachable").ends_with("link \"drop\", which ends at 8,5, leads only the other way"));
}

#[test]
fn stranded_ground_and_dead_links_warn_unless_the_rules_say_otherwise() {
    let level = with(&rooms(5.0, 5.0), "markers", json!({"spawn": [2, 5]}));
    let level = with(&level, "links", json!([{"name": "rope", "from": [2, 2], "to": [30, 2]}]));
    let run = check(&level, "--json").exits(0);
    assert!(only(&run, "stranded").starts_with("ground of area 100 around 15,5"), "{}", run.stdout);
    assert!(only(&run, "dead-link").contains("its end at 30,2"));
    assert_eq!(run.json()["warnings"], 2);
    check(&level, "--strict").exits(1);
    check_project(&level, "[[rules]]\nstranded = 'error'").exits(1);
    check_project(&level, "[[rules]]\nstranded = 'error'\nmax_stranded_area = 100").exits(0);
    check_project(&level, "[[rules]]\ndead_link = 'error'").exits(1);
    let later_wins = "[[rules]]\ndead_link = 'error'\nstranded = 'off'\n[[rules]]\nlevels = 'a.*'\ndead_link = 'off'\nuntested = 'off'";
    assert_eq!(check_project(&level, later_wins).exits(0).json()["warnings"], 0);
}

#[test]
fn a_doubt_of_the_baker_has_a_rule_too() {
    let level = with(YARD, "obstacles", json!([{"outline": [[2, 2], [3, 3], [3, 2], [2, 3]]}]));
    assert!(only(&check(&level, "--json").exits(0), "input").ends_with("(near 2.5,2.5)"));
    check_project(&level, "[[rules]]\ninput = 'error'").exits(1);
    assert_eq!(check_project(&level, "[[rules]]\ninput = 'off'").exits(0).json()["warnings"], 0);
}

#[test]
fn routes_heed_doors_and_lengths() {
    let level = with(YARD, "links", json!([]));
    let route = |keys: &str| check_project(&level, &format!("[[routes]]\nfrom = 'spawn'\nto = 'ex*'\n{keys}"));
    assert!(only(&route("close = 'gate'").exits(1), "unreachable").contains("door \"gate\" at 8.5,8 is in the way"));
    route("close = ['gate']\nreachable = false").exits(0);
    assert!(only(&route("reachable = false").exits(1), "reachable").contains("must not be"));
    route("max_length = 18.1").exits(0);
    assert!(only(&route("max_length = 17.9").exits(1), "too-long").ends_with("is 18 long, and may be 17.9"));
}

#[test]
fn a_route_is_for_its_own_agents_and_overrules_the_general_rule() {
    let agents = "[agents.mouse]\nradius = 0.2\n[agents.ogre]\nradius = 1.5\n";
    let forbid =
        |agent| format!("{agents}[[routes]]\nagents = '{agent}'\nfrom = 'spawn'\nto = 'exit'\nreachable = false");
    let run = check_project(&rooms(4.0, 6.0), agents).exits(1);
    assert_eq!([0, 1].map(|agent| run.json()["entries"][agent]["passed"].clone()), [true, false]);
    check_project(&rooms(4.0, 6.0), &forbid("ogre")).exits(0);
    assert_eq!(check_project(&rooms(4.0, 6.0), &forbid("mouse")).exits(1).json()["errors"], 2);
}

#[test]
fn a_rule_that_could_never_fail_is_an_error() {
    for (tables, hint) in [
        ("[[routes]]\nfrom = 'spawn'\nto = 'exot'\nreachable = false", "did you mean \\\"exit\\\""),
        ("[[routes]]\nfrom = 'spawn'\nto = 'exit'\nclose = 'gait'", "did you mean \\\"gate\\\""),
        ("[[rules]]\nlevels = 'b.json'\nmax_polygons = 1", "did you mean \\\"a.json\\\""),
        ("[[rules]]\nstart = 'spwan'", "did you mean \\\"spawn\\\""),
    ] {
        let run = check_project(YARD, tables).exits(1);
        assert!(findings(&run, "unknown-name").len() == 1 && run.stdout.contains(hint), "{}", run.stdout);
    }
}

#[test]
fn budgets_hold_to_the_figures_of_the_real_file() {
    let info = Desk::baked(YARD).run("info a.nav --json").json();
    for (key, figure) in [("max_polygons", &info["polygons"]), ("max_bytes", &info["bytes"])] {
        let figure = figure.as_u64().unwrap();
        check_project(YARD, &format!("[[rules]]\n{key} = {figure}")).exits(0);
        let run = check_project(YARD, &format!("[[rules]]\n{key} = {}", figure - 1)).exits(1);
        assert!(only(&run, "budget").contains(&format!("has {figure} ")));
    }
}

#[test]
fn a_level_that_cannot_be_baked_is_bad_input() {
    check("{", "").refuses("a.json:1");
    check(YARD, "--radius 50 --strict").refuses("too large");
}
