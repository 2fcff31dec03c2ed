//! Wavefront OBJ: faces and lines, in objects and groups. Material files are not opened.
//!
//! The usual library, `tobj` (4.0), drops what this reader is for. It treats `o` and `g` alike, so a group loses the
//! word on its object. It forgets the name of a material that is in no `.mtl` file, and those names mark areas. Its
//! errors have no line number. And it cuts every face into a fan, which fills in the notch of a concave floor.

use std::borrow::Cow;
use std::collections::HashMap;

use navbake_kernel::space::{self, Vector};

use super::{Gatherer, Marks, Object};
use crate::convention::{Properties, Tags, is_ignored};
use crate::diagnostic::Parsed;
use crate::{Diagnostic, Level, Origin, ReadOptions, limits};

const EXPORT_AGAIN: &str = "export the scene again, or mend the line by hand";

/// The most pairs of a face's edges that may cross or touch. Ear clipping takes cubic time on a face that is all
/// tangles.
const MOST_CONTACTS: usize = 5000;

/// Statements that say nothing of the shape.
const PASSED_OVER: [&str; 14] = [
    "vt",
    "vn",
    "vp",
    "s",
    "mg",
    "mtllib",
    "maplib",
    "usemap",
    "lod",
    "bevel",
    "c_interp",
    "d_interp",
    "shadow_obj",
    "trace_obj",
];

