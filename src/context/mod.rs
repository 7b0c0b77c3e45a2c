//! Threads, seed, limits, cancellation and progress of one computation.

mod budget;
mod random;
mod system;

pub(crate) use budget::STACK_BYTES;
pub(crate) use random::Random;
pub(crate) use system::return_freed_memory;

use crate::error::{Error, Result, error, require};
use budget::{Balance, Budget};
use modular::{Halt, Watch};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const MAX_THREADS: usize = 1024;
/// A pass over fewer terms than this is not worth another thread.
pub(crate) const PARALLEL_TERMS: usize = 1 << 13;

/// Settings of a computation. None of them changes an answer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The number of threads; 0 uses every core.
    pub threads: usize,
    /// The seed of the random choices in searches.
    pub seed: u64,
    /// The most bytes to take; by default three quarters of what the machine and the cgroup have free.
    pub memory_limit: Option<u64>,
    /// The most time to take, counted from [`Context::new`].
    pub time_limit: Option<Duration>,
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The step at work.
    pub stage: &'static str,
    /// Units finished in this step.
    pub done: u64,
    /// Units in this step, or 0 if unknown.
    pub total: u64,
}

/// The state of one computation. Clones share it, so another thread can watch or cancel.
#[derive(Clone, Debug)]
pub struct Context(Arc<State>);

#[derive(Debug)]
struct State {
    options: Options,
    start: Instant,
    budget: Budget,
    cancelled: AtomicBool,
    stage: Mutex<&'static str>,
    warnings: Mutex<Vec<String>>,
    done: AtomicU64,
    total: AtomicU64,
}

impl Default for Context {
    fn default() -> Self {
        Self::new(&Options::default())
    }
}

impl Context {
    /// A context whose clock starts now.
    pub fn new(options: &Options) -> Self {
        Self(Arc::new(State {
            options: options.clone(),
            start: Instant::now(),
            budget: Budget::new(options.memory_limit),
            cancelled: AtomicBool::new(false),
            stage: Mutex::new(""),
            warnings: Mutex::default(),
            done: AtomicU64::new(0),
            total: AtomicU64::new(0),
        }))
    }

    /// Asks the computation to stop with an `Interrupted` error. Safe in a signal handler.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The step at work and how much of it is done.
    pub fn progress(&self) -> Progress {
        Progress { stage: *lock(&self.0.stage), done: self.0.done.load(Relaxed), total: self.0.total.load(Relaxed) }
    }

    /// What was doubtful in the input so far, though it was read.
    pub fn warnings(&self) -> Vec<String> {
        lock(&self.0.warnings).clone()
    }

    /// Adds to the warnings. Repeats and a flood are left out.
    pub(crate) fn warn(&self, warning: impl Into<String>) {
        let (mut warnings, warning) = (lock(&self.0.warnings), warning.into());
        if warnings.len() < 8 && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Fails if the computation was cancelled, its time is up, or it has taken too much memory.
    pub fn check(&self) -> Result<()> {
        require!(!self.0.cancelled.load(Relaxed), Interrupted, "the computation was interrupted");
        let elapsed = self.0.start.elapsed();
        if let Some(limit) = self.0.options.time_limit {
            require!(elapsed <= limit, Limit, "the time limit of {} s was reached", limit.as_secs_f64());
        }
        self.0.budget.poll(elapsed).map_err(overdrawn)
    }

    /// Fails if `what`, which is about to be allocated, does not fit beside the memory in use, or if
    /// [`Context::check`] fails.
    pub fn reserve(&self, bytes: u64, what: &str) -> Result<()> {
        self.0.budget.request(bytes).map_err(|balance| refusal(bytes, what, balance))?;
        self.check()
    }

    /// As [`Context::reserve`], and the bytes count as in use while the result lives. So threads that
    /// reserve at the same time, or memory that is filled late, cannot overdraw the budget.
    pub(crate) fn hold(&self, bytes: u64, what: &str) -> Result<Reservation> {
        self.check()?;
        self.0.budget.hold(bytes).map_err(|balance| refusal(bytes, what, balance))?;
        Ok(Reservation(self.clone(), bytes))
    }

    /// As [`Context::reserve`], for the size of something that is growing, and so is in use in part.
    pub(crate) fn within(&self, bytes: u64, what: &str) -> Result<()> {
        if !self.0.budget.covers(bytes) {
            return Err(refusal(bytes, what, self.0.budget.balance()));
        }
        self.check()
    }

    /// The memory limit in force, in bytes.
    pub fn memory_limit(&self) -> u64 {
        self.0.budget.balance().limit
    }

    /// Runs `work` on a thread pool of its own, and turns a panic into an `Internal` error.
    ///
    /// No pool outlives the call, so a process may fork between calls. Outside `run` the library
    /// uses the calling thread alone.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let guarded = || {
            catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied());
                Err(error!(Internal, "internal fault: {}", text.unwrap_or("unknown")))
            })
        };
        let threads = match self.0.options.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads.min(MAX_THREADS),
        };
        let budget = &self.0.budget;
        budget.begin();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(budget.threads(threads)).stack_size(STACK_BYTES);
        let result = match pool.build() {
            Ok(pool) => pool.install(guarded),
            Err(_) => guarded(),
        };
        budget.end();
        result
    }

    pub(crate) fn seed(&self) -> u64 {
        self.0.options.seed
    }

    /// Names the step that begins.
    pub(crate) fn stage(&self, stage: &'static str) {
        *lock(&self.0.stage) = stage;
        Watch::progress(self, 0, 0);
    }

    /// The error for an elimination that stopped early.
    pub(crate) fn halted(&self, halt: Halt) -> Error {
        match halt {
            Halt::Memory { bytes } => refusal(bytes, "the elimination", self.0.budget.balance()),
            Halt::Stopped => {
                // The elimination has given back its memory by now.
                let cause = self.check().err().or_else(|| self.0.budget.overrun().map(overdrawn));
                cause.unwrap_or(error!(Interrupted, "the elimination stopped"))
            }
        }
    }

    /// Applies `work` to `0..count`, on the threads of [`Context::run`] if `parallel`.
    pub(crate) fn map<T: Send>(
        &self,
        count: usize,
        parallel: bool,
        work: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        shared_out(count, parallel, |index| self.check().and_then(|()| work(index)))
    }

    /// Runs two jobs, side by side if there are threads for that.
    pub(crate) fn join<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        if self.threads() > 1 { rayon::join(a, b) } else { (a(), b()) }
    }

    /// The number of threads at hand.
    pub(crate) fn threads(&self) -> usize {
        threads()
    }
}

