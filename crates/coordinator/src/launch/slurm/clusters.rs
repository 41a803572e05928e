//! The clusters that the user sends the jobs to.

use std::collections::BTreeSet;
use std::ffi::OsString;

/// As `sbatch` reads its arguments and its environment. None stands for the local cluster.
pub fn named_in(sbatch_arguments: &[OsString]) -> BTreeSet<String> {
    let words: Vec<String> = sbatch_arguments.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    let from_environment =
        || ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].into_iter().find_map(|name| std::env::var(name).ok());
    let list = last_value(&words).or_else(from_environment).unwrap_or_default();
    // Of `all`, those that take a job become known from sbatch's answer.
    list.split(',').filter(|name| !["", "all"].contains(name)).map(str::to_owned).collect()
}

fn last_value(words: &[String]) -> Option<String> {
    let value_at = |index: usize| match words[index].as_str() {
        "--clusters" | "--cluster" | "-M" => words.get(index + 1).cloned(),
        word => ["--clusters=", "--cluster=", "-M"].iter().find_map(|flag| word.strip_prefix(flag)).map(str::to_owned),
    };
    (0..words.len()).rev().find_map(value_at)
}

#[cfg(test)]
mod tests {
    use super::named_in;

    #[test]
    fn reads_every_spelling_and_the_last_one_wins() {
        for words in
            ["--clusters=a,b", "--clusters a,b -p x", "-M a,b", "-Mc -Mb,a", "--cluster=a,b --cluster-constraint=c"]
        {
            let arguments: Vec<_> = words.split(' ').map(Into::into).collect();
            assert_eq!(Vec::from_iter(named_in(&arguments)), ["a", "b"], "{words}");
        }
    }
}
