//! The library, as a program uses it.

mod building;
mod frozen;
mod solving;
