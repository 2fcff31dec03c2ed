//! Scenes and stacked floors, through every command.

use serde_json::{Value, json};

use crate::desk::{Desk, repository};

const AGENT: &str = "--radius 0.4 --height 1.8";

fn mill() -> Desk {
    let desk = Desk::new();
    for ending in ["json", "gltf"] {
        desk.write(&format!("mill.{ending}"), std::fs::read(repository(&format!("levels/mill.{ending}"))).unwrap());
        desk.run(&format!("bake mill.{ending} -o {ending}.nav {AGENT}")).exits(0);
    }
    desk
}

/// The native mill, edited and saved as `edited.json`.
fn edit(desk: &Desk, change: impl FnOnce(&mut Value)) {
    let mut level = serde_json::from_slice(&desk.read("mill.json")).unwrap();
    change(&mut level);
    desk.write("edited.json", level.to_string());
}

fn block(level: &mut Value, floor: &str, name: &str, [x0, y0, x1, y1]: [f64; 4]) {
    let outline = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
    level["obstacles"].as_array_mut().unwrap().push(json!({"floor": floor, "name": name, "outline": outline}));
}

#[test]
fn the_mill_as_a_scene_has_the_paths_of_the_mill_as_floors() {
    let desk = mill();
    for trip in ["--to exit", "--to exit --close front", "--to sacks --mode shortest", "--to 22,10,0", "--to 22,10,3"] {
        let [floors, scene] =
            ["json", "gltf"].map(|own| desk.run(&format!("path {own}.nav --from spawn {trip} --json")).exits(0).json());
        assert!((scene["cost"].as_f64().unwrap() / floors["cost"].as_f64().unwrap() - 1.0).abs() < 0.015, "{trip}");
    }
    assert_eq!(desk.run("info gltf.nav --json").json()["floors"], json!(["storey 1", "storey 2", "storey 3"]));
    desk.run("check mill.gltf --radius 0.4 --strict").exits(0);
    let wide = desk.run("check mill.gltf --radius 1.05").exits(1);
    assert!(wide.stdout.contains("wide, too narrow"), "{}", wide.stdout);
    desk.run("bake mill.gltf --slope 90").refuses("less than 90");
    desk.run("bake mill.gltf --step 2").refuses("less than --height");
    desk.run("bake mill.gltf --cell-size 0.0001").refuses("give --cell-size 0.0002 or more");
}

#[test]
fn an_export_keeps_each_side_of_a_step_and_bakes_back_to_the_same_ground() {
    let desk = mill();
    desk.run("export gltf.nav -o mesh.json").exits(0);
    let mesh: Value = serde_json::from_slice(&desk.read("mesh.json")).unwrap();
    let corners = |polygon: &Value| {
        let corner =
            |index: &Value| serde_json::from_value(mesh["vertices"][index.as_u64().unwrap() as usize].clone()).unwrap();
        let whole = || vec![polygon["vertices"].as_array().unwrap().iter().map(corner).collect()];
        serde_json::from_value::<Vec<Vec<[f64; 3]>>>(polygon["planar_parts"].clone()).unwrap_or_else(|_| whole())
    };
    let is_tread =
        |ring: &Vec<[f64; 3]>| ring.iter().all(|at| at[1] > 13.7 && at[0] < 10.9) && ring.iter().any(|at| at[2] > 0.1);
    let treads = Vec::from_iter(mesh["polygons"].as_array().unwrap().iter().flat_map(corners).filter(is_tread));
    assert!(treads.len() >= 14 && treads.iter().all(|ring| ring.iter().all(|at| (at[2] - ring[0][2]).abs() < 1e-4)));

    let before = desk.run("info gltf.nav --json").json();
    for ending in ["obj", "glb"] {
        desk.run(&format!("export gltf.nav -o mesh.{ending}")).exits(0);
        desk.run(&format!("bake mesh.{ending} --faces")).exits(0);
        let after = desk.run("info mesh.nav --json").json();
        assert!((after["area"].as_f64().unwrap() / before["area"].as_f64().unwrap() - 1.0).abs() < 1e-5);
        assert_eq!(after["islands"], 1);
    }
}

