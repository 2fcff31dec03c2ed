//! Holds the header to each released revision: a program that was built with one must run with this library.

use std::collections::BTreeMap;
use std::fs;

use crate::in_package;

/// Each macro, type and function by its name, with its members or else its whole declaration.
fn declarations(header: &str) -> BTreeMap<String, Vec<String>> {
    let code = &header[header.find("#define NAVBAKE_REVISION").unwrap()..];
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with("//") && !line.starts_with("extern"));
    let (directives, lines): (Vec<&str>, Vec<&str>) = lines.partition(|line| line.starts_with('#'));
    let macros = directives.into_iter().filter(|line| line.starts_with("#define") && !line.contains("REVISION"));
    let mut found = BTreeMap::<String, Vec<String>>::new();
    let (text, mut depth) = (lines.join(" "), 0);
    let statements = text.split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ';' && depth == 0
    });
    for statement in macros.chain(statements).map(str::trim) {
        let is_name = |word: &&str| word.to_lowercase().starts_with("navbake");
        let head = statement.split(['{', '(']).next().unwrap();
        let Some(name) = head.split([' ', '*']).rfind(is_name) else { continue };
        let members = statement.split(['{', '}']).nth(1).map(|body| body.split_terminator([';', ',']).map(str::trim));
        let members = members.map_or(vec![statement], |members| members.filter(|member| !member.is_empty()).collect());
        let kind = if head.starts_with("enum") { "enum " } else { "" };
        found.entry(format!("{kind}{name}")).or_default().extend(members.into_iter().map(str::to_owned));
    }
    found
}

/// The structs that are passed with their size, each with the least size that the library takes.
fn growing_structs() -> BTreeMap<String, usize> {
    let files = fs::read_dir(in_package("src")).unwrap().map(|file| fs::read_to_string(file.unwrap().path()).unwrap());
    let sources: String = files.collect();
    let entry = |text: &str| {
        let size = text.split(['=', ';']).nth(1).unwrap().trim().parse().unwrap();
        (format!("Navbake{}", text.split(' ').next().unwrap()), size)
    };
    sources.split("impl Growing for Navbake").skip(1).map(entry).collect()
}

/// The names of what `current` lacks or has changed.
fn broken(released: &str, current: &str) -> Vec<String> {
    let (current, growing) = (declarations(current), growing_structs());
    let mut released = declarations(released);
    released.retain(|name, old| {
        !current.get(name).is_some_and(|new| match name {
            _ if name.starts_with("enum ") => old.iter().all(|member| new.contains(member)),
            _ if growing.contains_key(name) => new.starts_with(old),
            _ => new == old,
        })
    });
    released.into_keys().collect()
}

fn revision_1() -> String {
    fs::read_to_string(in_package("tests/released/navbake-1.h")).unwrap()
}

#[test]
fn the_header_keeps_all_of_revision_1() {
    assert_eq!(broken(&revision_1(), &fs::read_to_string(in_package("include/navbake.h")).unwrap()), [""; 0]);
}

#[test]
fn each_kind_of_break_is_noticed_and_additions_are_not() {
    let released = revision_1();
    let after = |old: &str, new: &str| {
        assert!(released.contains(old), "{old}");
        broken(&released, &released.replace(old, new))
    };
    assert_eq!(after("navbake_at(double x", "navbake_at(float x"), ["navbake_at"]);
    assert_eq!(after("navbake_mesh_load(", "navbake_mesh_open("), ["navbake_mesh_load"]);
    assert_eq!(after("NAVBAKE_FLAG_SMOOTH 2", "NAVBAKE_FLAG_SMOOTH 8"), ["NAVBAKE_FLAG_SMOOTH"]);
    assert_eq!(after("NAVBAKE_STATUS_BUSY = 5", "NAVBAKE_STATUS_BUSY = 9"), ["enum NavbakeStatus"]);
    assert_eq!(after("} NavbakePlace;", "double more; } NavbakePlace;"), ["NavbakePlace"]);
    assert_eq!(after("double weight;", "double more; double weight;"), ["NavbakeOptions"]);
    assert!(after("} NavbakeOptions;", "double more; } NavbakeOptions;").is_empty());
    assert!(after("NAVBAKE_STATUS_BUSY = 5,", "NAVBAKE_STATUS_BUSY = 5, NAVBAKE_STATUS_MORE = 9,").is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn the_library_takes_the_sizes_of_revision_1() {
    let (released, folder) = (declarations(&revision_1()), std::path::Path::new(env!("CARGO_TARGET_TMPDIR")));
    let sizes = growing_structs().into_iter().filter(|(name, _)| released.contains_key(name));
    let program: String =
        sizes.map(|(name, size)| format!("_Static_assert(sizeof({name}) == {size}, \"\");\n")).collect();
    assert!(program.contains("NavbakeOptions"));
    fs::write(folder.join("sizes.c"), program).unwrap();
    let mut compiler = crate::program::compiler();
    compiler.args(["-fsyntax-only", "-include"]).arg(in_package("tests/released/navbake-1.h"));
    crate::program::run(compiler.arg(folder.join("sizes.c")));
}
