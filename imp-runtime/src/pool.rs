//! Keeps what looking ahead has learnt from one parse to the next. Without it, a short text would
//! spend most of its time on steps that an earlier text has already taken.
//!
//! It needs a lock, and so the feature `std`.

use alloc::boxed::Box;

use imp_core::lookahead::Stacks;
use imp_core::tables::Tables;

type Memory = Box<Stacks<'static>>;

/// What is known of `tables`, for the use of one parse.
pub(crate) fn take(tables: &'static Tables, budget: u64) -> Memory {
    let mut stacks = kept::take(tables).unwrap_or_else(|| Box::new(Stacks::new(tables, budget)));
    stacks.budget = budget;
    stacks
}

pub(crate) use kept::give_back;

#[cfg(feature = "std")]
mod kept {
    use std::sync::Mutex;
    use std::vec::Vec;

    use super::{Memory, Tables};

    /// The answers that are kept, for all grammars and threads together. They take about 60 MB.
    const ANSWERS: usize = 1 << 20;

    /// The one that was used last is at the end.
    static POOL: Mutex<Vec<Memory>> = Mutex::new(Vec::new());

    pub(super) fn take(tables: &'static Tables) -> Option<Memory> {
        let mut pool = POOL.lock().ok()?;
        let position = pool.iter().rposition(|it| core::ptr::eq(it.tables(), tables))?;
        Some(pool.remove(position))
    }

    pub(crate) fn give_back(stacks: Memory) {
        let Ok(mut pool) = POOL.lock() else { return };
        pool.push(stacks);
        while pool.iter().map(|it| it.answers()).sum::<usize>() > ANSWERS {
            pool.remove(0);
        }
    }
}

#[cfg(not(feature = "std"))]
mod kept {
    use super::{Memory, Tables};

    pub(super) fn take(_: &'static Tables) -> Option<Memory> {
        None
    }

    pub(crate) fn give_back(_: Memory) {}
}
