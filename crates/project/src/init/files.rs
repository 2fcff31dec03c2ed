//! Tells a folder's levels from the files that only look like levels, and reads them.

use std::collections::BTreeSet;
use std::path::Path;

use navbake_check::words;
use navbake_level::internal::{self, contents, read_text_lossy};
use navbake_level::{Diagnostic, Level, Origin, ReadOptions};
use rayon::prelude::*;

use crate::discover::{Finder, Pattern, or_here};
use crate::paths::relative;
use crate::world::{World, is_world};

/// Folders that engines and package managers fill with copies and with other people's files.
const GENERATED: [&str; 4] = ["node_modules", "target", "Library", "Temp"];

/// The endings of the levels that have layers and objects to look at.
const LAYERED: [&str; 7] = ["tmx", "tmj", "json", "ldtk", "svg", "geojson", "png"];

/// The endings of the files that may use an image as tiles.
const TILE_USERS: [&str; 6] = ["tsx", "tsj", "tmx", "tmj", "json", "ldtk"];

/// All paths are from the project's folder.
pub(super) struct Inventory {
    pub(super) found: Vec<Found>,
    /// The files that are no levels.
    pub(super) others: Vec<String>,
    pub(super) worlds: Vec<String>,
}

/// A level's file.
pub(super) struct Found {
    pub(super) file: String,
    /// None if it cannot be read, or has nothing to look at.
    pub(super) levels: Vec<Level>,
    error: Option<Diagnostic>,
}

impl Inventory {
    /// Adds to `seen` what it leaves out.
    pub(super) fn take(folder: &Path, seen: &mut Vec<String>) -> Result<Self, Diagnostic> {
        let origin = Origin::in_file(or_here(folder));
        if !or_here(folder).is_dir() {
            return Err(Diagnostic::new(&origin, "there is no such folder", "give the folder that holds the levels"));
        }
        let mut files = Finder::new(folder, None).files(&Pattern::new("**/*", &origin)?)?;
        files.retain(|file| !file.split('/').any(|part| GENERATED.contains(&part)));
        let levels = files.par_iter().filter(|file| internal::is_level_file(folder.join(file)));
        let mut found: Vec<Found> = levels.map(|file| Found::read(folder, file, &[])).collect();

        let (rules, images) = (automapping_rules(folder, &files, &found), tile_images(folder, &files, &found));
        for (files, what) in [(&rules, "automapping rules"), (&images, "tileset images")] {
            seen.extend(
                (!files.is_empty())
                    .then(|| format!("left out as {what}: {}", words::names(files.iter().map(String::as_str)))),
            );
        }
        found.retain(|own| !rules.contains(&own.file) && !images.contains(&own.file));
        if found.is_empty() {
            let help = "run this in the folder that holds the levels; `navbake bake --help` lists their formats";
            return Err(Diagnostic::new(&origin, "there is no level in this folder or under it", help));
        }
        let broken = Vec::from_iter(found.iter().filter(|own| own.error.is_some()).map(|own| own.file.as_str()));
        seen.extend(
            (!broken.is_empty())
                .then(|| format!("cannot be read, and `navbake check` says why: {}", words::names(broken))),
        );
        found.iter().for_each(|own| _ = files.remove(&own.file));
        let worlds = files.iter().filter(|file| is_world(file) && World::read(folder, file).is_ok()).cloned().collect();
        Ok(Self { found, others: files.into_iter().collect(), worlds })
    }
}

impl Found {
    pub(super) fn read(folder: &Path, file: &str, markers: &[String]) -> Self {
        let mut options = ReadOptions::default();
        options.markers = markers.to_vec();
        internal::share(&mut options, true);
        let levels = LAYERED.contains(&ending(file).as_str()).then(|| {
            crate::guarded(&Origin::in_file(Path::new(file)), || {
                navbake_level::read_levels(folder.join(file), &options)
            })
        });
        let (levels, error) =
            levels.unwrap_or(Ok(Vec::new())).map_or_else(|error| (Vec::new(), Some(error)), |levels| (levels, None));
        Self { file: file.to_owned(), levels, error }
    }

    /// The width of a corridor of single tiles, in pixels.
    pub(super) fn tile(&self) -> Option<f64> {
        self.levels.iter().filter_map(|level| contents(level).corridor_width()).reduce(f64::min)
    }

    /// Each level with its name in the project.
    pub(super) fn named_levels(&self) -> impl Iterator<Item = (String, &Level)> {
        self.levels.iter().map(|level| {
            (level.name.as_ref().map_or_else(|| self.file.clone(), |name| format!("{}/{name}", self.file)), level)
        })
    }
}

/// In lower case.
pub(super) fn ending(file: &str) -> String {
    Path::new(file).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The maps that a `rules.txt` lists, and those that have the input and output layers of Tiled's automapping.
fn automapping_rules(folder: &Path, files: &BTreeSet<String>, found: &[Found]) -> BTreeSet<String> {
    let mut listed = BTreeSet::new();
    for file in files.iter().map(|file| folder.join(file)).filter(|file| file.ends_with("rules.txt")) {
        let text = read_text_lossy(&file).unwrap_or_default();
        let maps = text.lines().filter_map(|line| relative(&file.with_file_name(line.trim()), folder).ok());
        listed.extend(maps.map(|map| words::path(&map)));
    }
    let has_layer = |level: &Level, prefix: &str| {
        let names = contents(level).layers.iter().map(|name| name.rsplit('/').next().unwrap_or(name).to_lowercase());
        names.into_iter().any(|name| name.starts_with(prefix) && name.contains('_'))
    };
    let is_rule = |own: &&Found| {
        listed.contains(&own.file)
            || own.levels.iter().any(|level| has_layer(level, "input") && has_layer(level, "output"))
    };
    found.iter().filter(is_rule).map(|own| own.file.clone()).collect()
}

/// The pictures that pass for levels, and that a tileset or a map names.
fn tile_images(folder: &Path, files: &BTreeSet<String>, found: &[Found]) -> BTreeSet<String> {
    let images = Vec::from_iter(
        found.iter().map(|own| &own.file).filter(|file| ["png", "svg"].contains(&ending(file).as_str())),
    );
    let named_in = |file: &String| {
        let (file, mut named) = (folder.join(file), Vec::new());
        let text = read_text_lossy(&file).unwrap_or_default();
        // A native level may place a mask as an instance, which is a level still.
        let is_about_tiles = ["<tileset", "\"tilewidth\"", "\"tilesets\""].iter().any(|word| text.contains(word));
        for value in text.split('"').filter(|value| is_about_tiles && ["png", "svg"].contains(&ending(value).as_str()))
        {
            let path = relative(&file.with_file_name(value.replace("\\/", "/")), folder).map(|path| words::path(&path));
            named.extend(path.ok().filter(|path| images.contains(&path)));
        }
        named
    };
    let users = files.par_iter().filter(|file| !images.is_empty() && TILE_USERS.contains(&ending(file).as_str()));
    users.flat_map_iter(named_in).collect()
}
