//! The baker as a program uses it.

use std::ops::ControlFlow;

use navbake_baker::{AgentShape, Settings, Stage, bake, bake_sizes, bake_with_progress};
use navbake_level::{Area, Level, Link, Shape};

fn pillars() -> Level {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [40.0, 10.0]));
    level.obstacles.extend([5.0, 15.0, 25.0, 35.0].map(|x| Shape::circle([x, 5.0], 1.0)));
    level
}

#[test]
fn a_bake_can_be_cancelled_at_any_report() {
    for (chunk_size, last) in [(None, Stage::Index), (Some(10.0), Stage::Chunks)] {
        let (level, mut settings, mut stages) = (pillars(), Settings::default(), Vec::new());
        settings.chunk_size = chunk_size;
        let whole = bake_with_progress(&level, &settings, |progress| {
            stages.push(progress.stage);
            ControlFlow::Continue(())
        });
        assert_eq!(whole.unwrap().unwrap().into_bytes(), bake(&level, &settings).unwrap().bytes());
        assert_eq!((stages[0], stages[stages.len() - 1]), (Stage::Surface, last));
        for stop in 1..=stages.len() {
            let mut reports = 0;
            let outcome = bake_with_progress(&level, &settings, |_| {
                reports += 1;
                if reports == stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            assert!(outcome.unwrap().is_none() && reports == stop);
        }
    }
}

#[test]
fn a_bake_of_several_sizes_can_be_cancelled_and_then_reports_no_more() {
    let sizes = [0.1, 0.5, 1.0, 1.5].map(|radius| {
        let mut settings = Settings::default();
        (settings.name, settings.agent) = (radius.to_string(), AgentShape::with_radius(radius).unwrap());
        settings
    });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for stop in 1..=2 {
        let mut reports = 0;
        let report = |_| {
            reports += 1;
            if reports == stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert!(pool.install(|| bake_sizes(&pillars(), &sizes, report)).unwrap().is_none() && reports == stop);
    }
}

#[test]
fn a_fault_in_a_level_built_in_code_names_its_part() {
    let told = |change: fn(&mut Level)| {
        let mut level = pillars();
        change(&mut level);
        bake(&level, &Settings::default()).map_or_else(|error| error, |bake| bake.warnings()[0].clone()).to_string()
    };
    assert!(told(|level| level.obstacles.push(Shape::circle([1.0, 1.0], -1.0))).starts_with("obstacles[4]: "));
    assert!(told(|level| level.walkable.push(Shape::circle([f64::NAN, 1.0], 1.0))).starts_with("walkable[1]: "));
    assert!(
        told(|level| level.areas.push(Area::new("road", 0.5, level.walkable[0].clone())))
            .starts_with("area \"road\": ")
    );
    assert!(told(|level| level.links.push(Link::new("leap", [1.0, 1.0], [99.0, 1.0]))).starts_with("link \"leap\": "));
}