/// All that one group of one object holds.
#[derive(Default)]
struct Part<'a> {
    names: [&'a str; 2],
    line: usize,
    /// Each face's line, material, and place among `corners`.
    faces: Vec<(usize, &'a str, std::ops::Range<usize>)>,
    /// The first and last vertices of its lines and points, each with the line that names it.
    ends: Option<[(usize, usize); 2]>,
}

pub(crate) fn parse(text: &str, file: &Origin, options: &ReadOptions) -> Parsed<Level> {
    let text = join_continued_lines(text);
    let mut gatherer = Gatherer::new(options);
    let (mut vertices, mut corners) = (Vec::<Vector>::new(), Vec::new());
    let (mut parts, mut places) = (Vec::<Part>::new(), HashMap::new());
    let (mut names, mut material, mut current, mut unknown) = (["", ""], "", None, None);
    for (line, statement) in (1..).zip(text.lines()) {
        let statement = statement.trim();
        let (keyword, rest) = statement.split_once([' ', '\t']).unwrap_or((statement, ""));
        let words = rest.split_ascii_whitespace().take_while(|word| !word.starts_with('#'));
        let fault = |message: String| Diagnostic::new(&file.on_line(line), message, EXPORT_AGAIN);
        match keyword {
            "v" => vertices.push(vertex(words).map_err(fault)?),
            "o" | "g" | "usemtl"
                if rest.contains(char::REPLACEMENT_CHARACTER) && Tags::of_name(rest).role.is_some() =>
            {
                let message = "the name is not valid UTF-8, so the game could not ask for it";
                return Err(Diagnostic::new(&file.on_line(line), message, "save the file as UTF-8"));
            }
            "o" => (names, current) = ([rest.trim(), ""], None),
            "g" => (names[1], current) = (rest.trim(), None),
            "usemtl" => material = rest.trim(),
            "f" | "l" | "p" => {
                let start = corners.len();
                for word in words {
                    corners.push(index(word, vertices.len()).map_err(fault)?);
                }
                let place = *current.get_or_insert_with(|| *places.entry(names).or_insert(parts.len()));
                if place == parts.len() {
                    parts.push(Part { names, line, ..Part::default() });
                }
                let part = &mut parts[place];
                match corners[start..] {
                    [_, _, _, ..] if keyword == "f" => {
                        if corners.len() - start > limits::FACE_CORNERS {
                            let message = format!("the face passes the limit of {} corners", limits::FACE_CORNERS);
                            return Err(Diagnostic::new(&file.on_line(line), message, "cut it into triangles"));
                        }
                        gatherer.count(corners.len() - start - 2, file)?;
                        part.faces.push((line, material, start..corners.len()));
                    }
                    // Old exporters write an edge as a face of two corners.
                    [first @ last] | [first, .., last] => {
                        part.ends = Some([part.ends.map_or((first, line), |ends| ends[0]), (last, line)]);
                    }
                    _ => return Err(fault("the face or line names no vertex".to_owned())),
                }
            }
            _ if keyword.is_empty() || keyword.starts_with('#') || PASSED_OVER.contains(&keyword) => {}
            _ => _ = unknown.get_or_insert((line, keyword)),
        }
    }
    if let Some((line, keyword)) = unknown {
        let message = format!("the statement {:?} is not read, here or further on", shorten(keyword));
        let help = "turn curves and surfaces into meshes before exporting";
        gatherer.builder.warn(Diagnostic::new(&file.on_line(line), message, help));
    }

    // A face may come before its vertices.
    let at = |index: usize, line: usize| {
        vertices.get(index).copied().ok_or_else(|| {
            let message = format!("there is no vertex {}: the file has {}", index + 1, vertices.len());
            Diagnostic::new(&file.on_line(line), message, EXPORT_AGAIN)
        })
    };
    let (mut objects, mut ring) = (HashMap::new(), Vec::new());
    for Part { names: [outer, inner], line, faces, ends } in parts {
        let plain = Properties::default();
        let marks = objects.entry(outer).or_insert_with(|| gatherer.enter(&Marks::default(), outer, &plain));
        let marks = groups(inner).fold(marks.clone(), |marks, group| gatherer.enter(&marks, group, &plain));
        let name = if inner.is_empty() { outer } else { inner };
        let origin = Origin { object: (!name.is_empty()).then(|| format!("object {name:?}")), ..file.on_line(line) };
        let mut object = Object { origin, name, ..Object::default() };
        if let Some([from, to]) = ends {
            object.position = at(from.0, from.1)?;
            object.ends = Some([object.position, at(to.0, to.1)?]);
        }
        for run in faces.chunk_by(|a, b| a.1 == b.1) {
            let mut triangles = Vec::new();
            for (line, _, range) in run {
                ring.clear();
                corners[range.clone()].iter().try_for_each(|&index| at(index, *line).map(|at| ring.push(at)))?;
                triangulate(&ring, &mut triangles).ok_or_else(|| {
                    let message =
                        format!("the face passes the limit of {MOST_CONTACTS} contacts between its own edges");
                    Diagnostic::new(&file.on_line(*line), message, "put its corners in order, or cut it into triangles")
                })?;
            }
            object.faces.push((run[0].1, triangles));
        }
        gatherer.add(&marks, object)?;
    }
    gatherer.finish(file)
}

/// Joins each line that ends in a backslash to the next, and keeps the numbers of those after it.
fn join_continued_lines(text: &str) -> Cow<'_, str> {
    if !text.contains("\\\n") {
        return text.into();
    }
    let (mut joined, mut owed) = (String::with_capacity(text.len()), 0);
    for line in text.lines() {
        // A comment may end in the name of a folder.
        match line.strip_suffix('\\').filter(|_| !line.trim_start().starts_with('#')) {
            Some(start) => (joined, owed) = (joined + start + " ", owed + 1),
            None => joined = joined + line + &"\n".repeat(1 + std::mem::take(&mut owed)),
        }
    }
    joined.into()
}

fn vertex<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<Vector, String> {
    let mut number = || {
        let word = words.next().ok_or("the vertex has fewer than three numbers")?;
        // Some exporters write the decimal comma of their system's language.
        let value = word.parse().or_else(|_| word.replace(',', ".").parse()).ok();
        let value = value.filter(|value: &f64| value.abs() <= limits::MAGNITUDE);
        value.ok_or_else(|| format!("{:?} is not a number within {:e}", shorten(word), limits::MAGNITUDE))
    };
    Ok([number()?, number()?, number()?])
}

