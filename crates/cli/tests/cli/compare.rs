//! `compare`: its table, its JSON and its pictures.

use serde_json::{Value, json};

use crate::desk::{Desk, YARD, repository};

fn yard() -> Desk {
    let desk = Desk::new();
    desk.write("a.json", YARD);
    desk
}

fn rows(desk: &Desk, flags: &str) -> Vec<Value> {
    desk.run(&format!("compare a.json --json {flags}")).exits(0).json().as_array().unwrap().clone()
}

fn names(rows: &[Value]) -> Vec<&str> {
    rows.iter().map(|row| row["method"].as_str().unwrap()).collect()
}

#[test]
fn the_default_set_gives_every_figure_and_only_times_vary() {
    let (desk, flags) = (yard(), "--radius 0.3 --grid-cell 0.5 --queries 30 --budget 600");
    let (first, again, other) = (rows(&desk, flags), rows(&desk, flags), rows(&desk, &format!("{flags} --seed 2")));
    assert_eq!(first.len(), 9);
    for (row, again) in first.iter().zip(&again) {
        assert!(
            ["micros", "build_micros", "memory_bytes"].iter().all(|field| row[field].as_f64().unwrap() > 0.0),
            "{row}"
        );
        assert_eq!([&row["queries"], &row["failures"], &row["stopped"]], [&json!(30), &json!(0), &Value::Null]);
        assert!(["expanded", "excess_percent", "turns", "memory_bytes"].iter().all(|field| row[field] == again[field]));
    }
    assert_ne!(first[0]["excess_percent"], other[0]["excess_percent"]);
    let figure = |name: &str, field: &str| first.iter().find(|row| row["method"] == name).unwrap()[field].as_f64();
    let rising = ["navbake-shortest", "grid8 astar octile smooth", "grid8 astar octile", "grid4 astar manhattan"];
    assert!(rising.map(|name| figure(name, "excess_percent")).is_sorted_by(|a, b| a < b));
    assert_eq!(figure("visibility astar euclidean", "worst_excess_percent"), Some(0.0));
    assert_eq!(figure("navbake-shortest", "expanded"), Some(0.0));
    assert!(figure("navbake-astar", "expanded") > Some(0.0));
}

#[test]
fn flags_pair_each_with_each_and_say_what_cannot_work() {
    let desk = yard();
    let flags =
        "--queries 5 --grid-cell 1 --graph hexagons,centres,navbake-auto --search bfs,astar --heuristic none,landmarks";
    let expected = ["hexagons bfs", "hexagons astar", "hexagons astar landmarks", "centres bfs", "centres astar"];
    assert_eq!(names(&rows(&desk, flags)), [&expected[..], &["centres astar landmarks", "navbake-auto"]].concat());
    assert_eq!(names(&rows(&desk, "--queries 5 --finish funnel")), ["midpoints astar euclidean funnel"]);

    let run = desk.run("compare a.json --queries 5 --graph grid4,centres --finish funnel").exits(0);
    assert!(run.stderr.contains("\"grid4 astar manhattan funnel\" is left out: the funnel needs portals"));
    assert!(run.stderr.contains("areas, doors and links are left out"));
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert!(lines.len() == 3 && lines[2].starts_with("centres astar euclidean funnel"), "{}", run.stdout);
    assert_eq!(lines[1].chars().count(), lines[2].chars().count());
    desk.run("compare a.json --search bfs --finish turn-penalty").refuses("a turn penalty needs");
}

#[test]
fn a_method_past_its_budget_or_its_size_says_so() {
    let desk = yard();
    let run = desk.run("compare a.json --grid-cell 0.05 --search ida-star --heuristic none --budget 0.2").exits(0);
    assert!(run.stdout.contains("* grid8 ida-star: stopped at its budget of 0.2 s"), "{}", run.stdout);
    for (flags, why) in [
        ("--grid-cell 0.1 --search johnson --budget 600", "a table may have 4096 nodes"),
        ("--grid-cell 1e-300 --graph hexagons", "give a larger --grid-cell"),
        ("--waypoint-spacing 1e-300 --graph waypoints", "give a larger --waypoint-spacing"),
    ] {
        let row = &rows(&desk, flags)[0];
        assert!(row["stopped"].as_str().unwrap().contains(why) && row["micros"].is_null(), "{row}");
    }
}

