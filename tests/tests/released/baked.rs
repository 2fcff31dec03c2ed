//! Baked files of each format version, with the answers that they gave when it was released.

use std::fmt::Write;
use std::fs;

use navbake_runtime::{ChunkId, Doors, Mode, NavMesh, Options, Position, Query, Rng, World};
use navbake_tests::oracle::Oracle;

use crate::in_repository;

/// A row of an answers file. A way that does not exist is infinitely long.
struct Answer {
    ends: [Position; 2],
    closed: Vec<String>,
    shortest: f64,
    cheapest: f64,
}

/// All that a mesh says of itself, as the comments at the top of its answers.
fn inventory(mesh: &NavMesh) -> String {
    let info = mesh.info();
    let mut lines = vec![
        format!(
            "{} polygons, {} vertices, {} islands, {} chunks",
            info.polygons, info.vertices, info.islands, info.chunks
        ),
        format!(
            "area {:.4}, radius {}, from {:.4} to {:.4}, index {}",
            info.area, info.radius, info.low, info.high, info.index
        ),
        format!("floors {:?}", Vec::from_iter(mesh.floor_names())),
        format!("doors {:?}", Vec::from_iter(mesh.door_names())),
    ];
    lines.extend(mesh.areas().map(|area| format!("area {:?} costs {}", area.name(), area.cost())));
    lines.extend(mesh.markers().map(|marker| format!("marker {:?} at {:.4}", marker.name(), marker.position())));
    lines.extend(mesh.links().map(|link| {
        let ([from, to], way) = (link.ends(), if link.is_one_way() { "one way" } else { "both ways" });
        format!("link {:?} from {from:.4} to {to:.4}, {way}, costs {:.4}", link.name(), link.cost())
    }));
    lines.iter().map(|line| format!("# {line}\n")).collect()
}

fn ask(query: &mut Query, [from, to]: [Position; 2], closed: &[String], options: Options) -> f64 {
    let mut doors = Doors::new(query.mesh());
    closed.iter().for_each(|name| doors.close(query.mesh().door(name).unwrap()).unwrap());
    query.find_path(from, to, options.doors(&doors)).map_or(f64::INFINITY, |path| path.cost())
}

/// The answers for a new fixture.
fn record(mesh: &NavMesh) -> String {
    let (mut query, mut rng, mut text) = (Query::new(mesh), Rng::new(1), inventory(mesh));
    text += "from_x\tfrom_y\tfrom_z\tto_x\tto_y\tto_z\tclosed\tshortest\tcheapest\n";
    for row in 0..48 {
        let closed = mesh.door_names().enumerate().filter(|(door, _)| row >> (door % 3) & 1 == 1);
        let closed = Vec::from_iter(closed.map(|(_, name)| name.to_owned()));
        let mut point = || <[f64; 3]>::from(query.random_point(&mut rng, Options::new()).unwrap().position());
        let ends = [point(), point()].map(|at| at.map(|value| (value * 1000.0).round() / 1000.0));
        let [shortest, cheapest] = [Mode::Shortest, Mode::Auto]
            .map(|mode| ask(&mut query, ends.map(Position::from), &closed, Options::new().mode(mode)));
        ends.as_flattened().iter().for_each(|value| write!(text, "{value}\t").unwrap());
        writeln!(text, "{}\t{shortest:.5}\t{cheapest:.5}", closed.join(",")).unwrap();
    }
    text
}

/// `NAVBAKE_BLESS=1` writes the answers of a fixture that has none, and never changes those of one that has.
fn open(name: &str) -> (NavMesh, Vec<Answer>) {
    let file = in_repository("tests/fixtures").join(name);
    let (mesh, answers) = (NavMesh::load(file.with_extension("nav")).unwrap(), file.with_extension("tsv"));
    if std::env::var_os("NAVBAKE_BLESS").is_some() && !answers.exists() {
        fs::write(&answers, record(&mesh)).unwrap();
    }
    let text = fs::read_to_string(answers).unwrap();
    let (comments, rows): (Vec<&str>, Vec<&str>) = text.lines().partition(|line| line.starts_with('#'));
    assert_eq!(Vec::from_iter(inventory(&mesh).lines()), comments);
    let answer = |row: &&str| {
        let cells = Vec::from_iter(row.split('\t'));
        let number = |column: usize| cells[column].parse::<f64>().unwrap();
        Answer {
            ends: [0, 3].map(|first| Position::new(number(first), number(first + 1), number(first + 2))),
            closed: cells[6].split_terminator(',').map(str::to_owned).collect(),
            shortest: number(7),
            cheapest: number(8),
        }
    };
    (mesh, rows[1..].iter().map(answer).collect())
}

