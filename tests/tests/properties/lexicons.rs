//! Random lexicons, through the macro → the tokens that the automaton finds.

include!(concat!(env!("OUT_DIR"), "/lexicons.rs"));
