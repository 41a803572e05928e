//! Tests of the study. `simulator` and `proofs` drive the core through random schedules of faults.

mod cases;
mod cluster;
mod executing;
mod faults;
mod population;
mod proofs;
mod ranking;
mod regions;
mod salvaging;
mod simulator;
mod storing;
mod tables;
mod thinning;
mod timing;
mod virtual_cluster;
