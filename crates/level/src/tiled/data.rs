//! Decodes a tile layer's cells from every encoding and compression.

use std::borrow::Cow;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::document::origin_of;
use crate::cells::Cells;
use crate::diagnostic::Parsed;
use crate::json::{Json, SAVE_AGAIN};
use crate::{Diagnostic, Origin, limits};

/// The cells that some layers, and the groups among them, say that they hold.
pub(super) fn stated_cells(layers: &[Json]) -> usize {
    let side = |part: &Json, key| part.get(key).as_number().unwrap_or(0.0) as usize;
    let cells = |part: &Json| side(part, "width").saturating_mul(side(part, "height"));
    let in_layer = |layer: &Json| match layer.get("chunks").items() {
        _ if layer.get("type").text() == "group" => stated_cells(layer.get("layers").items()),
        [] if layer.has("data") => cells(layer),
        chunks => chunks.iter().map(cells).fold(0, usize::saturating_add),
    };
    layers.iter().map(in_layer).fold(0, usize::saturating_add)
}

pub(super) fn read(layer: &Json, is_infinite: bool, origin: &Origin) -> Parsed<Cells> {
    let mut cells = Cells::default();
    let chunks = layer.list("chunks", origin)?;
    // An empty layer of an infinite map has no chunks, and a size that means nothing.
    let is_blank = match layer.get("data") {
        Json::Cells(values) => values.is_empty(),
        data => data.text().trim().is_empty() && data.items().is_empty(),
    };
    let parts = if chunks.is_empty() && !(is_infinite && is_blank) { std::slice::from_ref(layer) } else { chunks };
    for part in parts {
        let origin = origin_of(part, origin);
        let [width, height] = [part.whole("width", &origin)? as usize, part.whole("height", &origin)? as usize];
        let count = limits::cells(width, height, &origin)?;
        let values = decode(part.get("data"), layer, count)
            .map_err(|cause| Diagnostic::new(&origin, format!("the tiles cannot be read: {cause}"), SAVE_AGAIN))?;
        if values.len() != count {
            let found = if values.len() > count { "more".to_owned() } else { values.len().to_string() };
            let message = format!("{width} x {height} cells need {count} tiles, but the data holds {found}");
            return Err(Diagnostic::new(&origin, message, SAVE_AGAIN));
        }
        let first = part.pair(["x", "y"], &origin)?;
        if first.iter().any(|index| index.abs() > 1e9) {
            let help = "move them nearer to the map's origin";
            return Err(Diagnostic::new(&origin, "the tiles lie past the limit of 1e9 cells from the origin", help));
        }
        cells.add(first.map(|index| index as i32), width, &values);
    }
    Ok(cells)
}

/// At most one value more than `count`, however far the data would unpack.
fn decode<'a>(data: &'a Json, layer: &Json, count: usize) -> Result<Cow<'a, [u32]>, String> {
    match (data, layer.get("encoding").text()) {
        (Json::Cells(values), _) => Ok(values.into()),
        (Json::Text(text), "base64") => {
            let digits: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
            let packed = STANDARD_NO_PAD.decode(digits).map_err(|_| "the text is not base64")?;
            let bytes = unpack(&packed, layer.get("compression").text(), 4 * (count as u64 + 1))?;
            Ok(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
        }
        (Json::Text(text), "csv" | "") => {
            let words = text.split(|c: char| c == ',' || c.is_ascii_whitespace()).filter(|word| !word.is_empty());
            let parse = |(index, word): (usize, &str)| {
                word.parse()
                    .map_err(|_| format!("tile {} is {:?}", index + 1, word.chars().take(20).collect::<String>()))
            };
            words.take(count + 1).enumerate().map(parse).collect()
        }
        (Json::Text(_), other) => Err(format!("{other:?} is none of the encodings csv and base64")),
        (Json::Null, _) => Err("the layer has no data".to_owned()),
        _ => Err("the data holds something other than tile numbers".to_owned()),
    }
}

fn unpack(packed: &[u8], compression: &str, most_bytes: u64) -> Result<Vec<u8>, String> {
    let damaged = |cause: &dyn std::fmt::Display| format!("the {compression} data is damaged ({cause})");
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(packed),
        "zlib" => Box::new(flate2::bufread::ZlibDecoder::new(packed)),
        "gzip" => Box::new(flate2::bufread::GzDecoder::new(packed)),
        "zstd" => Box::new(ruzstd::decoding::StreamingDecoder::new(packed).map_err(|cause| damaged(&cause))?),
        other => return Err(format!("{other:?} is none of the compressions zlib, gzip and zstd")),
    };
    let mut bytes = Vec::new();
    reader.take(most_bytes).read_to_end(&mut bytes).map_err(|cause| damaged(&cause))?;
    Ok(bytes)
}
