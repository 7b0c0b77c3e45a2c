//! Signals belong to the host: workers never take one, and SIGINT is borrowed only during a wait.

use crate::context::lock;
use libc::{SIG_DFL, SIG_IGN, SIGINT, c_int, sigaction, sigset_t};
use std::mem::zeroed;
use std::ptr::{null, null_mut};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

/// Runs `spawn` with signals blocked, so that the threads it starts inherit the block.
///
/// The handlers of Python, Sage and Macaulay2 expect to run on a thread of their own.
pub fn blocked<T>(spawn: impl FnOnce() -> T) -> T {
    // SAFETY: the sets are plain data, initialised before they are used.
    unsafe {
        let (mut all, mut before): (sigset_t, sigset_t) = (zeroed(), zeroed());
        libc::sigfillset(&mut all);
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL] {
            libc::sigdelset(&mut all, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &all, &mut before);
        let result = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, null_mut());
        result
    }
}

/// How often SIGINT was caught.
static CAUGHT: AtomicU64 = AtomicU64::new(0);
static LOAN: Mutex<Option<Loan>> = Mutex::new(None);

/// The host's action for SIGINT, set aside while threads wait.
struct Loan {
    host: sigaction,
    caught: u64,
    waiters: usize,
}

extern "C" fn count(_: c_int) {
    CAUGHT.fetch_add(1, SeqCst);
}

/// SIGINT is caught while any of these lives, unless the host ignores it.
pub struct Catch {
    caught: u64,
}

/// The signal that the host's handler has yet to see, if any.
#[must_use]
pub struct Owed(bool);

impl Catch {
    pub fn begin() -> Catch {
        let mut loan = lock(&LOAN);
        let caught = CAUGHT.load(SeqCst);
        // SAFETY: the actions are plain data, and `count` only touches an atomic.
        let borrow = || unsafe {
            let (mut host, mut own): (sigaction, sigaction) = (zeroed(), zeroed());
            sigaction(SIGINT, null(), &mut host);
            if host.sa_sigaction != SIG_IGN {
                own.sa_sigaction = count as extern "C" fn(c_int) as usize;
                own.sa_flags = libc::SA_RESTART | libc::SA_ONSTACK;
                sigaction(SIGINT, &own, null_mut());
            }
            Loan { host, caught, waiters: 0 }
        };
        loan.get_or_insert_with(borrow).waiters += 1;
        Catch { caught }
    }

    pub fn interrupted(&self) -> bool {
        CAUGHT.load(SeqCst) != self.caught
    }

    /// Ends the catch, and says whether SIGINT came. The last waiter restores the host's action.
    pub fn end(self) -> (bool, Owed) {
        let last = |loan: &mut Loan| {
            loan.waiters -= 1;
            loan.waiters == 0
        };
        let mut loan = lock(&LOAN);
        let owed = loan.take_if(last).is_some_and(|Loan { host, caught, .. }| {
            // SAFETY: the system gave us this action.
            unsafe { sigaction(SIGINT, &host, null_mut()) };
            CAUGHT.load(SeqCst) != caught && host.sa_sigaction != SIG_DFL
        });
        (self.interrupted(), Owed(owed))
    }
}

impl Owed {
    /// Runs the host's handler. It may not return, so nothing must be left to clean up.
    pub fn deliver(self) {
        if !self.0 {
            return;
        }
        // SAFETY: the set is plain data, and the host has a handler for the signal.
        unsafe {
            let mut mask: sigset_t = zeroed();
            libc::pthread_sigmask(libc::SIG_BLOCK, null(), &mut mask);
            match libc::sigismember(&mask, SIGINT) {
                1 => libc::kill(libc::getpid(), SIGINT),
                _ => libc::raise(SIGINT),
            };
        }
    }
}
