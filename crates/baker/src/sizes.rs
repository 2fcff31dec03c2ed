//! Puts the bakes for several sizes of agent into one file.

use std::collections::HashMap;

use navbake_format::{Baked, MOST_SIZES};
use navbake_level::{Diagnostic, Level};

use crate::Settings;
use crate::limited::quoted;

/// Refuses sizes that cannot share a file, before any is baked.
pub(crate) fn check(level: &Level, sizes: &[Settings]) -> Result<(), Diagnostic> {
    let refuse = |message: String, help: &str| Err(Diagnostic::new(&level.origin(), message, help));
    if !(1..=MOST_SIZES).contains(&sizes.len()) {
        let message = format!("a file holds from 1 to {MOST_SIZES} sizes of agent, and {} are given", sizes.len());
        return refuse(message, "let agents of nearly one size share the larger");
    }
    for (index, size) in sizes.iter().enumerate().filter(|_| sizes.len() > 1) {
        if sizes[..index].iter().any(|earlier| earlier.name == size.name) {
            return refuse(format!("two sizes of agent are called {:?}", size.name), "give each a name of its own");
        }
        if size.chunks || size.chunk_size.is_some() {
            return refuse("a world of chunks holds one size of agent".to_owned(), "bake a file for each size");
        }
    }
    Ok(())
}

/// What each of the `sizes` has to say, as one list. What only some of them say names those.
pub(crate) fn merge(sizes: &[Settings], each: Vec<Vec<Diagnostic>>) -> Vec<Diagnostic> {
    if sizes.len() == 1 {
        return each.concat();
    }
    let (mut merged, mut places) = (Vec::<(Diagnostic, Vec<&str>)>::new(), HashMap::new());
    for (size, said) in sizes.iter().zip(each) {
        for diagnostic in said {
            let place = *places.entry(format!("{diagnostic:?}")).or_insert(merged.len());
            match merged.get_mut(place) {
                Some((_, names)) if names.contains(&size.name.as_str()) => {}
                Some((_, names)) => names.push(&size.name),
                None => merged.push((diagnostic, vec![&size.name])),
            }
        }
    }
    let named = |(own, names): (Diagnostic, Vec<&str>)| {
        if names.len() == sizes.len() {
            return own;
        }
        let named = Diagnostic::new(own.origin(), format!("for {}: {}", quoted(&names), own.message()), own.help());
        own.position().into_iter().fold(named, Diagnostic::near)
    };
    merged.into_iter().map(named).collect()
}

/// The first size, with the others in it.
pub(crate) fn gather(level: &Level, mut first: Baked, others: Vec<Baked>) -> Result<Baked, Diagnostic> {
    let names = |baked: &Baked| (baked.metadata.areas.clone(), baked.metadata.doors.clone());
    if let Some(other) = others.iter().find(|other| names(other) != names(&first)) {
        let message = format!("the sizes {:?} and {:?} have different areas", first.metadata.name, other.metadata.name);
        let help = "give them the same costs for steep ground, or bake a file for each";
        return Err(Diagnostic::new(&level.origin(), message, help));
    }
    first.other_sizes = others;
    Ok(first)
}