#[track_caller]
fn assert_answers(query: &mut Query, answers: &[Answer], options: Options) {
    assert!(answers.iter().filter(|answer| answer.shortest.is_finite()).count() > 20);
    for Answer { ends, closed, shortest, cheapest } in answers {
        // Only the shortest walk is exact, so a later version may find a cheaper path.
        for (mode, expected, slack) in [(Mode::Shortest, *shortest, 1e-4), (Mode::Auto, *cheapest, 0.05 * cheapest)] {
            let found = ask(query, *ends, closed, options.mode(mode));
            let agrees = found == expected || (expected.is_finite() && (found - expected).abs() <= slack);
            assert!(agrees, "{ends:?} with {closed:?} closed, {mode:?}: {found}, and was {expected}");
        }
    }
}

#[test]
fn files_of_format_1_give_their_answers() {
    for name in ["keep-v1", "keep-v1-hierarchy", "mill-v1", "mill-v1-detail", "village-v1"] {
        let (mesh, answers) = open(name);
        assert_answers(&mut Query::new(&mesh), &answers, Options::new());

        let mut world = World::open(in_repository(&format!("tests/fixtures/{name}.nav"))).unwrap();
        let chunks: Vec<ChunkId> = world.chunks().map(|chunk| chunk.id()).collect();
        chunks.into_iter().rev().for_each(|chunk| world.load_chunk(chunk).unwrap());
        assert_answers(&mut Query::new(world.mesh()), &answers, Options::new().world(&world));
    }
}

#[test]
fn the_flat_fixture_s_answers_are_the_oracle_s() {
    let (mesh, answers) = open("keep-v1");
    for Answer { ends, closed, shortest, .. } in answers.iter().filter(|answer| answer.shortest.is_finite()) {
        let oracle = Oracle::new(&mesh, &Vec::from_iter(closed.iter().map(String::as_str)));
        let [Some(start), Some(goal)] = ends.map(|end| Some((*oracle.holding(end.into()).first()?, end.into()))) else {
            continue;
        };
        assert!((oracle.walks(start, &[goal])[0] - shortest).abs() < 1e-4, "{ends:?}");
    }
}

#[test]
fn a_file_of_two_sizes_and_a_world_that_was_saved_with_it_give_their_answers() {
    let mut world = World::open(in_repository("tests/fixtures/quarry-v1-sizes.nav")).unwrap();
    world.restore(&fs::read(in_repository("tests/fixtures/quarry-v1.save")).unwrap()).unwrap();
    let (mesh, options) = (world.mesh(), Options::new().world(&world));
    assert_eq!(
        Vec::from_iter(mesh.sizes().map(|size| (size.name(), size.radius()))),
        [("soldier", 0.4), ("tank", 1.5)]
    );
    assert_eq!(Vec::from_iter(world.edits().map(|edit| edit.key())), [1, 2, 4, 5, 6]);

    // A tunnel with oil in it, a docked raft with a crate on it, and a rope for the tank.
    let mut query = Query::new(mesh);
    let mut cost =
        |size: &str, y: f64| query.find_cost([4.0, y], [16.0, y], options.size(mesh.size(size).unwrap().id()));
    assert!((cost("soldier", 7.0).unwrap() - 12.5).abs() < 1e-3 && (cost("tank", 5.0).unwrap() - 5.0).abs() < 1e-3);
    assert!((cost("soldier", 2.0).unwrap() - 12.0).abs() < 1e-3);
    let sees = |y: f64| query.line_of_sight([4.0, y], [16.0, y], options).unwrap().is_none();
    assert_eq!([9.0, 5.0, 3.0, 2.0].map(sees), [true, false, false, true]);
}
