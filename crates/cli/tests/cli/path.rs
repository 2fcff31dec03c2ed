//! `path`, single and in a batch.

use serde_json::{Value, json};

use crate::desk::{Desk, YARD, repository};

#[test]
fn ends_may_be_markers_or_negative_numbers() {
    let desk = Desk::baked(r#"{"walkable": [{"outline": [[-9,-9],[9,-9],[9,9],[-9,9]]}], "markers": {"well": [0,2]}}"#);
    let answer = desk.run("path a.nav --from -3,-2 --to well --json").exits(0).json();
    assert_eq!((&answer["length"], &answer["points"]), (&json!(5.0), &json!([[-3.0, -2.0, 0.0], [0.0, 2.0, 0.0]])));
    assert!(desk.run("path a.nav --from -3,-2 --to well").exits(0).stdout.ends_with("\n  -3,-2\n  0,2\n"));
    desk.run("path a.nav --from 0,0 --to wel").refuses("did you mean \"well\"");
    desk.run("path a.nav --from 0,NaN --to well").refuses("not a finite number");
}

#[test]
fn off_mesh_and_unreachable_are_different_answers() {
    let desk = Desk::baked(YARD);
    assert_eq!(desk.run("path a.nav --from 14,5 --to exit --json").exits(1).json()["status"], "off-mesh");
    assert_eq!(
        desk.run("path a.nav --from exit --to spawn --close gate --json").exits(1).json()["status"],
        "unreachable"
    );
    let partial = desk.run("path a.nav --from exit --to spawn --close gate --partial --json").exits(1).json();
    assert_eq!(partial["status"], "unreachable");
    assert!((partial["length"].as_f64().unwrap() - 10.0).abs() < 1e-6);
}

#[test]
fn flags_close_doors_change_costs_and_avoid_areas() {
    let desk = Desk::baked(YARD);
    let ask = |flags: &str| desk.run(&format!("path a.nav --from spawn --to exit --json {flags}"));
    assert_eq!(ask("").exits(0).json()["cost"], 22.0);
    assert_eq!(ask("--cost mud=1.5").exits(0).json()["cost"], 19.0);
    assert_eq!(ask("--mode shortest").exits(0).json()["cost"], 18.0);
    assert_eq!(ask("--close gate").exits(0).json()["steps"][1]["link"], "vault");
    ask("--close gate --avoid vault").exits(1);
    ask("--avoid mud").exits(1);
    ask("--close gat").refuses("did you mean \"gate\"");
    ask("--cost mud=0.5").refuses("from 1");
    ask("--avoid lava").refuses("the areas and links are: \"mud\"");
}

#[test]
fn a_batch_reads_columns_by_name_and_answers_in_order_on_any_number_of_threads() {
    let desk = Desk::baked(YARD);
    let rows: String = (0..200).map(|row| format!("a note\t8\t{}\t8\t0\n", f64::from(row) / 32.0)).collect();
    desk.write("q.tsv", format!("# trips\nnote\tto_y\tto_x\tfrom_y\tfrom_x\n{rows}\n\t5\t14\t8\t0\n"));
    for threads in [1, 3] {
        let lines = desk.run(&format!("path a.nav --batch q.tsv --json --threads {threads}")).exits(0).stdout;
        let answers: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!((0..200).all(|row| answers[row]["length"] == row as f64 / 32.0));
        assert_eq!((answers.len(), &answers[200]["status"]), (201, &json!("off-mesh")));
    }
    desk.write("q.tsv", "from_x\tfrom_y\tto_x\tto_y\n1\t1\tx\t1\n");
    desk.run("path a.nav --batch q.tsv").refuses("q.tsv:2: to_x");
}

/// Small levels of the kinds that break bakers, with ranges from an independent oracle.
#[test]
fn awkward_levels_give_their_known_areas_and_paths() {
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(repository("tests/awkward/cases.json")).unwrap()).unwrap();
    let strings = |list: &Value| -> Vec<String> { serde_json::from_value(list.clone()).unwrap_or_default() };
    let is_within = |value: &Value, range: &Value, slack: f64| {
        (range[0].as_f64().unwrap()..=range[1].as_f64().unwrap() * slack).contains(&value.as_f64().unwrap())
    };
    for case in &cases {
        let (desk, name) = (Desk::new(), &case["name"]);
        let run = |line: String, more: &Value| {
            let more = strings(more);
            desk.run_args(&line.split(' ').chain(more.iter().map(String::as_str)).collect::<Vec<_>>())
        };
        desk.write("a.json", std::fs::read(repository("tests/awkward").join(case["file"].as_str().unwrap())).unwrap());
        for flags in ["--triangulator cdt", "--triangulator earcut --index off"] {
            let bake = run(format!("bake a.json {flags}"), &case["args"]);
            if case["error"] == true {
                bake.refuses("no ground");
                continue;
            }
            bake.exits(0);
            let info = desk.run("info a.nav --json").json();
            assert!(
                is_within(&info["area"], &case["area"], 1.0) && info["islands"] == case["islands"],
                "{name}: {info}"
            );
            for query in case["paths"].as_array().unwrap() {
                let [from, to] = ["from", "to"].map(|end| query[end].to_string().replace(['[', ']'], ""));
                for (mode, slack) in [("auto", 1.0), ("astar", 1.5)] {
                    let answer =
                        run(format!("path a.nav --from {from} --to {to} --mode {mode} --json"), &query["args"]).json();
                    let mut measures = ["length", "cost"].into_iter().filter(|&measure| query.get(measure).is_some());
                    let holds = answer["status"] == query["status"]
                        && measures.all(|m| is_within(&answer[m], &query[m], slack));
                    assert!(holds, "{name}, {flags}, {mode}: {query} gave {answer}");
                }
            }
        }
    }
}
