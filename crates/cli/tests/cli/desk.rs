//! A scratch folder to run the binary in.

use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use serde_json::Value;

pub struct Desk(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A running command that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// The level from the format's own description: a wall with a gate, mud, a pillar and a vault.
pub const YARD: &str = r#"{
  "walkable":  [{"outline": [[0,0],[20,0],[20,10],[0,10]]}],
  "obstacles": [{"outline": [[8,0],[9,0],[9,6],[8,6]]}, {"circle": [14,5], "radius": 1}],
  "areas":     [{"name": "mud", "cost": 3, "outline": [[10,0],[12,0],[12,10],[10,10]]}],
  "doors":     [{"name": "gate", "outline": [[8,6],[9,6],[9,10],[8,10]]}],
  "links":     [{"name": "vault", "from": [7,1], "to": [9.5,1], "one_way": true, "cost": 40}],
  "markers":   {"spawn": [1,8], "exit": [19,8]}
}"#;

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A desk with `level` saved as `a.json` and baked to `a.nav`.
    pub fn baked(level: &str) -> Self {
        let desk = Self::new();
        desk.write("a.json", level);
        desk.run("bake a.json -o a.nav").exits(0);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Runs `navbake` with arguments that are separated by spaces.
    pub fn run(&self, line: &str) -> Run {
        self.run_args(&line.split_whitespace().collect::<Vec<_>>())
    }

    pub fn run_args(&self, args: &[&str]) -> Run {
        let output = self.command().args(args).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_navbake"));
        command.current_dir(self.0.path());
        command
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts a refusal whose message holds `text`.
    #[track_caller]
    pub fn refuses(self, text: &str) {
        let run = self.exits(2);
        assert!(run.stderr.contains(text), "{text:?} is not in: {}", run.stderr);
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
