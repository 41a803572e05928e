//! Studies run by the real binary, with real worker processes and with stand-ins. Everything stays on loopback.

mod admitting;
mod benchmarking;
mod checking;
mod drawings;
mod files;
mod harness;
mod launching;
mod nesting;
mod proving;
mod resizing;
mod running;
mod sheets;
mod stand_in;
mod surviving;
mod threads;
mod upgrading;
mod warning;
