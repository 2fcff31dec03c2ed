//! The library as its users meet it: through the header, the C# binding and a C compiler.

mod binding;
mod generated;
#[cfg(target_os = "linux")]
mod program;
mod released;

use std::path::{Path, PathBuf};

fn in_package(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(file)
}
