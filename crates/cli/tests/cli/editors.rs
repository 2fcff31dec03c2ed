//! Baking the editors' own files.

use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::desk::{Desk, repository};

fn samples() -> Vec<PathBuf> {
    let files = fs::read_dir(repository("levels")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| navbake_level::internal::is_level_file(file)).collect()
}

#[test]
fn every_sample_bakes_with_no_flags_and_no_warning() {
    let (desk, samples) = (Desk::new(), samples());
    for ending in ["json", "map", "tmx", "tmj", "ldtk", "svg", "geojson", "png"] {
        assert!(samples.iter().any(|file| file.extension().unwrap() == ending), "no sample ends in {ending}");
    }
    for file in samples {
        let run = desk.run_args(&["bake", file.to_str().unwrap(), "-o", "a.nav"]).exits(0);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        if String::from_utf8_lossy(&fs::read(&file).unwrap()).contains("exit\"") {
            desk.run("path a.nav --from spawn --to exit").exits(0);
        }
    }
}

#[test]
fn neither_a_files_encoding_nor_its_path_changes_the_bytes() {
    let desk = Desk::new();
    desk.write("мои уровни/buildings/cottage.json", fs::read(repository("levels/buildings/cottage.json")).unwrap());
    for file in samples() {
        let Ok(text) = fs::read_to_string(&file) else { continue };
        desk.run_args(&["bake", file.to_str().unwrap(), "-o", "plain.nav"]).exits(0);
        let saved = format!("\u{feff}{}", text.replace('\r', "").replace('\n', "\r\n"));
        let name = format!("мои уровни/地図 1.{}", file.extension().unwrap().to_str().unwrap().to_uppercase());
        for bytes in [saved.encode_utf16().flat_map(u16::to_le_bytes).collect(), saved.into_bytes()] {
            desk.write(&name, bytes);
            desk.run_args(&["bake", &name, "-o", "saved.nav"]).exits(0);
            assert!(desk.read("saved.nav") == desk.read("plain.nav"), "{name}");
        }
    }
}

#[test]
fn xml_may_declare_a_legacy_encoding() {
    let desk = Desk::new();
    desk.write(
        "a.tmx",
        b"<?xml version='1.0' encoding='ISO-8859-1'?><map orientation='orthogonal' width='2' height='1' tilewidth='8' \
          tileheight='8'><objectgroup name='For\xeat'><object width='8' height='8'/></objectgroup></map>",
    );
    desk.run("bake a.tmx --obstacles Forêt").exits(0);
    assert_eq!(desk.run("info a.nav --json").json()["area"], 64.0);
}

#[test]
fn the_bake_says_which_layers_it_chose() {
    let desk = Desk::new();
    desk.write("a.tmx", fs::read(repository("levels/harbour.tmx")).unwrap());
    assert!(desk.run("bake a.tmx").exits(0).stderr.contains(r#"obstacles: layer "Obstacles", layer "Walls""#));
    assert!(desk.run("bake a.tmx --obstacles Walls").exits(0).stderr.contains("`--also-obstacles Walls` instead"));
    let pasted = "bake a.tmx --obstacles Walls --block-if collides --block-if collision-shapes";
    assert_eq!(desk.run(pasted).exits(0).stderr, "");
}

#[test]
fn several_levels_bake_into_a_folder_all_or_none() {
    let project = |widths: [u32; 2]| {
        let level = |name, width| json!({"identifier": name, "pxWid": width, "pxHei": 10, "layerInstances": []});
        json!({"levels": [level("One", widths[0]), level("Two", widths[1])]}).to_string()
    };
    let desk = Desk::new();
    let area = |file: &str| desk.run(&format!("info {file} --json")).exits(0).json()["area"].as_f64().unwrap();
    desk.write("a.ldtk", project([10, 20]));
    desk.run("bake a.ldtk").exits(0);
    desk.run("bake a.ldtk -o out").exits(0);
    desk.run("bake a.ldtk --level Two -o two.nav").exits(0);
    assert_eq!(["a/One.nav", "out/Two.nav", "two.nav"].map(area), [100.0, 200.0, 200.0]);
    desk.run("bake a.ldtk -o two.nav").refuses("is no folder");
    desk.write("a.ldtk", project([30, 0]));
    desk.run("bake a.ldtk").refuses(r#"level "Two": the level has no ground"#);
    assert_eq!(area("a/One.nav"), 100.0);
}
