//! MAX7219s in a chain: each is a 16-bit shift register, a file of registers, and 8 digits of 8 segments.

use super::serial::SerialInput;
use super::{Board, Change, Moment, Probe, Rule, wiring};
use crate::setup::Setup;

/// Of each half of the clock, of LOAD high, and from its rise to the clock's.
const LEAST_TIME: u64 = 50;
const LEAST_SETUP: u64 = 25;
/// The segments of 0 to 9, -, E, H, L, P and blank, where a digit is decoded.
const CODE_B: [u8; 16] =
    [0x7e, 0x30, 0x6d, 0x79, 0x33, 0x5b, 0x5f, 0x70, 0x7f, 0x7b, 0x01, 0x4f, 0x37, 0x0e, 0x67, 0x00];
/// By address: shut down, one digit scanned, least intensity. The digits hold anything.
const AT_POWER_UP: [u8; 16] = [0, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0, 0, 0, 0, 0, 0, 0];

struct Chip {
    shifted: u16,
    registers: [u8; 16],
    /// The LED on each digit's segments, from DP through A to G.
    leds: [[usize; 8]; 8],
}

impl Chip {
    fn is_testing(&self) -> bool {
        self.registers[0xf] & 1 == 1
    }

    /// How many digits it scans: none while it is shut down.
    fn digits(&self) -> usize {
        if self.is_testing() { 8 } else { usize::from((self.registers[0xc] & 1) * (self.registers[0xb] % 8 + 1)) }
    }

    fn segments(&self, digit: usize) -> u8 {
        let data = self.registers[1 + digit];
        match (self.is_testing(), self.registers[0x9] >> digit & 1) {
            (true, _) => 0xff,
            (_, 1) => data & 0x80 | CODE_B[usize::from(data % 16)],
            _ => data,
        }
    }
}

struct Max7219Chain {
    /// From the one nearest the Pi.
    chips: Vec<Chip>,
    input: SerialInput,
    data: u32,
    load: u32,
    data_changed: Moment,
    loaded: Moment,
    levels: u32,
    time: u64,
}

pub fn model(setup: &Setup, levels: u32) -> Box<dyn Board> {
    // With DIN on the right: where digit 0's DP is, the way to the next digit, and the way to the next segment.
    let (first, to_digit, to_segment): ([isize; 2], [isize; 2], [isize; 2]) = match setup.variant.layout {
        "fc16" => ([0, 0], [0, 1], [1, 0]),
        "generic" => ([7, 0], [-1, 0], [0, 1]),
        "parola" => ([7, 0], [0, 1], [-1, 0]),
        "icstation" => ([7, 7], [0, -1], [-1, 0]),
        other => unreachable!("no module is called {other}"),
    };
    let mut chips = Vec::new();
    for panel in 0..setup.tiles.len() {
        // Data comes in at the bottom right, and runs leftward through each row of modules.
        for top in (0..setup.panel.height).step_by(8).rev() {
            for left in (0..setup.panel.width).step_by(8).rev() {
                let led = |digit: usize, segment: usize| {
                    let along = |axis: usize| to_digit[axis] * digit as isize + to_segment[axis] * segment as isize;
                    let [x, y] = [0, 1].map(|axis| (first[axis] + along(axis)) as usize);
                    wiring::on_wall(setup, panel, (left + x, top + y))
                };
                let leds = std::array::from_fn(|digit| std::array::from_fn(|segment| led(digit, segment)));
                chips.push(Chip { shifted: 0, registers: AT_POWER_UP, leds });
            }
        }
    }
    let (input, never) = (SerialInput::new(setup.pins.lane(0), LEAST_TIME), Moment::default());
    let (data, load) = (setup.pins.mask("data"), setup.pins.mask("latch"));
    Box::new(Max7219Chain { chips, input, data, load, data_changed: never, loaded: never, levels, time: 0 })
}

impl Board for Max7219Chain {
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe) {
        let change = Change { before: std::mem::replace(&mut self.levels, levels), after: levels };
        if change.touches(self.data) {
            self.data_changed.mark(time);
        }
        // It shifts whatever LOAD is.
        if let Some(bit) = self.input.sample(time, change, probe) {
            probe.check(Rule::DataSetup, time, self.data_changed.is_within(LEAST_SETUP, time));
            probe.check(Rule::ClockDuringLatch, time, self.loaded.is_within(LEAST_TIME, time));
            let mut carried = u16::from(bit);
            for chip in &mut self.chips {
                (carried, chip.shifted) = (chip.shifted >> 15, chip.shifted << 1 | carried);
            }
        }
        probe.check(Rule::LatchPulse, time, change.lowers(self.load) && self.loaded.is_within(LEAST_TIME, time));
        if change.raises(self.load) {
            self.shine_until(time, probe);
            self.loaded.mark(time);
            for chip in &mut self.chips {
                let [address, data] = chip.shifted.to_be_bytes();
                chip.registers[usize::from(address % 16)] = data;
                probe.check(Rule::FewDigits, time, (1..=3).contains(&chip.digits()));
            }
        }
    }

    /// The chip's own scan is not on our pins, so light counts as a share of a digit's turn, where eight are scanned.
    fn shine_until(&mut self, time: u64, probe: &mut Probe) {
        let span = time - std::mem::replace(&mut self.time, time);
        for chip in &self.chips {
            let intensity = if chip.is_testing() { 15 } else { u64::from(chip.registers[0xa] % 16) };
            for (digit, leds) in chip.leds.iter().enumerate().take(chip.digits()) {
                let light = span * (2 * intensity + 1) * 8 / (32 * chip.digits() as u64);
                let lit = (0..8).filter(|segment| chip.segments(digit) << segment & 0x80 != 0);
                lit.for_each(|segment| probe.light[leds[segment]] += light);
            }
        }
    }
}
