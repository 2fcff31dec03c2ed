//! The bytes of a file: a header, then tagged sections.
//!
//! As in PNG, a tag that starts with a capital letter is required, and a reader skips any other that it does not know.

use bincode::config::{self, Config};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{FormatError, require};
use crate::sizes::Own;
use crate::{Atlas, Baked, Exit, Forest, Hierarchy, LANDMARKS, Landmarks, MOST_SIZES, Metadata, VERSION, detail};

/// The length of the header, in bytes.
pub const HEADER_BYTES: usize = 24;

/// The high bit, the line endings and Ctrl-Z show up a transfer that took the file for text.
const MAGIC: [u8; 8] = *b"\x89NAV\r\n\x1a\n";

/// The most that the metadata may take, in bytes, and so the most that a false length can make bincode allocate.
const METADATA_LIMIT: usize = 32 << 20;

fn coding() -> impl Config {
    config::standard().with_little_endian().with_fixed_int_encoding().with_limit::<METADATA_LIMIT>()
}

/// What the start of a file says of the rest.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// The CRC-32 of the sections.
    pub checksum: u32,
    /// The length of the header and the sections, in bytes: the whole file's, unless it has chunks.
    pub length: u64,
}

impl Header {
    /// Reads the first [`HEADER_BYTES`] of `bytes`.
    ///
    /// # Errors
    /// They are not the start of a file that this version reads.
    pub fn parse(bytes: &[u8]) -> Result<Self, FormatError> {
        Self::parse_as(bytes, MAGIC, VERSION)
    }

    /// The same for another kind of file, which has its own first bytes and versions.
    pub(crate) fn parse_as(bytes: &[u8], magic: [u8; 8], newest: u32) -> Result<Self, FormatError> {
        if !bytes.iter().zip(&magic).all(|(found, expected)| found == expected) {
            let is_mangled = bytes.starts_with(&magic[..4]);
            return Err(if is_mangled {
                FormatError::Damaged("its line endings were converted")
            } else {
                FormatError::Foreign
            });
        }
        let mut rest = bytes.get(MAGIC.len()..).unwrap_or_default();
        let (Some(version), Some(checksum), Some(length)) = (take(&mut rest), take(&mut rest), take(&mut rest)) else {
            return Err(FormatError::Truncated { expected: HEADER_BYTES as u64, found: bytes.len() as u64 });
        };
        match u32::from_le_bytes(version) {
            0 => Err(FormatError::Damaged("its format version is 0")),
            newer if newer > newest => Err(FormatError::Newer(format!("format {newer}"))),
            _ => Ok(Self { checksum: u32::from_le_bytes(checksum), length: u64::from_le_bytes(length) }),
        }
    }
}

impl Baked {
    /// The file's bytes or, with chunks, all but its stored meshes. `None` if the metadata or the list of chunks is
    /// larger than a reader accepts.
    pub fn encode(&self) -> Option<Vec<u8>> {
        let mut file = vec![0; HEADER_BYTES];
        write_section(&mut file, b"META", encode_small(&self.metadata)?);
        self.write_size(&mut file, None)?;
        if !self.other_sizes.is_empty() {
            let mut sizes = Vec::new();
            for size in &self.other_sizes {
                let (own, mut sections) = (Own::of(&size.metadata, &self.metadata), Vec::new());
                size.write_size(&mut sections, Some(&own))?;
                write_section(&mut sizes, b"OWNS", encode_small(&own)?);
                write_section(&mut sizes, b"MESH", sections);
            }
            write_section(&mut file, b"size", sizes);
        }
        let checksum = crc32fast::hash(&file[HEADER_BYTES..]);
        let header = [&MAGIC[..], &VERSION.to_le_bytes(), &checksum.to_le_bytes(), &(file.len() as u64).to_le_bytes()];
        file[..HEADER_BYTES].copy_from_slice(&header.concat());
        Some(file)
    }

