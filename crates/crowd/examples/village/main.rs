//! A small game loop: a party crosses a village whose chunks stream in and out, while a cart blocks the road and the
//! farm keeps its door shut. It writes what happened as an animated picture.
//!
//! ```sh
//! cargo run -p navbake-crowd --example village -- docs/images/village.svg
//! ```

mod film;

use std::error::Error;
use std::io::Cursor;

use navbake_baker::{AgentShape, Settings};
use navbake_crowd::{AgentId, AgentSettings, Crowd};
use navbake_runtime::{ChunkId, Doors, Journey, Obstacle, Options, Position, Query, World};

use crate::film::Film;

const FRAMES_A_SECOND: u32 = 30;
const SECONDS: u32 = 36;

/// Chunks this near an agent stay loaded, in metres.
const SIGHT: f64 = 7.0;

fn main() -> Result<(), Box<dyn Error>> {
    let picture = std::env::args().nth(1).ok_or("give the SVG file to write")?;
    let mut world = World::from_reader(Cursor::new(bake()?))?;
    let mesh = world.mesh().clone();
    let (spawn, farm, gate) = (mesh.marker("spawn")?, mesh.marker("farm/bed")?, mesh.door("farm/door")?);
    let (mut query, mut doors, mut crowd) = (Query::new(&mesh), Doors::new(&mesh), Crowd::new(&mesh));

    stream(&mut world, &[spawn], &[])?;
    let mut party: Vec<AgentId> = Vec::new();
    for place in 0..12 {
        let at = [spawn.x + 1.2 * f64::from(place % 3), spawn.y - 1.2 * f64::from(place / 3)];
        party.push(crowd.add_agent(at, AgentSettings::new(0.4, 4.0), Options::new().world(&world))?);
    }
    let mut journey = Journey::new(&mut query, spawn, farm, Options::new().world(&world))?;

    let (mut film, mut cart) = (Film::new(&mesh), None);
    for frame in 0..SECONDS * FRAMES_A_SECOND {
        match (frame / FRAMES_A_SECOND, frame % FRAMES_A_SECOND) {
            (7, 0) => cart = Some(world.add_obstacle(&Obstacle::oriented_box([44.0, 29.0], [2.5, 9.0], 0.2))?),
            (15, 0) => doors.close(gate)?,
            (16, 0) => cart.take().map_or(Ok(()), |cart| world.remove_obstacle(cart))?,
            (26, 0) => doors.open(gate)?,
            _ => {}
        }
        let places: Vec<Position> = crowd.agents().map(|agent| agent.position()).collect();
        stream(&mut world, &places, &Vec::from_iter(journey.chunks().take(2)))?;

        // The party heads for the end of its leader's next stretch. Behind a shut door, it keeps to the last one.
        let options = Options::new().world(&world).doors(&doors);
        if frame % 10 == 0
            && let Ok(stretch) = journey.path(&mut query, places[0], options)
        {
            let end = stretch.points()[stretch.points().len() - 1];
            party.iter().try_for_each(|&agent| crowd.set_goal(agent, end))?;
        }
        crowd.update(1.0 / f64::from(FRAMES_A_SECOND), options)?;
        if frame % 6 == 0 {
            let discs = Vec::from_iter(places.iter().map(|&place| (place, 0.5)));
            film.shoot(&world, doors.is_closed(gate)?.then_some("farm/door"), &discs);
        }
    }
    if crowd.agents().any(|agent| agent.position().ground_distance(farm) > 9.0) {
        return Err("the party did not reach the farm".into());
    }
    Ok(std::fs::write(picture, film.to_svg(SECONDS / 2))?)
}

/// A game would ship the baked file, and link none of this.
fn bake() -> Result<Vec<u8>, Box<dyn Error>> {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../levels/village.json");
    let mut settings = Settings::default();
    (settings.agent, settings.chunk_size) = (AgentShape::with_radius(0.4)?, Some(16.0));
    Ok(navbake_baker::bake(&navbake_level::read(file, &Default::default())?, &settings)?.bytes().to_vec())
}

/// Keeps loaded the chunks in sight of any of `places`, and those in `ahead`.
fn stream(world: &mut World, places: &[Position], ahead: &[ChunkId]) -> Result<(), Box<dyn Error>> {
    let chunks = world.chunks().map(|chunk| (chunk.id(), places.iter().any(|&place| chunk.distance(place) < SIGHT)));
    for (chunk, is_near) in Vec::from_iter(chunks) {
        if is_near || ahead.contains(&chunk) { world.load_chunk(chunk)? } else { world.unload_chunk(chunk)? }
    }
    Ok(())
}
