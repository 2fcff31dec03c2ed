//! OBJ and glTF.

use base64::Engine;
use navbake_level::{Body, Level, Purpose, ReadOptions, UpAxis};
use serde_json::{Value, json};

use crate::support::{features, read, refuses, try_read, warns};

/// Twice the area of each triangle as seen from above, which is negative if it faces down.
fn plan_areas(body: &Body) -> Vec<f64> {
    body.triangles.iter().map(|[a, b, c]| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)).collect()
}

fn corners(body: &Body) -> Vec<[f64; 3]> {
    body.triangles.as_flattened().iter().map(|p| [p.x, p.y, p.z].map(|own| (own * 1e4).round() / 1e4)).collect()
}

fn purposes(level: &Level) -> Vec<String> {
    level.scene.iter().map(|body| format!("{:?}", body.purpose)).collect()
}

const TRIANGLE: &str = "v 0 1 0\nv 2 1 0\nv 0 1 -3\n";

#[test]
fn a_concave_face_is_covered_once_from_any_corner_and_keeps_its_facing() {
    let vertices = "v 0 0 0\nv 4 0 0\nv 4 0 -3\nv 3 0 -3\nv 3 0 -1\nv 1 0 -1\nv 1 0 -3\nv 0 0 -3\n";
    for (start, sign) in (0..8).flat_map(|start| [(start, 1), (start, -1)]) {
        let face: String = (0..8).map(|k: i32| format!(" {}/1/1", (start + sign * k).rem_euclid(8) + 1)).collect();
        let areas = plan_areas(&read("a.obj", format!("{vertices}f{face}"), "").scene[0]);
        assert!(areas.iter().all(|area| area * f64::from(sign) >= 0.0), "{face}");
        assert_eq!(areas.iter().sum::<f64>(), 16.0 * f64::from(sign), "{face}");
    }
}

#[test]
fn an_obj_is_read_however_its_exporter_spells_it() {
    for text in [
        format!("{TRIANGLE}f 1 2 3"),
        format!("# C:\\art\\\nmtllib gone.mtl\n{TRIANGLE}vn 0 1 0\ns off\n\tf\t-3//1  -2//1 \\\n-1//1 # the floor"),
        format!("f 1 2 3\nf 1 2\n{TRIANGLE}"),
        "v 0,0 1,0 0,0\nv +2e0 1 -0 1\nv 0 1 -3 0.5 0.5 0.5\nf 1 2 3".to_owned(),
    ] {
        let level = read("a.OBJ", &text, "");
        assert_eq!(corners(&level.scene[0]), [[0.0, 0.0, 1.0], [2.0, 0.0, 1.0], [0.0, 3.0, 1.0]], "{text}");
        warns(&level, &[]);
    }
    warns(
        &read("a.obj", format!("{TRIANGLE}f 1 2 3\ncstype bezier\nsurf 0 1"), ""),
        &["a.obj:5: the statement \"cstype\""],
    );
    refuses("a.obj", format!("{TRIANGLE}f 1 2 4"), "", "a.obj:4: there is no vertex 4");
    refuses("a.obj", format!("{TRIANGLE}f 1 2 -4"), "", "names no vertex");
    refuses("a.obj", "v 0 nan 0", "", "a.obj:1: \"nan\" is not a number");
    refuses("a.obj", b"# caf\xe9\no caf\xe9\no marker: caf\xe9", "", "a.obj:3: the name is not valid UTF-8");
    refuses("a.obj", TRIANGLE, "", "no faces");
}

#[test]
fn z_may_be_up() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.obj"), format!("{TRIANGLE}f 1 2 3")).unwrap();
    let mut options = ReadOptions::default();
    options.up = UpAxis::Z;
    let level = navbake_level::read(folder.path().join("a.obj"), &options).unwrap();
    assert_eq!(corners(&level.scene[0])[2], [0.0, 1.0, -3.0]);
}

