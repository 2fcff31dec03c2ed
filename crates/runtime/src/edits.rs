//! What a game puts in its world, and takes out again.

use navbake_format::saved::Edit;

use crate::{EditId, Link, LinkId, Outline, Position, QueryError, SizeId, World};

/// A link for [`World::add_link`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkSettings {
    /// What paths and filters call it. Several links may share a name.
    pub name: String,
    /// Its start and its end. Each is moved onto the mesh as a query's would be, and again whenever the ground there
    /// changes. The link cannot be taken while one is off the mesh.
    pub ends: [Position; 2],
    /// Whether it cannot be taken from its end to its start. The default is false.
    pub one_way: bool,
    /// Its whole cost in the level's units, from 0 to 1e18. The default is its length.
    pub cost: Option<f64>,
    /// The sizes that may take it. The default is all.
    pub sizes: Option<Vec<SizeId>>,
}

impl LinkSettings {
    /// A link that runs both ways, for every size, at the cost of its length.
    pub fn new(name: impl Into<String>, from: impl Into<Position>, to: impl Into<Position>) -> Self {
        Self { name: name.into(), ends: [from.into(), to.into()], one_way: false, cost: None, sizes: None }
    }
}

impl World {
    /// Carves an obstacle out of the ground of every size, with the agent's margin round it. This takes time for the
    /// ground that it touches, and none for the rest of the level or for other obstacles farther off.
    ///
    /// # Errors
    /// The outline is not finite, has no area or too many points, or is far larger than the level.
    #[doc(alias("addObstacle"))]
    pub fn add_obstacle(&mut self, outline: &Outline) -> Result<EditId, QueryError> {
        self.add(Edit::Obstacle(outline.0.clone()))
    }

    /// Lays an area over the ground, and over the areas that are there already. `cost` multiplies distance in it.
    /// A [`Filter`](crate::Filter) knows it by its name.
    ///
    /// Each different pair of a name and a cost takes about 200 bytes for as long as the file is loaded.
    ///
    /// # Errors
    /// As [`add_obstacle`](Self::add_obstacle), or the cost is not from 1 to 1e15.
    #[doc(alias("setPolyArea"))]
    pub fn add_area(&mut self, name: &str, cost: f64, outline: &Outline) -> Result<EditId, QueryError> {
        self.add(Edit::Area(outline.0.clone(), navbake_format::Area { name: name.to_owned(), cost }))
    }

    /// Digs out the level's walls or bridges its gaps within an outline, with the margin that a fresh bake would give.
    /// The world's own obstacles stand on it as on any ground.
    ///
    /// It is level, at the outline's height. It joins the baked ground where the two are within a step, and added ground
    /// of the very same height. On a level that has only one height, it is at that.
    ///
    /// # Errors
    /// As [`add_obstacle`](Self::add_obstacle), or it reaches far outside the box round the level's walkable shapes, or
    /// the file has [no walls](QueryError::NoWalls).
    pub fn add_ground(&mut self, outline: &Outline) -> Result<EditId, QueryError> {
        self.add(Edit::Ground(outline.0.clone()))
    }

    /// Adds a jump, a ladder or a teleporter.
    ///
    /// # Errors
    /// An end is not finite, the cost is out of range, or a size is another mesh's.
    pub fn add_link(&mut self, link: &LinkSettings) -> Result<EditId, QueryError> {
        let bit = |size: &SizeId| {
            self.mesh().sizes().any(|own| own.id() == *size).then(|| 1 << size.index).ok_or(QueryError::OtherMesh)
        };
        let bits = |sizes: &Vec<SizeId>| sizes.iter().try_fold(0, |bits, size| Ok(bits | bit(size)?));
        let (sizes, ends) = (link.sizes.as_ref().map_or(Ok(u32::MAX), bits)?, link.ends.map(Into::into));
        self.add(Edit::Link { name: link.name.clone(), ends, one_way: link.one_way, cost: link.cost, sizes })
    }

