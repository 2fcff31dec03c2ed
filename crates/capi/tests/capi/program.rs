//! Builds the C program against each library, and runs it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use navbake_runtime::NavMesh;

use crate::in_package;

#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn compiler() -> Command {
    Command::new(env::var_os("CC").unwrap_or("cc".into()))
}

fn build_and_run(library: &str) {
    let library_file = env::current_exe().unwrap().with_file_name(library);
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("with-{library}.out"));
    let files = fs::read_dir(in_package("tests/c")).unwrap().map(|file| file.unwrap().path());
    run(compiler()
        .args(["-std=c99", "-I"])
        .arg(in_package("include"))
        .args(files.filter(|file| file.extension().is_some_and(|extension| extension == "c")))
        .arg(library_file)
        .args(["-lpthread", "-ldl", "-lm", "-o"])
        .arg(&program));
    let fixtures = in_package("../../tests/fixtures");
    let printed = run(Command::new(program).current_dir(&fixtures));

    // It prints one path, which must be the runtime's own to the last bit.
    let mesh = NavMesh::load(fixtures.join("keep-v1.nav")).unwrap();
    let path = mesh.find_path([4.0, 8.0], [64.0, 15.0]).unwrap();
    let expected: Vec<f64> = path.points().iter().flat_map(|point| [point.x, point.y, point.z]).collect();
    assert_eq!(printed.split_whitespace().map(|number| number.parse().unwrap()).collect::<Vec<f64>>(), expected);
}

#[test]
fn a_c_program_runs_with_the_static_library() {
    build_and_run("libnavbake_c.a");
}

#[test]
fn a_c_program_runs_with_the_shared_library() {
    build_and_run("libnavbake_c.so");
}
