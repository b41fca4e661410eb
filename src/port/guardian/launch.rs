//! Starts a guardian process.
//!
//! The addon is the only native file that we ship. So some program is started with the addon preloaded, and the addon
//! takes that process over before the program's `main`: see [`super::watch`].

use super::orders::LIFELINE_VARIABLE;
use crate::port::handover::Descriptors;
use crate::port::os::wait_for;
use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::fs::File;
use std::io::{Error, Read, Result, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::time::Duration;

/// The first is the smaller. Node serves where that is linked statically, or is built for another processor.
const HOSTS: [&CStr; 2] = [c"/bin/true", c"/proc/self/exe"];
/// Either would end at once, should the addon not be loaded into it.
const ARGUMENTS: [&CStr; 2] = [c"led-tablo-guard", c"--version"];
const START_PATIENCE: Duration = Duration::from_secs(30);

pub struct Launcher {
    orders: String,
    descriptors: Descriptors,
    /// Kept open, as an upgrade may replace the file before the next guardian is needed.
    addon: File,
    environment: Vec<CString>,
}

/// A running guardian. Dropping it kills it.
pub struct Process {
    pid: Pid,
    /// Each side learns of the other's death when this closes.
    lifeline: UnixStream,
}

impl Launcher {
    pub fn new(orders: String, descriptors: Descriptors) -> Result<Self> {
        let addon = open_addon()?;
        let mut preload = OsString::from(format!("/proc/self/fd/{} ", addon.as_raw_fd()));
        preload.push(std::env::var_os("LD_PRELOAD").unwrap_or_default());
        let variables = std::env::vars_os().filter(|(name, _)| name != "LD_PRELOAD");
        let variables = variables.chain([("LD_PRELOAD".into(), preload)]);
        let environment = variables.map(|(name, value)| variable(&name, &value)).collect::<Result<_>>()?;
        Ok(Self { orders, descriptors, addon, environment })
    }

    /// Returns once the guardian is on watch.
    pub fn launch(&self) -> Result<Process> {
        self.launch_in(HOSTS[0]).or_else(|_| self.launch_in(HOSTS[1]))
    }

    fn launch_in(&self, host: &CStr) -> Result<Process> {
        let (lifeline, theirs) = UnixStream::pair()?;
        let number = variable(LIFELINE_VARIABLE.as_ref(), theirs.as_raw_fd().to_string().as_ref())?;
        let mut inherited = self.descriptors.numbers();
        inherited.extend([theirs.as_raw_fd(), self.addon.as_raw_fd()]);
        let environment = self.environment.iter().chain([&number]).map(CString::as_c_str);
        let mut process = Process { pid: spawn(host, environment, &inherited)?, lifeline };
        drop(theirs);

        // A host that runs its own `main` never answers.
        let is_ready = writeln!(process.lifeline, "{}", self.orders).is_ok()
            && wait_for([process.lifeline()], Some(START_PATIENCE))? == [true]
            && process.lifeline.read_exact(&mut [0]).is_ok();
        if is_ready { Ok(process) } else { Err(Error::other("it did not load the addon")) }
    }
}

impl Process {
    pub fn lifeline(&self) -> BorrowedFd<'_> {
        self.lifeline.as_fd()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = kill_process(self.pid, Signal::KILL);
        let _ = rustix::io::retry_on_intr(|| waitpid(Some(self.pid), WaitOptions::empty()));
    }
}

fn variable(name: &OsStr, value: &OsStr) -> Result<CString> {
    Ok(CString::new([name.as_bytes(), b"=", value.as_bytes()].concat())?)
}

/// The file that this code was loaded from.
fn open_addon() -> Result<File> {
    // SAFETY: a Dl_info is plain pointers, for which zero is valid. After success its file name is a C string that
    // lives as long as this code is loaded.
    let path = unsafe {
        let mut found: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(open_addon as *const libc::c_void, &mut found) == 0 {
            return Err(Error::other("the addon's file is unknown"));
        }
        CStr::from_ptr(found.dli_fname)
    };
    File::open(OsStr::from_bytes(path.to_bytes()))
}

/// Starts `host` in a session of its own with every signal blocked, out of reach of the terminal and of SIGTERM.
///
/// `std::process::Command` would have to fork for this, which stalls the scan while it copies the page tables.
fn spawn<'a>(host: &CStr, environment: impl Iterator<Item = &'a CStr>, inherited: &[RawFd]) -> Result<Pid> {
    fn list<'a>(words: impl Iterator<Item = &'a CStr>) -> Vec<*mut libc::c_char> {
        words.map(|word| word.as_ptr().cast_mut()).chain([std::ptr::null_mut()]).collect()
    }
    let (arguments, environment) = (list(ARGUMENTS.into_iter()), list(environment));
    let mut pid = 0;
    // SAFETY: the actions, attributes and signal set are each initialised before use, and destroyed after it. Both
    // lists end in a null pointer and point to C strings that outlive the call, which does not write to them.
    let error = unsafe {
        let (mut actions, mut attributes, mut signals) = std::mem::zeroed();
        libc::posix_spawn_file_actions_init(&mut actions);
        for &descriptor in inherited {
            // Onto itself, which only keeps it open across the exec.
            libc::posix_spawn_file_actions_adddup2(&mut actions, descriptor, descriptor);
        }
        for standard in 0..=2 {
            libc::posix_spawn_file_actions_addopen(&mut actions, standard, c"/dev/null".as_ptr(), libc::O_RDWR, 0);
        }
        libc::sigfillset(&mut signals);
        libc::posix_spawnattr_init(&mut attributes);
        libc::posix_spawnattr_setsigmask(&mut attributes, &signals);
        let flags = libc::POSIX_SPAWN_SETSIGMASK as libc::c_short | libc::POSIX_SPAWN_SETSID as libc::c_short;
        libc::posix_spawnattr_setflags(&mut attributes, flags);
        let error =
            libc::posix_spawn(&mut pid, host.as_ptr(), &actions, &attributes, arguments.as_ptr(), environment.as_ptr());
        libc::posix_spawnattr_destroy(&mut attributes);
        libc::posix_spawn_file_actions_destroy(&mut actions);
        error
    };
    Pid::from_raw(pid).filter(|_| error == 0).ok_or_else(|| Error::from_raw_os_error(error))
}