    /// The sections of one size, but for its metadata and what `own` says that it shares.
    fn write_size(&self, file: &mut Vec<u8>, own: Option<&Own>) -> Option<()> {
        let Metadata { detail_meshes, drawing, name, .. } = &self.metadata;
        if !detail_meshes.is_empty() && own.is_none_or(|own| !own.shares_detail_meshes) {
            write_section(file, b"DETL", detail::encode(detail_meshes));
        }
        match &self.atlas {
            None => self.write_arrays(file),
            Some(atlas) => {
                write_section(file, b"CHNK", encode_small(&atlas.chunks)?);
                write_section(file, b"EXIT", atlas.exits.iter().flat_map(Exit::encode));
                write_section(file, b"COST", atlas.costs.iter().flat_map(|cost| cost.to_le_bytes()));
            }
        }
        for (tag, landmarks) in [
            (b"plmk", self.portal_landmarks.as_ref()),
            (b"vlmk", self.vertex_landmarks.as_ref()),
            (b"clmk", self.cost_landmarks.as_ref()),
            (b"xlmk", self.atlas.as_ref().and_then(|atlas| atlas.landmarks.as_ref())),
        ] {
            if let Some(Landmarks { unit, rows }) = landmarks {
                let rows = rows.as_flattened().iter().flat_map(|value| value.to_le_bytes());
                write_section(file, tag, unit.to_le_bytes().into_iter().chain(rows));
            }
        }
        if let Some(forest) = &self.hub_trees {
            write_section(file, b"hubs", forest.bytes.iter().copied());
        }
        if let Some(hierarchy) = &self.hierarchy {
            write_section(file, b"cchs", hierarchy.encode());
        }
        if let Some(drawing) = drawing.as_ref().filter(|_| own.is_none_or(|own| !own.shares_drawing)) {
            write_section(file, b"draw", drawing.iter().copied());
        }
        if !name.is_empty() {
            write_section(file, b"name", name.bytes());
        }
        Some(())
    }

