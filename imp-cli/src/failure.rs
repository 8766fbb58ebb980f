//! Why a command stops → its last message and its exit status.

use std::io;

use crate::terminal;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// The exit status for a fault in the grammar or the input.
pub(crate) const FAULT: u8 = 1;
/// The exit status for wrong usage, or a file that cannot be read or written.
pub(crate) const USAGE: u8 = 2;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The grammar or the input is wrong.
    Fault(String),
    /// The arguments are wrong, or a file cannot be read or written.
    Usage(String),
    /// All has been said, and this is the exit status.
    Reported(u8),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl Failure {
    /// Prints what is left to say, and gives the exit status.
    pub(crate) fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Fault(message) => (message, FAULT),
            Self::Usage(message) => (message, USAGE),
            Self::Reported(status) => return status,
            // A reader such as `head` has all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Self::Output(error) => (format!("cannot write to standard output: {error}"), USAGE),
        };
        terminal::error(&message);
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
