//! The bytes of a glTF: the GLB container, buffers, and the accessors that give them a type.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::compression::{self, MESHOPT};
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::text::read_bytes;
use crate::{Diagnostic, Origin, limits, references};

/// Points, and the indexes of the triangles' corners among them.
type Indexed = (Vec<[f64; 3]>, Vec<[f64; 1]>);

pub(super) const EXPORT_AGAIN: &str = "export the scene again, as glTF 2.0";

/// Numbers read from the accessors of one file: enough for [`limits::TRIANGLES`] that share no corner.
const NUMBERS: usize = 16 * limits::TRIANGLES;

/// Reads the number at the start of some bytes.
type Decoder = fn(&[u8]) -> f64;

/// The JSON of a GLB, and its binary chunk.
pub(super) fn unpack<'a>(bytes: &'a [u8], file: &Origin) -> Parsed<(Cow<'a, str>, Option<&'a [u8]>)> {
    let fault = |message: &str| Diagnostic::new(file, message, EXPORT_AGAIN);
    let word = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    if word(4).is_some_and(|version| version != 2) {
        return Err(fault("the file is not of glTF's version 2"));
    }
    let cut_short = || fault("the file is cut short");
    let end = word(8).filter(|&end| end <= bytes.len()).ok_or_else(cut_short)?;
    let (mut at, mut text, mut binary) = (12, None, None);
    while at + 8 <= end {
        let chunk = word(at).and_then(|length| bytes[at + 8..end].get(..length)).ok_or_else(cut_short)?;
        match &bytes[at + 4..at + 8] {
            b"JSON" => text = text.or(Some(chunk)),
            b"BIN\0" => binary = binary.or(Some(chunk)),
            _ => {}
        }
        at += 8 + chunk.len();
    }
    let text = text.ok_or_else(|| fault("the file has no JSON chunk"))?;
    // Some exporters pad with zeros, and not with spaces.
    let length = text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    Ok((String::from_utf8_lossy(&text[..length]), binary))
}

/// The item of one of the document's lists that `index` names.
pub(super) fn item<'a>(root: &'a Json, list: &str, index: &Json, origin: &Origin) -> Parsed<(usize, &'a Json)> {
    let place = index.as_number().filter(|&number| number == (number as usize) as f64).map(|number| number as usize);
    place.and_then(|place| Some((place, root.get(list).items().get(place)?))).ok_or_else(|| {
        let index = index.scalar().map_or("none".to_owned(), |text| text.chars().take(40).collect());
        Diagnostic::new(origin, format!("one of the {list} is asked for that the file lacks: {index}"), EXPORT_AGAIN)
    })
}

/// Reads accessors. A buffer is opened only once one needs it, so that those of images and animations may be absent.
pub(super) struct Data<'a> {
    root: &'a Json,
    binary: Option<&'a [u8]>,
    buffers: HashMap<usize, Cow<'a, [u8]>>,
    /// The buffer views that have been decompressed.
    views: HashMap<usize, Vec<u8>>,
    bytes: u64,
    numbers: usize,
    /// The external buffers that were read.
    pub(super) files: Vec<PathBuf>,
}

impl<'a> Data<'a> {
    pub(super) fn new(root: &'a Json, binary: Option<&'a [u8]>) -> Self {
        Self { root, binary, buffers: HashMap::new(), views: HashMap::new(), bytes: 0, numbers: 0, files: Vec::new() }
    }

    /// The elements of an accessor, of which each must have `N` numbers.
    pub(super) fn read<const N: usize>(&mut self, index: &Json, origin: &Origin) -> Parsed<Vec<[f64; N]>> {
        let (_, accessor) = item(self.root, "accessors", index, origin)?;
        let kind = ["", "SCALAR", "VEC2", "VEC3", "VEC4"][N];
        if accessor.get("type").text() != kind {
            return Err(accessor.unlike("type", kind, origin));
        }
        let count = accessor.whole("count", origin)? as usize;
        self.count(count.saturating_mul(N), origin)?;
        let mut elements = match accessor.has("bufferView") {
            true => self.elements(accessor, accessor, count, origin)?,
            false => vec![[0.0; N]; count],
        };
        let sparse = accessor.get("sparse");
        if accessor.has("sparse") {
            let count = sparse.whole("count", origin)? as usize;
            self.count(count.saturating_mul(N), origin)?;
            let places = self.elements::<1>(sparse.get("indices"), sparse.get("indices"), count, origin)?;
            for ([place], value) in
                places.into_iter().zip(self.elements(sparse.get("values"), accessor, count, origin)?)
            {
                let beyond = || Diagnostic::new(origin, "a sparse accessor has an index past its end", EXPORT_AGAIN);
                *elements.get_mut(place as usize).ok_or_else(beyond)? = value;
            }
        }
        in_range(elements, origin)
    }

