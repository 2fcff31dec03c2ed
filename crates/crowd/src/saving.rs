//! Copies a crowd, as another crowd or as bytes.
//!
//! All that the next update reads is kept, caches included, since a cache that was filled at another moment would give
//! another run. The bytes are a mark, a version, the baked file's checksum, the crowd, and a checksum of all those.

use navbake_runtime::for_crowds::{self, HopName, Terrain};
use navbake_runtime::{Corridor, Filter, Location, NavMesh, Options, Position, Query};

use crate::body::Body;
use crate::checksum::digest;
use crate::codec::{Reader, Saved, Taken, Writer, require, saved};
use crate::error::checked_position;
use crate::ground::Ground;
use crate::planning::Job;
use crate::population::Population;
use crate::simulation::Simulation;
use crate::slots::Slots;
use crate::walker::{Route, Walker};
use crate::{AgentSettings, Crowd, CrowdError};

const MARK: &[u8; 8] = b"navcrowd";

/// It rises with every change of what is saved.
const VERSION: u32 = 1;

/// The copy takes the same ids, and goes on to the same bits.
impl Clone for Crowd {
    fn clone(&self) -> Self {
        let own = &self.simulation;
        let mut simulation = Simulation::new(&self.mesh, own.population.clone());
        (simulation.time, simulation.ticks, simulation.stamp) = (own.time, own.ticks, own.stamp);
        (simulation.events, simulation.groups) = (own.events.clone(), own.groups.clone());
        (simulation.links, simulation.grid) = (own.links.clone(), own.grid.clone());
        simulation.planner.agenda = own.planner.agenda.clone();
        simulation.planner.rerouter.allowance = own.planner.rerouter.allowance;
        let (mesh, filter_slots, filters) = (self.mesh.clone(), self.filter_slots.clone(), self.filters.clone());
        Self { mesh, filter_slots, filters, simulation, settings: self.settings }
    }
}

impl Crowd {
    /// The whole crowd as bytes, for [`restore`](Self::restore). The options give the world as it is now.
    ///
    /// # Errors
    /// The options are for another mesh.
    pub fn save(&self, options: Options) -> Result<Vec<u8>, CrowdError> {
        let to = &mut Writer {
            bytes: MARK.to_vec(),
            terrain: Terrain::new(&self.mesh, options)?,
            mesh: &self.mesh,
            options,
        };
        (VERSION, for_crowds::tag(&self.mesh)).put(to);
        self.settings.put(to);
        self.filter_slots.put(to);
        self.filters.iter().for_each(|filter| put_filter(filter, to));
        let ground = Ground::new(&self.mesh, options, &self.filters);
        put_simulation(&self.simulation, ground, &mut Query::new(&self.mesh), to)?;
        checksum(&to.bytes).put(to);
        Ok(std::mem::take(&mut to.bytes))
    }

    /// The crowd that was [saved](Self::save). It takes the same ids, and with the same calls it goes on to the same
    /// bits, on any machine. It runs on one thread until it is told otherwise.
    ///
    /// The options must give a world with the same polygons as the one that it was saved in, which need not be the same
    /// object. In any other, agents find their ground and their paths anew.
    ///
    /// # Errors
    /// The bytes are damaged, of another version or for another mesh; the options are for another mesh; or they give a
    /// world of chunks that has no ground loaded.
    pub fn restore(mesh: &NavMesh, bytes: &[u8], options: Options) -> Result<Self, CrowdError> {
        let (body, sum) = bytes.split_last_chunk().ok_or(CrowdError::SaveDamaged)?;
        let bytes = body.strip_prefix(MARK).ok_or(CrowdError::SaveDamaged)?;
        let from = &mut Reader { bytes, terrain: Terrain::new(mesh, options)?, mesh, options };
        require(checksum(body) == u64::from_le_bytes(*sum))?;
        match from.take()? {
            (VERSION, tag) if for_crowds::tag(mesh) == tag => {}
            (VERSION, _) => return Err(CrowdError::SaveOfOtherMesh),
            (version, _) => return Err(CrowdError::SaveOfOtherVersion { version }),
        }
        let mut crowd = Self::new(mesh);
        crowd.set_settings(from.take()?).map_err(|_| CrowdError::SaveDamaged)?;
        crowd.filter_slots = from.take()?;
        require(crowd.filter_slots.is_sound(crowd.filter_slots.count()))?;
        let filters = (0..crowd.filter_slots.count()).map(|_| take_filter(from)).collect::<Taken<Vec<_>>>()?;
        let ground = Ground::new(mesh, options, &filters);
        let mut from = Reader { ..*from };
        take_simulation(&mut crowd.simulation, (ground, &crowd.filter_slots), &mut from)?;
        require(from.bytes.is_empty())?;
        Ok(Self { filters, ..crowd })
    }
}

fn checksum(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    digest(words.iter().map(|&word| u64::from_le_bytes(word)).chain(rest.iter().map(|&byte| byte.into())))
}

fn put_filter(filter: &Filter, to: &mut Writer) {
    let (declared, costs, forbidden_links) = for_crowds::filter_tables(filter);
    [declared, forbidden_links].map(|names| Vec::from_iter(names.iter().map(ToString::to_string))).put(to);
    Vec::from_iter(costs.iter().map(|(name, cost)| (name.to_string(), *cost))).put(to);
}

