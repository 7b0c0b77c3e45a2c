//! The default memory limit, from the machine, its control group and the process limits.

use std::fs::read_to_string;
use std::path::Path;

/// Assumed where the system does not say how much memory it has.
const FALLBACK: u64 = 8 << 30;

/// Three quarters of the memory that the process may still use.
pub(super) fn default_limit() -> u64 {
    let machine = number_after("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes << 10);
    let limits =
        [machine, control_group(), headroom("Max address space", "VmSize:"), headroom("Max data size", "VmData:")];
    limits.into_iter().flatten().min().unwrap_or(FALLBACK) / 4 * 3
}

fn number_after(path: impl AsRef<Path>, label: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn headroom(limit: &str, usage: &str) -> Option<u64> {
    let limit = number_after("/proc/self/limits", limit)?;
    Some(limit.saturating_sub(number_after("/proc/self/status", usage)? << 10))
}

/// The tightest limit on the way from the process's group to the root, in either cgroup version.
fn control_group() -> Option<u64> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let folders = Path::new(group.trim_start_matches('/')).ancestors();
        folders.filter_map(|folder| number_after(Path::new(root).join(folder).join(file), "")).min()
    });
    limits.min()
}
