//! Studies run by the real binary, with real worker processes and with stand-ins. Everything stays on loopback.

mod admitting;
mod benchmarking;
mod checking;
mod drawings;
mod enduring;
mod failing;
mod files;
mod harness;
mod launching;
mod losing;
mod nesting;
mod printing;
mod proving;
mod resizing;
mod resuming;
mod running;
mod salvaging;
mod sheets;
mod stand_in;
mod staying;
mod strictness;
mod surviving;
mod tables;
mod threads;
mod upgrading;
mod warning;