#[test]
fn a_picture_shows_one_floor_or_all_by_height() {
    let desk = mill();
    let draw = |flags: &str| {
        desk.run(&format!("render json.nav -o a.png --size 680 {flags}")).exits(0);
        let mut reader = png::Decoder::new(std::io::Cursor::new(desk.read("a.png"))).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        // The green of the yard, of the loft, and of the attic.
        [[2, 14], [15, 13], [7, 8]].map(|[x, y]| pixels[4 * ((420 - 20 * y) * 680 + 20 + 20 * x) + 1])
    };
    let [yard, loft, attic] = draw("");
    assert!(0x27 < yard && yard < loft && loft < attic);
    assert_eq!(draw("--floor ground"), [yard; 3]);
    assert_eq!(draw("--floor loft"), [0x27, loft, 0x27]);
    desk.run("render json.nav -o a.svg --floor lofty").refuses("did you mean \"loft\"");
}

#[test]
fn a_check_blames_the_right_floor() {
    let desk = mill();
    let tells = |status: i32, words: &str| {
        let run = desk.run(&format!("check edited.json {AGENT}")).exits(status);
        assert!(run.stdout.contains(words), "{words:?} is not in: {}", run.stdout);
    };
    edit(&desk, |level| {
        block(level, "attic", "chest", [10.0, 4.3, 11.0, 5.8]);
        block(level, "loft", "bin", [10.0, 4.3, 11.0, 5.8]);
    });
    tells(1, "\"chest\", is 0.5 wide");
    edit(&desk, |level| {
        block(level, "loft", "heap", [26.0, 8.5, 28.0, 11.5]);
        level["markers"]["sacks"] = json!({"at": [27, 10], "floor": "loft"});
    });
    tells(1, "floor \"loft\" has no room");
    edit(&desk, |level| block(level, "loft", "heap", [26.0, 8.5, 28.0, 11.5]));
    tells(0, "counts as on the floor 3 below");
    edit(&desk, |level| {
        let canopy = json!({"floor": "canopy", "outline": [[11, 4, 6.5], [13, 4, 6.5], [13, 7, 6.5], [11, 7, 6.5]]});
        level["walkable"].as_array_mut().unwrap().push(canopy);
    });
    tells(1, "less headroom than 1.8");
}

#[test]
fn a_diff_sees_ground_that_is_lost_over_other_ground() {
    let desk = mill();
    let diff = |status: i32| {
        desk.run(&format!("bake edited.json {AGENT}")).exits(0);
        desk.run("diff json.nav edited.nav").exits(status).stdout
    };
    edit(&desk, |level| _ = level["walkable"].as_array_mut().unwrap().pop());
    let told = diff(1);
    assert!(told.contains("\"exit\" is off the mesh") && told.contains("ground +0 -"), "{told}");
    edit(&desk, |level| block(level, "attic", "chest", [11.0, 4.0, 13.0, 7.0]));
    let told = diff(1);
    assert!(told.contains("its way is cut at 13.4,"), "{told}");
}

#[test]
fn a_project_bakes_a_scene_again_when_its_buffer_or_a_setting_changes() {
    use base64::Engine;
    let desk = mill();
    let mut scene: Value = serde_json::from_slice(&desk.read("mill.gltf")).unwrap();
    let uri = std::mem::replace(&mut scene["buffers"][0]["uri"], json!("cube.bin"));
    let mut cube = base64::prelude::BASE64_STANDARD.decode(uri.as_str().unwrap().split_once(',').unwrap().1).unwrap();
    desk.write("mill.gltf", scene.to_string());
    desk.write("cube.bin", &cube);
    let project = |drop: f64| {
        let agent = format!("radius = 0.2\nheight = 1\nstep = 0.125\nslope = 30\nmax_drop = {drop}");
        desk.write(
            "navbake.toml",
            format!("[agents.a]\n{agent}\n[[levels]]\nfiles = 'mill.gltf'\nscale = 2\ncell_size = 0.2"),
        );
    };
    project(1.5);
    desk.run("bake").exits(0);
    desk.run("bake mill.gltf --radius 0.4 --height 2 --step 0.25 --slope 30 --max-drop 3 --cell-size 0.2").exits(0);
    assert!(desk.read("baked/a/mill.nav") == desk.read("mill.nav"));
    desk.run("bake --check").exits(0);
    project(0.0);
    desk.run("bake --check").exits(1);
    desk.run("bake").exits(0);
    cube[96..].reverse();
    desk.write("cube.bin", &cube);
    desk.run("bake --check").exits(1);
}

