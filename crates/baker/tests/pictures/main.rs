//! Draws one level at every stage of a bake, for `docs/architecture.md`, and fails if the pictures there are out of
//! date. `NAVBAKE_BLESS=1` writes them.

mod stages;
mod svg;
mod yard;

use std::path::Path;

#[test]
fn the_pictures_of_the_stages_are_current() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let page = std::fs::read_to_string(docs.join("architecture.md")).unwrap();
    for (name, picture) in stages::all() {
        let file = format!("images/stages/{name}.svg");
        if std::env::var_os("NAVBAKE_BLESS").is_some() {
            std::fs::write(docs.join(&file), &picture).unwrap();
        }
        let kept = std::fs::read_to_string(docs.join(&file)).unwrap_or_default();
        assert!(kept.lines().eq(picture.lines()), "{file} is out of date; run this test with NAVBAKE_BLESS=1");
        assert!(page.contains(&file), "architecture.md does not show {file}");
    }
}
