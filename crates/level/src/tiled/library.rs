//! The files of tilesets and templates that a map refers to, each parsed once.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::document::{self, origin_of};
use super::object::{File, Object};
use super::project::{self, Classes};
use crate::convention::Properties;
use crate::diagnostic::Parsed;
use crate::json::{Json, SAVE_AGAIN};
use crate::text::read_text;
use crate::{Diagnostic, Origin, limits, references};

/// The most points and properties that objects may take from templates and tiles.
const MOST_COPIED: usize = 16_000_000;

#[derive(Default)]
pub(super) struct Library {
    /// In the order in which they were read.
    pub(super) paths: Vec<PathBuf>,
    /// By canonical path, so that two ways to one file share it.
    files: HashMap<PathBuf, Rc<File>>,
    /// By the referring file and the reference, which spares each of a template's instances the file system.
    references: HashMap<(Option<std::sync::Arc<std::path::Path>>, String), Rc<File>>,
    copied: usize,
    /// `None` for a map in no Tiled project.
    classes: Option<Classes>,
}

impl Library {
    /// For the map at `file`.
    pub(super) fn new(file: &Origin) -> Parsed<Self> {
        let project = file.file.as_deref().and_then(project::project_of);
        let classes = project.as_deref().map(project::classes).transpose()?;
        Ok(Self { paths: Vec::from_iter(project), classes, ..Self::default() })
    }

    pub(super) fn knows_class(&self, class: &str) -> bool {
        self.classes.as_ref().is_some_and(|classes| classes.contains_key(class))
    }

    /// The properties of something of a class, with the defaults of that class.
    pub(super) fn with_defaults(&mut self, mut own: Properties, class: &str, origin: &Origin) -> Parsed<Properties> {
        let count = own.len();
        self.classes.iter().filter_map(|classes| classes.get(class)).for_each(|defaults| own.inherit(defaults));
        self.count_copied(own.len() - count, origin)?;
        Ok(own)
    }

    /// An object of the layer or the tile at `outer`.
    pub(super) fn object<'a>(&mut self, saved: &'a Json, outer: &Origin) -> Parsed<Object<'a>> {
        let mut label = saved.get("id").scalar().map_or_else(|| "object".to_owned(), |id| format!("object {id}"));
        if let name @ [_, ..] = saved.get("name").text().as_bytes() {
            label += &format!(" {:?}", String::from_utf8_lossy(name));
        }
        if let Some(tile) = &outer.object {
            label += &format!(" of {tile}");
        }
        let origin = origin_of(saved, outer).of_object(label);
        if !matches!(saved, Json::Object(_)) {
            return Err(Diagnostic::new(&origin, "the list of objects holds something else", SAVE_AGAIN));
        }
        let templates = self.chain(saved, "template", "template", &origin)?;
        for template in templates.iter().map(|file| file.root.get("object")) {
            let lists = ["polygon", "polyline", "properties"].map(|key| template.get(key));
            self.count_copied(lists.iter().map(|list| list.items().len() + list.entries().len()).sum(), &origin)?;
        }
        Ok(Object { saved, templates, origin })
    }

    /// Counts what an object takes from a template or a tile, whether or not it comes to be a shape of the level.
    pub(super) fn count_copied(&mut self, items: usize, origin: &Origin) -> Parsed<()> {
        self.copied += items;
        if self.copied > MOST_COPIED {
            return Err(limits::passed(origin, MOST_COPIED, "points and properties from templates and tiles"));
        }
        Ok(())
    }

    /// The file that `saved` refers to by `key`, then the one that that refers to, and so on.
    pub(super) fn chain(&mut self, saved: &Json, key: &str, kind: &str, origin: &Origin) -> Parsed<Vec<Rc<File>>> {
        let (mut chain, mut reference) = (Vec::<Rc<File>>::new(), saved.get(key).text().to_owned());
        while !reference.is_empty() {
            if chain.len() == limits::REFERENCES {
                let limit = limits::REFERENCES;
                let message =
                    format!("the {kind} {reference:?} is in a cycle of references, or past the limit of {limit}");
                return Err(Diagnostic::new(origin, message, format!("remove the {key:?} reference from that file")));
            }
            let file = self.file(reference, kind, chain.last().map_or(origin, |file| &file.origin))?;
            let content = if kind == "template" { file.root.get("object") } else { &file.root };
            let is_tileset = content.has("source") || (content.has("tilewidth") && !content.has("tilesets"));
            if content.entries().is_empty() || (kind == "tileset" && !is_tileset) {
                return Err(Diagnostic::new(origin, format!("{} is no {kind}", file.origin), SAVE_AGAIN));
            }
            reference = content.get(key).text().to_owned();
            chain.push(file);
        }
        Ok(chain)
    }

    fn file(&mut self, reference: String, kind: &str, origin: &Origin) -> Parsed<Rc<File>> {
        let key = (origin.file.clone(), reference);
        if let Some(file) = self.references.get(&key) {
            return Ok(file.clone());
        }
        let path = references::resolve(&key.1, kind, origin)?;
        let canonical = path.canonicalize().unwrap_or_else(|_| path.clone());
        if !self.files.contains_key(&canonical) {
            let origin = Origin::in_file(&path);
            let root = document::parse(&read_text(&path)?, &origin)?;
            self.files.insert(canonical.clone(), Rc::new(File { root, origin }));
            self.paths.push(path);
        }
        Ok(self.references.entry(key).or_insert(self.files[&canonical].clone()).clone())
    }
}
