//! The viewer's server, spoken to over a bare socket. The page is tested in crates/viewer/browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::agents::{BOTH, hall};
use crate::desk::{Desk, Running, YARD, repository};

struct Viewer {
    _running: Running,
    host: String,
}

impl Viewer {
    fn start(desk: &Desk, line: &str) -> Self {
        let mut command = desk.command();
        command.args(["view", "--port", "0"]).args(line.split_whitespace());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        Self {
            _running: Running(child),
            host: url.trim().trim_start_matches("http://").trim_end_matches('/').to_owned(),
        }
    }

    /// The status code and the body.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        // A server that refuses early may close before all is written.
        _ = stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n{body}").as_bytes());
        let mut reply = Vec::new();
        _ = stream.read_to_end(&mut reply);
        let reply = String::from_utf8(reply).unwrap();
        (reply[9..12].parse().unwrap(), reply.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: {}", self.host), "")
    }

    fn post(&self, path: &str, body: &str) -> (u16, String) {
        self.send(&format!("POST {path} HTTP/1.1\r\nHost: {}\r\nContent-Length: {}", self.host, body.len()), body)
    }

    fn ask(&self, path: &str, question: Value) -> Value {
        let (code, answer) = self.post(path, &question.to_string());
        assert_eq!(code, 200, "{answer}");
        serde_json::from_str(&answer).unwrap()
    }

    fn scene(&self) -> Value {
        serde_json::from_str::<Value>(&self.get("/api/scene").1).unwrap()["scene"].take()
    }

    #[track_caller]
    fn status_when(&self, holds: impl Fn(&Value) -> bool) -> Value {
        let (started, mut status) = (Instant::now(), json!({"revision": 0}));
        loop {
            status = serde_json::from_str(&self.get(&format!("/api/status?after={}", status["revision"])).1).unwrap();
            if status["is_baking"] == false && holds(&status) {
                return status;
            }
            assert!(started.elapsed() < Duration::from_secs(60), "the viewer stays at {status}");
        }
    }

    /// The status once a mesh other than that of `before` has its checks and its index.
    #[track_caller]
    fn next_mesh(&self, before: &Value) -> Value {
        self.status_when(|status| status["mesh"]["stage"] == "ready" && status["mesh"]["id"] != before["mesh"]["id"])
    }
}

/// The area that some of a scene's rings enclose.
fn enclosed(scene: &Value, rings: &Value) -> f64 {
    let at = |point: &Value, axis| scene["points"][3 * point.as_u64().unwrap() as usize + axis].as_f64().unwrap();
    let rings = rings.as_array().unwrap().iter().map(|ring| ring.as_array().unwrap());
    let sides = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    sides.map(|(a, b)| at(a, 0) * at(b, 1) - at(a, 1) * at(b, 0)).sum::<f64>() / 2.0
}

#[test]
fn paths_are_those_of_the_path_command() {
    let desk = Desk::new();
    desk.write("keep.json", std::fs::read(repository("levels/keep.json")).unwrap());
    desk.run("bake keep.json --radius 0.4").exits(0);
    for subject in ["keep.json --radius 0.4", "keep.nav"] {
        let viewer = Viewer::start(&desk, subject);
        let mesh = viewer.next_mesh(&Value::Null)["mesh"]["id"].take();
        let question = json!({"mesh": mesh, "from": [4, 8, 0], "to": [55, 15, 0], "closed": ["portcullis"]});
        let (ways, scene) = (viewer.ask("/api/ways", question), viewer.scene());
        assert_eq!(ways.as_array().unwrap().len(), 3);
        for way in ways.as_array().unwrap() {
            let mode = way["mode"].as_str().unwrap();
            let path =
                desk.run(&format!("path keep.nav --from 4,8 --to 55,15 --close portcullis --mode {mode} --json"));
            let path = path.json();
            assert_eq!(
                [&way["points"], &way["length"], &way["cost"]],
                [&path["points"], &path["length"], &path["cost"]]
            );

            // The corridor comes from the mesh with the index, and the scene from the one without.
            let corridor = way["corridor"].as_array().unwrap().iter();
            let rings: Vec<_> =
                corridor.map(|index| scene["polygons"][index.as_u64().unwrap() as usize].as_array().unwrap()).collect();
            assert!(rings.len() > 5);
            assert!(rings.windows(2).all(|pair| pair[0].iter().any(|corner| pair[1].contains(corner))), "{mode}");
        }
    }
}

