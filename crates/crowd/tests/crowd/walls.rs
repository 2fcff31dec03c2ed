//! Nothing acts through a wall.

use navbake_crowd::{AgentSettings, State};
use navbake_level::{Door, Shape};
use navbake_runtime::Obstacle;

use crate::stage::{PACES, Stage, field, person, two_rooms};

#[test]
fn a_building_puts_an_agent_out_on_its_own_side_of_a_wall_a_door_or_a_fence() {
    for kind in 0..3 {
        let mut level = field(20.0);
        let barrier = Shape::rectangle([-0.1, -20.0], [0.1, 20.0]);
        match kind {
            0 => level.obstacles.push(barrier),
            _ => level.doors.push(Door::new("gate", barrier)),
        }
        let mut stage = Stage::new(&level);
        match kind {
            1 => stage.shut(&["gate"]),
            2 => _ = stage.world.add_obstacle(&Obstacle::oriented_box([0.0, 0.0], [0.2, 40.0], 0.0)).unwrap(),
            _ => {}
        }
        let ids = [-0.5, -0.9, -1.7].map(|x| stage.add([x, x + 1.0], AgentSettings::new(0.2, 2.0)));
        stage.tick();
        stage.world.add_obstacle(&Obstacle::oriented_box([-3.1, 0.0], [6.0, 8.0], 0.0)).unwrap();
        stage.tick();
        for id in ids {
            assert!(stage.at(id).x < 0.0 && (stage.at(id).y.abs() - 4.4).abs() < 0.2, "{kind}: {:?}", stage.agent(id));
        }
    }
}

#[test]
fn one_whose_sealed_room_is_built_over_waits_until_it_has_ground_there() {
    let mut stage = Stage::new(&two_rooms(0.2, &[]));
    let id = stage.add([-1.0, 0.0], person());
    let hall = stage.world.add_obstacle(&Obstacle::oriented_box([-10.1, 0.0], [20.0, 20.0], 0.0)).unwrap();
    stage.run_for(1.0);
    assert_eq!(stage.agent(id).state(), State::Suspended);
    stage.world.remove_obstacle(hall).unwrap();
    stage.run_for(1.0);
    assert_eq!((stage.agent(id).state(), stage.at(id)), (State::Idle, [-1.0, 0.0].into()));
}

#[test]
fn wide_agents_do_not_feel_each_other_through_a_wall_but_do_at_its_end() {
    for (speed, frame) in PACES {
        for radius in [0.4, 1.0, 2.0] {
            let mut level = field(20.0);
            level.obstacles.push(Shape::rectangle([-0.1, -20.0], [0.1, 10.0]));
            // Posts cut the wall into short edges.
            level.obstacles.extend((-3..=3).map(|k| Shape::circle([0.0, 1.5 * f64::from(k)], 0.14)));
            let (mut stage, wide) = (Stage::new(&level), AgentSettings::new(radius, speed));
            stage.frame = frame;
            let bystander = stage.add([0.6, 0.0], wide);
            let passer = stage.send_as(wide, [-0.6, -8.0], [-0.6, 5.0]);
            stage.finish_on_goals(2.0 + 15.0 / speed);
            assert_eq!(stage.at(bystander), [0.6, 0.0].into(), "{radius} at {speed}");

            stage.crowd.set_goal(passer, [0.6, -8.0]).unwrap();
            stage.crowd.set_goal(bystander, [-0.6, -8.0]).unwrap();
            stage.run_until(5.0 + 60.0 / speed, |stage| {
                let [a, b] = [passer, bystander].map(|id| stage.at(id));
                assert!(a.y.min(b.y) < 10.0 || a.ground_distance(b) > 1.7 * radius, "{a} and {b}");
                stage.count(State::Arrived) == 2
            });
        }
    }
}
