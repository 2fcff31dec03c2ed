//! The ids by which the game names what it has put into a crowd.

use crate::codec::saved;
use crate::slots::Key;

/// Declares a public id that wraps a [`Key`].
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) Key);

        saved!($name { 0 });

        impl $name {
            /// A small number for the game's own tables. After a removal it is given out again.
            pub fn index(self) -> usize {
                self.0.index()
            }

            /// The id as one number, which is never 0, for a script or another language to hold. It means nothing
            /// but to its crowd, and to clones and restored copies of that.
            pub fn to_bits(self) -> u64 {
                self.0.0
            }

            /// Undoes [`to_bits`](Self::to_bits). Any number is safe: the crowd refuses an id that it does not have.
            pub fn from_bits(bits: u64) -> Self {
                Self(Key(bits))
            }
        }
    };
}

id! {
    /// An agent of one crowd. Once that is removed, the id is refused for ever.
    AgentId
}

id! {
    /// A moving obstacle of one crowd. Once that is removed, the id is refused for ever.
    MovingObstacleId
}

id! {
    /// A filter of one crowd, from [`Crowd::add_filter`](crate::Crowd::add_filter).
    #[doc(alias = "queryFilterType")]
    FilterId
}
