//! How a check of a bake says that it failed.

/// What is wrong with a bake, if anything.
pub type Verdict = Result<(), String>;

macro_rules! ensure {
    ($holds:expr, $($fault:tt)+) => {
        match $holds {
            true => (),
            false => return Err(format!($($fault)+)),
        }
    };
}
pub(super) use ensure;