fn take_filter(from: &mut Reader) -> Taken<Filter> {
    let ([declared, forbidden_links], costs): ([Vec<String>; 2], Vec<(String, f64)>) = from.take()?;
    let mut filter = Filter::new(from.mesh);
    declared.iter().for_each(|name| _ = filter.declare(name));
    for (area, cost) in costs {
        require(
            if cost.is_infinite() { filter.forbid_area(&area) } else { filter.set_area_cost(&area, cost) }.is_ok(),
        )?;
    }
    forbidden_links.iter().try_for_each(|link| require(filter.forbid_link(link).is_ok()))?;
    Ok(filter)
}

fn terrain_of<'a>(ground: Ground<'a>, settings: &AgentSettings) -> Taken<Terrain<'a>> {
    ground.terrain(settings).ok_or(CrowdError::SaveOfOtherMesh)
}

fn put_simulation<'a>(own: &Simulation, ground: Ground<'a>, query: &mut Query, to: &mut Writer<'a>) -> Taken<()> {
    let Population { agents, walkers, bodies, stances: _, obstacles, obstacle_bodies } = &own.population;
    agents.put(to);
    bodies.put(to);
    obstacles.put(to);
    obstacle_bodies.put(to);
    for walker in walkers {
        walker.settings.put(to);
        to.terrain = terrain_of(ground, &walker.settings)?;
        Way::of(&walker.route, query, ground.options(&walker.settings)).put(to);
        walker.put(to);
    }
    ((own.time, own.ticks), own.planner.rerouter.allowance).put(to);
    own.events.put(to);
    own.groups.put(to);
    own.links.crossers.put(to);
    own.grid.put(to);
    let agenda = &own.planner.agenda;
    agenda.debt.put(to);
    agenda.queues.put(to);
    agenda.current.map(|job| (job.index, job.stamp == Some(ground.stamp()))).put(to);
    if let Some(job) = agenda.current {
        to.terrain = terrain_of(ground, &walkers[job.index].settings)?;
        job.put(to);
    }
    Ok(())
}

fn take_simulation<'a>(
    own: &mut Simulation,
    (ground, filters): (Ground<'a>, &Slots),
    from: &mut Reader<'a>,
) -> Taken<()> {
    let (agents, bodies): (Slots, Vec<Body>) = from.take()?;
    let (obstacles, obstacle_bodies): (Slots, Vec<Body>) = from.take()?;
    let (slots, mut walkers) = (bodies.len(), Vec::new());
    require(agents.is_sound(slots) && obstacles.is_sound(obstacle_bodies.len()))?;
    require(bodies.iter().chain(&obstacle_bodies).all(Body::is_sound))?;
    for index in 0..slots {
        let settings: AgentSettings = from.take()?;
        require(settings.check(from.mesh, filters).is_ok())?;
        from.terrain = terrain_of(ground, &settings)?;
        let (way, options): (Option<Way>, _) = (from.take()?, ground.options(&settings));
        let corridor = way.and_then(|way| way.to_corridor(own.query(), options));
        let is_spoilt = corridor.is_none();
        let corridor = corridor.map_or_else(|| for_crowds::any_corridor(own.query(), options), Ok)?;
        let mut walker = Walker::take(from, settings, corridor)?;
        walker.route.is_spoilt = is_spoilt && walker.route.is_followed;
        require(walker.is_sound(slots) && walker.is_present == (agents.find(walker.id.0) == Some(index)))?;
        require(walker.is_present == agents.is_taken(index))?;
        walkers.push(walker);
    }
    ((own.time, own.ticks), own.planner.rerouter.allowance) = from.take()?;
    ((own.events, own.groups), (own.links.crossers, own.grid)) = from.take()?;
    let agenda = &mut own.planner.agenda;
    (agenda.debt, agenda.queues) = from.take()?;
    if let Some((index, is_same_world)) = from.take::<Option<(usize, bool)>>()? {
        from.terrain = terrain_of(ground, &walkers.get(index).ok_or(CrowdError::SaveDamaged)?.settings)?;
        agenda.current = Some(Job { index, stamp: is_same_world.then(|| ground.stamp()), ..from.take()? });
    }
    let queued = agenda.queues.iter().flatten().map(|&index| index as usize);
    require(queued.chain(own.links.crossers.iter().copied()).all(|index| index < slots))?;
    require(own.time >= 0.0 && own.time.is_finite() && own.groups.is_sound(slots) && own.grid.mend(slots))?;
    let stances = walkers.iter().map(Walker::stance).collect();
    own.population = Population { agents, walkers, bodies, stances, obstacles, obstacle_bodies };
    Ok(())
}

/// A corridor, in terms that hold in any equal world.
struct Way {
    start: Location,
    hops: Vec<HopName>,
    end: Position,
    is_partial: bool,
}

saved!(Way { start, hops, end, is_partial });

impl Way {
    /// None if the route has no corridor, or the world has changed under it.
    fn of(route: &Route, query: &mut Query, options: Options) -> Option<Self> {
        let corridor = route.followed()?;
        let (start, end, is_partial) = (corridor.agent(), corridor.goal().position(), corridor.is_partial());
        Some(Self { start, hops: for_crowds::hop_names(corridor, query, options).ok()?, end, is_partial })
    }

    /// None if this world has no such way.
    fn to_corridor(&self, query: &mut Query, options: Options) -> Option<Corridor> {
        let end = checked_position(self.end).ok()?;
        let legs = Terrain::new(query.mesh(), options).ok()?.named_legs(self.start, &self.hops)?;
        let path = for_crowds::path_along(query, (self.start, &legs, end), self.is_partial.then_some(end), options);
        Corridor::from_path(path.ok()?, options).ok()
    }
}
