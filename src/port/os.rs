//! Time and scheduling. Only the calling thread is ever changed, never a system setting.

use rustix::process::{Resource, getrlimit, setpriority_process};
use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity, set_current_timer_slack};
use std::num::NonZeroU64;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::thread::JoinHandleExt;
use std::thread::JoinHandle;
use std::time::Duration;

/// Above interrupt threads (50), below the kernel's watchdogs (99).
const PRIORITY: u64 = 80;

/// Monotonic nanoseconds.
#[inline]
pub fn now() -> u64 {
    read_clock(libc::CLOCK_MONOTONIC)
}

/// Nanoseconds of processor time that the calling thread has used.
pub fn thread_time() -> u64 {
    read_clock(libc::CLOCK_THREAD_CPUTIME_ID)
}

/// The same of another thread. 0 once that has ended.
pub fn time_of<T>(thread: &JoinHandle<T>) -> u64 {
    let mut clock = 0;
    // SAFETY: a thread's ID is valid until it is joined, which takes its handle. The pointer is to a local.
    let error = unsafe { libc::pthread_getcpuclockid(thread.as_pthread_t() as libc::pthread_t, &mut clock) };
    if error == 0 { read_clock(clock) } else { 0 }
}

#[inline]
fn read_clock(clock: libc::clockid_t) -> u64 {
    // SAFETY: a timespec is plain integers, for which zero is valid, and it outlives the call that fills it.
    let time = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(clock, &mut time);
        time
    };
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
}

/// Waits until `time` without giving up the processor.
#[inline]
pub fn spin_until(time: u64) {
    while now() < time {}
}

/// Sleeps for at least so many nanoseconds.
pub fn sleep(time: u64) {
    std::thread::sleep(Duration::from_nanos(time));
}

/// Which of `descriptors` can be read or are closed at their other end: none, once `patience` is over.
/// It goes through libc, where the emulated Pi's stand-in for the display controller sees each flip.
pub fn wait_for<const N: usize>(
    descriptors: [BorrowedFd; N],
    patience: Option<Duration>,
) -> std::io::Result<[bool; N]> {
    let mut watched = descriptors.map(|it| libc::pollfd { fd: it.as_raw_fd(), events: libc::POLLIN, revents: 0 });
    let milliseconds = patience.map_or(-1, |time| time.as_millis() as libc::c_int);
    // SAFETY: the pointer is to N pollfds, which outlive the call.
    while unsafe { libc::poll(watched.as_mut_ptr(), N as libc::nfds_t, milliseconds) } < 0 {
        let error = std::io::Error::last_os_error();
        if error.kind() != std::io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(watched.map(|it| it.revents != 0))
}

/// Gives the calling thread realtime priority, and says whether that was allowed.
pub fn go_realtime() -> bool {
    // A thread that is refused would otherwise wake up to 50 µs late by design.
    let _ = set_current_timer_slack(Some(NonZeroU64::MIN));
    let limit = getrlimit(Resource::Rtprio).current.unwrap_or(PRIORITY);
    [PRIORITY, limit.clamp(1, PRIORITY)].into_iter().any(|priority| {
        // SAFETY: a sched_param is plain integers, and it outlives the call. Pid 0 is the calling thread.
        unsafe {
            let mut parameters: libc::sched_param = std::mem::zeroed();
            parameters.sched_priority = priority as libc::c_int;
            libc::sched_setscheduler(0, libc::SCHED_FIFO, &parameters) == 0
        }
    })
}

/// Lets every other thread go before the calling one.
pub fn go_last() {
    // On Linux, a priority belongs to one thread.
    let _ = setpriority_process(None, 19);
}

/// The processors that the calling thread may run on.
pub fn allowed_cpus() -> Vec<usize> {
    let set = sched_getaffinity(None).unwrap_or_default();
    (0..CpuSet::MAX_CPU).filter(|&cpu| set.is_set(cpu)).collect()
}

/// Keeps the calling thread on `cpu`, and says whether that was allowed.
pub fn pin_to(cpu: usize) -> bool {
    let mut set = CpuSet::new();
    (cpu < CpuSet::MAX_CPU).then(|| set.set(cpu)).is_some() && sched_setaffinity(None, &set).is_ok()
}
