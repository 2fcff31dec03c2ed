//! Stale ids, bad numbers and other meshes.

use navbake_crowd::{AgentId, AgentSettings, CrowdError, FilterId, MovingObstacle, MovingObstacleId};
use navbake_runtime::{Filter, Options, QueryError};

use crate::stage::{Stage, field, person, ranks};

#[test]
fn a_removed_agent_s_id_is_refused_even_once_its_slot_is_used_again() {
    let mut stage = Stage::new(&field(10.0));
    let gone = stage.send([0.0, 0.0], [5.0, 0.0]);
    stage.tick();
    stage.crowd.remove_agent(gone).unwrap();
    let vacant = AgentId::from_bits(gone.to_bits() + (1 << 16));
    assert_eq!(stage.crowd.stop(vacant), Err(CrowdError::UnknownAgent));
    let heir = stage.add([1.0, 1.0], person());
    assert_eq!((heir.index(), AgentId::from_bits(heir.to_bits())), (gone.index(), heir));
    let foreign = Stage::new(&field(10.0)).add([1.0, 1.0], person());
    let sibling = AgentId::from_bits(foreign.to_bits() + (2 << 16));
    for id in [gone, vacant, foreign, sibling, AgentId::from_bits(0), AgentId::from_bits(u64::MAX)] {
        let crowd = &mut stage.crowd;
        let outcomes = [
            crowd.agent(id).map(drop),
            crowd.set_goal(id, [2.0, 2.0]),
            crowd.set_velocity(id, [1.0, 0.0]),
            crowd.stop(id),
            crowd.teleport(id, [2.0, 2.0], Options::new()),
            crowd.set_agent_settings(id, person()),
            crowd.finish_link(id),
            crowd.remove_agent(id),
        ];
        assert!(outcomes.iter().all(|outcome| *outcome == Err(CrowdError::UnknownAgent)), "{outcomes:?}");
    }
    stage.run_for(1.0);
    assert_eq!((stage.crowd.agent_count(), stage.at(heir)), (1, [1.0, 1.0].into()));
}

#[test]
fn unknown_obstacles_and_filters_are_refused() {
    let Stage { mesh, mut crowd, .. } = Stage::new(&field(10.0));
    let barrel = MovingObstacle::new([0.0, 0.0], 1.0);
    let gone = crowd.add_moving_obstacle(barrel).unwrap();
    crowd.remove_moving_obstacle(gone).unwrap();
    crowd.add_moving_obstacle(barrel).unwrap();
    for id in [gone, MovingObstacleId::from_bits(0)] {
        for outcome in [
            crowd.moving_obstacle(id).map(drop),
            crowd.set_moving_obstacle(id, barrel),
            crowd.remove_moving_obstacle(id),
        ] {
            assert_eq!(outcome, Err(CrowdError::UnknownMovingObstacle));
        }
    }
    let own = crowd.add_filter(Filter::new(&mesh)).unwrap();
    let foreign = navbake_crowd::Crowd::new(&mesh).add_filter(Filter::new(&mesh)).unwrap();
    assert_eq!((foreign.index(), FilterId::from_bits(own.to_bits())), (own.index(), own));
    let mut settings = person();
    settings.filter = Some(foreign);
    assert_eq!(crowd.add_agent([0.0, 0.0], settings, Options::new()), Err(CrowdError::UnknownFilter));
    assert_eq!(crowd.set_filter(foreign, Filter::new(&mesh)), Err(CrowdError::UnknownFilter));
}

const FIELDS: [fn(&mut AgentSettings) -> &mut f64; 7] = [
    |agent| &mut agent.radius,
    |agent| &mut agent.height,
    |agent| &mut agent.max_speed,
    |agent| &mut agent.max_acceleration,
    |agent| &mut agent.stopping_distance,
    |agent| &mut agent.look_ahead,
    |agent| &mut agent.separation,
];