fn threads() -> usize {
    rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads())
}

/// As [`Context::map`], for work that cannot fail and is soon done.
pub(crate) fn shared_out<T: Send, C: FromIterator<T> + FromParallelIterator<T>>(
    count: usize,
    parallel: bool,
    work: impl Fn(usize) -> T + Sync + Send,
) -> C {
    if parallel && count > 1 && threads() > 1 {
        (0..count).into_par_iter().map(work).collect()
    } else {
        (0..count).map(work).collect()
    }
}

/// Memory that counts as in use until this is dropped.
#[must_use]
pub(crate) struct Reservation(Context, u64);

impl Drop for Reservation {
    fn drop(&mut self) {
        self.0.0.budget.release(self.1);
    }
}

fn size(bytes: u64) -> String {
    match bytes {
        ..100_000 => format!("{bytes} bytes"),
        _ => format!("{:.1} MB", bytes as f64 / f64::from(1 << 20)),
    }
}

fn refusal(bytes: u64, what: &str, Balance { used, limit }: Balance) -> Error {
    let about = if bytes == u64::MAX { "more than" } else { "about" };
    let beside = if bytes <= limit && used > 0 { format!(" beside {} in use", size(used)) } else { String::new() };
    error!(Limit, "{what} needs {about} {}{beside}, and the memory limit is {}", size(bytes), size(limit))
}

fn overdrawn(Balance { used, limit }: Balance) -> Error {
    error!(Limit, "the work has taken {}, and the memory limit is {}", size(used), size(limit))
}

impl Watch for Context {
    fn stopped(&self) -> bool {
        self.check().is_err()
    }

    fn allows(&self, bytes: u64) -> bool {
        self.0.budget.covers(bytes)
    }

    fn hold(&self, bytes: u64) -> Option<Box<dyn Send + Sync>> {
        match bytes {
            ..budget::SMALL => Some(Box::new(())),
            _ => self.0.budget.hold(bytes).ok().map(|()| Box::new(Reservation(self.clone(), bytes)) as _),
        }
    }

    fn progress(&self, done: u64, total: u64) {
        self.0.done.store(done, Relaxed);
        self.0.total.store(total, Relaxed);
    }
}

/// Locks a cache. Its contents stay valid if a thread panics while it holds the lock.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A product of sizes that stops at `u64::MAX`.
pub(crate) fn bytes(factors: &[usize]) -> u64 {
    factors.iter().fold(1, |product, &factor| product.saturating_mul(factor as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reservations_add_up_and_are_given_back() {
        let context = Context::new(&Options { memory_limit: Some(100 << 20), ..Options::default() });
        let first = context.hold(60 << 20, "one").unwrap();
        let second = context.hold(30 << 20, "two").unwrap();
        let refused = context.reserve(20 << 20, "three").unwrap_err();
        assert!(refused.message().starts_with("three needs about 20.0 MB beside 90.0 MB in use"));
        assert!(Watch::hold(&context, 20 << 20).is_none() && context.within(95 << 20, "all").is_ok());
        drop(first);
        assert!(context.reserve(70 << 20, "three").is_ok() && context.reserve(71 << 20, "three").is_err());
        drop(second);
        assert!(context.reserve(100 << 20, "three").is_ok());
    }
}
