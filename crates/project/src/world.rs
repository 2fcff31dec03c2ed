//! Tiled's `.world` files, in a project's own terms.

use std::path::Path;

use navbake_check::words;
use navbake_level::Diagnostic;

/// Maps that lie side by side. Paths are from the project's folder.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct World {
    pub(crate) file: String,
    /// Each map's file, with the place of its top left corner in pixels.
    pub(crate) maps: Vec<(String, [f64; 2])>,
}

pub(crate) fn is_world(file: &str) -> bool {
    Path::new(file).extension().is_some_and(|ending| ending.eq_ignore_ascii_case("world"))
}

impl World {
    pub(crate) fn read(root: &Path, file: &str) -> Result<Self, Diagnostic> {
        let maps = navbake_level::internal::read_world(&root.join(file))?;
        let from_root = |map: &Path| words::path(&crate::paths::relative(map, root).unwrap_or_else(|_| map.to_owned()));
        Ok(Self { file: file.to_owned(), maps: maps.iter().map(|(map, at)| (from_root(map), *at)).collect() })
    }
}