    /// The points and the indexes of a primitive that is compressed with Draco.
    pub(super) fn draco(&mut self, primitive: &Json, origin: &Origin) -> Parsed<Indexed> {
        let extension = primitive.get("extensions").get(compression::DRACO);
        let (_, accessor) = item(self.root, "accessors", primitive.get("attributes").get("POSITION"), origin)?;
        let (_, view) = item(self.root, "bufferViews", extension.get("bufferView"), origin)?;
        let attribute = extension.get("attributes").whole("POSITION", origin)?;
        let decoded = compression::draco(self.slice(view, origin)?, attribute, accessor.get("normalized").is_true());
        let (points, indexes) = decoded.ok_or_else(|| damaged("Draco", origin))?;
        self.count(3 * points.len() + indexes.len(), origin)?;
        Ok((in_range(points, origin)?, indexes))
    }

    fn count(&mut self, numbers: usize, origin: &Origin) -> Parsed<()> {
        self.numbers = self.numbers.saturating_add(numbers);
        if self.numbers > NUMBERS { Err(limits::passed(origin, NUMBERS, "numbers in its meshes")) } else { Ok(()) }
    }

    /// `place` has the view and the offset, and `format` the type of the numbers.
    fn elements<const N: usize>(
        &mut self,
        place: &Json,
        format: &Json,
        count: usize,
        origin: &Origin,
    ) -> Parsed<Vec<[f64; N]>> {
        // Each with its size in bytes, and the value that stands for 1.
        let (size, full, number): (usize, f64, Decoder) = match format.whole("componentType", origin)? {
            5120 => (1, 127.0, |b| (b[0] as i8).into()),
            5121 => (1, 255.0, |b| b[0].into()),
            5122 => (2, 32767.0, |b| i16::from_le_bytes([b[0], b[1]]).into()),
            5123 => (2, 65535.0, |b| u16::from_le_bytes([b[0], b[1]]).into()),
            5125 => (4, 1.0, |b| u32::from_le_bytes([b[0], b[1], b[2], b[3]]).into()),
            5126 => (4, 1.0, |b| f32::from_le_bytes([b[0], b[1], b[2], b[3]]).into()),
            _ => return Err(format.unlike("componentType", "a type of number", origin)),
        };
        let is_normalized = format.get("normalized").is_true() && full > 1.0;
        let (index, view) = item(self.root, "bufferViews", place.get("bufferView"), origin)?;
        let (offset, stride) =
            (optional(place, "byteOffset", origin)?, optional(view, "byteStride", origin)?.max(N * size));
        let needed = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(N * size));
        let bytes = self.view(index, view, origin)?.get(offset..).and_then(|rest| rest.get(..needed));
        let bytes = bytes.ok_or_else(|| past_the_end(origin))?;
        let scaled = |value: f64| if is_normalized { (value / full).max(-1.0) } else { value };
        Ok(bytes.chunks(stride).map(|bytes| std::array::from_fn(|k| scaled(number(&bytes[k * size..])))).collect())
    }

    /// The bytes of a buffer view, decompressed if need be.
    fn view(&mut self, index: usize, view: &Json, origin: &Origin) -> Parsed<&[u8]> {
        let Some(name) = MESHOPT.into_iter().find(|name| view.get("extensions").has(name)) else {
            return self.slice(view, origin);
        };
        if !self.views.contains_key(&index) {
            let own = view.get("extensions").get(name);
            let [count, stride] = [own.whole("count", origin)? as usize, own.whole("byteStride", origin)? as usize];
            self.count_bytes((count as u64).saturating_mul(stride.max(4) as u64), origin)?;
            let bytes = compression::meshopt(
                self.slice(own, origin)?,
                [count, stride],
                own.get("mode").text(),
                own.get("filter").text(),
            );
            self.views.insert(index, bytes.ok_or_else(|| damaged("meshopt", origin))?);
        }
        Ok(&self.views[&index])
    }

    /// The part of a buffer that `place` names.
    fn slice(&mut self, place: &Json, origin: &Origin) -> Parsed<&[u8]> {
        let (start, length) = (optional(place, "byteOffset", origin)?, place.whole("byteLength", origin)? as usize);
        let rest = self.buffer(place.get("buffer"), origin)?.get(start..);
        rest.and_then(|rest| rest.get(..length)).ok_or_else(|| past_the_end(origin))
    }

    fn count_bytes(&mut self, bytes: u64, origin: &Origin) -> Parsed<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > limits::BUFFER_BYTES {
            return Err(limits::passed(origin, (limits::BUFFER_BYTES >> 20) as usize, "MiB in its buffers"));
        }
        Ok(())
    }

    fn buffer(&mut self, index: &Json, origin: &Origin) -> Parsed<&[u8]> {
        let (index, buffer) = item(self.root, "buffers", index, origin)?;
        if !self.buffers.contains_key(&index) {
            let bytes = match self.binary.filter(|_| index == 0 && !buffer.has("uri")) {
                Some(binary) => binary.into(),
                None if buffer.get("uri").text().is_empty() => {
                    return Err(buffer.unlike("uri", "a file's name", origin));
                }
                None => Cow::from(self.fetch(buffer.get("uri").text(), origin)?),
            };
            self.count_bytes(bytes.len() as u64, origin)?;
            self.buffers.insert(index, bytes);
        }
        Ok(&self.buffers[&index])
    }

    fn fetch(&mut self, uri: &str, origin: &Origin) -> Parsed<Vec<u8>> {
        if uri.starts_with("data:") {
            let data = uri
                .split_once(";base64,")
                .and_then(|(_, data)| STANDARD_NO_PAD.decode(data.trim_end_matches('=')).ok());
            return data.ok_or_else(|| Diagnostic::new(origin, "an embedded buffer is not base64", EXPORT_AGAIN));
        }
        if uri.contains("://") {
            let help = "put the buffer in a file beside the scene, or export the scene as .glb";
            return Err(Diagnostic::new(origin, format!("the buffer {uri:?} is not a file"), help));
        }
        // Not every exporter escapes a name, so it is also tried as it stands.
        let path = references::resolve(&unescape(uri), "buffer", origin)
            .or_else(|error| references::resolve(uri, "buffer", origin).map_err(|_| error))?;
        let bytes = read_bytes(&path)?;
        self.files.push(path);
        Ok(bytes)
    }
}

/// A whole number that is 0 if it is left out.
fn optional(json: &Json, key: &str, origin: &Origin) -> Parsed<usize> {
    if json.has(key) { json.whole(key, origin).map(|number| number as usize) } else { Ok(0) }
}

fn in_range<const N: usize>(elements: Vec<[f64; N]>, origin: &Origin) -> Parsed<Vec<[f64; N]>> {
    if elements.as_flattened().iter().all(|value| value.abs() <= limits::MAGNITUDE) {
        return Ok(elements);
    }
    Err(Diagnostic::new(origin, format!("a number in the mesh is not within {:e}", limits::MAGNITUDE), EXPORT_AGAIN))
}

fn past_the_end(origin: &Origin) -> Diagnostic {
    let help = "export the scene again, and keep each .bin file with the .gltf that it was written with";
    Diagnostic::new(origin, "the mesh reaches past the end of its buffer", help)
}

fn damaged(codec: &str, origin: &Origin) -> Diagnostic {
    let message = format!("the mesh's {codec} data is damaged, or too large");
    Diagnostic::new(origin, message, "compress the scene again, or export it with compression off")
}

/// Undoes the `%20` of a URI.
fn unescape(uri: &str) -> String {
    let mut pieces = uri.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
