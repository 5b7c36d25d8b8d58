//! How much memory a process holds.

use std::fs;

/// The memory that this process holds; 0 without `/proc`.
pub fn own_resident_megabytes() -> usize {
    resident_megabytes("self")
}

/// The memory of a process and of all that it has started.
pub(crate) fn resident_megabytes(process: &str) -> usize {
    let read =
        |file: &str| fs::read_to_string(format!("/proc/{process}/{file}")).unwrap_or_default();
    let status = read("status");
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let own = kilobytes.and_then(|text| text.trim_end_matches("kB").trim().parse::<usize>().ok());
    let children = read(&format!("task/{process}/children"));
    own.unwrap_or(0) / 1000 + children.split_whitespace().map(resident_megabytes).sum::<usize>()
}
