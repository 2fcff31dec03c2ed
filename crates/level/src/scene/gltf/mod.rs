//! glTF 2.0, as text or as GLB: the default scene at rest.
//!
//! The usual library, `gltf` (1.4), refuses a file that requires `KHR_mesh_quantization` or `EXT_mesh_gpu_instancing`,
//! and reads positions only as `f32`. With its validation turned off to admit those, indexes and accessors would have
//! to be checked and decoded here all the same, and that is most of [`data`]. The rest is walking a JSON tree.

mod compression;
mod data;
mod transform;

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use compression::{DRACO, MESHOPT};
use data::{Data, EXPORT_AGAIN, item};
use navbake_kernel::space::Vector;
use transform::Transform;

use super::{Gatherer, Marks, Object};
use crate::convention::{Properties, Role, Tags};
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::text::read_text;
use crate::{Diagnostic, Level, Origin, ReadOptions, limits};

const INSTANCING: &str = "EXT_mesh_gpu_instancing";

/// The starts of the names of extensions that are read, or that leave shapes as they are.
const HARMLESS: [&str; 12] = [
    INSTANCING,
    DRACO,
    MESHOPT[0],
    MESHOPT[1],
    "KHR_mesh_quantization",
    "KHR_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "MSFT_texture_",
    "KHR_lights_",
    "EXT_lights_",
    "KHR_xmp",
];

/// A mesh before any node has placed it.
#[derive(Default)]
struct Mesh<'a> {
    faces: Vec<(&'a str, Vec<[Vector; 3]>)>,
    ends: Option<[Vector; 2]>,
}

/// Reads text or GLB, whatever the file's ending.
pub(crate) fn parse(bytes: &[u8], path: &Path, options: &ReadOptions) -> Parsed<Level> {
    let file = &Origin::in_file(path);
    let (text, binary) =
        if bytes.starts_with(b"glTF") { data::unpack(bytes, file)? } else { (read_text(path)?.into(), None) };
    let root = &Json::parse(&text, file)?;
    check_version(root, file)?;
    let (mut gatherer, mut data) = (Gatherer::new(options), Data::new(root, binary));
    let (mut meshes, mut seen) = (HashMap::new(), HashSet::new());
    let tops = top_nodes(root, file)?;
    let mut stack = Vec::from_iter(tops.into_iter().rev().map(|top| (top, Transform::IDENTITY, Marks::default())));
    while let Some(((index, node), outer, marks)) = stack.pop() {
        let name = node.get("name").text();
        let origin = file.of_object(if name.is_empty() { format!("node {index}") } else { format!("object {name:?}") });
        if !seen.insert(index) {
            return Err(Diagnostic::new(&origin, "the node has two parents, or lies inside itself", EXPORT_AGAIN));
        }
        let transform = outer.after(Transform::of_node(node, &origin)?);
        let mesh = node.has("mesh").then(|| item(root, "meshes", node.get("mesh"), &origin)).transpose()?;
        let children = node.list("children", &origin)?.iter().map(|child| item(root, "nodes", child, &origin));
        let children = children.collect::<Parsed<Vec<_>>>()?;
        let mut properties = Properties::default();
        for holder in [Some(node), mesh.map(|mesh| mesh.1)].into_iter().flatten() {
            holder.get("extras").entries().iter().for_each(|(key, value)| properties.add(key, value.as_property(key)));
        }
        // A light or a camera marks nothing, whatever it is called.
        let is_fitting = mesh.is_none() && (node.has("camera") || node.get("extensions").has("KHR_lights_punctual"));
        let mut marks = if is_fitting { marks } else { gatherer.enter(&marks, name, &properties) };
        let own = Tags::of_object(name, &properties).role;

        // Blender saves a property that points at an object as that object's name and type.
        let pointed = Some(node.get("extras").get("to").get("name").text()).filter(|name| !name.is_empty());
        let (position, to) = (transform.point([0.0; 3]), properties.get("to").or(pointed));
        let mut object = Object { origin: origin.clone(), name, position, to, ..Object::default() };
        if let Some((index, mesh)) = mesh.filter(|_| !marks.is_ignored) {
            let weights = if node.has("weights") { node.get("weights") } else { mesh.get("weights") };
            let key = (index, Vec::from_iter(weights.items().iter().map(Json::scalar)));
            let mesh = match meshes.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(read_mesh(root, mesh, weights, &mut data, &origin)?),
            };
            let copies = instances(node, transform, &mut data, &origin)?;
            object.ends = mesh.ends.map(|ends| ends.map(|end| transform.point(end)));
            for (material, faces) in &mesh.faces {
                gatherer.count(faces.len().max(1).saturating_mul(copies.len()), &origin)?;
                object.faces.push((material, copies.iter().flat_map(|copy| copy.faces(faces)).collect()));
            }
        }
        let role = marks.scope.tags.role;
        // It is one link or marker with all that is inside it, and not a folder of them.
        let is_whole = own.is_some() && !is_folder(name);
        match (role, &children[..]) {
            _ if is_fitting => marks.is_ignored |= children.is_empty(),
            (Some(Role::Area | Role::Door), []) if mesh.is_none() && own.is_some() => {
                object.faces.push(("", transform.faces(&cube()).collect()));
            }
            (Some(Role::Link), [(_, end), ..]) if is_whole && to.is_none() && object.ends.is_none() => {
                object.ends = Some([position, transform.after(Transform::of_node(end, &origin)?).point([0.0; 3])]);
            }
            _ => {}
        }
        let is_place = matches!(role, Some(Role::Link | Role::Marker));
        if role == Some(Role::Marker) && !is_whole {
            marks.scope.tags = marks.scope.tags.or_named(if children.is_empty() { name } else { "" });
        }
        let is_holder = is_place && !is_whole && (own.is_some() || !children.is_empty());
        if !is_holder {
            gatherer.add(&marks, object)?;
        }
        // What hangs on a marker or a link only shows it to the designer.
        marks.is_ignored |= is_place && is_whole;
        stack.extend(children.into_iter().rev().map(|child| (child, transform, marks.clone())));
    }
    Ok(Level { files: data.files, ..gatherer.finish(file)? })
}