#[test]
fn flat_methods_are_left_out_only_where_ground_lies_over_itself() {
    let desk = Desk::new();
    let sample = |name: &str| std::fs::read_to_string(repository(&format!("tests/awkward/{name}.json"))).unwrap();
    // Two ways cross, far from any corner or centre of either.
    let bridge = r#"{"walkable": [{"outline": [[0,1],[40,1],[40,2],[0,2]]},
                                  {"floor": "bridge", "outline": [[1,0,3],[2,0,3],[2,40,3],[1,40,3]]}]}"#;
    for (level, count) in [(sample("floors-seam-and-cliff"), 9), (sample("floors-switchback"), 4), (bridge.into(), 4)] {
        desk.write("a.json", level);
        let all = rows(&desk, "--queries 40 --grid-cell 0.5 --budget 600 --max-climb 5");
        assert_eq!(all.len(), count);
        for row in all.into_iter().chain(rows(&desk, "--graph centres,midpoints --finish smooth")) {
            assert!(row["failures"] == 0 && row["excess_percent"].as_f64().unwrap() >= 0.0, "{row}");
        }
    }
    assert!(
        desk.run("compare a.json").exits(0).stderr.contains("and 4 more are left out: this level's ground lies over")
    );
    assert_eq!(names(&rows(&desk, "--search dijkstra")), ["midpoints dijkstra"]);
    desk.run("compare a.json --graph visibility").refuses("ground lies over itself");
}

#[test]
fn a_batch_gives_the_queries() {
    let desk = yard();
    desk.write("q.tsv", "from_x\tfrom_y\tto_x\tto_y\n0.5\t0.5\t3.5\t4.5\n1\t1\t99\t99\n");
    let run = desk.run("compare a.json --batch q.tsv --graph grid4 --grid-cell 1 --json").exits(0);
    assert!(run.stderr.contains("left out: 1 of 2"));
    assert!((run.json()[0]["excess_percent"].as_f64().unwrap() - 40.0).abs() < 1e-6);
    desk.write("q.tsv", "from_x\tfrom_y\tto_x\tto_y\n");
    desk.run("compare a.json --batch q.tsv").refuses("q.tsv: no query has a path");
}

#[test]
fn the_pictures_have_a_part_for_each_method() {
    let desk = yard();
    let line = "compare a.json --queries 5 --grid-cell 1 --search astar,dijkstra --from spawn --to exit";
    desk.run(&format!("{line} --plot bars.svg --draw nodes.svg")).exits(0);
    let values = |file: &str, class: &str, attribute: &str| {
        let text = String::from_utf8(desk.read(file)).unwrap();
        let svg = roxmltree::Document::parse(&text).unwrap();
        let nodes = svg.descendants().filter(|node| node.attribute("class") == Some(class));
        Vec::from_iter(nodes.map(|node| node.attribute(attribute).unwrap().to_owned()))
    };
    assert_eq!(values("bars.svg", "bar", "width").len(), 2 * 6);
    assert!(values("nodes.svg", "path", "d").iter().map(|path| path.matches('L').count()).eq([20, 20]));
    let dots = Vec::from_iter(values("nodes.svg", "explored", "d").iter().map(|dots| dots.matches('M').count()));
    assert!(dots[0] >= 19 && dots[1] > 150 && dots[0] < 40, "{dots:?}");

    assert!(!String::from_utf8(desk.read("nodes.svg")).unwrap().contains("only those are drawn"));
    desk.write("keep.json", std::fs::read(repository("levels/keep.json")).unwrap());
    desk.run("compare keep.json --queries 1 --graph navbake-astar --from spawn --to exit --draw own.svg").exits(0);
    assert!(String::from_utf8(desk.read("own.svg")).unwrap().contains("only those are drawn"));

    desk.run(&format!("{line} --plot bars.png --draw nodes.PNG")).exits(0);
    for file in ["bars.png", "nodes.PNG"] {
        assert!(png::Decoder::new(std::io::Cursor::new(desk.read(file))).read_info().unwrap().info().width > 800);
    }
}

#[test]
fn the_partition_of_a_cross_is_counted() {
    let desk = Desk::new();
    desk.write(
        "a.json",
        r#"{"walkable": [{"outline": [[0,1],[3,1],[3,2],[0,2]]}, {"outline": [[1,0],[2,0],[2,3],[1,3]]}]}"#,
    );
    let counts = desk.run("compare a.json --partition --json").exits(0).json();
    let fields = ["triangles", "reflex_corners", "lower_bound", "small_minimum"];
    assert_eq!(fields.map(|field| counts[field].as_u64().unwrap()), [10, 4, 3, 3]);
    assert!(desk.run("compare a.json --partition").exits(0).stdout.contains("true minimum          3\n"));
}

#[test]
fn bad_requests_are_refused() {
    let desk = yard();
    for (flags, message) in [
        ("--search quick", "dijkstra"),
        ("--grid-cell 0", "more than 0"),
        ("--budget -1", "more than 0"),
        ("--budget 1e300", "at most 1e15"),
        ("--queries 0", "--queries"),
        ("--plot a.gif", ".svg or .png"),
        ("--plot a.svg --draw a.svg", "the same file"),
        ("--from spawn --to exit", "--draw"),
        ("--draw a.svg --from spawn --to exot", "\"exit\""),
        ("--draw a.svg --from spawn --to 99,99", "off the mesh"),
        ("--partition --graph grid4", "cannot be used with"),
        ("--radius 50", "radius"),
    ] {
        desk.run(&format!("compare a.json {flags}")).refuses(message);
    }
    desk.run("compare missing.json").refuses("missing.json");
}
