//! Real pins, scanned in real time.

use super::pacer::{Pacer, SystemClock};
use super::payback::Payback;
use super::target::ScanTarget;
use crate::encoder::{Encoder, Mode};
use crate::error::Result;
use crate::figures::all_levels;
use crate::flicker::STEADY_REFRESH;
use crate::panel::{Drive, Needs, Panel};
use crate::playback::Pins;
use crate::port::guardian::Guardian;
use crate::port::{Port, os, shutdown};
use crate::waveform::{Edge, Lane, Speed};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The kernel steps in below 5%, and the pacer counts by the kernel's own clock.
const IDLE_PERCENT: u64 = 6;
/// Node needs the same core.
const IDLE_PERCENT_ON_ONE_CORE: u64 = 35;

pub struct RealPins {
    port: Box<dyn Port>,
    panel: Arc<Panel>,
    needs: Needs,
    pacer: Pacer,
    speed: Speed,
    beats: u32,
    guardian: Guardian,
}

impl RealPins {
    /// Measures the port, which is in the safe state and stays so.
    pub fn new(mut port: Box<dyn Port>, guardian: Guardian, panel: Arc<Panel>, single_core: bool) -> Self {
        Self {
            speed: Speed { compile: time_compiling(&panel), ..measure(port.as_mut(), &panel) },
            pacer: Pacer::new(SystemClock, if single_core { IDLE_PERCENT_ON_ONE_CORE } else { IDLE_PERCENT }),
            needs: panel.needs(),
            beats: 0,
            guardian,
            port,
            panel,
        }
    }

    /// Has the guardian wait for four refreshes of so many nanoseconds, before it takes the scan for stalled.
    pub fn expect_refresh(&self, refresh_ns: u64) {
        self.guardian.vitals.patience.store((4 * refresh_ns / 1_000_000) as u32, Relaxed);
    }
}

/// Rewrites the safe levels, which changes nothing, and times that.
fn measure(port: &mut dyn Port, &Panel { safe, dark, .. }: &Panel) -> Speed {
    const HOLD: u32 = 50;
    const STEPS: u64 = 32;
    const TRIES: usize = 16;
    // The quickest of several tries, as the others were interrupted.
    let mut typical = |step: &dyn Fn(&mut dyn Port, u64)| {
        let time = |_| {
            let start = os::now();
            (0..STEPS).for_each(|index| step(port, index));
            port.flush();
            (os::now() - start) / STEPS
        };
        (0..TRIES).map(time).fold(10_000_000, u64::min) as u32
    };
    let one_register = Edge::low(safe.clear & !dark.pins());
    // One step in four of a real waveform both raises and lowers pins.
    let step = typical(&|port, index| port.put(if index.is_multiple_of(4) { safe } else { one_register }, HOLD));
    let stamp = typical(&|port, _| {
        port.put(one_register, 0);
        port.flush();
        os::now();
    });
    let speed =
        Speed { step: step.saturating_sub(HOLD), stamp, transfer: port.transfer_overhead(), ..Speed::default() };
    speed.on_clock(clock_step(os::now))
}

/// [`Speed::compile`]: a quarter more than in the quickest of some refreshes of a picture with every level.
fn time_compiling(panel: &Arc<Panel>) -> u32 {
    const TRIES: usize = 32;
    if !matches!(&panel.drive, Drive::Scanned(it) if it.budget(Speed::default()).compiles_between_shifts()) {
        return 0;
    }
    let cycle = panel.cycle(Speed::default(), STEADY_REFRESH.into());
    let (outputs, rows) = (panel.sources.len(), cycle.budget.rows);
    let mut payback = Payback::new(&cycle, outputs, 0);
    let mut encoder = Encoder::new(panel.clone(), cycle, 255);
    let mut waveform = encoder.waveform();
    encoder.set_frame(&all_levels(outputs));
    let time = |_| {
        let start = os::now();
        (0..rows).for_each(|_| _ = encoder.next_visit(&mut waveform, &mut payback));
        os::now() - start
    };
    let at_one_each = rows as u64 * Speed { compile: 1, ..Speed::default() }.compile_visit(outputs / rows);
    (5 * (0..TRIES).map(time).min().unwrap_or(0)).div_ceil(4 * at_one_each) as u32
}

/// The step of a clock: the least by which two intervals on it can differ. A slow read alone does not make that large.
pub(super) fn clock_step(mut now: impl FnMut() -> u64) -> u32 {
    /// The kernel trims its clock's rate, so equal counts of steps can differ by a nanosecond or two.
    const TRIM: u64 = 4;
    /// No Pi's clock is coarser, so a larger difference is an interruption.
    const COARSEST: u64 = 1_000;
    let interval = |work: u32| {
        let start = now();
        (0..work).for_each(|round| _ = std::hint::black_box(round));
        now() - start
    };
    let mut intervals = Vec::from_iter((0..512).map(interval));
    intervals.sort_unstable();
    let differences = intervals.windows(2).map(|pair| pair[1] - pair[0]);
    // A fine clock gives every length, with no gaps between.
    let is_fine = intervals.chunk_by(|a, b| b - a <= TRIM).any(|run| run[run.len() - 1] - run[0] > 2 * TRIM);
    if is_fine { 0 } else { differences.filter(|&gap| gap > TRIM).fold(COARSEST, u64::min) as u32 }
}

impl Pins for RealPins {
    #[inline]
    fn put(&mut self, edge: Edge, hold: u32) {
        self.port.put(edge, hold);
    }

    #[inline]
    fn stamp(&mut self, edge: Edge) -> u64 {
        self.port.put(edge, 0);
        self.port.flush();
        os::now()
    }

    #[inline]
    fn now(&mut self) -> u64 {
        os::now()
    }

    #[inline]
    fn wait_until(&mut self, time: u64) {
        self.pacer.wait_until(time);
    }

    fn shift(&mut self, lane: Lane, bytes: &[u8]) {
        if self.needs.counts_clocks {
            return self.guardian.vitals.shift_counted(self.port.as_mut(), lane, bytes);
        }
        self.port.shift(lane, bytes);
    }

    fn speed(&self) -> Speed {
        self.speed
    }
}

impl ScanTarget for RealPins {
    fn begin(&mut self, mode: Mode) {
        self.beats = self.beats.wrapping_add(1).max(1);
        // A held picture does no harm, and nothing would light it again if the guardian darkened it.
        self.guardian.vitals.heartbeat.store(if mode == Mode::Holding { 0 } else { self.beats }, Relaxed);
    }

    fn end_refresh(&mut self) -> Result<Option<u64>> {
        self.port.check()?;
        Ok(self.pacer.rest_due())
    }

    fn rest(&mut self, time: u64) {
        self.pacer.sleep(time);
    }

    fn fall_idle(&mut self) -> Result<()> {
        self.guardian.vitals.heartbeat.store(0, Relaxed);
        self.port.check()
    }

    fn resend_every(&self) -> Option<std::time::Duration> {
        self.needs.resend_every
    }

    fn shut_down(&mut self) {
        shutdown::blank(self.port.as_mut(), &self.panel, &self.guardian.vitals);
        self.guardian.dismiss();
        self.port.release(self.panel.safe);
    }
}