/// Whether a node holds links or markers, and is none itself.
fn is_folder(name: &str) -> bool {
    ["links", "markers"].iter().any(|plural| name.trim().eq_ignore_ascii_case(plural))
}

fn check_version(root: &Json, file: &Origin) -> Parsed<()> {
    if root.get("asset").get("version").scalar().is_none_or(|version| version.split('.').next() != Some("2")) {
        return Err(Diagnostic::new(file, "the file is not of glTF's version 2", EXPORT_AGAIN));
    }
    let required = root.list("extensionsRequired", file)?.iter().map(Json::text);
    let unread = Vec::from_iter(required.filter(|name| !HARMLESS.iter().any(|start| name.starts_with(start))));
    if unread.is_empty() {
        return Ok(());
    }
    let names = crate::text::list(unread.iter().map(|name| format!("{name:?}")));
    let message = format!("the file needs an extension that navbake does not read: {names}");
    Err(Diagnostic::new(file, message, "export the scene without it"))
}

/// The root nodes: those of the default scene or, in a file with no scene, those with no parent.
fn top_nodes<'a>(root: &'a Json, file: &Origin) -> Parsed<Vec<(usize, &'a Json)>> {
    let chosen = root.has("scene").then(|| item(root, "scenes", root.get("scene"), file)).transpose()?;
    if let Some(scene) = chosen.map(|scene| scene.1).or(root.list("scenes", file)?.first()) {
        return scene.list("nodes", file)?.iter().map(|node| item(root, "nodes", node, file)).collect();
    }
    let nodes = root.list("nodes", file)?;
    let children = nodes.iter().flat_map(|node| node.get("children").items()).filter_map(Json::as_number);
    let children: HashSet<usize> = children.map(|index| index as usize).collect();
    Ok(nodes.iter().enumerate().filter(|(index, _)| !children.contains(index)).collect())
}

