//! The modules of a crate import one way. Rust allows a circle of imports, so this reads the source and looks for one.
//!
//! A module imports the module that *defines* a name, whichever re-export the name came through. So a parent may pass
//! on what its children share, but if it calls them it must not define that itself. Unit tests and doc links import
//! nothing. Types are not inferred, so a call of a method that another file adds to a type is not seen.

mod graph;
mod source;

use std::collections::BTreeSet;
use std::path::Path;

use graph::Graph;
use source::Modules;

#[test]
fn no_crate_has_a_circle_of_imports() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    let members = std::fs::read_dir(tests.join("../crates")).unwrap().map(|entry| entry.unwrap().path());
    let members = BTreeSet::from_iter(members.chain([tests.to_owned()]).filter(|own| own.join("Cargo.toml").exists()));
    assert!(members.len() > 1, "no crates were found");
    let mut faults = Vec::new();
    for member in members {
        let modules = Modules::read(&|file| std::fs::read_to_string(member.join("src").join(file)).ok());
        let name = member.file_name().unwrap().display();
        faults.extend(Graph::of(&modules).circles().into_iter().map(|circle| format!("{name}: {circle}")));
    }
    assert!(faults.is_empty(), "modules import each other in a circle:\n{}", faults.join("\n"));
}

/// The circles of a crate that has these files.
fn circles(files: &[(&str, &str)]) -> Vec<String> {
    let read = |wanted: &str| files.iter().find(|(name, _)| *name == wanted).map(|(_, text)| text.to_string());
    Graph::of(&Modules::read(&read)).circles()
}

/// The circles of a crate with two modules, whose root passes on their names.
fn between(a: &str, b: &str) -> Vec<String> {
    circles(&[("lib.rs", "mod a; mod b; pub use a::{A, Long as Short}; pub use b::*;"), ("a.rs", a), ("b.rs", b)])
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    for import in [
        "use crate::a::A;",
        "use super::a::*;",
        "use crate::{a::{self, A}};",
        "use crate::A;",
        "use crate::Short;",
        "use crate::a as other; fn f() { other::f() }",
        "fn f() { use crate::A; }",
        "fn f() -> u8 { crate::A::new() }",
        "mod inner { use super::super::A; }",
    ] {
        let found = between("use crate::B; pub struct A;", &format!("pub struct B; {import}"));
        assert_eq!(found, ["a -> b -> a"], "{import}");
    }
}

#[test]
fn a_long_circle_is_named_in_order_and_a_diamond_is_none() {
    let with = |d| {
        let (a, b) = ("use crate::{b::B, c::C};", "use crate::d::D;");
        circles(&[("lib.rs", "mod a; mod b; mod c; mod d;"), ("a.rs", a), ("b.rs", b), ("c.rs", b), ("d.rs", d)])
    };
    assert_eq!(with(""), [""; 0]);
    assert_eq!(with("use crate::a::A;"), ["a -> b -> d -> a", "c -> d -> a -> c"]);
}

#[test]
fn comments_strings_tests_and_other_crates_import_nothing() {
    for text in [
        "// use crate::A;",
        "/// See [`A`](crate::A).\nfn f() {}",
        "const TEXT: &str = \"use crate::A;\";",
        "#[cfg(test)] mod tests { use crate::A; }",
        "#[cfg(test)] use crate::A;",
        "use other::a::A; fn f() { other::a::f() }",
    ] {
        assert_eq!(between("use crate::B;", &format!("pub struct B; {text}")), [""; 0], "{text}");
    }
}

#[test]
fn a_parent_may_pass_on_what_its_children_share_but_not_hold_it() {
    let with =
        |parent| circles(&[("lib.rs", "mod a;"), ("a/mod.rs", parent), ("a/b.rs", "use super::T;"), ("a/c.rs", "")]);
    assert_eq!(with("mod b; mod c; pub use c::T; fn f() { b::f() }"), [""; 0]);
    assert_eq!(with("mod b; pub struct T; fn f() { b::f() }"), ["a -> a::b -> a"]);
    assert_eq!(with("mod b; pub use b::U; pub struct T(U);"), ["a -> a::b -> a"]);
}

#[test]
fn a_visibility_imports_nothing() {
    let with = |child| circles(&[("lib.rs", "mod a; struct T; fn f() { a::f() }"), ("a.rs", child)]);
    assert_eq!(with("pub(crate) fn f() {} pub(super) fn g() {} pub(in crate) fn h() {}"), [""; 0]);
    assert_eq!(with("pub struct S(pub (crate::T, u8));"), ["crate -> a -> crate"]);
}

#[test]
fn folders_form_a_circle_though_their_files_do_not() {
    let files = [
        ("main.rs", "mod a; mod b;"),
        ("a/mod.rs", "pub mod high; pub mod low;"),
        ("a/high.rs", "use crate::b::B;"),
        ("a/low.rs", ""),
        ("b.rs", "use crate::a::low::Low;"),
    ];
    assert_eq!(circles(&files), ["a -> b -> a, since a::high imports b, and b imports a::low"]);
}
