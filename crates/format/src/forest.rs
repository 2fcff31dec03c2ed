//! Hub labels, stored as the trees of shortest ways that lead to each hub.
//!
//! A label's hubs and distances follow from the trees, so the file keeps neither, and a loaded label cannot lie
//! about its distance or lead round in a circle.

use crate::error::{FormatError, require};
use crate::numbers::{read_number, write_number};

/// Trees over the mesh's vertices, one after another, each in preorder and coded in variable-length numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Forest {
    pub(crate) bytes: Vec<u8>,
}

/// A vertex in a tree. Its parent is the latest node that is one less deep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TreeNode {
    /// Which vertex.
    pub vertex: u32,
    /// 0 for the hub, which starts a tree.
    pub depth: u32,
}

impl Forest {
    /// Codes `nodes`. The first has depth 0, and none is more than one deeper than the one before.
    pub fn from_nodes(nodes: impl IntoIterator<Item = TreeNode>) -> Self {
        let (mut bytes, mut ancestors) = (Vec::new(), Vec::<u32>::new());
        for node in nodes {
            let rise = ancestors.len() as u64 - u64::from(node.depth);
            ancestors.truncate(node.depth as usize);
            let offset = i64::from(node.vertex) - i64::from(ancestors.last().copied().unwrap_or(0));
            let zigzag = ((offset << 1) ^ (offset >> 63)) as u64;
            // Most nodes rise by under three levels, which then share a number with the offset.
            write_number(&mut bytes, zigzag << 2 | rise.min(3));
            if rise >= 3 {
                write_number(&mut bytes, rise - 3);
            }
            ancestors.push(node.vertex);
        }
        Self { bytes }
    }

    /// Calls `visit` with each node in order.
    ///
    /// # Errors
    /// The bytes are no trees over `vertex_count` vertices.
    pub fn for_each(&self, vertex_count: usize, mut visit: impl FnMut(TreeNode)) -> Result<(), FormatError> {
        const BROKEN: &str = "the hub trees are malformed";
        let (mut bytes, mut ancestors) = (&self.bytes[..], Vec::<u32>::new());
        while !bytes.is_empty() {
            let number = read_number(&mut bytes).ok_or(FormatError::Damaged(BROKEN))?;
            let mut rise = number & 3;
            if rise == 3 {
                rise += read_number(&mut bytes).ok_or(FormatError::Damaged(BROKEN))?;
            }
            require(rise <= ancestors.len() as u64, BROKEN)?;
            ancestors.truncate(ancestors.len() - rise as usize);
            let offset = (number >> 3) as i64 ^ -((number >> 2 & 1) as i64);
            let vertex = i64::from(ancestors.last().copied().unwrap_or(0)) + offset;
            require((0..vertex_count as i64).contains(&vertex), BROKEN)?;
            visit(TreeNode { vertex: vertex as u32, depth: ancestors.len() as u32 });
            ancestors.push(vertex as u32);
        }
        Ok(())
    }
}
