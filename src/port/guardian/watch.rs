//! What runs in the guardian process.

use super::orders::{LIFELINE_VARIABLE, Orders, inherit, reopen};
use crate::panel::Panel;
use crate::port::vitals::SharedVitals;
use crate::port::{os, shutdown};
use crate::setup::Setup;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::os::fd::{AsFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// A scan is darkened once it has stood still for one to two times this many milliseconds, or its own patience.
const LEAST_PATIENCE: u32 = 25;

// SAFETY: the loader calls each entry of this section once, as a C function, after libc is ready.
#[unsafe(link_section = ".init_array")]
#[used]
static ON_LOAD: extern "C" fn() = on_load;

extern "C" fn on_load() {
    let Some(lifeline) = std::env::var(LIFELINE_VARIABLE).ok().and_then(|number| number.parse().ok()) else { return };
    let _ = std::panic::catch_unwind(|| watch(lifeline));
    // SAFETY: this process was started for `watch` alone, and its host program must not run.
    unsafe { libc::_exit(0) }
}

fn watch(lifeline_number: RawFd) -> Result<(), Box<dyn std::error::Error>> {
    // This puts us out of reach of "killall -9 node".
    let _ = rustix::thread::set_name(c"led-tablo-guard");
    // SAFETY: the host program has not begun, so nothing owns a descriptor yet.
    let mut lifeline = UnixStream::from(OwnedFd::from(unsafe { inherit(lifeline_number) }?));
    let mut line = String::new();
    BufReader::new(&lifeline).read_line(&mut line)?;
    let orders: Orders = serde_json::from_str(&line)?;
    let panel = Panel::new(&Setup::parse(&orders.options)?);
    close_all_but(&[&orders.descriptors[..], &[lifeline_number]].concat());
    // SAFETY: as above, and the orders name each descriptor once.
    let (mut port, vitals) = unsafe { (reopen(orders.port)?, SharedVitals::map(&inherit(orders.vitals)?)?) };
    // SAFETY: as above.
    let card = orders.card.map(|(card, shown)| unsafe { inherit(card) }.map(|card| (card, shown))).transpose()?;
    os::go_realtime();
    lifeline.write_all(b".")?;

    let patience = || Duration::from_millis(vitals.patience.load(Relaxed).max(LEAST_PATIENCE).into());
    let (mut last_beat, mut darkened_at) = (0, 0);
    loop {
        // A read, because `poll` can fail while the program lives. This fails only once its end is closed.
        match lifeline.set_read_timeout(Some(patience())).and_then(|()| lifeline.read(&mut [0])) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            _ => break,
        }
        let beat = vitals.heartbeat.load(Relaxed);
        // Again and again, as a scan may light another row and stop anew before its next beat.
        if beat != 0 && beat == last_beat {
            port.put(panel.dark, 0);
            // That leaves the display controller's picture alone, which needs no scan unless the console replaces it.
            if darkened_at != beat && card.as_ref().is_some_and(|(card, shown)| shown.is_lost(card.as_fd())) {
                shutdown::blank(port.as_mut(), &panel, &vitals);
                darkened_at = beat;
            }
        }
        last_beat = beat;
    }
    shutdown::blank(port.as_mut(), &panel, &vitals);
    port.release(panel.safe);
    Ok(())
}

/// Sockets and pipes that the program passes to all its children must not stay open on our account.
fn close_all_but(keep: &[RawFd]) {
    let entries = std::fs::read_dir("/proc/self/fd").into_iter().flatten().flatten();
    let open: Vec<RawFd> = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect();
    for descriptor in open.into_iter().filter(|descriptor| *descriptor > 2 && !keep.contains(descriptor)) {
        // SAFETY: nothing in this process owns these descriptors.
        unsafe { libc::close(descriptor) };
    }
}
