//! The budget for searches.

use navbake_baker::IndexBudget;
use navbake_crowd::State;
use navbake_lab::generate;
use navbake_runtime::{Options, Search, SearchStatus};
use navbake_tests::{bake, settings};

use crate::stage::{RADIUS, Stage, field, ranks};

fn unindexed() -> Stage {
    let level = generate::maze(40, 1, generate::Algorithm::Backtracker);
    Stage::on(bake(&level, &settings(RADIUS, IndexBudget::Off)).unwrap()).with_budget(64)
}

#[test]
fn agents_get_their_paths_in_turn_and_within_the_budget() {
    let mut stage = Stage::new(&field(20.0)).with_budget(4 * 64);
    let ids: Vec<_> = ranks(-6.0, 40).map(|from| stage.send(from, [15.0, from[1]])).collect();
    for frame in 1..=10 {
        stage.tick();
        let planned: Vec<_> = ids.iter().copied().filter(|&id| stage.agent(id).state() == State::Walking).collect();
        assert_eq!(planned, ids[..4 * frame]);
        // One that asks again in every frame gets no more for it.
        stage.crowd.set_goal(ids[39], [15.0, frame as f64]).unwrap();
    }
}

#[test]
fn a_long_search_is_spread_over_updates() {
    let mut stage = unindexed();
    let [from, to] = ["spawn", "exit"].map(|name| stage.mesh.marker(name).unwrap());
    let mut search = Search::new(&stage.mesh);
    search.start(from, to, Options::new()).unwrap();
    let pauses = (0..).take_while(|_| search.advance(64) == Ok(SearchStatus::Searching)).count();
    assert!(pauses > 3);

    let id = stage.send(from, to);
    for _ in 0..pauses {
        stage.tick();
        assert_eq!((stage.agent(id).state(), stage.at(id)), (State::Planning, from));
    }
    stage.tick();
    assert_eq!(stage.agent(id).state(), State::Walking);
}

#[test]
fn an_agent_walks_on_while_it_waits_for_another_path() {
    let mut stage = unindexed();
    let [from, to] = ["spawn", "exit"].map(|name| stage.mesh.marker(name).unwrap());
    let id = stage.send(from, stage.mesh.find_path(from, to).unwrap().points()[3]);
    stage.run_for(1.0);
    stage.crowd.set_goal(id, to).unwrap();
    stage.run_for(0.1);
    assert!(stage.agent(id).state() == State::Planning && stage.agent(id).velocity() != [0.0; 2]);
    stage.run_until(2.0, |stage| stage.agent(id).state() == State::Walking);
    let corridor = stage.agent(id).corridor().unwrap();
    assert_eq!([corridor.agent().position(), corridor.goal().position()], [stage.at(id), to]);
}

#[test]
fn a_search_ends_with_its_agent() {
    let mut stage = unindexed();
    let [from, to] = ["spawn", "exit"].map(|name| stage.mesh.marker(name).unwrap());
    let first = stage.send(from, to);
    stage.tick();
    stage.crowd.remove_agent(first).unwrap();
    let second = stage.send(to, [to.x, to.y - 0.5]);
    assert_eq!(first.index(), second.index());
    stage.tick();
    assert_eq!(stage.agent(second).state(), State::Walking);
    stage.finish_on_goals(3.0);
}
