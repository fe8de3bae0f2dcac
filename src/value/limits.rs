//! The fixed limits on values. docs/limits.md lists them for users.

use crate::error::{Error, Result};

/// The items of one list, range or matrix.
pub(crate) const MAX_ITEMS: usize = 5_000_000;
/// The items of a list and of all the lists in it, a shared one counted each time it occurs.
pub(crate) const MAX_NESTED_ITEMS: u64 = 50_000_000;
/// How deeply lists may nest.
pub(crate) const MAX_LIST_DEPTH: u32 = 200;
/// The bytes of one string, or of the text of one value.
pub(crate) const MAX_TEXT: usize = 200_000_000;
/// The entries of one Hilbert table.
pub(crate) const MAX_TABLE: usize = 1_000_000;

/// Passes on a number of items if it is within the limit; `None` is one that overflowed.
pub(crate) fn item_count(count: Option<usize>) -> Result<usize> {
    count.filter(|&count| count <= MAX_ITEMS).ok_or_else(|| {
        Error::too_large(format!("this would have more than {MAX_ITEMS} items"))
            .with_help("a loop such as `for i from 1 to n do ...` keeps no list")
    })
}

pub(crate) fn check_text(length: usize) -> Result<()> {
    if length > MAX_TEXT {
        return Err(Error::too_large(format!("this text would be longer than {MAX_TEXT} bytes"))
            .with_help("ask for a part of the value"));
    }
    Ok(())
}
