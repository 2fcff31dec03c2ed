//! A path that is kept, so that a buffer which was too small costs no second search.

use navbake_runtime::Path;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{Growing, List, Out, narrow};
use crate::names::{NavbakeName, name};
use crate::place::{NavbakeBool, NavbakePolygonId, NavbakePosition};
use crate::status::{NavbakeStatus, Outcome};

/// Holds the last path that was put in it, and reuses its memory for the next.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakePath {
    pub id: u64,
}

handle!(NavbakePath, PathObject, "the path");

/// The measures of a path, in the level's units.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct NavbakePathInfo {
    /// On the ground plane, links included.
    pub length: f64,
    /// Each step's length times its area's cost, plus the links' costs.
    pub cost: f64,
    /// Two or more, or 0 before any path was put in it.
    pub points: u32,
    /// Whether it stops short of the goal.
    pub is_partial: NavbakeBool,
    /// The length of the points in three dimensions.
    pub surface_length: f64,
}

impl Growing for NavbakePathInfo {
    const FIRST_SIZE: usize = 24;
}

/// The part of a path between two of its points.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeStep {
    pub from: NavbakePosition,
    pub to: NavbakePosition,
    /// The area that it crosses on foot, or 0.
    pub area: NavbakeName,
    /// The link that it takes, or 0.
    pub link: NavbakeName,
}

impl Growing for NavbakeStep {
    const FIRST_SIZE: usize = 56;
}

#[derive(Default)]
pub(crate) struct PathObject {
    info: NavbakePathInfo,
    steps: Vec<NavbakeStep>,
    /// The last one that listed its polygons, whose memory serves the next.
    whole: Option<Path>,
    /// Whether that is the last of all.
    has_polygons: bool,
}

impl PathObject {
    /// It never fails, but is the last word of most calls.
    pub(crate) fn keep(&mut self, path: &Path) -> Outcome {
        self.info = NavbakePathInfo {
            length: path.length(),
            surface_length: path.surface_length(),
            cost: path.cost(),
            points: narrow(path.points().len()),
            is_partial: path.is_partial().into(),
        };
        self.steps.clear();
        self.steps.extend(path.steps().map(|step| NavbakeStep {
            from: step.from.into(),
            to: step.to.into(),
            area: step.area.map_or(0, |area| name(area.name())),
            link: step.link.map_or(0, |link| name(link.name())),
        }));
        self.has_polygons = !path.polygons().is_empty();
        match &mut self.whole {
            _ if !self.has_polygons => {}
            Some(whole) => whole.clone_from(path),
            None => self.whole = Some(path.clone()),
        }
        Ok(())
    }

    /// `None` unless it lists its polygons.
    pub(crate) fn whole(&self) -> Option<&Path> {
        self.whole.as_ref().filter(|_| self.has_polygons)
    }
}

/// An empty path, for any mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_path_create(path: *mut NavbakePath) -> NavbakeStatus {
    call(|| NavbakePath::create(path, || Ok(PathObject::default())))
}

/// Frees a path.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_path_destroy(path: NavbakePath) -> NavbakeStatus {
    call(|| path.destroy())
}

/// Its measures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_path_info(path: NavbakePath, info: *mut NavbakePathInfo, size: u32) -> NavbakeStatus {
    call(|| Out::sized(info, size, "info")?.set(path.read()?.info))
}

/// Both ends and every corner, with a point wherever the area or the slope changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_path_points(
    path: NavbakePath,
    points: *mut NavbakePosition,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let steps = &path.read()?.steps;
        let start = steps.first().map(|step| step.from);
        List::new(points, capacity, count)?.fill(start.into_iter().chain(steps.iter().map(|step| step.to)))
    })
}

/// The steps between the points, so that the game can play a swim or a jump.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_path_steps(
    path: NavbakePath,
    steps: *mut NavbakeStep,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::sized(steps, capacity, item_size, count)?.fill(path.read()?.steps.iter().copied()))
}

/// The polygons that it crosses, in order. There are none unless `NAVBAKE_FLAG_POLYGONS` asked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_path_polygons(
    path: NavbakePath,
    polygons: *mut NavbakePolygonId,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        List::new(polygons, capacity, count)?.fill(path.read()?.whole().into_iter().flat_map(Path::polygons).copied())
    })
}
