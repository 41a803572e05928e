//! Tests of the pure core: particular cases in `cases`, and random schedules of faults in `simulator`.

mod cases;
mod simulator;
