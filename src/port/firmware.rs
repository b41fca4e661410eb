//! Questions to the Pi's firmware, through its mailbox. None changes anything.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::path::Path;

/// `_IOWR(100, 0, char *)`.
const PROPERTY: u32 = 3 << 30 | (size_of::<usize>() as u32) << 16 | 100 << 8;
const GET_MAX_CLOCK_RATE: u32 = 0x3_0004;
const GET_MIN_CLOCK_RATE: u32 = 0x3_0007;
const CORE_CLOCK: u32 = 4;
const ANSWERED: u32 = 1 << 31;

/// Whether the core's clock can change, as the Pi was booted. `None` where we may not ask: that takes the group video.
pub fn core_clock_varies(mailbox: &Path) -> Option<bool> {
    let mailbox = File::open(mailbox).ok()?;
    let rate = |tag: u32| {
        // The length and status; a tag with its length, status, clock and rate; the end.
        let mut message: [u32; 8] = [32, 0, tag, 8, 0, CORE_CLOCK, 0, 0];
        // SAFETY: the driver reads and writes as many bytes as the first word says, which is all of `message`.
        let status = unsafe { libc::ioctl(mailbox.as_raw_fd(), PROPERTY as _, message.as_mut_ptr()) };
        (status == 0 && message[1] == ANSWERED && message[6] > 0).then_some(message[6])
    };
    Some(rate(GET_MIN_CLOCK_RATE)? < rate(GET_MAX_CLOCK_RATE)?)
}
