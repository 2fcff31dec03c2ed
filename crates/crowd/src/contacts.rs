//! Keeps apart the bodies that steering could not, by shortening and turning their moves before they are made. It takes
//! the place of the collision passes at the end of `dtCrowd::update`.

use navbake_kernel::Vec2;

/// Passes over the contacts. With each, a push travels about one agent farther into a dense crowd.
const ROUNDS: usize = 3;

/// The move that an agent means to make in this tick.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Move {
    pub(crate) by: Vec2,
    /// The greatest length that it may be given, in the level's units.
    pub(crate) most: f64,
}

/// Two agents that may touch in this tick.
#[derive(Clone, Copy)]
struct Pair {
    agents: [u32; 2],
    /// From the first to the second, of length 1.
    toward: Vec2,
    gap: f64,
}

/// Something that does not yield: an agent may move at most `room` in the direction `toward`.
#[derive(Clone, Copy)]
struct Stop {
    agent: u32,
    toward: Vec2,
    room: f64,
}

/// Those of one batch of agents.
pub(crate) struct Contacts {
    pairs: Vec<Pair>,
    stops: Vec<Stop>,
    /// Every agent that is in a pair or at a stop.
    involved: Vec<u32>,
}

impl Contacts {
    /// With room for a dense crowd of so many agents.
    pub(crate) fn for_agents(agents: usize) -> Self {
        let (pairs, stops) = (Vec::with_capacity(8 * agents), Vec::with_capacity(4 * agents));
        Self { pairs, stops, involved: Vec::with_capacity(agents) }
    }

    pub(crate) fn clear(&mut self) {
        self.pairs.clear();
        self.stops.clear();
        self.involved.clear();
    }

    pub(crate) fn add_pair(&mut self, agents: [usize; 2], toward: Vec2, gap: f64) {
        self.pairs.push(Pair { agents: agents.map(|agent| agent as u32), toward, gap });
        self.involve(agents[0]);
    }

    pub(crate) fn add_stop(&mut self, agent: usize, toward: Vec2, room: f64) {
        self.stops.push(Stop { agent: agent as u32, toward, room });
        self.involve(agent);
    }

    /// Agents are added in order, so only the last can be a duplicate.
    fn involve(&mut self, agent: usize) {
        if self.involved.last() != Some(&(agent as u32)) {
            self.involved.push(agent as u32);
        }
    }
}

pub(crate) fn resolve<'a>(batches: impl Iterator<Item = &'a Contacts> + Clone, moves: &mut [Move]) {
    for _ in 0..ROUNDS {
        for contacts in batches.clone() {
            for &Pair { agents, toward, gap } in &contacts.pairs {
                let [a, b] = agents.map(|agent| agent as usize);
                let overlap = (moves[a].by - moves[b].by).dot(toward) - gap;
                if overlap > 0.0 {
                    moves[a].by -= toward * (0.5 * overlap);
                    moves[b].by += toward * (0.5 * overlap);
                }
            }
        }
        for contacts in batches.clone() {
            for &Stop { agent, toward, room } in &contacts.stops {
                let by = &mut moves[agent as usize].by;
                *by -= toward * (by.dot(toward) - room).max(0.0);
            }
            for &agent in &contacts.involved {
                let Move { by, most } = &mut moves[agent as usize];
                *by = by.at_most(*most);
            }
        }
    }
}