#[test]
fn bad_numbers_are_refused_and_change_nothing() {
    let [mut stage, mut control] = [0, 1].map(|_| Stage::new(&field(10.0)));
    let [id, twin] = [&mut stage, &mut control].map(|stage| stage.send([0.0, 0.0], [5.0, 5.0]));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1e300] {
        let crowd = &mut stage.crowd;
        let (mut rolling, mut planning) = (MovingObstacle::new([1.0, 1.0], 1.0), crowd.settings());
        (rolling.velocity, planning.replan_interval) = ([bad, 0.0], -bad.abs());
        let mut outcomes = vec![
            crowd.update(bad, Options::new()),
            crowd.add_agent([bad, 0.0], person(), Options::new()).map(drop),
            crowd.teleport(id, [0.0, bad], Options::new()),
            crowd.set_goal(id, [0.0, 0.0, bad]),
            crowd.set_velocity(id, [0.0, bad]),
            crowd.set_settings(planning),
            crowd.add_moving_obstacle(rolling).map(drop),
            crowd.add_moving_obstacle(MovingObstacle::new([bad, 1.0], 1.0)).map(drop),
            crowd.add_moving_obstacle(MovingObstacle::new([1.0, 1.0], bad)).map(drop),
        ];
        for field in FIELDS {
            let mut settings = person();
            *field(&mut settings) = bad;
            outcomes.extend([
                crowd.set_agent_settings(id, settings),
                crowd.add_agent([1.0, 1.0], settings, Options::new()).map(drop),
            ]);
        }
        assert!(outcomes.iter().all(Result::is_err), "{bad}: {outcomes:?}");
        stage.run_for(0.5);
        control.run_for(0.5);
        assert_eq!((stage.crowd.agent_count(), stage.at(id)), (1, control.at(twin)));
    }
}

#[test]
fn numbers_at_the_ends_of_their_ranges_leave_everyone_on_the_mesh() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let mut stage = Stage::new(&field(10.0));
        stage.frame = [0.0, 1e-300, 1e-8, 0.03, 1e15][rng.usize(..5)];
        let mut extreme = || [0.0, 1e-300, 1e-9, 0.1, 1.0, 10.0, 1e15][rng.usize(..7)];
        for from in ranks(-2.0, 8) {
            let id = stage.send(from, [extreme(), -extreme()]);
            for field in FIELDS {
                let mut settings = stage.agent(id).settings();
                *field(&mut settings) = extreme();
                _ = stage.crowd.set_agent_settings(id, settings);
            }
        }
        let mut obstacle = MovingObstacle::new([extreme(), 0.0], extreme());
        obstacle.velocity = [-extreme(), extreme()];
        _ = stage.crowd.add_moving_obstacle(obstacle);
        for _ in 0..10 {
            stage.crowd.update(stage.frame, Options::new()).unwrap();
            for agent in stage.crowd.agents() {
                let (at, velocity) = (agent.position(), agent.velocity());
                assert!(at.x.abs().max(at.y.abs()) < 9.61 && (velocity[0] + velocity[1]).is_finite(), "{agent:?}");
            }
        }
    }
}

#[test]
fn another_mesh_and_a_place_off_the_mesh_are_refused() {
    let (Stage { mut crowd, .. }, other) = (Stage::new(&field(10.0)), Stage::new(&field(11.0)));
    let outcomes = [
        crowd.update(0.1, Options::new().world(&other.world)),
        crowd.update(0.1, Options::new().doors(&other.doors)),
        crowd.add_agent([0.0, 0.0], person(), Options::new().world(&other.world)).map(drop),
        crowd.add_filter(Filter::new(&other.mesh)).map(drop),
    ];
    assert!(outcomes.iter().all(|outcome| *outcome == Err(QueryError::OtherMesh.into())), "{outcomes:?}");
    assert_eq!(crowd.add_agent([50.0, 0.0], person(), Options::new()), Err(QueryError::StartOffMesh.into()));
}
