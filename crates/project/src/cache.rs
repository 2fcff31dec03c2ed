//! Remembers what each baked file was made from.
//!
//! A record holds the paths of the files that were read, and one seal: a hash of the baker's version, the settings,
//! the contents of those files and the contents of the baked file. A job is fresh only if the seal, worked out again
//! from what is on disk now, is the same. So nothing rests on a time stamp or a lock, and a record that is torn, out of
//! date or another run's can cost a needless bake but never hide a needed one.
//!
//! Records are lines added to one journal as each job ends, so a killed run keeps what it did. The last for a file
//! wins. Any version of navbake may share the journal: each passes over the lines and the fields that it does not know.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use navbake_baker::internal::TileMemory;
use navbake_check::words;
use navbake_level::Diagnostic;
use navbake_level::internal::project_of;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128, xxh3_128_with_seed};

use crate::Job;

const FOLDER: &str = ".navbake-cache";
const JOURNAL: &str = ".navbake-cache/journal";

/// A file, and the hash of its contents.
pub(crate) type Input = (PathBuf, u128);

/// How one file of the output folder is made.
pub(crate) struct Recipe<'a> {
    pub(crate) output: &'a Path,
    /// An input that no other recipe has, whose hash need not be kept.
    pub(crate) own: Option<&'a PathBuf>,
    pub(crate) settings: String,
}

pub(crate) struct Cache<'a> {
    root: &'a Path,
    output: &'a Path,
    baker: String,
    /// By the baked file's name.
    records: BTreeMap<String, Record>,
    /// How many of the journal's lines are superseded or torn.
    dead_lines: usize,
    /// The hashes of tilesets and the like, which many levels share.
    shared: Mutex<HashMap<PathBuf, Option<u128>>>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    /// The baked file's path in the output folder.
    name: String,
    seal: u128,
    /// The hash of the baked file.
    baked: u128,
    /// From the project's folder, so that the cache holds when that is moved.
    inputs: Vec<PathBuf>,
}

impl Record {
    /// The line break comes first, so that a line that was left torn spoils no other.
    fn line(&self) -> serde_json::Result<Vec<u8>> {
        Ok([&b"\n"[..], &serde_json::to_vec(self)?].concat())
    }
}

