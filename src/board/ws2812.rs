//! A string of WS2812s or SK6812s. Each keeps the first bits that reach it, passes on the rest, and shows them after a
//! long low. The limits are those that every make of them has in common.

use super::{Board, Change, Probe, Rule, wiring};
use crate::setup::Setup;
use std::ops::RangeInclusive;

const ZERO: RangeInclusive<u64> = 250..=380;
const ONE: RangeInclusive<u64> = 650..=750;
/// An SK6812 has been seen to read anything longer as a 1.
const LONGEST_READ_AS_ZERO: u64 = 450;
/// Between two bits. Old chips take a longer low for the end of the picture.
const LOW: RangeInclusive<u64> = 300..=5_000;
/// New chips need this much for that.
const RESET: u64 = 280_000;

struct Ws2812String {
    data: u32,
    /// The pixel of each LED, from the input on.
    pixels: Vec<usize>,
    /// The colour that each of an LED's bytes lights.
    colors: &'static [u8],
    received: Vec<u8>,
    bits: usize,
    shown: Vec<u8>,
    /// When the pin last changed.
    edge: u64,
    levels: u32,
    time: u64,
}

pub fn model(setup: &Setup, levels: u32) -> Box<dyn Board> {
    let (width, height) = (setup.panel.width, setup.panel.height);
    let mut lines: Vec<Vec<(usize, usize)>> = match setup.variant.layout {
        "rows" | "snake-rows" => (0..height).map(|y| (0..width).map(|x| (x, y)).collect()).collect(),
        _ => (0..width).map(|x| (0..height).map(|y| (x, y)).collect()).collect(),
    };
    if matches!(setup.variant.layout, "snake-rows" | "snake-columns") {
        lines.iter_mut().skip(1).step_by(2).for_each(|line| line.reverse());
    }
    let on_panel = |panel| lines.iter().flatten().map(move |&pixel| wiring::on_wall(setup, panel, pixel));
    let pixels = Vec::from_iter((0..setup.tiles.len()).flat_map(on_panel));
    let colors = setup.variant.color_order.as_bytes();
    let (data, dark) = (setup.pins.mask("data"), vec![0; pixels.len() * colors.len()]);
    Box::new(Ws2812String {
        data,
        pixels,
        colors,
        received: dark.clone(),
        bits: 0,
        shown: dark,
        edge: 0,
        levels,
        time: 0,
    })
}

impl Ws2812String {
    /// The LEDs' own PWM is not on our pins, so a byte counts as that share of the time. White adds to every colour.
    fn add_light(&mut self, until: u64, probe: &mut Probe) {
        let span = until.saturating_sub(self.time);
        self.time += span;
        for (pixel, bytes) in self.pixels.iter().zip(self.shown.chunks(self.colors.len())) {
            for (channel, color) in b"rgb".iter().enumerate() {
                let lit = self.colors.iter().zip(bytes).filter(|(lights, _)| [color, &b'w'].contains(lights));
                probe.light[3 * pixel + channel] += span * lit.map(|(_, &byte)| u64::from(byte)).sum::<u64>() / 255;
            }
        }
    }

    /// Shows what was received, if the pin has been low for `least` by `time`.
    fn latch_after(&mut self, least: u64, time: u64, probe: &mut Probe) {
        if self.bits == 0 || self.levels & self.data != 0 || time - self.edge < least {
            return;
        }
        self.add_light(time.min(self.edge + RESET), probe);
        probe.check(Rule::PartialFrame, time, self.bits != 8 * self.shown.len());
        let whole = (std::mem::take(&mut self.bits) / 8 / self.colors.len() * self.colors.len()).min(self.shown.len());
        self.shown[..whole].copy_from_slice(&self.received[..whole]);
    }
}

impl Board for Ws2812String {
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe) {
        let (change, lasted) = (Change { before: self.levels, after: levels }, time - self.edge);
        if change.raises(self.data) && self.bits > 0 {
            probe.check(Rule::BitPulse, time, lasted < *LOW.start());
            probe.check(Rule::FramePause, time, lasted > *LOW.end() && lasted < RESET);
            self.latch_after(LOW.end() + 1, time, probe);
        }
        if change.lowers(self.data) {
            probe.check(Rule::BitPulse, time, !ZERO.contains(&lasted) && !ONE.contains(&lasted));
            if let Some(byte) = self.received.get_mut(self.bits / 8) {
                *byte = *byte << 1 | u8::from(lasted > LONGEST_READ_AS_ZERO);
            }
            self.bits += 1;
        }
        if change.touches(self.data) {
            self.edge = time;
        }
        self.levels = levels;
    }

    fn shine_until(&mut self, time: u64, probe: &mut Probe) {
        self.latch_after(RESET, time, probe);
        self.add_light(time, probe);
    }

    fn finish(&mut self, time: u64, probe: &mut Probe) {
        probe.check(Rule::PartialFrame, time, self.bits != 0);
    }
}