    /// Gives an obstacle, an area or added ground another place or shape.
    ///
    /// # Errors
    /// As adding it and as [`remove_edit`](Self::remove_edit), or it is a link or a platform.
    pub fn move_edit(&mut self, id: EditId, outline: &Outline) -> Result<(), QueryError> {
        self.amend(id, "only an obstacle, an area or added ground has an outline", outline.0.clone(), |edit| match edit
        {
            Edit::Obstacle(figure) | Edit::Area(figure, _) | Edit::Ground(figure) => Some(figure),
            Edit::Platform { .. } | Edit::Link { .. } => None,
        })
    }

    /// Undoes an edit of any kind. The world is then as if it had never been made.
    ///
    /// # Errors
    /// The edit is gone already, or is another world's.
    pub fn remove_edit(&mut self, id: EditId) -> Result<(), QueryError> {
        self.standing(id)?;
        self.state.remove(id.key);
        Ok(())
    }

    /// [`move_edit`](Self::move_edit), by the name that it has in release 0.1.
    ///
    /// # Errors
    /// As that.
    pub fn move_obstacle(&mut self, id: EditId, outline: &Outline) -> Result<(), QueryError> {
        self.move_edit(id, outline)
    }

    /// [`remove_edit`](Self::remove_edit), by the name that it has in release 0.1.
    ///
    /// # Errors
    /// As that.
    #[doc(alias("removeObstacle"))]
    pub fn remove_obstacle(&mut self, id: EditId) -> Result<(), QueryError> {
        self.remove_edit(id)
    }

    /// Every edit that stands, the oldest first.
    pub fn edits(&self) -> impl ExactSizeIterator<Item = EditId> {
        self.state.keys().map(|key| self.id(key))
    }

    /// The id of the edit with this [key](EditId::key), such as after a [`restore`](Self::restore).
    ///
    /// # Errors
    /// No such edit stands.
    pub fn edit(&self, key: u64) -> Result<EditId, QueryError> {
        self.standing(self.id(key)).map(|_| self.id(key))
    }

    /// The level's links, and then those that were added and can be taken now, for the size that its mesh shows.
    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        let mesh = &self.state.meshes[self.mesh().own as usize];
        let is_there = |&index: &u32| (index as usize) < mesh.legend.links.len() || mesh.link_end(2 * index).is_laid;
        (0..mesh.link_ends.len() as u32 / 2)
            .filter(is_there)
            .map(|index| Link::of(&mesh.legend, &mesh.placed_links, index))
    }

    /// The link with this id, of whichever size. The id of an added link is used again once that is removed.
    ///
    /// # Errors
    /// The link is gone, or is another mesh's.
    pub fn link(&self, id: LinkId) -> Result<Link<'_>, QueryError> {
        let mesh = &self.state.meshes[self.mesh().size_of_tag(id.tag)];
        match id.index() < mesh.legend.links.len() || mesh.placed_link(id.index).is_some() {
            _ if id.tag != mesh.legend.tag => Err(QueryError::OtherMesh),
            true => Ok(Link::of(&mesh.legend, &mesh.placed_links, id.index)),
            false => Err(QueryError::Stale),
        }
    }

    pub(crate) fn add(&mut self, edit: Edit) -> Result<EditId, QueryError> {
        self.state.add(edit).map(|key| self.id(key)).map_err(QueryError::refused)
    }

    /// Sets one `field` of an edit to `value`. An edit that has no such field breaks the `rule`.
    pub(crate) fn amend<T>(
        &mut self,
        id: EditId,
        rule: &'static str,
        value: T,
        field: impl FnOnce(&mut Edit) -> Option<&mut T>,
    ) -> Result<(), QueryError> {
        let mut edit = self.standing(id)?.clone();
        *field(&mut edit).ok_or(QueryError::OutOfRange { rule })? = value;
        self.state.replace(id.key, edit).map_err(QueryError::refused)
    }

    fn id(&self, key: u64) -> EditId {
        EditId { world: self.state.meshes[0].stamp.world, key }
    }

    fn standing(&self, id: EditId) -> Result<&Edit, QueryError> {
        if id != self.id(id.key) {
            Err(QueryError::OtherMesh)
        } else {
            self.state.edit(id.key).ok_or(QueryError::Stale)
        }
    }
}