#[test]
fn a_compressed_scene_bakes_as_the_plain_one_does() {
    let desk = mill();
    let plain = desk.run("info gltf.nav --json").json();
    for name in ["meshopt", "meshopt-khr", "draco"] {
        desk.write("packed.glb", std::fs::read(repository(&format!("tests/fixtures/compressed/{name}.glb"))).unwrap());
        desk.run(&format!("bake packed.glb {AGENT}")).exits(0);
        let packed = desk.run("info packed.nav --json").json();
        assert!((packed["area"].as_f64().unwrap() / plain["area"].as_f64().unwrap() - 1.0).abs() < 1e-4, "{name}");
        assert!(["islands", "areas", "doors", "floors"].iter().all(|key| packed[key] == plain[key]), "{name}");
    }
}

const PLATE: &str = "v 0 0 0\nv 9 0 0\nv 9 0 -9\nv 0 0 -9\nf 1 2 3 4\n";

#[test]
fn a_marker_far_above_the_ground_fails_a_check_once() {
    let desk = Desk::new();
    let scene = |height: f64| format!("{PLATE}o spawn\nv 1 0 -1\np 5\no marker:key\nv 5 {height} -5\np 6\n");
    desk.write("a.obj", scene(1.5));
    desk.run("check a.obj --radius 0.4 --strict").exits(0);
    desk.write("a.obj", scene(4.0));
    assert_eq!(desk.run("check a.obj --radius 0.4").exits(1).stdout.matches("4.00 above").count(), 1);
}

#[test]
fn an_exported_obj_bakes_back_whatever_its_areas_are_called() {
    for name in ["wall", "ignore", "walkable", "spawn", "obstacles_2", "mud"] {
        let square = |side: u32| json!([[0, 0], [side, 0], [side, side], [0, side]]);
        let level =
            json!({"walkable": [{"outline": square(9)}], "areas": [{"name": name, "cost": 2, "outline": square(4)}]});
        let desk = Desk::baked(&level.to_string());
        desk.run("export a.nav -o back.obj").exits(0);
        desk.run("bake back.obj --faces").exits(0);
        assert_eq!(desk.run("info back.nav --json").json()["area"], 81.0, "{name}");
    }
}

#[test]
fn a_project_takes_the_flags_for_terrain_and_keeps_the_tiles_that_an_edit_spares() {
    let desk = Desk::new();
    // A bank of 27 degrees, a gap of 0.3, and a plain of several tiles.
    let scene = |post: f64| {
        let ground = "v -9 -4.5 0\nv 0 0 0\nv 0 0 -9\nv -9 -4.5 -9\nf 1 2 3 4\nv .3 0 0\nv 300 0 0\nv 300 0 -9\nv .3 0 -9\nf 5 6 7 8\n";
        format!("{ground}v {post} 0 -4\nv {post} 0 -5\nv {post} 3 -5\nf 9 10 11\n")
    };
    desk.write("a.obj", scene(200.0));
    let agent = "[agents.walker]\nradius = 0.4\nmax_gap = 0.3\nsteep = ['20=3']\n";
    desk.write("navbake.toml", format!("{agent}[[levels]]\nfiles = 'a.obj'\nheight_error = 0.05\n"));
    desk.run("bake").exits(0);
    desk.write("a.obj", scene(201.0));
    let rebake = desk.run("bake").exits(0).stdout;
    assert!(rebake.contains("1 of 6 tiles anew"), "{rebake}");
    desk.run("bake a.obj -o alone.nav --radius 0.4 --max-gap 0.3 --steep 20=3 --height-error 0.05").exits(0);
    assert!(desk.read("alone.nav") == desk.read("baked/walker/a.nav"));
    let path = desk.run("path alone.nav --from -4,2,-2 --to 4,2,0 --json").exits(0).json();
    let near = |key: &str, value: f64| (path[key].as_f64().unwrap() - value).abs() < 0.02;
    assert!(near("length", 8.0) && near("cost", 16.0) && near("surface_length", 8.472), "{path}");
    desk.run("bake a.obj --steep 20").refuses("such as 30=2.5");
    desk.run("bake a.obj --steep 20=0.5").refuses("at least 1");
}
