//! How much memory the process may use, and how much it does.

use sysinfo::{MemoryRefreshKind, Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System};

/// Measures this process, where the platform allows it.
pub(crate) struct Gauge(Option<(System, Pid)>);

impl Gauge {
    pub(crate) fn new() -> Self {
        Self(System::new().ok().zip(sysinfo::get_current_pid().ok()))
    }

    /// The resident size in bytes; 0 if it is not known.
    pub(crate) fn used(&mut self) -> u64 {
        self.process().map_or(0, Process::memory)
    }

    /// The limit to enforce: the one `requested`, or three quarters of what the machine or its
    /// control group has. `reserved` is the address space that the threads set aside.
    pub(crate) fn limit(&mut self, requested: Option<u64>, reserved: u64) -> u64 {
        let wanted = requested.unwrap_or_else(|| self.available().unwrap_or(u64::MAX) / 4 * 3);
        within_cap(wanted, address_space_cap(), reserved)
    }

    fn available(&mut self) -> Option<u64> {
        let group = self.process().and_then(Process::cgroup_limits);
        let (system, _) = self.0.as_mut()?;
        system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
        let group = group.or_else(|| system.cgroup_limits()).map(|group| group.total_memory);
        group.into_iter().chain([system.total_memory()]).filter(|&bytes| bytes > 0).min()
    }

    fn process(&mut self) -> Option<&Process> {
        let (system, id) = self.0.as_mut()?;
        let only_memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[*id]), false, only_memory);
        system.process(*id)
    }
}

/// Passing an address-space cap aborts the process, so the limit must come first. A growing vector
/// holds up to twice the addresses that it has touched, and the watchdog needs time to notice.
fn within_cap(wanted: u64, cap: Option<u64>, reserved: u64) -> u64 {
    cap.map_or(wanted, |cap| wanted.min(cap.saturating_sub(reserved).max(cap / 4) / 5 * 2))
}

/// Has glibc's allocator keep a few megabytes that have been freed. By default it returns them at
/// once, and faulting them in again takes a fifth of the time of a job with many small matrices.
/// Large blocks are always mapped by themselves, so that they leave no holes behind.
pub(crate) fn tune_allocator() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, megabytes) in
        [(libc::M_TOP_PAD, 1), (libc::M_MMAP_THRESHOLD, 2), (libc::M_TRIM_THRESHOLD, 8)]
    {
        // SAFETY: any value is allowed for these settings, at any time.
        unsafe { libc::mallopt(setting, megabytes << 20) };
    }
}

/// What `ulimit -v` or `ulimit -d` allows, in bytes.
#[cfg(unix)]
pub(crate) fn address_space_cap() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
}

#[cfg(not(unix))]
pub(crate) fn address_space_cap() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_lowers_the_limit_and_never_raises_it() {
        assert_eq!(within_cap(9000, None, 500), 9000);
        assert_eq!(within_cap(9000, Some(4000), 500), 1400);
        assert_eq!(within_cap(100, Some(4000), 500), 100);
        assert_eq!(within_cap(9000, Some(400), 500), 40);
    }
}
