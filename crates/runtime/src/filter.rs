//! What one kind of character pays for each area, and where it may not go.

use std::sync::Arc;

use navbake_search::{Rules, Version};

use crate::{NavMesh, QueryError};

/// One kind of character's view of a mesh's areas and links, for all its sizes. It starts with the level's own costs.
///
/// ```
/// # use navbake_runtime::{Filter, NavMesh, Options, Query, QueryError};
/// # fn example(mesh: &NavMesh, query: &mut Query) -> Result<(), QueryError> {
/// let mut knight = Filter::new(mesh);
/// knight.set_area_cost("mud", 8.0)?.forbid_area("water")?.forbid_link("vault")?;
/// let path = query.find_path([1.0, 1.0], [19.0, 9.0], Options::new().filter(&knight))?;
/// # Ok(()) }
/// ```
#[derive(Debug)]
#[doc(alias("dtQueryFilter"))]
pub struct Filter {
    pub(crate) mesh: NavMesh,
    /// For each area. Infinite where it is forbidden.
    costs: Vec<f64>,
    forbidden_areas: usize,
    /// Whether any area costs less than the level says.
    cheapens: bool,
    /// For each link of each size in turn.
    forbidden_links: Vec<bool>,
    /// The names that were declared, the costs that were set, and the links that were forbidden. These go by name, and
    /// so hold for what a game adds to a world.
    pub(crate) declared: Vec<Arc<str>>,
    pub(crate) named_costs: Vec<(Arc<str>, f64)>,
    pub(crate) named_links: Vec<Arc<str>>,
    version: Version,
}

impl Filter {
    /// A filter that changes nothing.
    pub fn new(mesh: &NavMesh) -> Self {
        let legend = mesh.legend();
        let costs = legend.area_costs.clone();
        Self {
            mesh: mesh.clone(),
            costs,
            forbidden_areas: 0,
            cheapens: false,
            forbidden_links: vec![false; mesh.sizes.iter().map(|size| size.legend().links.len()).sum()],
            declared: Vec::new(),
            named_costs: Vec::new(),
            named_links: Vec::new(),
            version: Version::first(),
        }
    }

    /// Lets the calls below take a name that the level lacks, for the areas and links that a game adds to its
    /// [`World`](crate::World). Those that have one of the level's own names need no declaring.
    pub fn declare(&mut self, name: &str) -> &mut Self {
        self.declared.extend((!self.is_declared(name)).then(|| name.into()));
        self
    }

    /// Sets what distance is multiplied by in every area of this name, and allows it if it was forbidden.
    ///
    /// # Errors
    /// No area has the name, or the cost is not from 1 to 1e15.
    #[doc(alias("setAreaCost"))]
    pub fn set_area_cost(&mut self, area: &str, cost: f64) -> Result<&mut Self, QueryError> {
        if !(1.0..=1e15).contains(&cost) {
            return Err(QueryError::OutOfRange { rule: "an area's cost must be from 1 to 1e15" });
        }
        self.set_area(area, Some(cost))
    }

    /// Keeps the character's reference point out of every area of this name.
    ///
    /// # Errors
    /// No area has the name.
    #[doc(alias("setExcludeFlags"))]
    pub fn forbid_area(&mut self, area: &str) -> Result<&mut Self, QueryError> {
        self.set_area(area, Some(f64::INFINITY))
    }

    /// Gives every area of this name its own cost again, which undoes [`forbid_area`](Self::forbid_area) and
    /// [`set_area_cost`](Self::set_area_cost).
    ///
    /// # Errors
    /// No area has the name.
    pub fn allow_area(&mut self, area: &str) -> Result<&mut Self, QueryError> {
        self.set_area(area, None)
    }

    /// Keeps the character off every link of this name.
    ///
    /// # Errors
    /// No link has the name.
    pub fn forbid_link(&mut self, link: &str) -> Result<&mut Self, QueryError> {
        self.set_link(link, true)
    }

    /// Undoes [`forbid_link`](Self::forbid_link).
    ///
    /// # Errors
    /// No link has the name.
    pub fn allow_link(&mut self, link: &str) -> Result<&mut Self, QueryError> {
        self.set_link(link, false)
    }

