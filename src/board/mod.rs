//! Chip-level models of the boards. They see pin levels and times, add up each LED's light and report broken rules.
//!
//! They share no mapping code with the encoder, or the tests would only show that the code agrees with itself. Each
//! function that the table of panels names gives one board, dark, with its pins at `levels` since long ago.

pub(crate) mod ch32;
pub(crate) mod hub75;
pub(crate) mod max7219;
mod probe;
mod serial;
mod shift_register;
pub(crate) mod tablo;
mod wiring;
pub(crate) mod ws2812;

pub use probe::{Breach, Probe, Rule};
pub(crate) use shift_register::{custom, frekvens, obegransad, rgb595};

/// A board on the end of the wires.
pub trait Board: Send {
    /// The pins have these `levels` from `time` on.
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe);

    /// Adds up the light until `time`.
    fn shine_until(&mut self, time: u64, probe: &mut Probe);

    /// The host has let go of the board.
    fn finish(&mut self, _time: u64, _probe: &mut Probe) {}
}

/// When something last happened.
#[derive(Clone, Copy, Default)]
struct Moment(Option<u64>);

impl Moment {
    fn mark(&mut self, time: u64) {
        self.0 = Some(time);
    }

    fn is_within(self, span: u64, of: u64) -> bool {
        self.0.is_some_and(|time| of - time < span)
    }
}

/// Pin levels before and after a change.
#[derive(Clone, Copy)]
struct Change {
    before: u32,
    after: u32,
}

impl Change {
    fn touches(self, pins: u32) -> bool {
        (self.before ^ self.after) & pins != 0
    }

    fn raises(self, pin: u32) -> bool {
        !self.before & self.after & pin != 0
    }

    fn lowers(self, pin: u32) -> bool {
        self.before & !self.after & pin != 0
    }
}
