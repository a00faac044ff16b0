//! The caps that the system puts on the memory of the process.
//!
//! They are read from the files in which Linux shows them. Elsewhere there are none.

use genfun_solver::STACK_BYTES;
use std::fs::read_to_string;
use std::path::Path;
use std::sync::OnceLock;

/// What the code and its first data take.
const PROGRAM_BYTES: u64 = 48 << 20;
/// The address space of a thread: its stack, and the arena that the allocator reserves for it.
const THREAD_BYTES: u64 = 66 << 20;
/// Threads may take one part in so many of the address space, and the allocator may waste another.
const PARTS: u64 = 8;
/// The least memory limit that a cap leads to, and what the process may take besides any limit.
const LEAST_BYTES: u64 = 16 << 20;

/// The caps, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caps {
    /// On all that is reserved, used or not.
    address_space: Option<u64>,
    /// On what is used.
    resident: Option<u64>,
}

/// The least of `ulimit -v` and `ulimit -d` in the text of `/proc/self/limits`.
fn address_space(limits: &str) -> Option<u64> {
    let soft_limit = |line: &str| {
        let names = ["Max address space", "Max data size"];
        let values = names.into_iter().find_map(|name| line.strip_prefix(name))?;
        values.split_whitespace().next()?.parse().ok()
    };
    limits.lines().filter_map(soft_limit).min()
}

/// The least cap on the control groups in the text of `/proc/self/cgroup`, and on their parents.
fn resident(groups: &str, read: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let least_cap = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let cap = |group: &Path| read(&format!("{root}{}/{file}", group.display()));
        Path::new(path).ancestors().filter_map(|group| cap(group)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(least_cap).min()
}

/// Whether the data of the process take more than a limit.
pub(crate) fn is_exceeded(limit: u64) -> bool {
    let status = read_to_string("/proc/self/status").unwrap_or_default();
    let resident = status.lines().find_map(|line| line.strip_prefix("RssAnon:"));
    let kibibytes = resident.and_then(|size| size.split_whitespace().next()?.parse::<u64>().ok());
    kibibytes.is_some_and(|size| size << 10 > limit.saturating_add(LEAST_BYTES))
}

impl Caps {
    pub fn of_process() -> Caps {
        static CAPS: OnceLock<Caps> = OnceLock::new();
        let read = |path: &str| read_to_string(path).ok();
        *CAPS.get_or_init(|| Caps {
            address_space: read("/proc/self/limits").and_then(|text| address_space(&text)),
            resident: read("/proc/self/cgroup").and_then(|text| resident(&text, read)),
        })
    }

    /// The most threads, if the address space bounds them.
    pub fn most_threads(self) -> Option<usize> {
        self.address_space.map(|cap| (cap / PARTS / THREAD_BYTES).max(1) as usize)
    }

    /// The memory that is left for a computation with this many threads besides its own.
    pub fn memory(self, threads: usize) -> u64 {
        let reserved = STACK_BYTES as u64 + (threads as u64 + 1) * THREAD_BYTES;
        let free = self.address_space.map(|cap| cap.saturating_sub(reserved));
        let usable = |cap: u64| (cap - cap / PARTS).saturating_sub(PROGRAM_BYTES).max(LEAST_BYTES);
        free.into_iter().chain(self.resident).min().map_or(u64::MAX, usable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_soft_limit_counts() {
        let limits = "Max data size  unlimited  unlimited  bytes\nMax stack size  8  9  bytes\n";
        assert_eq!(address_space(limits), None);
        let capped = format!("{limits}Max address space   2048   4096   bytes\n");
        assert_eq!(address_space(&capped), Some(2048));
    }

    #[test]
    fn a_parent_group_caps_its_children() {
        let read = |path: &str| match path {
            "/sys/fs/cgroup/a/b/memory.max" => Some("max\n".into()),
            "/sys/fs/cgroup/a/memory.max" => Some("700\n".into()),
            "/sys/fs/cgroup/memory/c/memory.limit_in_bytes" => Some("900\n".into()),
            _ => None,
        };
        assert_eq!(resident("0::/a/b\n", read), Some(700));
        assert_eq!(resident("5:cpu:/a\n4:memory:/c\n", read), Some(900));
        assert_eq!(resident("0::/c\n", read), None);
    }

    #[test]
    fn threads_and_data_together_stay_below_a_cap() {
        let caps = Caps { address_space: Some(2 << 30), resident: None };
        let threads = caps.most_threads().unwrap();
        let reserved = STACK_BYTES as u64 + threads as u64 * THREAD_BYTES;
        assert!((1 << 30..(2 << 30) - reserved).contains(&caps.memory(threads)));
        assert_eq!(Caps { address_space: None, resident: None }.memory(8), u64::MAX);
    }
}