    #[inline]
    pub(crate) fn rules(&self, size: u32) -> Rules<'_> {
        let earlier = self.mesh.sizes.iter().take(size as usize).map(|size| size.legend().links.len()).sum();
        Rules {
            area_costs: Some(&self.costs),
            forbids_areas: self.forbidden_areas > 0,
            cheapens: self.cheapens,
            forbidden_links: &self.forbidden_links[earlier..],
            named_costs: &self.named_costs,
            named_links: &self.named_links,
            filter: self.version,
            ..Rules::default()
        }
    }

    fn is_declared(&self, name: &str) -> bool {
        self.declared.iter().any(|own| **own == *name)
    }

    /// With no cost, each area has its own.
    fn set_area(&mut self, name: &str, cost: Option<f64>) -> Result<&mut Self, QueryError> {
        let entries = self.mesh.legend().areas.iter().map(|area| (&area.name, cost.unwrap_or(area.cost)));
        set_named(entries, &mut self.costs, name, &mut self.version)
            .or(self.is_declared(name).then_some(()))
            .ok_or_else(|| QueryError::UnknownArea { name: name.to_owned() })?;
        let before = self.named_costs.iter().position(|named| *named.0 == *name).map(|at| self.named_costs.remove(at));
        if before.as_ref().map(|before| before.1) != cost {
            self.version = self.version.next();
        }
        self.named_costs.extend(cost.map(|cost| (before.map_or_else(|| name.into(), |before| before.0), cost)));
        self.forbidden_areas = self.named_costs.iter().filter(|named| named.1.is_infinite()).count();
        self.cheapens = self.costs.iter().zip(&self.mesh.legend().areas).any(|(&cost, area)| cost < area.cost);
        Ok(self)
    }

    fn set_link(&mut self, name: &str, forbidden: bool) -> Result<&mut Self, QueryError> {
        let entries = self.mesh.sizes.iter().flat_map(|size| &size.legend().links).map(|link| (&link.name, forbidden));
        set_named(entries, &mut self.forbidden_links, name, &mut self.version)
            .or(self.is_declared(name).then_some(()))
            .ok_or_else(|| QueryError::UnknownLink { name: name.to_owned() })?;
        if forbidden != self.named_links.iter().any(|own| **own == *name) {
            self.named_links.retain(|own| **own != *name);
            self.named_links.extend(forbidden.then(|| name.into()));
            self.version = self.version.next();
        }
        Ok(self)
    }
}

/// Stores the value of each entry that has the name, and moves `version` on if that changes any. `None` if none has the
/// name.
fn set_named<'a, T: PartialEq>(
    entries: impl Iterator<Item = (&'a String, T)>,
    slots: &mut [T],
    name: &str,
    version: &mut Version,
) -> Option<()> {
    let named = entries.zip(slots).filter(|((own, _), _)| *own == name);
    let has_changed =
        named.map(|((_, value), slot)| std::mem::replace(slot, value) != *slot).reduce(|one, other| one | other)?;
    if has_changed {
        *version = version.next();
    }
    Some(())
}

impl Clone for Filter {
    fn clone(&self) -> Self {
        Self {
            mesh: self.mesh.clone(),
            costs: self.costs.clone(),
            forbidden_links: self.forbidden_links.clone(),
            declared: self.declared.clone(),
            named_costs: self.named_costs.clone(),
            named_links: self.named_links.clone(),
            version: self.version.copied(),
            ..*self
        }
    }

    // The derived one would allocate.
    fn clone_from(&mut self, source: &Self) {
        (self.mesh, self.forbidden_areas, self.cheapens) =
            (source.mesh.clone(), source.forbidden_areas, source.cheapens);
        self.version = source.version.copied();
        self.costs.clone_from(&source.costs);
        self.forbidden_links.clone_from(&source.forbidden_links);
        self.declared.clone_from(&source.declared);
        self.named_costs.clone_from(&source.named_costs);
        self.named_links.clone_from(&source.named_links);
    }
}