    pub(crate) fn write_arrays(&self, file: &mut Vec<u8>) {
        write_section(file, b"VERT", self.vertices.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
        for (tag, words) in [
            (b"POLY", &self.polygon_starts),
            (b"ZONE", &self.polygon_zones),
            (b"FACE", &self.polygon_facets),
            (b"EDGE", &self.edge_vertices),
            (b"TWIN", &self.edge_twins),
        ] {
            write_section(file, tag, words.iter().flat_map(|value| value.to_le_bytes()));
        }
    }

    /// Reads and [validates](Self::validate) a file. The stored meshes of chunks may follow it, and are not looked at.
    ///
    /// # Errors
    /// The bytes are foreign, truncated, damaged or of a newer format.
    pub fn decode(file: &[u8]) -> Result<Self, FormatError> {
        let header = Header::parse(file)?;
        if (file.len() as u64) < header.length {
            return Err(FormatError::Truncated { expected: header.length, found: file.len() as u64 });
        }
        let sections = file.get(HEADER_BYTES..header.length as usize).unwrap_or_default();
        require(crc32fast::hash(sections) == header.checksum, "its checksum is wrong")?;
        let (mut baked, mut sizes) = Self::from_sections(sections)?;
        while !sizes.is_empty() {
            require(baked.other_sizes.len() + 1 < MOST_SIZES, "it has too many sizes")?;
            let (Some((_, own)), Some((_, sections))) = (take_section(&mut sizes), take_section(&mut sizes)) else {
                return Err(FormatError::Damaged("a size runs past the end"));
            };
            let (own, mut size): (Own, Self) =
                (decode_small(own, "a size is malformed")?, Self::from_sections(sections)?.0);
            size.metadata = own.into_metadata(size.metadata, &baked.metadata);
            baked.other_sizes.push(size);
        }
        baked.validate()?;
        let stored = baked.atlas.as_ref().map_or(0, Atlas::stored_bytes);
        require(file.len() as u64 - header.length <= stored, "it is longer than its header says")?;
        Ok(baked)
    }

    /// One size, and the payload that holds the others.
    pub(crate) fn from_sections(mut rest: &[u8]) -> Result<(Self, &[u8]), FormatError> {
        let (mut baked, mut seen, mut detail_meshes) = (Self::default(), Vec::new(), Vec::new());
        let (mut drawing, mut name, mut sizes) = (None, "", &[][..]);
        while !rest.is_empty() {
            let (tag, payload) = take_section(&mut rest).ok_or(FormatError::Damaged("a section runs past the end"))?;
            match &tag {
                b"META" => baked.metadata = decode_small(payload, "its metadata is malformed")?,
                b"VERT" => {
                    let vertex =
                        |[a, b, c, d, e, f, g, h]: [u8; 8]| [[a, b, c, d], [e, f, g, h]].map(i32::from_le_bytes);
                    baked.vertices = array(payload, vertex)?;
                }
                b"DETL" => {
                    detail_meshes = detail::decode(payload).ok_or(FormatError::Damaged("a detail mesh is malformed"))?
                }
                b"POLY" => baked.polygon_starts = array(payload, u32::from_le_bytes)?,
                b"ZONE" => baked.polygon_zones = array(payload, u32::from_le_bytes)?,
                b"FACE" => baked.polygon_facets = array(payload, u32::from_le_bytes)?,
                b"EDGE" => baked.edge_vertices = array(payload, u32::from_le_bytes)?,
                b"TWIN" => baked.edge_twins = array(payload, u32::from_le_bytes)?,
                b"plmk" => baked.portal_landmarks = Some(landmarks(payload)?),
                b"vlmk" => baked.vertex_landmarks = Some(landmarks(payload)?),
                b"clmk" => baked.cost_landmarks = Some(landmarks(payload)?),
                b"hubs" => baked.hub_trees = Some(Forest { bytes: payload.to_vec() }),
                b"cchs" => {
                    baked.hierarchy =
                        Some(Hierarchy::decode(payload).ok_or(FormatError::Damaged("its hierarchy is malformed"))?)
                }
                b"CHNK" => {
                    baked.atlas.get_or_insert_default().chunks = decode_small(payload, "its chunks are malformed")?
                }
                b"EXIT" => baked.atlas.get_or_insert_default().exits = array(payload, Exit::decode)?,
                b"COST" => baked.atlas.get_or_insert_default().costs = array(payload, u16::from_le_bytes)?,
                b"xlmk" => baked.atlas.get_or_insert_default().landmarks = Some(landmarks(payload)?),
                b"draw" => drawing = Some(payload.into()),
                b"name" => name = str::from_utf8(payload).map_err(|_| FormatError::Damaged("a name is malformed"))?,
                b"size" => sizes = payload,
                [b'A'..=b'Z', ..] => return Err(FormatError::Newer(format!("section {}", tag.escape_ascii()))),
                _ => continue,
            }
            require(!seen.contains(&tag), "a section is repeated")?;
            seen.push(tag);
        }
        baked.metadata = Metadata { detail_meshes, drawing, name: name.to_owned(), ..baked.metadata };
        Ok((baked, sizes))
    }
}

fn write_section(file: &mut Vec<u8>, tag: &[u8; 4], payload: impl IntoIterator<Item = u8>) {
    file.extend(tag.iter().chain(&[0; 8]));
    let start = file.len();
    file.extend(payload);
    let length = (file.len() - start) as u64;
    file[start - 8..start].copy_from_slice(&length.to_le_bytes());
}

fn encode_small(value: &impl Serialize) -> Option<Vec<u8>> {
    bincode::serde::encode_to_vec(value, coding()).ok().filter(|bytes| bytes.len() < METADATA_LIMIT)
}

fn decode_small<T: DeserializeOwned>(payload: &[u8], fault: &'static str) -> Result<T, FormatError> {
    let decoded = bincode::serde::decode_from_slice(payload, coding()).ok();
    Ok(decoded.filter(|&(_, used)| used == payload.len()).ok_or(FormatError::Damaged(fault))?.0)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

fn take_section<'a>(bytes: &mut &'a [u8]) -> Option<([u8; 4], &'a [u8])> {
    let (tag, length) = (take(bytes)?, u64::from_le_bytes(take(bytes)?));
    Some((tag, bytes.split_off(..usize::try_from(length).ok()?)?))
}

fn array<const N: usize, T>(payload: &[u8], item: impl Fn([u8; N]) -> T) -> Result<Vec<T>, FormatError> {
    let (items, rest) = payload.as_chunks::<N>();
    require(rest.is_empty(), "an array ends in the middle of an item")?;
    Ok(items.iter().copied().map(item).collect())
}

fn landmarks(mut payload: &[u8]) -> Result<Landmarks, FormatError> {
    let unit = take(&mut payload).map_or(f64::NAN, f64::from_le_bytes);
    let row =
        |bytes: [u8; 2 * LANDMARKS]| std::array::from_fn(|k| i16::from_le_bytes([bytes[2 * k], bytes[2 * k + 1]]));
    Ok(Landmarks { unit, rows: array(payload, row)? })
}
