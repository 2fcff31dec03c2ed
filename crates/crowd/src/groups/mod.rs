//! Groups: many agents with one order, for which one search is made.
//!
//! The member in the middle *leads*: it asks for a path as any agent does. Each of the others then gets a copy of its
//! corridor, with the ends dragged to where that member stands and to its place. So every member has a way of its own
//! to fall back on, and a group is only advice on top of that. It ends when all have arrived or have other orders.

mod guide;
mod marching;
mod places;

use guide::Guide;
use marching::Member;
use navbake_kernel::Vec2;
use navbake_runtime::Query;
use places::Layout;

use crate::codec::saved;
use crate::ground::{Access, Ground};
use crate::position::flat;
use crate::walker::{March, Order, Walker};
use crate::{GroupOrder, goal};

/// The least seconds between two plans for one group, on ground that keeps changing.
const REPLAN_DELAY: f64 = 1.0;

/// The passes in which places are first given out.
const FIRST_PASSES: usize = 8;

#[derive(Clone)]
struct Group {
    number: u64,
    order: GroupOrder,
    members: Vec<Member>,
    /// The slot of the member whose path the others wait for.
    leader: Option<usize>,
    /// None until it has that.
    guide: Option<Guide>,
    /// From one place to the next, in the level's units.
    pitch: f64,
    /// When it set out and when it is next looked at, in seconds on the crowd's clock, and how often it has been.
    planned_at: f64,
    look_at: f64,
    looks: usize,
}

saved!(Group { number, order, members, leader, guide, pitch, planned_at, look_at, looks });

#[derive(Clone, Default)]
pub(crate) struct Groups {
    all: Vec<Group>,
    /// How many orders have been given.
    orders: u64,
}

saved!(Groups { all, orders });

impl Groups {
    /// Makes a group of agents that have just been sent to its goal. No slot may be given twice.
    pub(crate) fn add(&mut self, slots: &[usize], order: GroupOrder, walkers: &mut [Walker]) {
        self.orders = self.orders.wrapping_add(1);
        slots.iter().for_each(|&index| walkers[index].march = Some(March::new(self.orders)));
        let (offset, on_road) = (Vec2::ZERO, Vec2::ZERO);
        let member = |&index| Member { index, offset, place: order.goal, station: 0, on_road, lost_for: 0.0 };
        let (number, members) = (self.orders, slots.iter().map(member).collect());
        let (leader, guide, pitch, planned_at, look_at, looks) = Default::default();
        self.all.push(Group { number, order, members, leader, guide, pitch, planned_at, look_at, looks });
    }

    /// Whether restored ones suit a crowd of so many slots.
    pub(crate) fn is_sound(&self, slots: usize) -> bool {
        self.all.iter().all(|group| {
            let stations = group.guide.as_ref().map_or(usize::MAX, |guide| guide.stations.len());
            (group.order.check().is_ok() && stations >= 2 && group.leader.is_none_or(|leader| leader < slots))
                && group.members.iter().all(|member| member.index < slots && member.station < stations)
        })
    }

    /// Before the update's searches: has each group that needs a path ask for one. Tells `ask` the leader's slot.
    pub(crate) fn choose_leaders(&mut self, walkers: &mut [Walker], mut ask: impl FnMut(usize, &mut Walker)) {
        for group in &mut self.all {
            let number = group.number;
            let belongs = |walker: &Walker| walker.march.is_some_and(|march| march.group == number);
            group.members.retain(|member| belongs(&walkers[member.index]));
            let can_lead = |&index: &usize| belongs(&walkers[index]) && walkers[index].is_on_foot();
            if group.guide.is_some() || group.leader.as_ref().is_some_and(can_lead) {
                continue;
            }
            let at = |index: usize| flat(walkers[index].location.position());
            let slots = || group.members.iter().map(|member| member.index);
            let middle = slots().fold(Vec2::ZERO, |sum, index| sum + at(index)) * (1.0 / slots().len() as f64);
            // Of several sizes the widest leads, since all the others can follow it.
            let width = |index: usize| walkers[index].settings.size.map(|_| walkers[index].settings.radius.to_bits());
            let rank = |&index: &usize| (std::cmp::Reverse(width(index)), (at(index) - middle).squared().to_bits());
            group.leader = slots().filter(can_lead).min_by_key(rank);
            if let Some(index) = group.leader {
                let leader = &mut walkers[index];
                (leader.order, leader.route.needs_path) = (Order::Reach(group.order.goal), true);
                leader.march = Some(March { is_led: false, ..March::new(number) });
                ask(index, leader);
            }
        }
    }

    /// After them: sends off the groups that have their paths, and keeps the rest in formation.
    pub(crate) fn direct(&mut self, walkers: &mut [Walker], ground: Ground, query: &mut Query, now: f64) {
        self.all.retain_mut(|group| {
            let mut goes_on = !group.members.is_empty();
            if group.leader.is_some_and(|leader| !walkers[leader].route.needs_path) {
                goes_on &= group.set_out(walkers, ground, query, now).is_some();
            }
            goes_on = goes_on && (now < group.look_at || group.look(walkers, ground, query, now));
            if !goes_on {
                group.members.iter().for_each(|member| walkers[member.index].march = None);
            }
            goes_on
        });
    }
}

