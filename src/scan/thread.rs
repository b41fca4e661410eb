//! The scan loop. It allocates nothing, waits on no lock and never calls into JavaScript.

use super::mailbox::{Receiver, Sender};
use super::payback::Payback;
use super::target::ScanTarget;
use crate::encoder::{Encoder, Mode};
use crate::error::Result;
use crate::playback::Playback;
use crate::port::os;
use crate::pwm::Plan;
use serde::Serialize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The refresh rate is measured over this many nanoseconds.
const RATE_WINDOW: u64 = 250_000_000;

/// What the scan thread has measured.
#[derive(Debug, Clone, Copy, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Stats {
    /// Hertz, lately. 0 while the picture needs no scanning.
    pub refresh_rate: f64,
    /// Refreshes since the display was opened.
    pub refreshes: u64,
    /// Frames that reached the pins.
    pub frames: u64,
    /// Light pulses that an interruption stretched.
    pub late_pulses: u64,
    /// The most by which one was stretched, in microseconds.
    pub worst_overrun: f64,
    /// Where refreshes go on with no thread to count them: when `refreshes` was true.
    #[serde(skip)]
    pub replayed_since: Option<u64>,
}

impl Stats {
    /// With the refreshes that the display controller has made since.
    pub(super) fn until_now(self) -> Self {
        let time = self.replayed_since.map_or(0, |since| os::now() - since);
        Self { refreshes: self.refreshes + (time as f64 * self.refresh_rate / 1e9) as u64, ..self }
    }
}

/// The scan thread's ends of its connections to the owner.
pub struct Link {
    pub frames: Receiver<Vec<u8>>,
    pub plans: Receiver<Plan>,
    pub stats: Sender<Stats>,
    pub stop: Arc<AtomicBool>,
}

/// What the thread does for as long as the display is open.
pub trait Scan: Send + 'static {
    /// Shows what comes through `link`, until told to stop.
    fn run(&mut self, encoder: Encoder, link: Link) -> Result<()>;

    /// Darkens the panel and lets go of the pins, however `run` ended.
    fn finish(&mut self);
}

impl<T: ScanTarget> Scan for T {
    fn run(&mut self, encoder: Encoder, link: Link) -> Result<()> {
        scan(self, encoder, link)
    }

    fn finish(&mut self) {
        self.shut_down();
    }
}

/// Scans until told to stop, and leaves the panel dark.
pub fn scan(target: &mut impl ScanTarget, mut encoder: Encoder, mut link: Link) -> Result<()> {
    let mut waveform = encoder.waveform();
    let mut payback = Payback::new(encoder.cycle(), encoder.leds(), target.speed().stamp);
    let mut playback = Playback::default();
    let mut stats = Stats::default();
    let (mut window, mut started) = ((os::now(), 0), Instant::now());

    while !link.stop.load(Ordering::Acquire) {
        link.plans.receive(|plan| encoder.swap_plan(plan));
        stats.frames += u64::from(link.frames.receive(|frame| encoder.set_frame(frame)));
        let mode = encoder.next_visit(&mut waveform, &mut payback);
        target.begin(mode);
        playback.play(&waveform, target, &mut payback);
        while !encoder.is_between_refreshes() {
            let compiling = payback.longest_compile(encoder.next_row(), encoder.cycle().budget.compile);
            playback.settle_before(compiling, target, &mut payback);
            encoder.next_visit(&mut waveform, &mut payback);
            playback.play(&waveform, target, &mut payback);
        }

        if mode != Mode::Scanning {
            target.fall_idle()?;
            stats.refresh_rate = 0.0;
            link.stats.send(|slot| *slot = stats);
            match target.resend_every() {
                Some(interval) => {
                    std::thread::park_timeout(interval.saturating_sub(started.elapsed()));
                    if started.elapsed() >= interval {
                        started = Instant::now();
                        encoder.rewind();
                    }
                }
                None => std::thread::park(),
            }
            target.wake();
            playback.forget_beat();
            window = (os::now(), stats.refreshes);
            continue;
        }

        if let Some(time) = target.end_refresh()? {
            // Without enable the last plane stays lit. Left running, its pulse is measured and paid back.
            if encoder.cycle().budget.has_enable {
                playback.settle(target, &mut payback);
            }
            target.rest(time);
        }

        stats.refreshes += 1;
        (stats.late_pulses, stats.worst_overrun) = (payback.late_pulses, payback.worst_overrun as f64 / 1e3);
        let elapsed = os::now() - window.0;
        if elapsed > RATE_WINDOW {
            stats.refresh_rate = (stats.refreshes - window.1) as f64 * 1e9 / elapsed as f64;
            window = (window.0 + elapsed, stats.refreshes);
        }
        link.stats.send(|slot| *slot = stats);
    }
    playback.settle(target, &mut payback);
    Ok(())
}
