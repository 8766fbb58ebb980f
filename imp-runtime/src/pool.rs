//! Keeps what one parse has learnt about a grammar for the next. Without it, a short text would spend
//! most of its time on steps that an earlier text has already taken.
//!
//! It needs a lock, and so the feature `std`. Without that, a pool keeps nothing.

#[cfg(feature = "std")]
pub(crate) use with_lock::Pool;
#[cfg(not(feature = "std"))]
pub(crate) use without_lock::Pool;

#[cfg(feature = "std")]
mod with_lock {
    use std::sync::Mutex;
    use std::vec::Vec;

    /// The item that was used last is at the end.
    pub(crate) struct Pool<T>(Mutex<Vec<T>>);

    impl<T> Pool<T> {
        pub(crate) const fn new() -> Self {
            Self(Mutex::new(Vec::new()))
        }

        /// Takes an item out, so that one thread has it to itself.
        pub(crate) fn take(&self, is_wanted: impl FnMut(&T) -> bool) -> Option<T> {
            let mut items = self.0.lock().ok()?;
            let position = items.iter().rposition(is_wanted)?;
            Some(items.remove(position))
        }

        /// Puts `item` in, and drops the oldest until the sizes of all add up to no more than `limit`.
        pub(crate) fn give_back(&self, item: T, size: fn(&T) -> usize, limit: usize) {
            let Ok(mut items) = self.0.lock() else { return };
            items.push(item);
            while items.iter().map(size).sum::<usize>() > limit {
                items.remove(0);
            }
        }
    }
}

#[cfg(not(feature = "std"))]
mod without_lock {
    use core::marker::PhantomData;

    pub(crate) struct Pool<T>(PhantomData<fn(T)>);

    impl<T> Pool<T> {
        pub(crate) const fn new() -> Self {
            Self(PhantomData)
        }

        pub(crate) fn take(&self, _: impl FnMut(&T) -> bool) -> Option<T> {
            None
        }

        pub(crate) fn give_back(&self, _: T, _: fn(&T) -> usize, _: usize) {}
    }
}
