//! How many solver processes to run.

/// The cores that affinity, cgroups and SLURM allow this process.
pub fn allowed_cores() -> usize {
    let usable = std::thread::available_parallelism().map_or(1, usize::from);
    granted_by_slurm(|name| std::env::var(name).ok()?.parse().ok()).map_or(usable, |granted| granted.clamp(1, usable))
}

/// Not every cluster binds tasks to their cores, so the variables count too.
fn granted_by_slurm(variable: impl Fn(&str) -> Option<usize>) -> Option<usize> {
    let one_of_many = variable("SLURM_STEP_NUM_TASKS") > variable("SLURM_STEP_NUM_NODES").or(Some(1));
    variable("SLURM_CPUS_PER_TASK").or(one_of_many.then_some(1)).or_else(|| variable("SLURM_CPUS_ON_NODE"))
}

#[cfg(test)]
mod tests {
    use super::granted_by_slurm;

    #[test]
    fn slurm_grants_a_task_its_share_of_the_node() {
        let granted = |set: &[(&str, usize)]| granted_by_slurm(|name| Some(set.iter().find(|pair| pair.0 == name)?.1));
        let node = ("SLURM_CPUS_ON_NODE", 16);
        assert_eq!(granted(&[]), None);
        assert_eq!(granted(&[node]), Some(16));
        assert_eq!(granted(&[node, ("SLURM_CPUS_PER_TASK", 4)]), Some(4));
        assert_eq!(granted(&[node, ("SLURM_STEP_NUM_TASKS", 32), ("SLURM_STEP_NUM_NODES", 2)]), Some(1));
        assert_eq!(granted(&[node, ("SLURM_STEP_NUM_TASKS", 2), ("SLURM_STEP_NUM_NODES", 2)]), Some(16));
    }
}
