//! The product as a user's crate sees it, case by case.

mod antlr;
mod context;
mod errors;
mod extremes;
mod features;
mod lookahead;
mod published;
mod reader;
mod samples;
mod tree;
mod views;
