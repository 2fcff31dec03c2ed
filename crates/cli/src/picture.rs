//! Pictures as files: SVG or PNG, by their endings.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::output;

pub const NO_FORMAT: &str = "the ending names no picture format; use .svg or .png";

pub fn has_format(file: &Path) -> bool {
    matches!(output::ending(file).as_str(), "svg" | "png")
}

/// For a flag that names a picture.
pub fn file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|file| if has_format(&file) { Ok(file) } else { Err(NO_FORMAT) })
}

/// As [`output::write_file`].
pub fn write(file: &Path, svg: String, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let bytes = if output::ending(file) == "png" { navbake_inspect::svg_to_png(&svg)? } else { svg.into_bytes() };
    output::write_file(file, &bytes, inputs)
}
