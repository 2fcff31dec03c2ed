//! One query as each method answers it, side by side: the nodes that it expanded, and its path.

use std::collections::BTreeSet;
use std::fmt::Write;

use navbake_runtime::Position;

use super::{BLUE, INK, ORANGE, document, percent, text};
use crate::budget::Halt;
use crate::measure::Shape;
use crate::{Lab, Trace, Trip};

/// In pixels.
const PANEL: f64 = 420.0;
const GAP: f64 = 14.0;
const PADDING: f64 = 10.0;
const CAPTION: f64 = 44.0;
const LEGEND: f64 = 26.0;
const DOT: f64 = 5.0;

const PALE_BLUE: &str = "#8fcdf0";

/// The runtime tells a game the best way so far, and not what it has searched. Each line fits under one panel.
const IN_PART: [&str; 2] =
    ["* Of navbake's expanded nodes, only those are drawn", "that were, in their turn, the nearest to the goal."];

/// An SVG with a panel for each trace of the trip.
pub fn explored(lab: &Lab, trip: &Trip, traces: &[Trace]) -> String {
    let (ground, info) = (&lab.ground, &lab.ground.info);
    let extent = [info.high.x - info.low.x, info.high.y - info.low.y];
    let scale = (PANEL - 2.0 * PADDING) / extent[0].max(extent[1]);
    let (left, height) = ((PANEL - extent[0] * scale) / 2.0, (extent[1] * scale + 2.0 * PADDING).ceil());
    let pixel = |at: Position| {
        let down = if info.y_down { at.y - info.low.y } else { info.high.y - at.y };
        [left + (at.x - info.low.x) * scale, PADDING + down * scale]
    };
    let polygons =
        (0..ground.rings.len()).map(|polygon| chain(ground.ring(polygon).iter().map(|side| pixel(side.from))));
    // Only a line shows a cliff, or the edge of a floor that lies over another.
    let walls = ground.sides.iter().filter(|side| info.low.z < info.high.z && side.twin.is_none());
    let mut body = format!(
        r##"<defs><g id="ground"><rect width="{PANEL}" height="{height}"/><path fill="#eef1f4" d="{}"/><path stroke="#8c959f" d="{}"/></g></defs>"##,
        String::from_iter(polygons),
        String::from_iter(walls.map(|side| chain([side.from, side.to].map(pixel)))),
    );
    let columns = if traces.len() <= 3 { traces.len().max(1) } else { (traces.len() as f64).sqrt().ceil() as usize };
    let pitch = [PANEL + GAP, CAPTION + height + GAP];
    for (index, trace) in traces.iter().enumerate() {
        let (x, y) = (GAP + pitch[0] * (index % columns) as f64, pitch[1] * (index / columns) as f64 + CAPTION + GAP);
        _ = writeln!(body, r##"<g class="panel" transform="translate({x} {y})"><use href="#ground"/>"##);
        body += &text([0.0, -27.0], r#"font-size="16""#, &trace.method.to_string());
        body += &text([0.0, -8.0], "", &caption(trace, trip));
        if let Ok(answer) = &trace.answer {
            let path = stroke("path", ORANGE, 2.2, &chain(answer.points.iter().map(|&at| pixel(at))));
            let nodes = answer.explored.iter().map(|&at| pixel(at));
            let cell = scale * lab.cell();
            body += &if trace.method.graph.is_grid() && cell < DOT {
                // Cells too small to tell apart run together into a wash, under the path.
                dots(nodes, PALE_BLUE, (1.5 * cell).max(1.0)) + &path
            } else {
                let room = scale * (info.area / answer.explored.len().max(1) as f64).sqrt();
                path + &dots(nodes, BLUE, (0.45 * room).clamp(2.0, DOT))
            };
        }
        body += &(end(pixel(trip.ends[0]), "#fff") + &end(pixel(trip.ends[1]), ORANGE) + "</g>\n");
    }
    let bottom = pitch[1] * traces.len().div_ceil(columns) as f64 + LEGEND;
    body += &legend(bottom);
    let mut size = [GAP + pitch[0] * columns as f64, bottom + GAP];
    for line in traces.iter().any(is_drawn_in_part).then_some(IN_PART).into_iter().flatten() {
        body += &text([GAP, size[1] + 6.0], r#"font-size="13""#, line);
        size[1] += 18.0;
    }
    document(size, &body)
}

fn is_drawn_in_part(trace: &Trace) -> bool {
    let has_more = trace.answer.as_ref().is_ok_and(|answer| (answer.explored.len() as u64) < answer.expanded);
    trace.method.graph.is_navbake() && has_more
}

fn caption(trace: &Trace, trip: &Trip) -> String {
    let answer = match &trace.answer {
        Ok(answer) => answer,
        Err(Halt::OutOfTime) => return "stopped at its budget".to_owned(),
        Err(Halt::TooLarge(_)) => return "too large to build".to_owned(),
    };
    let work = match (answer.expanded, answer.explored.len()) {
        (0, _) if !answer.points.is_empty() => "no search".to_owned(),
        (all, drawn) if is_drawn_in_part(trace) => format!("{all} expanded ({drawn} drawn*)"),
        (all, _) => format!("{all} expanded"),
    };
    match Shape::of(&answer.points, trip).map(|shape| shape.excess_percent) {
        None => format!("{work}, no path found"),
        Some(0.0) => format!("{work}, the shortest path"),
        Some(excess) => format!("{work}, {} too long", percent(excess)),
    }
}

fn legend(baseline: f64) -> String {
    let y = baseline - 5.0;
    let dot = |x: f64| chain([[GAP + x, y]]) + "h.01";
    let keys = [
        (end([GAP + 6.0, y], "#fff"), 16.0, "start"),
        (end([GAP + 76.0, y], ORANGE), 86.0, "goal"),
        (stroke("key", ORANGE, 2.2, &chain([[GAP + 136.0, y], [GAP + 156.0, y]])), 164.0, "path"),
        (stroke("key", PALE_BLUE, 12.0, &dot(220.0)) + &stroke("key", BLUE, DOT, &dot(234.0)), 244.0, "expanded nodes"),
    ];
    keys.map(|(sign, x, name)| sign + &text([GAP + x, baseline], "", name)).concat()
}

fn chain(pixels: impl IntoIterator<Item = [f64; 2]>) -> String {
    let points = pixels.into_iter().enumerate();
    points.map(|(index, [x, y])| format!("{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' })).collect()
}

/// Dots that would all but hide each other are drawn once, which bounds the file's size.
fn dots(pixels: impl Iterator<Item = [f64; 2]>, colour: &str, width: f64) -> String {
    let spots = BTreeSet::from_iter(pixels.map(|pixel| pixel.map(|value| (2.0 * value).round() as i32)));
    let data = spots.iter().map(|spot| chain([spot.map(|value| f64::from(value) / 2.0)]) + "h.01");
    stroke("explored", colour, width, &String::from_iter(data))
}

fn stroke(class: &str, colour: &str, width: f64, data: &str) -> String {
    format!("<path class=\"{class}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.1}\" d=\"{data}\"/>\n")
}

fn end([x, y]: [f64; 2], colour: &str) -> String {
    format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"5\" fill=\"{colour}\" stroke=\"{INK}\" stroke-width=\"1.5\"/>\n")
}