impl Group {
    /// Shares the leader's path. None if that does not reach the goal: each member then gets as near as it can.
    fn set_out(&mut self, walkers: &mut [Walker], ground: Ground, query: &mut Query, now: f64) -> Option<()> {
        let leader = &walkers[self.leader.take()?];
        if leader.route.is_partial || !leader.route.is_followed {
            for member in &self.members {
                let walker = &mut walkers[member.index];
                walker.route.needs_path |= walker.order != Order::Reach(self.order.goal);
                walker.order = Order::Reach(self.order.goal);
            }
            return None;
        }
        let (corridor, access) = (leader.route.corridor.clone(), Access::of(&leader.settings));
        let (options, is_plain) = (ground.options(&leader.settings), leader.route.detour.is_empty());
        let widest = self.members.iter().map(|member| walkers[member.index].settings.radius).fold(0.0, f64::max);
        self.pitch = 2.0 * widest * self.order.spacing;
        let layout = Layout::new(self.order.formation, self.members.len(), self.pitch);
        let offsets = layout.offsets();
        let flank = offsets.iter().map(|offset| offset.y.abs()).fold(0.0, f64::max);
        let mut guide = Guide::along(corridor.path(query, options).ok()?, self.pitch, flank);
        guide.survey(0.5 * widest, query, options);
        let facing = self.order.facing.map_or(guide.last().ahead, |[x, y]| Vec2 { x, y }.split().0);
        let places = layout.on_ground(corridor.goal(), facing, query, options);

        for member in &mut self.members {
            (member.station, member.lost_for) = (0, 0.0);
            member.on_road = guide.project(flat(walkers[member.index].location.position()), &mut member.station);
        }
        let on_road = Vec::from_iter(self.members.iter().map(|member| member.on_road));
        for (member, &offset) in places::deal(&on_road, &offsets).into_iter().zip(&offsets) {
            self.members[member].offset = offset;
        }
        let come_in = |point: &Vec2| places::turned(*point, guide.last().ahead);
        let seen_facing = on_road.iter().map(come_in).map(|own| Vec2 { x: facing.dot(own), y: facing.cross(own) });
        for (member, place) in places::deal(&Vec::from_iter(seen_facing), &offsets).into_iter().zip(places) {
            self.members[member].place = place;
        }
        (0..FIRST_PASSES).for_each(|round| marching::reassign(&mut self.members, &guide, (round, self.pitch)));

        for member in &self.members {
            let walker = &mut walkers[member.index];
            // Waypoints round those who stand fast suit only the agent that they were found for.
            walker.march = Some(March { is_led: false, is_apart: !is_plain, ..March::new(self.number) });
            let shared = (is_plain && Access::of(&walker.settings) == access).then_some(&corridor);
            goal::share(walker, ground, shared, member.place, now);
        }
        (self.guide, self.planned_at, self.look_at) = (Some(guide), now, now);
        Some(())
    }

    /// Returns whether the group goes on.
    fn look(&mut self, walkers: &mut [Walker], ground: Ground, query: &Query, now: f64) -> bool {
        let Some(guide) = &self.guide else { return true };
        // Nobody may get to its aim before it is given the next.
        let fastest = self.members.iter().map(|member| walkers[member.index].settings.max_speed).fold(0.0, f64::max);
        let interval = marching::INTERVAL.min(self.pitch / fastest);
        (self.look_at, self.looks) = (now + interval, self.looks.wrapping_add(1));
        let (mut has_lost_way, mut are_all_on_road, mut is_anyone_walking) = (false, true, false);
        for member in &mut self.members {
            let walker = &walkers[member.index];
            let (at, march) = (flat(walker.location.position()), walker.march.unwrap_or(March::new(self.number)));
            member.on_road = guide.project(at, &mut member.station);
            if march.is_apart || !marching::is_on_road(member, guide, self.pitch) {
                // Off the road, only its end says where the member is.
                let (offset, ahead) = (at - flat(guide.last().at), guide.last().ahead);
                member.on_road = Vec2 { x: guide.length() + ahead.dot(offset), y: ahead.cross(offset) };
                are_all_on_road &= march.is_apart && !walker.route.has_reached_end;
            }
            has_lost_way |= march.has_lost_way;
            is_anyone_walking |= walker.route.needs_path || !walker.route.has_reached_end;
        }
        if has_lost_way && !are_all_on_road {
            return false;
        }
        if has_lost_way && now >= self.planned_at + REPLAN_DELAY {
            self.members
                .iter()
                .for_each(|member| walkers[member.index].march.iter_mut().for_each(|own| own.aim = None));
            self.guide = None;
            return true;
        }
        if self.looks.is_multiple_of(3) {
            marching::reassign(&mut self.members, guide, (self.looks / 3, self.pitch));
        }
        marching::direct(&mut self.members, (guide, self.pitch, interval), walkers, (ground, query));
        is_anyone_walking
    }
}
