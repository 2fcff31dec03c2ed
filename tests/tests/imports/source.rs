//! Reads what each module of a crate declares, imports and mentions. It works on tokens, which leaves out comments and
//! strings, and sees into macros as a parser would not.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The segments of a path. A module's path leaves out `crate`, so the root's is empty.
pub type Path = Vec<String>;

/// Gives the text of a file, by its path from the crate's `src`.
type Reader<'a> = &'a dyn Fn(&str) -> Option<String>;

/// The keywords that the name of a new item follows.
const DEFINERS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

#[derive(Default)]
pub struct Module {
    /// The module whose file holds it: itself, unless it is written inline.
    pub file: Path,
    /// The names that it defines.
    pub items: BTreeSet<String>,
    /// The names that its `use` items bring in, each with the path as written.
    pub imports: BTreeMap<String, Path>,
    /// The paths before the `*` of its `use` items.
    pub globs: Vec<Path>,
    /// Every path in its code and its private `use` items. A `pub use` alone only passes a name on.
    pub mentions: BTreeSet<Path>,
}

/// All of a crate's modules but those under `#[cfg(test)]`.
pub struct Modules(pub BTreeMap<Path, Module>);

impl Modules {
    pub fn read(reader: Reader) -> Self {
        let mut modules = Self(BTreeMap::new());
        modules.read_file(&[], ["lib.rs".to_owned(), "main.rs".to_owned()], reader);
        modules
    }

    fn read_file(&mut self, path: &[String], names: [String; 2], reader: Reader) {
        let text = names.iter().find_map(|name| reader(name)).unwrap_or_else(|| panic!("neither of {names:?} exists"));
        self.0.insert(path.to_vec(), Module { file: path.to_vec(), ..Module::default() });
        self.scan(path, text.parse().unwrap(), reader);
    }

    fn scan(&mut self, path: &[String], stream: TokenStream, reader: Reader) {
        let tokens = Vec::from_iter(stream);
        let (mut rest, mut is_public) = (&tokens[..], false);
        while let [first, after @ ..] = rest {
            let module = self.0.get_mut(path).unwrap();
            let is_visibility = is(first, "pub") || (is_public && is_restriction(first));
            rest = match (first, after) {
                _ if is_visibility => after,
                (_, [TokenTree::Group(attribute), item @ ..]) if is(first, "#") => {
                    let is_test = attribute.stream().to_string().replace(' ', "") == "cfg(test)";
                    if is_test { after_item(item) } else { item }
                }
                // `use<'a>` bounds a return type, and imports nothing.
                (_, [next, ..]) if is(first, "use") && !is(next, "<") => {
                    let end = after.iter().position(|token| is(token, ";")).unwrap();
                    module.import(Vec::new(), &after[..end], is_public);
                    &after[end..]
                }
                (_, [TokenTree::Ident(name), body, after @ ..]) if is(first, "mod") => {
                    let child = [path, &[name.to_string()]].concat();
                    if let TokenTree::Group(body) = body {
                        let file = module.file.clone();
                        self.0.insert(child.clone(), Module { file, ..Module::default() });
                        self.scan(&child, body.stream(), reader);
                    } else {
                        self.read_file(&child, [".rs", "/mod.rs"].map(|end| child.join("/") + end), reader);
                    }
                    after
                }
                // A lifetime, such as `'static`.
                (_, [TokenTree::Ident(_), after @ ..]) if is(first, "'") => after,
                (_, [TokenTree::Ident(name), ..]) if DEFINERS.iter().any(|keyword| is(first, keyword)) => {
                    module.items.insert(name.to_string());
                    after
                }
                // A field or a method, which is no path.
                (_, [TokenTree::Ident(_), after @ ..])
                    if is(first, ".") && after.first().is_none_or(|next| !is(next, ":")) =>
                {
                    after
                }
                (TokenTree::Ident(_), _) => {
                    let (mention, after) = split_path(rest);
                    module.mentions.insert(mention);
                    after
                }
                (TokenTree::Group(group), _) => {
                    self.scan(path, group.stream(), reader);
                    after
                }
                _ => after,
            };
            is_public = is_visibility;
        }
    }
}

impl Module {
    /// Takes in one tree of a `use` item, which stands after `prefix`.
    fn import(&mut self, prefix: Path, tree: &[TokenTree], is_public: bool) {
        let (segments, rest) = split_path(tree);
        let mut path = [prefix, segments].concat();
        path.pop_if(|last| last == "self");
        match rest {
            [.., TokenTree::Group(group)] => {
                let tokens = Vec::from_iter(group.stream());
                for tree in tokens.split(|token| is(token, ",")).filter(|tree| !tree.is_empty()) {
                    self.import(path.clone(), tree, is_public);
                }
                return;
            }
            [.., last] if is(last, "*") => self.globs.push(path.clone()),
            [.., alias] => _ = self.imports.insert(alias.to_string(), path.clone()),
            [] => _ = self.imports.insert(path.last().unwrap().clone(), path.clone()),
        }
        if !is_public {
            self.mentions.insert(path);
        }
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}

/// Whether a token is the `(crate)`, `(super)` or `(in path)` of a visibility.
fn is_restriction(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    let text = group.stream().to_string();
    ["crate", "super", "self"].contains(&text.as_str()) || text.starts_with("in ")
}

/// The path such as `a::b::c` that the tokens start with, and the tokens after it.
fn split_path(mut tokens: &[TokenTree]) -> (Path, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(segment), rest @ ..] = tokens {
        path.push(segment.to_string());
        match rest {
            [one, two, rest @ ..] if is(one, ":") && is(two, ":") => tokens = rest,
            _ => return (path, rest),
        }
    }
    (path, tokens)
}

/// The tokens after the first item, which ends at a semicolon or with its braces.
fn after_item(tokens: &[TokenTree]) -> &[TokenTree] {
    let is_body = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    tokens.iter().position(|token| is(token, ";") || is_body(token)).map_or(&[], |end| &tokens[end + 1..])
}