#[test]
fn outlines_enclose_the_ground_that_the_baker_counts() {
    for name in ["checkerboard", "nested-rings", "holes-share-points", "radius-three-gaps"] {
        let desk = Desk::new();
        desk.write("a.json", std::fs::read(repository(&format!("tests/awkward/{name}.json"))).unwrap());
        let area = |radius: f64| {
            desk.run(&format!("bake a.json --radius {radius}")).exits(0);
            desk.run("info a.nav --json").json()["area"].as_f64().unwrap()
        };
        let viewer = Viewer::start(&desk, "a.json --radius 0.1");
        viewer.next_mesh(&Value::Null);
        let scene = viewer.scene();
        let islands: f64 =
            scene["floors"][0]["islands"].as_array().unwrap().iter().map(|own| enclosed(&scene, &own["rings"])).sum();
        assert!((islands / area(0.1) - 1.0).abs() < 1e-9, "{name}");
        assert!((enclosed(&scene, &scene["floors"][0]["ground"]) / area(0.0) - 1.0).abs() < 1e-9, "{name}");
    }
}

#[test]
fn flow_points_at_a_goal_in_plain_sight() {
    let desk = Desk::baked(r#"{"walkable": [{"outline": [[0,0],[4,0],[4,4],[0,4]]}]}"#);
    let viewer = Viewer::start(&desk, "a.nav");
    let mesh = viewer.next_mesh(&Value::Null)["mesh"]["id"].take();
    let grid = |counts: [u32; 2]| json!({"mesh": mesh, "goal": [2, 1, 0], "closed": [], "corner": [-1, 1], "step": 2, "counts": counts});
    assert_eq!(viewer.ask("/api/flow", grid([4, 1])), json!([[1.0, 1.0, 1.0, 0.0], [3.0, 1.0, -1.0, 0.0]]));
    for counts in [[1000, 1000], [0, u32::MAX]] {
        assert_eq!(viewer.post("/api/flow", &grid(counts).to_string()).0, 400);
    }
}

#[test]
fn a_level_that_starts_broken_or_goes_missing_is_shown_once_mended() {
    let desk = Desk::new();
    desk.write("a.json", &YARD[..200]);
    let viewer = Viewer::start(&desk, "a.json");
    let broken = viewer.status_when(|status| !status["error"].is_null());
    assert!(broken["mesh"].is_null() && broken["error"]["origin"].as_str().unwrap().starts_with("a.json:"));

    desk.write("a.json", YARD);
    let good = viewer.next_mesh(&broken);
    std::fs::remove_file(desk.path("a.json")).unwrap();
    assert_eq!(viewer.status_when(|status| !status["error"].is_null())["mesh"]["id"], good["mesh"]["id"]);

    desk.write("a.tmp", YARD.replace("mud", "tar"));
    std::fs::rename(desk.path("a.tmp"), desk.path("a.json")).unwrap();
    assert!(viewer.next_mesh(&good)["error"].is_null());
    assert_eq!(viewer.scene()["floors"][0]["areas"][0]["name"], "tar");
}

#[test]
fn neither_a_mesh_nor_the_next_save_waits_for_the_index() {
    let desk = Desk::new();
    let pillar = |index: u32| json!({"circle": [9 * (index % 40) + index % 5 + 2, 9 * (index / 40) + index % 3 + 2], "radius": 0.5});
    let ground = json!([{"outline": [[0, 0], [360, 0], [360, 360], [0, 360]]}]);
    desk.write("a.json", json!({"walkable": ground, "obstacles": Vec::from_iter((0..1600).map(pillar))}).to_string());
    // Scattered pillars see each other from afar, which makes the index slow.
    let viewer = Viewer::start(&desk, "a.json --index unlimited");
    let first = viewer.status_when(|status| status["mesh"]["stage"] == "indexing");
    let question = json!({"mesh": first["mesh"]["id"], "from": [0, 0, 0], "to": [360, 0, 0], "closed": []});
    assert_eq!(viewer.ask("/api/ways", question)[2]["length"], 360.0);

    desk.write("a.json", YARD);
    assert!(viewer.next_mesh(&first)["mesh"]["summary"].as_str().unwrap().contains("2 markers"));
}

#[test]
fn a_file_that_the_level_refers_to_is_watched_too() {
    let desk = Desk::new();
    let tileset = |solid: bool| {
        let tile = format!(
            r#"<tile id="1"><properties><property name="solid" type="bool" value="{solid}"/></properties></tile>"#
        );
        format!(r#"<tileset name="t" tilewidth="8" tileheight="8" tilecount="2" columns="2">{tile}</tileset>"#)
    };
    let map = r#"<map orientation="orthogonal" width="3" height="1" tilewidth="8" tileheight="8">
        <tileset firstgid="1" source="art/t.tsx"/>
        <layer name="floor" width="3" height="1"><data encoding="csv">1,2,1</data></layer></map>"#;
    desk.write("a.tmx", map);
    desk.write("art/t.tsx", tileset(false));
    let viewer = Viewer::start(&desk, "a.tmx");
    let first = viewer.next_mesh(&Value::Null);
    assert!(first["mesh"]["summary"].as_str().unwrap().contains("1 island"));

    desk.write("art/t.tsx", "<tileset");
    viewer.status_when(|status| !status["error"].is_null());
    desk.write("art/t.tsx", tileset(true));
    assert!(viewer.next_mesh(&first)["mesh"]["summary"].as_str().unwrap().contains("2 islands"));
}

#[test]
fn a_baked_file_is_loaded_again_when_it_is_baked_again() {
    let desk = Desk::baked(YARD);
    let viewer = Viewer::start(&desk, "a.nav");
    let first = viewer.next_mesh(&Value::Null);
    desk.run("bake a.json --radius 0.25").exits(0);
    assert!(viewer.next_mesh(&first)["mesh"]["summary"].as_str().unwrap().ends_with("radius 0.25"));
}

#[test]
fn a_project_follows_its_file_and_its_folder() {
    let desk = Desk::new();
    let project = |radius: f64| format!("[[levels]]\nfiles = \"*.json\"\n[agents.scout]\nradius = {radius}\n");
    desk.write("navbake.toml", project(0.25));
    desk.write("b.json", YARD);
    let viewer = Viewer::start(&desk, "");
    let first = viewer.next_mesh(&Value::Null);

    desk.write("a.json", YARD);
    let listed = viewer.status_when(|status| status["levels"][1]["name"] == "b.json");
    assert_eq!((&listed["choice"]["level"], &listed["mesh"]["id"]), (&json!("b.json"), &first["mesh"]["id"]));

    desk.write("navbake.toml", "[[levels");
    let broken = viewer.status_when(|status| !status["error"].is_null());
    assert_eq!((&broken["error"]["origin"], &broken["mesh"]["id"]), (&json!("navbake.toml:1"), &first["mesh"]["id"]));

    desk.write("navbake.toml", project(0.5));
    let mended = viewer.next_mesh(&first);
    assert_eq!((&mended["body"]["radius"], &mended["error"]), (&json!(0.5), &Value::Null));
}

#[test]
fn only_its_own_page_is_answered() {
    let desk = Desk::baked(YARD);
    let viewer = Viewer::start(&desk, "a.json");
    let (host, port) = (&viewer.host, viewer.host.strip_prefix("127.0.0.1:").unwrap());
    let code = |headers: String| viewer.send(&format!("GET /api/status HTTP/1.1\r\n{headers}"), "").0;
    assert_eq!(code(format!("Host: {host}\r\nOrigin: http://{host}")), 200);
    assert_eq!(code(format!("Host: localhost:{port}")), 200);
    for foreign in [
        format!("Host: site.example:{port}"),
        format!("Host: localhost.site.example:{port}"),
        format!("Host: {host}\r\nHost: site.example"),
        format!("Host: {host}\r\nOrigin: http://site.example"),
        format!("Host: {host}\r\nOrigin: http://{host}0"),
        format!("Host: {host}\r\nOrigin: null"),
        "Host: localhost".to_owned(),
        "Accept: */*".to_owned(),
    ] {
        assert_eq!(code(foreign.clone()), 403, "{foreign}");
    }
}

#[test]
fn no_file_is_served_or_read_by_its_path() {
    let desk = Desk::baked(YARD);
    desk.write("other.json", YARD);
    let viewer = Viewer::start(&desk, "a.json");
    assert_eq!(viewer.get("/live.js").0, 200);
    for path in ["/a.json", "/../a.json", "/%2e%2e/a.json", "/./live.js", desk.path("a.json").to_str().unwrap()] {
        assert_eq!(viewer.get(path).0, 404, "{path}");
    }
    let first = viewer.next_mesh(&Value::Null);
    viewer.ask("/api/choice", json!({"level": "other.json", "radius": 0.25}));
    assert_eq!(viewer.next_mesh(&first)["mesh"]["level"], "a.json");
}

#[test]
fn large_and_malformed_requests_are_refused() {
    let desk = Desk::baked(YARD);
    let viewer = Viewer::start(&desk, "a.json");
    let (head, filler) = (format!("POST /api/ways HTTP/1.1\r\nHost: {}", viewer.host), " ".repeat(70_000));
    assert_eq!(viewer.send(&format!("{head}\r\nContent-Length: 1000000000"), "").0, 413);
    let chunked = format!("{:x}\r\n{filler}\r\n0\r\n\r\n", filler.len());
    assert_eq!(viewer.send(&format!("{head}\r\nTransfer-Encoding: chunked"), &chunked).0, 413);
    assert_eq!(viewer.send(&format!("{head}\r\nX-Filler: {}", "x".repeat(200_000)), "").0, 431);
    assert_eq!(viewer.post("/api/ways", "{").0, 400);
    assert_eq!(viewer.post("/api/choice", r#"{"level": "a.json", "radius": -1}"#).0, 400);
    assert_eq!(viewer.get("/").0, 200);
}

#[test]
fn what_cannot_be_viewed_is_refused_at_the_start() {
    let desk = Desk::baked(YARD);
    desk.write("notes.txt", "walls");
    desk.write("short.nav", &desk.read("a.nav")[..100]);
    for file in ["gone.json", "notes.txt", "short.nav"] {
        desk.run(&format!("view {file} --port 0")).refuses(file);
    }
    desk.run("view --port 0").refuses("navbake.toml");
    desk.run("view a.nav --radius 1 --port 0").refuses("baked already");
    let viewer = Viewer::start(&desk, "a.nav");
    desk.run(&format!("view a.nav --port {}", viewer.host.split_once(':').unwrap().1)).refuses("another --port");
}

#[test]
fn an_html_report_keeps_names_inside_their_element_and_the_same_bytes() {
    let desk = Desk::new();
    desk.write("a.json", YARD.replace("exit", "</script><!--").replace("[19,8]", "[14,5]"));
    desk.run("check a.json --report one.html --threads 1").exits(1);
    desk.run("check a.json --report two.html --threads 2").exits(1);
    let html = String::from_utf8(desk.read("one.html")).unwrap();
    assert!(html.contains(r"\u003c/script>\u003c!--") && !html.contains("<!--"));
    assert!(html.as_bytes() == desk.read("two.html"));
}

#[test]
fn each_agent_of_a_level_or_a_baked_file_can_be_chosen() {
    let desk = Desk::new();
    desk.write("a.json", hall(1.0, json!([])));
    desk.run(&format!("bake a.json {BOTH}")).exits(0);
    for (file, flags) in [("a.json", BOTH), ("a.nav", "")] {
        let viewer = Viewer::start(&desk, &format!("{file} {flags}"));
        let first = viewer.next_mesh(&Value::Null);
        assert_eq!(first["levels"][0]["agents"], json!(["soldier", "tank"]));
        assert!(first["mesh"]["summary"].as_str().unwrap().contains("1 island,"), "{first}");
        viewer.post("/api/choice", &json!({"level": file, "agent": "tank"}).to_string());
        let second = viewer.next_mesh(&first);
        assert_eq!(second["choice"]["agent"], "tank");
        assert!(second["mesh"]["summary"].as_str().unwrap().contains("2 islands"), "{second}");
    }
}
