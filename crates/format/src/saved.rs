//! The edits of a world, as a game gave them, and the bytes that it saves them in. Lengths are in the level's units.
//!
//! The order of the variants and the fields is the order of the bytes.

use bincode::config::{self, Config};
use serde::{Deserialize, Serialize};

use crate::error::FormatError;

const MAGIC: [u8; 8] = *b"\x89NVW\r\n\x1a\n";

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;

/// The most that a false length can make bincode allocate, in bytes.
const LIMIT: usize = 256 << 20;

fn coding() -> impl Config {
    config::standard().with_little_endian().with_fixed_int_encoding().with_limit::<LIMIT>()
}

/// A region of the ground plane, at a height.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// The region is where these together wind round a point, less the holes.
    pub rings: Vec<Vec<[f64; 2]>>,
    /// Each is filled on its own.
    pub holes: Vec<Vec<[f64; 2]>>,
    /// Whether the convex hull of the points stands in for the rings.
    pub is_hull: bool,
    /// Its height.
    pub z: f64,
}

/// Something that a game has put in its world.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// Takes ground away.
    Obstacle(Figure),
    /// Gives ground a name and a cost.
    Area(Figure, crate::Area),
    /// Adds ground.
    Ground(Figure),
    /// Adds ground that moves.
    Platform {
        /// In its own coordinates.
        figure: Figure,
        /// Where its origin is, and the radians by which it is turned.
        pose: ([f64; 3], f64),
        /// Whether it joins other ground.
        is_docked: bool,
    },
    /// Adds a way that is not walked.
    Link {
        /// The game's name for it.
        name: String,
        /// Its start and its end.
        ends: [[f64; 3]; 2],
        /// Whether it cannot be taken from end to start.
        one_way: bool,
        /// By default its length.
        cost: Option<f64>,
        /// A bit for each size that may take it.
        sizes: u32,
    },
}

/// All that tells one world of a file from another.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedWorld {
    /// The checksum and the length of the baked file.
    pub file: (u32, u64),
    /// The loaded ones, ascending.
    pub chunks: Vec<u32>,
    /// The key that was given out last.
    pub latest_key: u64,
    /// By ascending key.
    pub edits: Vec<(u64, Edit)>,
}

impl SavedWorld {
    /// A header as a baked file's, with another mark, and then its fields.
    pub fn encode(&self) -> Vec<u8> {
        // Encoding into memory cannot fail.
        let body = bincode::serde::encode_to_vec(self, coding()).unwrap_or_default();
        let (checksum, length) = (crc32fast::hash(&body), body.len() as u64 + crate::HEADER_BYTES as u64);
        [&MAGIC[..], &VERSION.to_le_bytes(), &checksum.to_le_bytes(), &length.to_le_bytes(), &body].concat()
    }

    /// Checks the bytes and the order of the keys, but no edit.
    ///
    /// # Errors
    /// The bytes are foreign, truncated, damaged or of a newer version.
    pub fn decode(bytes: &[u8]) -> Result<Self, FormatError> {
        let header = crate::Header::parse_as(bytes, MAGIC, VERSION)?;
        if (bytes.len() as u64) < header.length {
            return Err(FormatError::Truncated { expected: header.length, found: bytes.len() as u64 });
        }
        let body = &bytes[crate::HEADER_BYTES..];
        if bytes.len() as u64 > header.length || crc32fast::hash(body) != header.checksum {
            return Err(FormatError::Damaged("its checksum is wrong"));
        }
        let is_sound = |(saved, used): &(Self, usize)| {
            let keys = [0].into_iter().chain(saved.edits.iter().map(|edit| edit.0));
            *used == body.len()
                && saved.latest_key < u64::MAX / 2
                && keys.chain([saved.latest_key + 1]).is_sorted_by(|a, b| a < b)
                && saved.chunks.is_sorted_by(|a, b| a < b)
        };
        let decoded = bincode::serde::decode_from_slice(body, coding()).ok().filter(is_sound);
        Ok(decoded.ok_or(FormatError::Damaged("its edits are malformed"))?.0)
    }
}
