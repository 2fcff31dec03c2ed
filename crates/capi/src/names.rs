//! Names as numbers, so that no struct holds a pointer and a game compares no strings.

use std::collections::BTreeMap;
use std::ffi::c_char;
use std::sync::{Arc, PoisonError, RwLock};

use crate::boundary::call;
use crate::memory::{Out, narrow, read_text, write_text};
use crate::status::{Failure, NavbakeStatus};

/// The name of an area, a link, a door, a marker, a floor or a chunk. The same text has the same number in every mesh
/// until the process ends. 0 is none.
pub type NavbakeName = u32;

struct Names {
    numbers: BTreeMap<Arc<str>, NavbakeName>,
    texts: Vec<Arc<str>>,
}

static NAMES: RwLock<Names> = RwLock::new(Names { numbers: BTreeMap::new(), texts: Vec::new() });

pub(crate) fn name(text: &str) -> NavbakeName {
    if let Some(&number) = NAMES.read().unwrap_or_else(PoisonError::into_inner).numbers.get(text) {
        return number;
    }
    let Names { numbers, texts } = &mut *NAMES.write().unwrap_or_else(PoisonError::into_inner);
    *numbers.entry(text.into()).or_insert_with_key(|text| {
        texts.push(text.clone());
        narrow(texts.len())
    })
}

/// The number for a text, to compare with those in answers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_name_from_text(text: *const c_char, name: *mut NavbakeName) -> NavbakeStatus {
    call(|| Out::new(name, "name")?.set(self::name(read_text(text, "text")?)))
}

/// The text of a name. That of 0 is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_name_text(
    name: NavbakeName,
    text: *mut c_char,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let names = NAMES.read().unwrap_or_else(PoisonError::into_inner);
        let found = name.checked_sub(1).map_or(Some(""), |index| names.texts.get(index as usize).map(Arc::as_ref));
        let unknown = Failure::Argument(NavbakeStatus::NotFound, "name", "is not a number that navbake gave out");
        write_text(found.ok_or(unknown)?, text, capacity, count)
    })
}
