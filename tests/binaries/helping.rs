//! What the command says of itself.

use crate::harness::Scratch;

#[test]
fn the_version_names_the_commit_and_the_build() {
    let printed = Scratch::new().run("--version", 0);
    let (version, commit, build) = (env!("CARGO_PKG_VERSION"), phipack::internal::COMMIT, phipack_proto::BUILD);
    assert_eq!(printed.trim(), format!("coordinator {version} (commit {commit}, build {build})"));
    assert!(commit == "unknown" || (commit.len() >= 9 && commit.chars().all(|digit| digit.is_ascii_hexdigit())));
}

#[test]
fn the_first_screen_of_the_help_leads_from_parts_to_a_file_to_cut() {
    let help = Scratch::new().run("--help", 0);
    let screen: Vec<&str> = help.lines().take(24).collect();
    assert!(screen.iter().all(|line| line.chars().count() <= 80), "{screen:#?}");
    for words in ["--sheet", "--chamber", "best.svg", "coordinator export", "Usage:"] {
        assert!(screen.iter().any(|line| line.contains(words)), "{words} is not in {screen:#?}");
    }
}

#[test]
fn each_command_has_a_manual_page() {
    let scratch = Scratch::new();
    scratch.run("man --out pages/man1", 0);
    let main = scratch.read("pages/man1/coordinator.1");
    assert!(main.contains(r"\-\-clearance") && main.contains(r"coordinator\-export(1)"), "{main}");
    assert_eq!(scratch.run("man", 0).trim(), main.trim());
    assert!(scratch.read("pages/man1/coordinator-export.1").contains(r"\-\-strict"));

    scratch.write("file", "");
    assert!(scratch.run("man --out file", 2).contains("cannot write the pages into file"));
}
