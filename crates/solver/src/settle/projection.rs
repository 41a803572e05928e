//! The nearest step to a wanted one that meets some linear conditions.

use phipack_geometry::DVec3;

/// At most so many rows are taken up, and each time all that have been are swept so often.
const MOST_ROUNDS: usize = 60;
const SWEEPS: usize = 20;
/// The work of looking at so many rows is 1.
const ROWS_A_WORK: usize = 200;

/// A shift, and a turn about the copy's centre times its radius.
#[derive(Clone, Copy)]
pub struct Step {
    pub shift: DVec3,
    pub turn: DVec3,
}

/// `slope . step <= slack`
pub struct Row {
    pub slope: Step,
    pub slack: f64,
}

impl Step {
    fn dot(&self, other: &Self) -> f64 {
        self.shift.dot(other.shift) + self.turn.dot(other.turn)
    }
}

/// Hildreth's method (1957), on the rows that have been the most violated. It aims to leave `margin` of every slack, and
/// ends once it leaves most of that.
pub fn project(mut step: Step, rows: &[Row], margin: f64, work: &mut u64) -> Step {
    let excess = |row: &Row, step: &Step| row.slope.dot(step) - row.slack + margin;
    let mut taken: Vec<(&Row, f64)> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        *work += 1 + ((rows.len() + 2 * SWEEPS * taken.len()) / ROWS_A_WORK) as u64;
        let worst = rows.iter().map(|row| (excess(row, &step), row)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, row)) = worst.filter(|worst| worst.0 > margin / 4.0) else { break };
        if !taken.iter().any(|(known, _)| std::ptr::eq(*known, row)) {
            taken.push((row, 0.0));
        }
        for _ in 0..SWEEPS {
            for (row, multiplier) in &mut taken {
                let change = (excess(row, &step) / row.slope.dot(&row.slope)).max(-*multiplier);
                *multiplier += change;
                step.shift -= change * row.slope.shift;
                step.turn -= change * row.slope.turn;
            }
        }
    }
    step
}