#[test]
fn names_in_an_obj_mark_its_objects() {
    let names =
        ["Door_frame", "Collision", "Wall.002", "door:_gate.001", "ignore:_sky", "spawn", "area:_tar_cost=1.125"];
    let objects: String = names.iter().map(|name| format!("o {name}\nusemtl Door\nf 1 2 3\n")).collect();
    let text =
        format!("{TRIANGLE}{objects}o Field\nusemtl area:_mud_cost=3\nf 1 2 3\no link:_hop_one_way\nl 2 1\nl 1 3");
    let level = read("a.obj", &text, "");
    let rest =
        [r#"Door { name: "gate" }"#, r#"Area { name: "tar", cost: 1.125 }"#, r#"Area { name: "mud", cost: 3.0 }"#];
    assert_eq!(purposes(&level), [["Ground", "Ground", "Obstacle"], rest].concat());
    assert_eq!(features(&level), ["link hop 2,0 > 0,3 None", "marker spawn 1,2"]);
    assert_eq!([level.markers[0].position.z, level.links[0].to.z], [1.0; 2]);
    assert_eq!(purposes(&read("a.obj", &text, "walkable Collision"))[..3], ["Scenery", "Ground", "Scenery"]);
    refuses("a.obj", &text, "obstacles Feild", "did you mean \"Field\"");
}

/// The triangle of [`TRIANGLE`], and one more corner that makes a strip of two.
fn buffer() -> Vec<u8> {
    let points = [[0.0_f32, 1.0, 0.0], [2.0, 1.0, 0.0], [0.0, 1.0, -3.0], [2.0, 1.0, -3.0]];
    points.as_flattened().iter().flat_map(|value| value.to_le_bytes()).chain([0, 1, 2, 0]).collect()
}

/// With no scene, so that every node with no parent counts.
fn gltf(nodes: Value) -> Value {
    let uri = format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(buffer()));
    json!({
        "asset": {"version": "2.0"},
        "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]},
                   {"primitives": [{"attributes": {"POSITION": 0}, "mode": 5}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 4},
                      {"bufferView": 0, "byteOffset": 48, "componentType": 5121, "type": "SCALAR", "count": 3}],
        "bufferViews": [{"buffer": 0, "byteLength": 52}],
        "buffers": [{"byteLength": 52, "uri": uri}],
    })
}

fn glb(mut document: Value) -> Vec<u8> {
    document["buffers"] = json!([{"byteLength": 52}]);
    let text = format!("{document:1000}", document = document.to_string());
    let word = |number: usize| (number as u32).to_le_bytes();
    [&b"glTF"[..], &word(2), &word(1080), &word(1000), b"JSON", text.as_bytes(), &word(52), b"BIN\0", &buffer()]
        .concat()
}

#[test]
fn nodes_move_turn_mirror_and_share_their_meshes() {
    let document = gltf(json!([
        {"translation": [10, 0, 0], "rotation": [0, 1, 0, 1], "children": [1]},
        {"mesh": 0, "scale": [2, 1, 1], "translation": [1, 0, 0]},
        {"mesh": 0, "matrix": [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 5, 0, 1]},
        {"mesh": 1, "scale": [-1, 1, -1]},
    ]));
    for level in [read("a.gltf", document.to_string(), ""), read("a.glb", glb(document), "")] {
        assert_eq!(corners(&level.scene[0]), [[10.0, 1.0, 1.0], [10.0, 5.0, 1.0], [7.0, 1.0, 1.0]]);
        assert_eq!(corners(&level.scene[1]), [[0.0, 0.0, 6.0], [0.0, 3.0, 6.0], [-2.0, 0.0, 6.0]]);
        assert_eq!(plan_areas(&level.scene[2]), [6.0, 6.0]);
    }
}

