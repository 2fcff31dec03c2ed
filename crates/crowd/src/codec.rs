//! Turns a crowd's values into bytes and back: little-endian, in the order of their fields, with no padding.
//!
//! A struct names its fields to [`saved`] beside its definition, and does not compile if one is missing.

use std::collections::VecDeque;

use navbake_kernel::Vec2;
use navbake_runtime::for_crowds::{Terrain, link_name, named_link};
use navbake_runtime::{LinkId, Location, NavMesh, Options, Position, SizeId};

use crate::CrowdError;

pub(crate) type Taken<T> = Result<T, CrowdError>;

/// Refuses the bytes unless something holds that does for every crowd.
pub(crate) fn require(holds: bool) -> Taken<()> {
    if holds { Ok(()) } else { Err(CrowdError::SaveDamaged) }
}

pub(crate) struct Writer<'a> {
    pub(crate) bytes: Vec<u8>,
    /// That of the agent whose locations come next.
    pub(crate) terrain: Terrain<'a>,
    pub(crate) mesh: &'a NavMesh,
    pub(crate) options: Options<'a>,
}

pub(crate) struct Reader<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) terrain: Terrain<'a>,
    pub(crate) mesh: &'a NavMesh,
    pub(crate) options: Options<'a>,
}

impl Reader<'_> {
    pub(crate) fn take<T: Saved>(&mut self) -> Taken<T> {
        T::take(self)
    }

    fn take_bytes<const N: usize>(&mut self) -> Taken<[u8; N]> {
        let (first, rest) = self.bytes.split_first_chunk().ok_or(CrowdError::SaveDamaged)?;
        self.bytes = rest;
        Ok(*first)
    }
}

pub(crate) trait Saved: Sized {
    fn put(&self, to: &mut Writer);
    fn take(from: &mut Reader) -> Taken<Self>;
}

/// Saves a struct by its fields. Those after a semicolon are not saved, and are given a value when it is restored.
macro_rules! saved {
    ($name:ty { $($field:tt),* $(; $($other:ident: $value:expr),*)? }) => {
        impl $crate::codec::Saved for $name {
            fn put(&self, to: &mut $crate::codec::Writer) {
                $($crate::codec::Saved::put(&self.$field, to);)*
            }

            fn take(from: &mut $crate::codec::Reader) -> $crate::codec::Taken<Self> {
                Ok(Self { $($field: from.take()?,)* $($($other: $value),*)? })
            }
        }
    };
}
pub(crate) use saved;

macro_rules! saved_numbers {
    ($($name:ty),*) => {$(
        impl Saved for $name {
            fn put(&self, to: &mut Writer) {
                to.bytes.extend(self.to_le_bytes());
            }

            fn take(from: &mut Reader) -> Taken<Self> {
                from.take_bytes().map(Self::from_le_bytes)
            }
        }
    )*};
}

saved_numbers!(i8, u8, u16, u32, u64, f32, f64);
saved!(Vec2 { x, y });
saved!(Position { x, y, z });

impl Saved for usize {
    fn put(&self, to: &mut Writer) {
        (*self as u64).put(to);
    }

    /// A budget that is too large for this machine is as good as endless, and an index is refused later.
    fn take(from: &mut Reader) -> Taken<Self> {
        Ok(from.take::<u64>()?.try_into().unwrap_or(Self::MAX))
    }
}

impl Saved for bool {
    fn put(&self, to: &mut Writer) {
        u8::from(*self).put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        let byte: u8 = from.take()?;
        require(byte < 2).map(|()| byte == 1)
    }
}

impl<T: Saved> Saved for Option<T> {
    fn put(&self, to: &mut Writer) {
        self.is_some().put(to);
        self.iter().for_each(|value| value.put(to));
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        from.take::<bool>()?.then(|| from.take()).transpose()
    }
}

impl<A: Saved, B: Saved> Saved for (A, B) {
    fn put(&self, to: &mut Writer) {
        self.0.put(to);
        self.1.put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        Ok((from.take()?, from.take()?))
    }
}

impl<T: Saved + Default, const N: usize> Saved for [T; N] {
    fn put(&self, to: &mut Writer) {
        self.iter().for_each(|item| item.put(to));
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        let mut items = std::array::from_fn(|_| T::default());
        items.iter_mut().try_for_each(|item| from.take().map(|taken| *item = taken))?;
        Ok(items)
    }
}

macro_rules! saved_lists {
    ($($name:ident),*) => {$(
        impl<T: Saved> Saved for $name<T> {
            fn put(&self, to: &mut Writer) {
                self.len().put(to);
                self.iter().for_each(|item| item.put(to));
            }

            /// It grows as items are read, so a false count allocates no more than the bytes hold.
            fn take(from: &mut Reader) -> Taken<Self> {
                (0..from.take::<u64>()?).map(|_| from.take()).collect()
            }
        }
    )*};
}

saved_lists!(Vec, VecDeque);

impl Saved for String {
    fn put(&self, to: &mut Writer) {
        self.as_bytes().to_vec().put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        Self::from_utf8(from.take()?).map_err(|_| CrowdError::SaveDamaged)
    }
}

/// The ids of polygons and links mean nothing in another world, so they are saved by names that do.
impl Saved for Location {
    fn put(&self, to: &mut Writer) {
        (to.terrain.polygon_name(*self), self.position()).put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        from.take().map(|(polygon, position)| from.terrain.named_location(polygon, position))
    }
}

impl Saved for LinkId {
    fn put(&self, to: &mut Writer) {
        link_name(to.mesh, to.options, *self).put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        named_link(from.mesh, from.options, from.take()?).ok_or(CrowdError::SaveDamaged)
    }
}

impl Saved for SizeId {
    fn put(&self, to: &mut Writer) {
        self.index().put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        from.mesh.sizes().nth(from.take()?).map(|size| size.id()).ok_or(CrowdError::SaveDamaged)
    }
}
