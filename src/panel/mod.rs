//! The panels: size, pins, timing and what goes on the wire.

mod ch32;
mod chain;
mod custom;
mod frekvens;
mod hub75;
mod kinds;
mod max7219;
mod obegransad;
mod on_off;
mod rgb595;
mod self_refreshing;
mod tablo;
mod ws2812;

use crate::pwm::Budget;
use crate::setup::Setup;
use crate::waveform::{Edge, Lane, Pulse, Speed, Waveform};
pub use kinds::{is_self_refreshing, model, named};
pub use self_refreshing::{CutShift, Needs, SelfRefreshing};

/// Keeps two changes in order where no rule asks for a time between them.
const GUARD: u32 = 10;

/// One slot of a visit, ready for the wire.
#[derive(Clone, Copy, Default)]
pub struct SlotBits<'a> {
    /// A bit for each LED of the row, in wire order from the top bit of the first byte. 1 is lit.
    pub bits: &'a [u8],
    /// Whether the panel's latches hold these bits already.
    pub is_latched: bool,
    /// Whether the light stays on from the slot before.
    pub is_joined: bool,
    /// Where the slot starts on a beat: nanoseconds since the previous one.
    pub beat: Option<u32>,
    /// Nanoseconds.
    pub width: u32,
    /// Its name.
    pub pulse: Pulse,
}

/// One row's turn in a refresh.
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    /// Which row.
    pub row: usize,
    /// Its slots, in order.
    pub slots: &'a [SlotBits<'a>],
    /// What the cycle was planned for.
    pub budget: &'a Budget,
}

/// A panel whose grey levels are made by the Pi.
pub trait Scanned: Send + Sync {
    /// What scanning costs on a port of this speed.
    fn budget(&self, speed: Speed) -> Budget;

    /// Appends what its chips need before they light anything. It is played in the dark, and leaves the panel so.
    fn start(&self, _out: &mut Waveform) {}

    /// Appends one visit.
    fn visit(&self, visit: Visit, out: &mut Waveform);

    /// Appends the way from any state to the safe one.
    fn blank(&self, out: &mut Waveform);

    /// Appends ops that follow a visit and empty the latches, after which all pins may be low without any light.
    fn unload(&self, out: &mut Waveform);

    /// Whether the panel can show an on/off picture with no scanning at all.
    fn can_hold(&self) -> bool {
        false
    }

    /// Appends ops that leave `bits` lit, on a panel that [can](Self::can_hold).
    fn hold(&self, _bits: &[u8], _out: &mut Waveform) {}
}

/// Who makes the grey levels.
pub enum Drive {
    /// The Pi.
    Scanned(Box<dyn Scanned>),
    /// The panel's own controller.
    SelfRefreshing(Box<dyn SelfRefreshing>),
}

/// A display, as the encoder and the ports see it.
pub struct Panel {
    /// How to talk to it.
    pub drive: Drive,
    /// For each LED in wire order, row after row, its byte in the frame. `None` is an output without an LED.
    pub sources: Vec<Option<u32>>,
    /// The harmless level of every output.
    pub safe: Edge,
    /// The part of `safe` that darkens a stalled scan, and that the scan recovers from by itself.
    pub dark: Edge,
    /// Its serial connections.
    pub lanes: Vec<Lane>,
}

impl Panel {
    /// Appends the way from any state to dark and safe.
    pub fn blank(&self, out: &mut Waveform) {
        match &self.drive {
            Drive::Scanned(scanned) => scanned.blank(out),
            Drive::SelfRefreshing(chips) => chips.blank(out),
        }
    }

    /// Appends what its chips need before the first picture after a blank.
    pub fn start(&self, out: &mut Waveform) {
        match &self.drive {
            Drive::Scanned(scanned) => scanned.start(out),
            Drive::SelfRefreshing(chips) => chips.start(out),
        }
    }

    /// Its chips, if they keep the picture lit.
    pub fn self_refreshing(&self) -> Option<&dyn SelfRefreshing> {
        if let Drive::SelfRefreshing(chips) = &self.drive { Some(chips.as_ref()) } else { None }
    }

    /// A scanned panel has none of these.
    pub fn needs(&self) -> Needs {
        self.self_refreshing().map(SelfRefreshing::needs).unwrap_or_default()
    }
}

/// The frame byte that feeds `channel` of pixel (x, y) on the `tile`th panel of the chain.
fn source(setup: &Setup, tile: usize, pixel: (usize, usize), channel: usize) -> Option<u32> {
    let on_wall = setup.tiles[tile].place(setup.panel, pixel);
    Some((setup.orientation.source(setup.wall, on_wall) * setup.channels + channel) as u32)
}

fn lane(setup: &Setup, index: usize) -> Lane {
    let (data, clock) = setup.pins.lane(index);
    Lane { index: index as u8, data, clock, half_clock: setup.timing["clock"] }
}
