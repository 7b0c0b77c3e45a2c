//! A watch on the memory that a computation really takes.
//!
//! The core refuses each step that would pass the limit. This bounds the sum of the steps, since
//! a failed allocation would end the host.

use crate::context::Context;
use crate::error::{Result, require};
use modular::Watch;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Growth below this may be the threads' own stacks and heaps.
const NOISE: u64 = 16 << 20;
/// Address space to keep free under a cap: glibc maps twice 64 MB to extend a thread's heap.
const ADDRESS_MARGIN: u64 = 128 << 20;

/// How many computations have begun in this process, and how many have ended.
static BEGUN: AtomicU64 = AtomicU64::new(0);
static ENDED: AtomicU64 = AtomicU64::new(0);

/// The memory of the process, in bytes.
#[derive(Clone, Copy)]
struct Usage {
    mapped: u64,
    /// Resident, without the pages of files.
    resident: u64,
}

impl Usage {
    fn now() -> Option<Usage> {
        // SAFETY: it takes no pointer.
        let page = u64::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
        let text = std::fs::read_to_string("/proc/self/statm").ok()?;
        let mut sizes = text.split(' ').map_while(|pages| Some(pages.parse::<u64>().ok()? * page));
        Some(Usage { mapped: sizes.next()?, resident: sizes.next()?.saturating_sub(sizes.next()?) })
    }
}

fn address_cap() -> u64 {
    let mut cap = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a local.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut cap) };
    cap.rlim_cur
}

/// The growth of the process since a computation began.
pub struct Meter {
    start: Option<Usage>,
    /// The count of computations begun, if no other was running then.
    alone: Option<u64>,
    /// Holds the default limit.
    machine: Context,
}

impl Meter {
    pub fn start() -> Meter {
        let before = BEGUN.fetch_add(1, Relaxed);
        let alone = (ENDED.load(Relaxed) == before).then_some(before + 1);
        Meter { start: Usage::now(), alone, machine: Context::default() }
    }

    pub fn check(&self, context: &Context) -> Result<()> {
        let Some((start, now)) = self.start.zip(Usage::now()) else { return Ok(()) };
        let growth = now.resident.saturating_sub(start.resident);
        if growth < NOISE {
            return Ok(());
        }
        // Beside other computations the growth is not this one's alone, so only the machine bounds it.
        let shared = self.alone != Some(BEGUN.load(Relaxed));
        let allowed = context.allows(growth) || (shared && self.machine.allows(growth));
        let room = now.mapped.saturating_add(ADDRESS_MARGIN) < address_cap();
        require!(allowed && room, Limit, "the memory limit was reached after the work took {} MB", growth >> 20);
        Ok(())
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        ENDED.fetch_add(1, Relaxed);
    }
}

/// glibc keeps the freed memory of each thread, which the host would go on paying for.
pub fn return_to_system() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and locks the heap itself.
    unsafe {
        libc::malloc_trim(0);
    }
}
