//! Plays waveforms on pins. The scan thread, the board models and `trace` all go through this one interpreter.

use crate::waveform::{Edge, Lane, Op, Pulse, Speed, Waveform};

/// Pins and their clock, real or simulated.
pub trait Pins {
    /// Changes pins, and keeps them so for at least `hold`.
    fn put(&mut self, edge: Edge, hold: u32);

    /// Changes pins and tells when that happened.
    fn stamp(&mut self, edge: Edge) -> u64 {
        self.put(edge, 0);
        self.now()
    }

    /// The time.
    fn now(&mut self) -> u64;

    /// Returns at `time`, or at once if that is past.
    fn wait_until(&mut self, time: u64);

    /// Clocks out `bytes`.
    fn shift(&mut self, lane: Lane, bytes: &[u8]) {
        for_each_step(lane, bytes, |edge| self.put(edge, lane.half_clock));
    }

    /// What these pins cost.
    fn speed(&self) -> Speed {
        Speed::default()
    }
}

/// The edges that clock out `bytes`: data changes as the clock falls, half a period before it is sampled.
#[inline]
pub fn for_each_step(lane: Lane, bytes: &[u8], mut step: impl FnMut(Edge)) {
    let mut clock_out = |data: u32| {
        step(Edge::to(data, lane.data | lane.clock));
        step(Edge::high(lane.clock));
    };
    if lane.is_wide() {
        bytes.as_chunks().0.iter().for_each(|&levels| clock_out(u32::from_le_bytes(levels)));
    } else {
        bytes.iter().for_each(|byte| (0..8).rev().for_each(|bit| clock_out(lane.data * u32::from(byte >> bit & 1))));
    }
}

/// Changes pins and tells when. On a coarse clock it first waits for a step to begin, so that both ends of a pulse are
/// misjudged alike.
#[inline]
fn stamp(pins: &mut impl Pins, edge: Edge) -> u64 {
    if pins.speed().has_coarse_clock() {
        let then = pins.now();
        while pins.now() == then {}
    }
    pins.stamp(edge)
}

/// Has the last word on each light pulse's width, and hears how long it really was.
pub trait PulseAccount {
    /// The width to aim for.
    fn adjust(&mut self, _pulse: Pulse, width: u32) -> u32 {
        width
    }

    /// The pulse last adjusted has ended.
    fn record(&mut self, _real_width: u64) {}
}

/// Plays every pulse as written.
impl PulseAccount for () {}

struct Timer {
    deadline: u64,
    light: Option<Light>,
}

struct Light {
    off: Edge,
    since: u64,
}

/// Late beats are caught up with, which gives back the light that was lost, as long as they are no later than this.
const MOST_BEHIND: u64 = 8_000_000;

/// The state that runs on from one waveform into the next.
#[derive(Default)]
pub struct Playback {
    timer: Option<Timer>,
    last_beat: Option<u64>,
}

impl Playback {
    /// Plays `waveform`. Its last timer may still run afterwards.
    pub fn play(&mut self, waveform: &Waveform, pins: &mut impl Pins, account: &mut impl PulseAccount) {
        for op in &waveform.ops {
            match *op {
                Op::Put { edge, hold } => pins.put(edge, hold),
                Op::Load { pins: bus, start, hold } => pins.put(Edge::to(waveform.levels_at(start), bus), hold),
                Op::Shift { lane, start, end } => {
                    self.shift(lane, &waveform.bytes[start as usize..end as usize], pins, account)
                }
                Op::Light { on, off, width, pulse } => {
                    let since = self.follow(on, pins, account);
                    // Ending the pulse takes a stamp too, so start on that early.
                    let width = account.adjust(pulse, width).saturating_sub(pins.speed().stamp_lead());
                    self.timer = Some(Timer { deadline: since + u64::from(width), light: Some(Light { off, since }) });
                }
                Op::Rest(time) => {
                    self.timer = Some(Timer { deadline: stamp(pins, Edge::NONE) + u64::from(time), light: None })
                }
                Op::Settle => self.settle(pins, account),
                Op::Beat(interval) => self.beat(u64::from(interval), pins),
            }
        }
    }

    /// Waits for the running timer, and ends its light pulse.
    pub fn settle(&mut self, pins: &mut impl Pins, account: &mut impl PulseAccount) {
        let Some(Timer { deadline, light }) = self.timer.take() else { return };
        pins.wait_until(deadline);
        if let Some(Light { off, since }) = light {
            account.record(stamp(pins, off) - since);
        }
    }

    /// Does the same ahead of work of this `length`, if that would stretch a pulse.
    pub fn settle_before(&mut self, length: u64, pins: &mut impl Pins, account: &mut impl PulseAccount) {
        if length > 0
            && let Some(Timer { deadline, light: Some(Light { off, .. }) }) = self.timer
            && off != Edge::NONE
            && deadline < pins.now() + length
        {
            self.settle(pins, account);
        }
    }

    /// Makes the change `on` once the running timer is over, and tells when. One stamp serves two pulses that touch.
    #[inline]
    fn follow(&mut self, on: Edge, pins: &mut impl Pins, account: &mut impl PulseAccount) -> u64 {
        let Some(Timer { deadline, light: Some(Light { off: Edge::NONE, since }) }) = self.timer else {
            self.settle(pins, account);
            return stamp(pins, on);
        };
        pins.wait_until(deadline);
        let now = stamp(pins, on);
        account.record(now - since);
        now
    }

    /// Makes the next beat the first, after a pause in scanning.
    pub fn forget_beat(&mut self) {
        self.last_beat = None;
    }

    fn beat(&mut self, interval: u64, pins: &mut impl Pins) {
        let now = pins.now();
        let due = self.last_beat.map_or(now, |last| last + interval);
        if due > now {
            pins.wait_until(due);
        }
        self.last_beat = Some(due.max(now.saturating_sub(MOST_BEHIND)));
    }

    fn shift(&mut self, lane: Lane, mut bytes: &[u8], pins: &mut impl Pins, account: &mut impl PulseAccount) {
        while let Some(Timer { deadline, light: Some(light) }) = &self.timer
            && light.off != Edge::NONE
            && !bytes.is_empty()
        {
            let (speed, least) = (pins.speed(), lane.least_bytes());
            let left = deadline.saturating_sub(pins.now());
            let count = match speed.transfer {
                Some(_) if speed.shift(lane, bytes.len()) <= left => bytes.len(),
                Some(_) => 0,
                // Half of what should fit, and then another look at the clock.
                None => (((left / speed.shift(lane, least)) as usize).div_ceil(2) * least).min(bytes.len()),
            };
            if count == 0 {
                self.settle(pins, account);
            } else {
                pins.shift(lane, &bytes[..count]);
                bytes = &bytes[count..];
            }
        }
        if !bytes.is_empty() {
            pins.shift(lane, bytes);
        }
    }
}