#[test]
fn instances_sparse_accessors_and_shape_keys_are_followed() {
    let mut document =
        gltf(json!([{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}}]));
    document["extensionsRequired"] = json!(["EXT_mesh_gpu_instancing", "KHR_texture_transform"]);
    assert_eq!(
        corners(&read("a.gltf", document.to_string(), "").scene[0])[9..],
        [[2.0, 3.0, 2.0], [4.0, 3.0, 2.0], [2.0, 6.0, 2.0]]
    );

    // The key moves the second corner by the first.
    let mut document = gltf(json!([{"mesh": 0, "weights": [0.5]}]));
    let sparse = json!({"count": 1, "values": {"bufferView": 0}, "indices": {"bufferView": 0, "byteOffset": 49, "componentType": 5121}});
    document["accessors"]
        .as_array_mut()
        .unwrap()
        .push(json!({"componentType": 5126, "type": "VEC3", "count": 4, "sparse": sparse}));
    document["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": 2}]);
    assert_eq!(
        corners(&read("a.gltf", document.to_string(), "").scene[0]),
        [[0.0, 0.0, 1.0], [2.0, 0.0, 1.5], [0.0, 3.0, 1.0]]
    );
}

#[test]
fn names_and_extras_mark_nodes_and_what_is_in_them() {
    let document = gltf(json!([
        {"name": "Props", "extras": {"ignore": true}, "children": [1]}, {"name": "spawn", "mesh": 0},
        {"name": "Markers", "translation": [0, 7, 0], "children": [3, 4]},
        {"name": "well", "translation": [1, 0, -2]}, {"name": "marker: exit", "children": [5]}, {"mesh": 0},
        {"name": "Rope", "extras": {"class": "link", "to": {"name": "well", "type": "Object"}, "cost": 4}},
        {"name": "link: hop", "children": [8]}, {"translation": [3, 0, 0]},
        {"name": "Door", "children": [10, 11]}, {"mesh": 0}, {"name": "Handle", "mesh": 0},
        {"name": "Pond", "extras": {"area": 1, "cost": 5}, "scale": [2, 1, 3]},
        {"name": "Area", "extensions": {"KHR_lights_punctual": {"light": 0}}},
        {"name": "Roof", "mesh": 0, "extras": {"walkable": false}},
        {"name": "Floor", "mesh": 0, "extras": {"type": "oak", "cost": "dear"}},
    ]));
    let level = read("a.gltf", document.to_string(), "");
    warns(&level, &[]);
    let door = r#"Door { name: "door 1" }"#;
    assert_eq!(purposes(&level), [door, door, r#"Area { name: "Pond", cost: 5.0 }"#, "Obstacle", "Ground"]);
    assert_eq!(plan_areas(&level.scene[2]).iter().map(|area| area.max(0.0)).sum::<f64>(), 48.0);
    assert_eq!(
        features(&level),
        ["link Rope 0,0 <> 1,2 Some(4.0)", "link hop 0,0 <> 3,0 None", "marker well 1,2", "marker exit 0,0"]
    );
    assert_eq!(level.links[0].to.z, 7.0);
}

#[test]
fn an_external_buffer_is_one_of_the_levels_files() {
    let mut document = gltf(json!([{"mesh": 0}]));
    document["buffers"] =
        json!([{"byteLength": 52, "uri": "data/My%20Scene.bin"}, {"byteLength": 9, "uri": "unused.bin"}]);
    let level =
        try_read(&[("a.gltf", document.to_string().into_bytes()), ("data/my scene.bin", buffer())], "").unwrap();
    assert_eq!(level.scene[0].purpose, Purpose::Ground);
    assert!(level.files.len() == 2 && level.files[1].ends_with("data/my scene.bin"));
    refuses("a.gltf", document.to_string(), "", "cannot find the buffer \"data/My Scene.bin\"");
}

#[test]
fn a_broken_gltf_is_refused_with_its_cause() {
    for (place, value, words) in [
        ("/asset/version", json!("1.0"), "version 2"),
        ("/extensionsRequired", json!(["EXT_other_compression"]), "does not read: \"EXT_other_compression\""),
        ("/nodes", json!([{"children": [1]}, {"children": [1]}]), "inside itself"),
        ("/nodes/0", json!({"mesh": 2}), "one of the meshes"),
        ("/nodes/0", json!({"mesh": 0, "scale": [1, 1]}), "not 3 numbers"),
        ("/accessors/0/count", json!(2), "a vertex that the mesh lacks"),
        ("/accessors/0/count", json!(5), "past the end of its buffer"),
        ("/accessors/0/count", json!(4e9), "passes the limit"),
        ("/buffers/0/uri", json!("https://example.com/a.bin"), "is not a file"),
    ] {
        let mut document = gltf(json!([{"mesh": 0}]));
        document["extensionsRequired"] = json!([]);
        *document.pointer_mut(place).unwrap() = value;
        refuses("a.gltf", document.to_string(), "", words);
    }
    let (whole, mut rng) = (glb(gltf(json!([{"mesh": 0}]))), fastrand::Rng::with_seed(1));
    for length in (0..whole.len()).step_by(7) {
        assert!(try_read(&[("a.glb", &whole[..length])], "").is_err(), "{length}");
        // A damaged byte may do no harm, but must not panic.
        let mut damaged = whole.clone();
        damaged[length] = if rng.bool() { rng.u8(..) } else { rng.u8(b'0'..=b'9') };
        _ = try_read(&[("a.glb", damaged)], "");
    }
}

#[test]
fn a_g_line_lists_groups_unless_it_spells_out_one_name() {
    let of = |line: &str| purposes(&read("a.obj", format!("{TRIANGLE}f 1 2 3\ng {line}\nf 1 2 3"), ""))[1..].concat();
    assert_eq!(["curtain ignore", "ignore curtain", "area:mud ignore"].map(of), [""; 3]);
    assert_eq!(["hall wall", "east wing"].map(of), ["Obstacle", "Ground"]);
    assert!(of("hall area:mud").contains("\"mud\"") && of("area: deep wall cost=3").contains("\"deep wall\", cost: 3"));
}

/// A file with one triangle, and these nodes.
fn with_nodes(nodes: Value) -> Level {
    let corners = [0.0_f32, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0].map(f32::to_le_bytes).concat();
    let uri = format!("data:;base64,{}", base64::engine::general_purpose::STANDARD.encode(corners));
    let file = json!({
        "asset": {"version": "2.0"}, "nodes": nodes, "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": uri}],
    });
    read("a.gltf", file.to_string(), "")
}