fn read_mesh<'a>(root: &'a Json, mesh: &Json, weights: &Json, data: &mut Data, origin: &Origin) -> Parsed<Mesh<'a>> {
    let (mut read, mut triangles) = (Mesh::default(), 0);
    for primitive in mesh.list("primitives", origin)?.iter().filter(|own| own.get("attributes").has("POSITION")) {
        let (mut points, indexes) = if primitive.get("extensions").has(DRACO) {
            data.draco(primitive, origin).map(|(points, indexes)| (points, Some(indexes)))?
        } else {
            let indexes =
                primitive.has("indices").then(|| data.read::<1>(primitive.get("indices"), origin)).transpose()?;
            (data.read::<3>(primitive.get("attributes").get("POSITION"), origin)?, indexes)
        };
        for (target, weight) in primitive.get("targets").items().iter().zip(weights.items()) {
            let Some(weight) = weight.as_number().filter(|&own| own != 0.0 && target.has("POSITION")) else { continue };
            for (point, shift) in points.iter_mut().zip(data.read::<3>(target.get("POSITION"), origin)?) {
                *point = [0, 1, 2].map(|axis| point[axis] + weight * shift[axis]);
            }
        }
        if let Some(indexes) = indexes {
            if indexes.len() > 3 * limits::TRIANGLES {
                return Err(limits::passed(origin, limits::TRIANGLES, "triangles"));
            }
            let picked: Option<_> = indexes.into_iter().map(|[index]| points.get(index as usize).copied()).collect();
            let beyond = || Diagnostic::new(origin, "a face names a vertex that the mesh lacks", EXPORT_AGAIN);
            points = picked.ok_or_else(beyond)?;
        }
        let mode = if primitive.has("mode") { primitive.whole("mode", origin)? } else { 4 };
        // Draco gives triangles, whatever they were made from.
        let mode = if primitive.get("extensions").has(DRACO) { 4 } else { mode };
        if mode > 4 && points.len() > limits::TRIANGLES {
            return Err(limits::passed(origin, limits::TRIANGLES, "triangles"));
        }
        let threes = points.windows(3);
        let faces: Vec<_> = match mode {
            0..=3 => {
                let first = read.ends.map(|ends| ends[0]).or(points.first().copied());
                read.ends = first.zip(points.last()).map(|(first, &last)| [first, last]).or(read.ends);
                continue;
            }
            4 => points.as_chunks().0.to_vec(),
            5 => threes.enumerate().map(|(k, three)| [three[0], three[1 + k % 2], three[2 - k % 2]]).collect(),
            6 => threes.map(|three| [points[0], three[1], three[2]]).collect(),
            _ => return Err(primitive.unlike("mode", "a number from 0 to 6", origin)),
        };
        triangles += faces.len();
        let material = item(root, "materials", primitive.get("material"), origin);
        read.faces.push((material.map_or("", |(_, material)| material.get("name").text()), faces));
        if triangles > limits::TRIANGLES {
            return Err(limits::passed(origin, limits::TRIANGLES, "triangles"));
        }
    }
    Ok(read)
}

/// Where each copy of a node's mesh goes.
fn instances(node: &Json, transform: Transform, data: &mut Data, origin: &Origin) -> Parsed<Vec<Transform>> {
    fn read<const N: usize>(from: &Json, key: &str, data: &mut Data, origin: &Origin) -> Parsed<Vec<[f64; N]>> {
        if from.has(key) { data.read(from.get(key), origin) } else { Ok(Vec::new()) }
    }
    let attributes = node.get("extensions").get(INSTANCING).get("attributes");
    let (moves, scales) = (read(attributes, "TRANSLATION", data, origin)?, read(attributes, "SCALE", data, origin)?);
    let turns = read(attributes, "ROTATION", data, origin)?;
    let count = moves.len().max(turns.len()).max(scales.len()).max(1);
    if count > limits::TRIANGLES {
        return Err(limits::passed(origin, limits::TRIANGLES, "triangles"));
    }
    let copy = |k| Transform::of_parts(moves.get(k).copied(), turns.get(k).copied(), scales.get(k).copied());
    Ok((0..count).map(|k| transform.after(copy(k))).collect())
}

/// The faces of the cube from -1 to 1 along each axis, as Blender draws an empty.
fn cube() -> Vec<[Vector; 3]> {
    let side = |axis: usize, sign: f64| {
        let [a, b, c, d] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[u, v]| {
            let mut corner = [sign, sign * u, v];
            corner.rotate_right(axis);
            corner
        });
        [[a, b, c], [a, c, d]]
    };
    (0..3).flat_map(|axis| [side(axis, -1.0), side(axis, 1.0)]).flatten().collect()
}
