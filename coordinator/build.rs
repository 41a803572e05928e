//! Names the commit that `--version` shows. Little depends on this package, so a new commit rebuilds little.

use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // A copy of these sources inside another project must not take that project's commit.
    let is_own_checkout = git(&["rev-parse", "--show-prefix"]).is_some_and(|prefix| prefix == "coordinator/");
    let commit = git(&["rev-parse", "--short=9", "HEAD"]).filter(|_| is_own_checkout);
    if commit.is_some() {
        let records = ["HEAD", "logs/HEAD"].into_iter().filter_map(|name| git(&["rev-parse", "--git-path", name]));
        for record in records.filter(|record| Path::new(record).exists()) {
            println!("cargo::rerun-if-changed={record}");
        }
    }
    println!("cargo::rustc-env=PHIPACK_COMMIT={}", commit.as_deref().unwrap_or("unknown"));
}

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}
