//! The rules on numbers and names that hold for a level from any source.

use std::collections::HashSet;

use crate::{Diagnostic, Figure, Level, Origin, Point, limits};

impl Level {
    /// Checks that every number is in range and every marker's name is unique. A bake starts with this.
    ///
    /// # Errors
    /// The first fault, with its place in the source.
    pub fn validate(&self) -> Result<(), Diagnostic> {
        let mut points = 0;
        for (index, shape) in self.shapes().enumerate() {
            let check = |origin: &Origin| {
                shape.figure.points().try_for_each(|point| coordinates(point, origin))?;
                at_least(0.0, "radius or width", shape.figure.reach(), origin)
            };
            check(&shape.origin).or_else(|_| check(&self.origin_of_shape(index, &shape.origin)))?;
            points += corners(&shape.figure);
            if points > limits::POINTS {
                return Err(limits::passed(&shape.origin, limits::POINTS, "points"));
            }
        }
        for area in &self.areas {
            at_least(1.0, "cost", area.cost, &area.shape.origin)?;
        }
        for link in &self.links {
            coordinates(&link.from, &link.origin)?;
            coordinates(&link.to, &link.origin)?;
            at_least(0.0, "cost", link.cost.unwrap_or(0.0), &link.origin)?;
        }
        let mut names = HashSet::new();
        for marker in &self.markers {
            coordinates(&marker.position, &marker.origin)?;
            marker.extent.iter().flat_map(Figure::points).try_for_each(|point| coordinates(point, &marker.origin))?;
            if !names.insert(&marker.name) {
                let message = format!("a second marker is called {:?}", marker.name);
                return Err(Diagnostic::new(&marker.origin, message, "give each marker a name of its own"));
            }
        }
        Ok(())
    }

    /// A shape that was made in code has no origin, and is told by its place in its list.
    fn origin_of_shape(&self, index: usize, own: &Origin) -> Origin {
        match index.checked_sub(self.walkable.len()) {
            _ if *own != Origin::default() => own.clone(),
            None => own.of_object(format!("walkable[{index}]")),
            Some(index) => own.of_object(format!("obstacles[{index}]")),
        }
    }
}

/// About how many corners a figure has once it is made of polygons.
fn corners(figure: &Figure) -> usize {
    match figure {
        Figure::Circle { .. } => 16,
        Figure::Line { points, .. } => 8 * points.len(),
        _ => figure.points().count(),
    }
}

fn coordinates(point: &Point, origin: &Origin) -> Result<(), Diagnostic> {
    [point.x, point.y, point.z]
        .into_iter()
        .try_for_each(|value| at_least(-limits::MAGNITUDE, "coordinate", value, origin))
}

fn at_least(least: f64, what: &str, value: f64, origin: &Origin) -> Result<(), Diagnostic> {
    if (least..=limits::MAGNITUDE).contains(&value) {
        return Ok(());
    }
    let least = if least < 0.0 { format!("{least:e}") } else { least.to_string() };
    let help = format!("give a number from {least} to {:e}", limits::MAGNITUDE);
    Err(Diagnostic::new(origin, format!("the {what} is out of range"), help))
}