/// From `7`, `7/2/3` or `-1`, which counts back from the `count` vertices so far.
fn index(word: &str, count: usize) -> Result<usize, String> {
    let number = word.split('/').next().and_then(|number| number.parse::<isize>().ok());
    let index = number.and_then(|number| match number {
        0 => None,
        1.. => Some(number as usize - 1),
        _ => count.checked_add_signed(number),
    });
    index.ok_or_else(|| format!("{:?} names no vertex", shorten(word)))
}

fn shorten(word: &str) -> String {
    word.chars().take(40).collect()
}

/// Cuts a face, which may be concave, into triangles that face as it does. `None` past [`MOST_CONTACTS`].
fn triangulate(ring: &[Vector], triangles: &mut Vec<[Vector; 3]>) -> Option<()> {
    let fan = (2..ring.len()).map(|k| [0, k - 1, k]);
    let turn = |corners: [usize; 3], axes: [usize; 2]| {
        let [a, b, c] = corners.map(|corner| axes.map(|axis| ring[corner][axis]));
        space::turn(a, b, c)
    };
    // The face is seen along the axis from which it looks largest.
    let views =
        [[1, 2], [2, 0], [0, 1]].map(|axes| (fan.clone().map(|corners| turn(corners, axes)).sum::<f64>(), axes));
    let (area, axes) =
        views.into_iter().fold(views[0], |best, view| if view.0.abs() > best.0.abs() { view } else { best });
    let is_turned_back = |corners: [usize; 3]| turn(corners, axes) * area < 0.0;
    let is_concave = fan.clone().any(is_turned_back);
    // Each edge is known by the corner at which it ends.
    let meet = |&(a, b): &(usize, usize)| {
        [(a, b), (b, a)].into_iter().all(|(a, b)| {
            axes.iter().all(|&k| ring[a - 1][k].min(ring[a][k]) <= ring[b - 1][k].max(ring[b][k]))
                && turn([a - 1, a, b - 1], axes) * turn([a - 1, a, b], axes) <= 0.0
        })
    };
    let pairs = (1..ring.len()).flat_map(|a| (1..a - 1).map(move |b| (a, b)));
    if is_concave && pairs.filter(meet).nth(MOST_CONTACTS).is_some() {
        return None;
    }
    let ears = is_concave.then(|| {
        earcutr::earcut(&Vec::from_iter(ring.iter().flat_map(|corner| axes.map(|axis| corner[axis]))), &[], 2)
    });
    match ears.and_then(Result::ok).filter(|ears| !ears.is_empty()) {
        Some(ears) => triangles.extend(ears.as_chunks().0.iter().map(|&[a, b, c]| {
            if is_turned_back([a, b, c]) { [a, c, b] } else { [a, b, c] }.map(|corner| ring[corner])
        })),
        None => triangles.extend(fan.map(|corners| corners.map(|corner| ring[corner]))),
    }
    Some(())
}

/// The groups that a `g` line names. Each word is one, as the format has it. But exporters also write one name with spaces
/// in it, so the whole line counts too, and alone if it is such as `area: deep mud cost=3`.
fn groups(line: &str) -> impl Iterator<Item = &str> {
    let words = Vec::from_iter(line.split_ascii_whitespace());
    let is_spelt_out = words.first().is_some_and(|first| first.contains(':') && is_marked(first));
    let goes_on = |word: &&str| word.ends_with(':') || *word == ":";
    let is_list =
        words.len() > 1 && !words.iter().any(goes_on) && (!is_spelt_out || words[1..].iter().any(|own| is_marked(own)));
    let whole = (!is_list || !is_marked(line)).then_some(line);
    whole.into_iter().chain(words.into_iter().filter(move |_| is_list))
}

/// Whether the name of an object says what it is.
pub fn is_marked(name: &str) -> bool {
    let plain = Properties::default();
    is_ignored(name, &plain) || Tags::of_object(name, &plain).role.is_some()
}
