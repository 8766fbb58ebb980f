//! What a walk of a whole tree counts. Trees of any shape must agree on it.
//!
//! | Language | `branches` | `leaves` | `bytes` |
//! |---|---|---|---|
//! | IMP | Instructions | Names and numbers in expressions | The text of those leaves |
//! | JSON | Objects and arrays | All other values; a key is not a value | Keys, without their quotes |
//! | AtomC | `if`, `while`, `for`, `break` and `return` statements | Names and constants, anywhere | The text of those leaves |
//!
//! In IMP, the variable of an assignment, `for`, `print` or `read` is not in an expression.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checksum {
    pub branches: usize,
    pub leaves: usize,
    pub bytes: usize,
}

impl Checksum {
    /// Counts a leaf and its text.
    #[inline]
    pub fn leaf(&mut self, text: impl AsRef<[u8]>) {
        self.leaves += 1;
        self.bytes += text.as_ref().len();
    }

    /// Counts a JSON key, given with its quotes.
    #[inline]
    pub fn key(&mut self, quoted: impl AsRef<[u8]>) {
        self.bytes += quoted.as_ref().len() - 2;
    }
}
