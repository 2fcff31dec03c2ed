//! Numbers, places and names as messages give them.

use std::path::Path;

pub use navbake_level::internal::inert;
use navbake_runtime::{NavMesh, Position};

/// The help for an error that no input should be able to cause.
pub const OUR_FAULT: &str = "this is a fault in navbake: please report it with the level";

/// The help for a file that cannot be written. Windows lets nobody replace one that a program holds open.
pub const CANNOT_WRITE: &str = "check its folder's permissions and room, and that no program holds it open";

/// "1 island", "2 islands".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A number of bytes, in decimal units.
pub fn size(bytes: u64) -> String {
    match bytes {
        0..1000 => format!("{bytes} B"),
        1000..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}

/// A number to about a hundred-thousandth of `scale`, with no trailing zeros.
pub fn number(value: f64, scale: f64) -> String {
    let decimals = (4.0 - scale.abs().log10().floor()).clamp(0.0, 40.0) as usize;
    let text = format!("{value:.decimals$}");
    let text = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// As it would be typed after `--from`.
pub fn position(Position { x, y, z }: Position, scale: f64) -> String {
    let axes = [x, y, z].map(|value| number(value, scale));
    axes[..if z == 0.0 { 2 } else { 3 }].join(",")
}

/// Names from a level, quoted so that none can steer the terminal.
pub fn names<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 20;
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(SHOWN).map(|name| format!("{name:?}")).collect();
    match names.count() {
        0 if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Such as `2 levels ("a", "b") and 1 marker ("c")`. A noun with no names is left out.
pub(crate) fn lists(lists: [(&str, Vec<&str>); 2]) -> String {
    let lists = lists.into_iter().filter(|list| !list.1.is_empty());
    Vec::from_iter(lists.map(|(noun, own)| format!("{} ({})", count(own.len(), noun), names(own)))).join(" and ")
}

/// The known name that a wrong one is most likely a misspelling of.
pub fn meant<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and no real name is this long.
    let fold = |name: &str| String::from_iter(name.chars().take(64).flat_map(char::to_lowercase));
    let is_alike = |name: &&str| strsim::normalized_damerau_levenshtein(&fold(wrong), &fold(name)) >= 0.5;
    navbake_level::internal::nearest_name(wrong, known).filter(is_alike)
}

/// What a misspelt name may have meant, and the other choices.
pub fn choices<'a>(wrong: &str, plural: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match meant(wrong, known.iter().copied()) {
        Some(meant) => format!("did you mean {meant:?}? The {plural} are: {}", names(known)),
        None if known.is_empty() => format!("there are no {plural}"),
        None => format!("the {plural} are: {}", names(known)),
    }
}

/// The size of a mesh, for the line that a report gives each level.
pub fn summary(mesh: &NavMesh) -> String {
    let info = mesh.info();
    [count(info.polygons, "polygon"), count(info.islands, "island"), count(mesh.markers().len(), "marker")].join(", ")
}

/// What `describe` says of a file's only size, or of each of several after its name.
pub fn each_size(mesh: &NavMesh, describe: impl Fn(&NavMesh) -> String) -> String {
    if mesh.sizes().len() == 1 {
        return describe(mesh);
    }
    Vec::from_iter(mesh.sizes().map(|size| format!("{:?} ({})", size.name(), describe(&size.mesh())))).join(", ")
}

/// A length or an area to four significant figures.
pub(crate) fn amount(value: f64) -> String {
    number(value, 10.0 * value)
}

/// A path with `/` between its parts on every system, and no `./` before them.
pub fn path(path: &Path) -> String {
    let text = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
    text.replace(std::path::MAIN_SEPARATOR, "/")
}

/// The clause that tells which doors are closed, if any are.
pub(crate) fn with_doors(closed: &[&str]) -> String {
    if closed.is_empty() { String::new() } else { format!(" with {} closed", names(closed.iter().copied())) }
}
