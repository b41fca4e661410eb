//! Ideal pins with the costs of a real port.

use crate::playback::{Pins, for_each_step};
use crate::waveform::{Edge, Lane, Speed};

const fn registers(step: u32, stamp: u32, compile: u32) -> Speed {
    Speed { step, stamp, transfer: None, tick: 0, clock_step: 0, compile }
}

/// Estimates of what each Pi's registers cost: none has been measured. A Zero has no quick clock, and a Pi 5 is slow to read.
/// Compiling is taken to be 50, 20, 8 and 3 times slower than on the x86 machine of docs/performance.md.
pub const PI_PORTS: [(&str, Speed); 4] = [
    ("Zero", registers(22, 1000, 150)),
    ("Pi 3, Zero 2", registers(6, 150, 60)),
    ("Pi 4", registers(4, 100, 24)),
    ("Pi 5", registers(8, 450, 9)),
];

/// Pins, and what they are to cost.
pub struct Slowed<'a, P>(pub &'a mut P, pub Speed);

impl<P: Pins> Pins for Slowed<'_, P> {
    #[inline]
    fn put(&mut self, edge: Edge, hold: u32) {
        self.0.put(edge, self.1.hold(hold) as u32);
    }

    /// Takes as long as playback expects. A real one takes a little longer, and payback makes up for that.
    fn stamp(&mut self, edge: Edge) -> u64 {
        self.0.put(Edge::NONE, self.1.stamp_lead());
        self.0.put(edge, 0);
        self.0.now()
    }

    fn now(&mut self) -> u64 {
        self.0.now()
    }

    fn wait_until(&mut self, time: u64) {
        self.0.wait_until(time);
    }

    fn shift(&mut self, lane: Lane, bytes: &[u8]) {
        let hold = if self.1.transfer.is_some() { lane.half_clock } else { self.1.hold(lane.half_clock) as u32 };
        self.0.put(Edge::NONE, self.1.transfer.unwrap_or(0));
        for_each_step(lane, bytes, |edge| self.0.put(edge, hold));
    }

    fn speed(&self) -> Speed {
        self.1
    }
}