#[test]
fn a_mesh_with_a_light_or_a_camera_stays_and_a_lamp_called_area_is_none() {
    let light = json!({"KHR_lights_punctual": {"light": 0}});
    let nodes =
        json!([{"mesh": 0, "camera": 0}, {"name": "wall", "mesh": 0, "extensions": light}, {"name": "Area.001"}]);
    assert_eq!(purposes(&with_nodes(nodes)), ["Ground", "Obstacle"]);
    assert!(purposes(&with_nodes(json!([{"name": "Area", "mesh": 0, "extras": {"cost": 2}}])))[0].contains("cost: 2"));
}

/// The files are `levels/mill.gltf`, as gltfpack 1.3 and, for Draco, glTF Transform wrote it.
#[test]
fn a_compressed_file_has_every_face_and_a_damaged_one_is_refused_or_read_without_a_panic() {
    let file = |name: &str| {
        std::fs::read(format!("{}/../../tests/fixtures/compressed/{name}.glb", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let count = |level: Level| level.scene.iter().map(|body| body.triangles.len()).sum::<usize>();
    let plain = count(read(
        "a.gltf",
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../levels/mill.gltf")).unwrap(),
        "",
    ));
    for name in ["meshopt", "meshopt-khr", "draco"] {
        let (bytes, mut refusals) = (file(name), 0);
        assert_eq!(count(read("a.glb", &bytes, "")), plain, "{name}");
        let binary = 28 + u32::from_le_bytes(*bytes[12..].first_chunk().unwrap()) as usize;
        for place in (binary..bytes.len()).step_by(5) {
            let mut damaged = bytes.clone();
            damaged[place] ^= 0x55 << (place % 2);
            refusals += usize::from(try_read(&[("a.glb", damaged)], "").is_err());
        }
        assert!(refusals > 0, "{name}");
    }
    // This one has lost the names, and so has the faces that were to be ignored too.
    assert!(count(read("a.glb", file("meshopt-inst"), "")) > plain);
}
