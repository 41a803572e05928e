//! What this machine is called.

/// In characters that are safe in a header, a label and a URL.
pub fn host_name() -> String {
    let system = rustix::system::uname();
    system
        .nodename()
        .to_string_lossy()
        .replace(|letter: char| !letter.is_ascii_alphanumeric() && !"._".contains(letter), "-")
}
