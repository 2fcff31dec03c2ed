//! LDtk projects, from the first releases to those with several worlds. Each level is in its own pixels.

mod layers;
mod values;
mod world;

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use self::layers::Reader;
use self::values::identifier;
use crate::builder::{Builder, Thing};
use crate::contents::Placement;
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::doubts::Doubts;
use crate::json::Json;
use crate::picker::Picker;
use crate::text::{list, read_text, suggest};
use crate::tiled::Projection;
use crate::{Diagnostic, Level, Origin, ReadOptions, affine, references};

pub(crate) struct Project<'a> {
    root: Json,
    path: &'a Path,
    file: Origin,
}

impl<'a> Project<'a> {
    pub(crate) fn parse(text: &str, path: &'a Path) -> Parsed<Self> {
        let file = Origin::in_file(path);
        Ok(Self { root: Json::parse(text, &file)?, path, file })
    }

    pub(crate) fn names(&self) -> Parsed<Vec<String>> {
        Ok(self.levels()?.into_iter().map(|level| level.0).collect())
    }

    pub(crate) fn all_levels(&self, options: &ReadOptions) -> Parsed<Vec<Level>> {
        self.levels()?.into_iter().map(|(name, saved)| self.read(name, saved, options)).collect()
    }

    pub(crate) fn one_level(&self, options: &ReadOptions) -> Parsed<Level> {
        let levels = self.levels()?;
        let names: Vec<&String> = levels.iter().map(|level| &level.0).collect();
        let (name, saved) = match (&options.level, &levels[..]) {
            (None, [only]) => only,
            (None, _) => {
                let help = format!("pick one with --level: {}", list(names.iter().map(|name| format!("{name:?}"))));
                return Err(Diagnostic::new(&self.file, format!("the project holds {} levels", names.len()), help));
            }
            (Some(wanted), _) => levels.iter().find(|level| level.0 == *wanted).ok_or_else(|| {
                Diagnostic::new(&self.file, format!("there is no level {wanted:?}"), suggest(wanted, "levels", &names))
            })?,
        };
        self.read(name.clone(), saved, options)
    }

    /// The levels, each with a name that is fit for a file, and unique in any letter case. Where two worlds have a
    /// level of the same name, it is `World-Level`.
    fn levels(&self) -> Parsed<Vec<(String, &Json)>> {
        let mut levels = Vec::new();
        for world in std::iter::once(&self.root).chain(self.root.list("worlds", &self.file)?) {
            levels.extend(world.list("levels", &self.file)?.iter().map(|level| (identifier(world), level)));
        }
        if levels.is_empty() {
            return Err(Diagnostic::new(&self.file, "the project has no levels", "give a project that LDtk saved"));
        }
        let mut counts = HashMap::<&str, usize>::new();
        levels.iter().for_each(|level| *counts.entry(identifier(level.1)).or_default() += 1);
        let mut taken = HashSet::new();
        let named = levels.iter().zip(1..).map(|(&(world, level), number)| {
            let own = identifier(level);
            let name = if counts[own] > 1 && !world.is_empty() { format!("{world}-{own}") } else { own.to_owned() };
            let mut name = name.replace(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | ' '), "_");
            while name.is_empty() || !taken.insert(name.to_lowercase()) {
                name += &format!("_{number}");
            }
            (name, level)
        });
        Ok(named.collect())
    }

    fn read(&self, name: String, saved: &Json, options: &ReadOptions) -> Parsed<Level> {
        let placement = self.placement(saved);
        self.read_with(name, saved, options, |builder| {
            builder.contents().placement = placement;
            // A game follows the links that lead to other levels, as warps.
            if options.is_in_game {
                builder.take_leaving_links().for_each(drop);
            }
        })
    }

    /// LDtk takes levels that touch as neighbours, unless its world lays them out in a line.
    fn placement(&self, level: &Json) -> Option<Placement> {
        let holds = |world: &&Json| world.get("levels").items().iter().any(|own| std::ptr::eq(own, level));
        let world = std::iter::once(&self.root).chain(self.root.get("worlds").items()).find(holds)?;
        let at = [level.get("worldX").as_number()?, level.get("worldY").as_number()?];
        let plane = format!("{} {}", identifier(world), level.get("worldDepth").as_number().unwrap_or(0.0));
        (!world.get("worldLayout").text().starts_with("Linear")).then_some(Placement { plane, at })
    }

    /// Reads one level. `finish` may look at and change what was gathered, before the links are resolved.
    fn read_with(
        &self,
        name: String,
        saved: &Json,
        options: &ReadOptions,
        finish: impl FnOnce(&mut Builder),
    ) -> Parsed<Level> {
        let mut file = Origin { level: Some(name.as_str().into()), ..self.file.clone() };
        let mut files = vec![self.path.to_owned()];
        let mut external = None;
        if !saved.has("layerInstances") && saved.has("externalRelPath") {
            let path = references::resolve(saved.get("externalRelPath").text(), "level file", &file)?;
            file.file = Some(path.as_path().into());
            external = Some(Json::parse(&read_text(&path)?, &file)?);
            files.push(path);
        }
        let saved = external.as_ref().unwrap_or(saved);
        if !saved.has("layerInstances") {
            return Err(saved.unlike("layerInstances", "a list", &file));
        }
        let size = [saved.whole("pxWid", &file)?, saved.whole("pxHei", &file)?];
        let (picker, defs) = (Picker::new(options), self.root.get("defs"));
        let mut reader = Reader { picker, builder: Builder::default(), doubts: Doubts::default(), defs };
        // LDtk lists the top layer first, and the later of two areas wins.
        for layer in saved.list("layerInstances", &file)?.iter().rev() {
            reader.layer(layer, &file.in_layer(layer.get("__identifier").text()))?;
        }
        let Reader { mut picker, mut builder, doubts, .. } = reader;
        if !picker.has(Role::Ground) {
            picker.choose(Role::Ground, "the whole level");
            let extent = affine::rectangle(size.map(f64::from));
            builder.add(&Tags::of_role(Role::Ground), Thing::new(file.clone(), vec![extent]))?;
        }
        // The IntGrid is what a game counts its cells by.
        let layers = saved.get("layerInstances").items();
        let layer = layers.iter().min_by_key(|layer| layer.get("__type").text() != "IntGrid");
        let side = layer.and_then(|layer| layer.get("__gridSize").as_number()).unwrap_or(1.0).max(1.0);
        builder.contents().tiling = Some(Arc::new(Projection::squares(side)));
        doubts.raise(&mut builder, &picker, side * side, &file);
        finish(&mut builder);
        let notes = picker.finish(&mut builder, &file, ["layer", "layers"])?;
        Ok(Level { name: Some(name), files, ..builder.finish(notes, true) })
    }
}
