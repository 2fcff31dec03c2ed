//! GeoJSON, PNG masks, and telling levels from other files.

use serde_json::{Value, json};

use crate::support::*;

fn collection(features: &[(&str, Value, Value)]) -> String {
    let feature = |(kind, coordinates, properties): &(&str, Value, Value)| json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}});
    json!({"type": "FeatureCollection", "features": features.iter().map(feature).collect::<Vec<_>>()}).to_string()
}

fn square(x: i32, side: i32) -> Value {
    json!([[x, x], [x + side, x], [x + side, x + side, 7], [x, x + side], [x, x]])
}

#[test]
fn geojson_properties_say_what_a_feature_is() {
    let text = collection(&[
        ("MultiPolygon", json!([[square(0, 50), square(2, 2)], [square(60, 5)]]), json!(null)),
        ("Polygon", json!([square(10, 2)]), json!({"walkable": false})),
        ("Point", json!([20, 20]), json!({"kind": "Obstacle", "radius": 1})),
        ("LineString", json!([[30, 0], [30, 9]]), json!({"wall": true, "width": "2"})),
        ("Polygon", json!([square(40, 2)]), json!({"class": "area", "name": "mud", "cost": 3, "surface": "peat"})),
        ("Point", json!([1, 1]), json!({"type": "link", "to": "spawn", "one_way": true})),
        ("Point", json!([5, 6]), json!({"name": "spawn"})),
        ("Point", json!([8, 8]), json!({"name": "lamp"})),
    ]);
    let level = read("a.json", &text, "");
    assert_ground(
        &level,
        &[[1., 1.], [62., 62.], [41., 41.]],
        &[[3., 3.], [11., 11.], [20.5, 20.], [30.9, 5.], [55., 55.]],
    );
    assert_eq!(features(&level), ["area mud x3", "link  1,1 > 5,6 None", "marker spawn 5,6"]);
    assert!(level.notes[2].ends_with("no known class: 1"), "{:?}", level.notes);
    for flags in ["obstacles surface=peat", "obstacles surface", "obstacles mud"] {
        assert_ground(&read("a.geojson", &text, flags), &[[1., 1.], [11., 11.]], &[[41., 41.]]);
    }
    refuses("a.geojson", &text, "obstacles surface=pet", r#"did you mean "peat""#);
}

#[test]
fn a_geojson_fault_names_its_feature() {
    let one = |kind, coordinates| collection(&[(kind, coordinates, json!({"class": "wall", "name": "fence"}))]);
    refuses("a.geojson", one("LineString", json!([[0, 0], [1, 1]])), "", r#"feature 1 "fence": the line has no width"#);
    refuses("a.geojson", one("Polygon", square(0, 1)), "", "do not fit");
    refuses("a.geojson", one("Circle", json!([0, 0])), "", "no type of geometry");
    let bare = json!({"type": "Polygon", "coordinates": [square(0, 5)]}).to_string();
    assert_ground(&read("a.geojson", bare, ""), &[[1., 1.]], &[[6., 1.]]);
}

pub fn png(size: [u32; 2], colour: png::ColorType, depth: png::BitDepth, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == png::ColorType::Indexed {
        encoder.set_palette(&[250, 250, 250, 9, 9, 9][..]);
    }
    let mut writer = encoder.write_header().unwrap();
    if samples.is_empty() { writer.write_chunk(png::chunk::IDAT, &[0]) } else { writer.write_image_data(samples) }
        .unwrap();
    drop(writer);
    bytes
}

#[test]
fn light_pixels_are_ground_in_every_kind_of_png() {
    use png::{BitDepth::*, ColorType::*};
    for (colour, depth, samples) in [
        (Grayscale, One, &[0b0100_0000][..]),
        (Grayscale, Eight, &[127, 128]),
        (Grayscale, Sixteen, &[0, 255, 255, 0]),
        (GrayscaleAlpha, Eight, &[255, 0, 255, 255]),
        (Indexed, Four, &[0x10]),
        (Rgb, Eight, &[0, 0, 255, 255, 255, 0]),
        (Rgba, Eight, &[0, 0, 0, 255, 0, 0, 0, 0]),
    ] {
        assert_ground(
            &read("a.PNG", png([2, 1], colour, depth, samples), ""),
            &[[1.5, 0.5]],
            &[[0.5, 0.5], [1.5, 1.5]],
        );
    }
    let flag = png([3, 1], Rgb, Eight, &[0, 0, 0, 255, 0, 0, 255, 255, 255]);
    let ground = |flags| [0.5, 1.5, 2.5].map(|x| u8::from(is_ground(&read("a.png", &flag, flags), [x, 0.5])));
    assert_eq!([ground("walkable dark"), ground("obstacles colour=#FF0000")], [[1, 1, 0], [1, 0, 1]]);
    refuses("a.png", &flag, "walkable white", "\"light\", \"dark\"");
    refuses("a.png", &flag[..40], "", "cannot be read");
}

#[test]
fn levels_are_told_from_other_files() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text, expected) in [
        ("a.json", "// hall\n{\"markers\": {}, \"walkable\": []}", true),
        ("b.json", r#"{"height": 1, "orientation": "orthogonal"}"#, true),
        ("package.json", r#"{"features": ["x"], "config": {"walkable": 1}}"#, false),
        ("tiles.json", r#"{"tilewidth": 8, "grid": {"orientation": "isometric"}}"#, false),
        ("a.svg", "<svg><g id='Walls'/></svg>", true),
        ("icon.svg", "<svg><g id='door'/></svg>", false),
        ("cave-mask.png", "", true),
        ("wall.png", "", false),
        ("app.js.map", "{}", false),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
        assert_eq!(navbake_level::internal::is_level_file(folder.path().join(name)), expected, "{name}");
    }
}

#[test]
fn an_option_that_a_format_cannot_heed_is_refused() {
    refuses("a.json", r#"{"walkable": []}"#, "obstacles Walls", "no layers");
    refuses("a.tmx", map("", ""), "level One", "only an LDtk project");
}