impl<'a> Cache<'a> {
    pub(crate) fn new(root: &'a Path, output: &'a Path) -> Self {
        // The program's size tells apart builds from between two releases, which share a version.
        let size = std::env::current_exe().and_then(fs::metadata).map_or(0, |program| program.len());
        let baker = format!("{} {size}", env!("CARGO_PKG_VERSION"));
        let journal = fs::read(root.join(JOURNAL)).unwrap_or_default();
        let lines = Vec::from_iter(journal.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()));
        let records = lines.iter().filter_map(|line| serde_json::from_slice::<Record>(line).ok());
        let records = BTreeMap::from_iter(records.map(|record| (record.name.clone(), record)));
        Self { root, output, baker, dead_lines: lines.len() - records.len(), records, shared: Mutex::default() }
    }

    /// Writes the journal anew once most lines are superseded. A line that another run adds meanwhile is lost.
    pub(crate) fn compact(&self) {
        if self.dead_lines > self.records.len() {
            let live = Vec::from_iter(self.records.values().flat_map(Record::line).flatten());
            _ = navbake_baker::internal::write_atomically(self.root.join(JOURNAL), &live);
        }
    }

    /// The files that an output was last made from, and whether it is still what they make.
    pub(crate) fn look_up(&self, recipe: &Recipe) -> Option<(Vec<PathBuf>, bool)> {
        let record = self.record(recipe.output)?;
        let files: Vec<PathBuf> = record.inputs.iter().map(|input| self.root.join(input)).collect();
        let seal = || {
            let hash = |file: &PathBuf| if recipe.own == Some(file) { hash_file(file) } else { self.hash_shared(file) };
            let inputs: Option<Vec<Input>> = files.iter().map(|file| Some((file.clone(), hash(file)?))).collect();
            Some(self.seal(recipe, &inputs?, hash_file(recipe.output)?))
        };
        let is_fresh = seal() == Some(record.seal);
        Some((files, is_fresh))
    }

    pub(crate) fn remember(&self, recipe: &Recipe, inputs: &[Input], baked: &[u8]) -> io::Result<()> {
        let baked = xxh3_128(baked);
        let paths = inputs.iter().map(|(file, _)| self.relative(file).to_owned()).collect();
        let record =
            Record { name: self.name(recipe.output), seal: self.seal(recipe, inputs, baked), baked, inputs: paths };
        self.make_folder()?;
        File::options().create(true).append(true).open(self.root.join(JOURNAL))?.write_all(&record.line()?)
    }

    /// Those of the latest bake of the job's file, if it was of a large scene. `size` is a place among the file's sizes.
    pub(crate) fn tiles(&self, job: &Job, size: usize) -> TileMemory {
        TileMemory::from_bytes(&fs::read(self.tiles_file(job, size)).unwrap_or_default(), &self.baker)
    }

    pub(crate) fn keep_tiles(&self, job: &Job, size: usize, tiles: &TileMemory) -> io::Result<()> {
        self.make_folder()?;
        navbake_baker::internal::write_atomically(self.tiles_file(job, size), &tiles.to_bytes(&self.baker))
    }

    fn tiles_file(&self, job: &Job, size: usize) -> PathBuf {
        self.root
            .join(FOLDER)
            .join(format!("{:032x}.tiles", xxh3_128_with_seed(self.name(&job.output).as_bytes(), size as u64)))
    }

    fn make_folder(&self) -> io::Result<()> {
        make_folder(self.root).map(drop)
    }

    /// Whether a file in the output folder is one that this project baked, untouched since.
    pub(crate) fn made(&self, baked: &Path) -> bool {
        self.record(baked).is_some_and(|record| hash_file(baked) == Some(record.baked))
    }

    /// What decides a job's output, beside the contents of its files.
    pub(crate) fn recipe<'j>(&self, job: &'j Job) -> Recipe<'j> {
        // A Tiled project that appears beside a map changes what the map means.
        let tiled = project_of(&job.file).filter(|_| job.read.level.is_none());
        // `Debug` gives every field and every digit, so a new setting cannot be forgotten here.
        let settings = format!(
            "{:?}",
            (&job.name, &job.read, &job.settings, &job.sizes, tiled.as_deref().map(|file| self.relative(file)))
        );
        Recipe { output: &job.output, own: Some(&job.file).filter(|_| job.read.level.is_none()), settings }
    }

    fn seal(&self, recipe: &Recipe, inputs: &[Input], baked: u128) -> u128 {
        let inputs = Vec::from_iter(inputs.iter().map(|(file, hash)| (self.relative(file), hash)));
        xxh3_128(format!("{:?}", (&self.baker, &recipe.settings, inputs, baked)).as_bytes())
    }

    fn relative<'p>(&self, file: &'p Path) -> &'p Path {
        file.strip_prefix(self.root).unwrap_or(file)
    }

    fn record(&self, baked: &Path) -> Option<&Record> {
        self.records.get(&self.name(baked))
    }

    fn name(&self, baked: &Path) -> String {
        words::path(baked.strip_prefix(self.output).unwrap_or(baked))
    }

    fn hash_shared(&self, file: &Path) -> Option<u128> {
        let shared = || self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let known = shared().get(file).copied();
        known.unwrap_or_else(|| {
            let hash = hash_file(file);
            shared().insert(file.to_owned(), hash);
            hash
        })
    }
}

/// Makes the cache's folder in `root`, hidden from git, and gives its path.
pub(crate) fn make_folder(root: &Path) -> io::Result<PathBuf> {
    let folder = root.join(FOLDER);
    if !folder.join(".gitignore").exists() {
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(".gitignore"), "*\n")?;
    }
    Ok(folder)
}

/// What `read` gives, with the hashes of the very contents that it read. There are none if the files keep changing.
///
/// `read` leaves in `files` those that it has read. Each is hashed before and after, so the reading is done twice when
/// it comes upon a file for the first time.
pub(crate) fn read_steadily<T>(
    files: &mut Vec<PathBuf>,
    read: impl Fn(&mut Vec<PathBuf>) -> Result<T, Diagnostic>,
) -> Result<(T, Option<Vec<Input>>), Diagnostic> {
    let hashes = |files: &[PathBuf]| -> Option<Vec<Input>> {
        files.iter().map(|file| Some((file.clone(), hash_file(file)?))).collect()
    };
    for _ in 0..3 {
        let before = hashes(files);
        let contents = read(files)?;
        let after = hashes(files);
        if before == after {
            return Ok((contents, after));
        }
    }
    Ok((read(files)?, None))
}

/// `None` if the file cannot be read, or is a device, which may never end.
pub(crate) fn hash_file(path: &Path) -> Option<u128> {
    let mut file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
    let (mut hasher, mut buffer) = (Xxh3Default::new(), [0; 1 << 15]);
    while let count @ 1.. = file.read(&mut buffer).ok()? {
        hasher.update(&buffer[..count]);
    }
    Some(hasher.digest128())
}
