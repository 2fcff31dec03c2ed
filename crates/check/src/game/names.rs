//! Finds the level that a warp names, with or without its folder and ending.

use std::collections::HashMap;

/// The endings that a name may have or leave out.
const ENDINGS: [&str; 12] =
    ["tmx", "tmj", "json", "ldtk", "ldtkl", "svg", "geojson", "png", "map", "obj", "gltf", "glb"];

/// A game's levels, by the last part of their names.
pub struct LevelNames<'a> {
    names: Vec<&'a str>,
    by_stem: HashMap<String, Vec<usize>>,
}

impl<'a> LevelNames<'a> {
    /// Each name is a path from the project's folder. A level of a file that holds several adds `/` and its name.
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let (names, mut by_stem) = (Vec::from_iter(names), HashMap::<_, Vec<_>>::new());
        for (index, name) in names.iter().enumerate() {
            by_stem.entry(stems(name).pop().unwrap_or_default()).or_default().push(index);
        }
        Self { names, by_stem }
    }

    /// The levels that fit `written` best, as indexes. Several fit only if nothing tells them apart. A path is tried
    /// from the folder of the level `from`, then from the project's, then as the end of a longer one.
    pub fn find(&self, written: &str, from: Option<usize>) -> Vec<usize> {
        let wanted = stems(written);
        let folder = from.and_then(|from| self.names[from].rsplit_once('/')).map_or("", |split| split.0);
        let beside = stems(&format!("{folder}/{written}"));
        let rank = |&index: &usize| {
            let (name, own) = (self.names[index], stems(self.names[index]));
            let shared = own.iter().rev().zip(wanted.iter().rev()).take_while(|(own, wanted)| own == wanted).count();
            // `old/cave` is not `maps/cave`, but `res://maps/cave` is.
            let is_other = shared == 1 && own.len() > 1 && wanted.len() > 1 && own != beside;
            let has_ending = ending(name).is_some() && ending(name) == ending(written.trim());
            (!is_other).then_some((own == beside, own == wanted, shared, has_ending))
        };
        let alike = wanted.last().and_then(|stem| self.by_stem.get(stem)).map_or(&[][..], Vec::as_slice);
        let best = alike.iter().filter_map(rank).max();
        alike.iter().filter(|index| best.is_some() && rank(index) == best).copied().collect()
    }

    /// The level that `written` is most likely a misspelling of.
    pub(super) fn meant(&self, written: &str) -> Option<usize> {
        let mut known = Vec::from_iter(self.by_stem.keys().map(String::as_str));
        known.sort_unstable();
        Some(self.by_stem[crate::words::meant(&stems(written).pop()?, known)?][0])
    }

    pub(super) fn name(&self, index: usize) -> &'a str {
        self.names[index]
    }
}

/// A path's parts in lower case and without their endings, with each `..` taken back.
fn stems(path: &str) -> Vec<String> {
    let mut parts = Vec::new();
    for part in path.trim().split(['/', '\\']).filter(|part| !["", "."].contains(part)) {
        if part == ".." {
            parts.pop();
        } else {
            parts.push(part[..part.len() - ending(part).map_or(0, |ending| ending.len() + 1)].to_lowercase());
        }
    }
    parts
}

fn ending(name: &str) -> Option<&'static str> {
    let (_, own) = name.rsplit_once('.')?;
    ENDINGS.into_iter().find(|ending| own.eq_ignore_ascii_case(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_is_found_with_or_without_its_folder_and_ending() {
        let names =
            LevelNames::new(["a/cave.tmx", "b/cave.tmx", "b/Inn.tmx", "b/inn.json", "w.ldtk/Hall", "b/1.5.tmx"]);
        for (written, from, found) in [
            ("cave", 2, &[1][..]),
            ("cave", 4, &[0, 1]),
            ("..\\a\\CAVE.tmx", 2, &[0]),
            ("res://a/cave.tmx", 2, &[0]),
            ("old/cave", 0, &[]),
            ("inn.tmx", 0, &[2]),
            ("inn", 0, &[2, 3]),
            ("hall", 0, &[4]),
            ("1.5", 0, &[5]),
            ("", 0, &[]),
        ] {
            assert_eq!(names.find(written, Some(from)), found, "{written}");
        }
    }
}
