//! Chains of HUB75 panels: drivers of sixteen columns each, and a decoder that powers one row in each half.
//!
//! A plain driver's latch is open while its pin is high. An FM6126A or FM6127 counts the clocks for which it is high,
//! takes that for a command as it falls, and is dark until its registers have been written.

use super::serial::SerialInput;
use super::{Board, Change, Moment, Probe, Rule, wiring};
use crate::setup::Setup;
use std::collections::VecDeque;

/// Nanoseconds, of the slowest usual chip: the MBI5124, at 25 MHz.
const LEAST_HALF_CLOCK: u64 = 20;
const LEAST_LATCH: u64 = 20;
const LEAST_LIGHT: u64 = 50;
/// From a change of row until light.
const LEAST_DEAD: u64 = 40;
const OUTPUTS: usize = 16;
/// The bit of the second register that turns the outputs on.
const OUTPUTS_ON: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Driver {
    Plain,
    /// With so many registers. It may latch data only after exactly three clocks.
    Counting {
        registers: usize,
        needs_three: bool,
    },
}

struct Hub75 {
    driver: Driver,
    input: SerialInput,
    latch: u32,
    enable: u32,
    /// The low bit first.
    address: Vec<u32>,
    address_mask: u32,
    data: Vec<u32>,
    /// By row, column and data pin. The far end is the first column.
    leds: Vec<usize>,
    /// The levels of the pins at the last clocks, one for each column.
    stages: VecDeque<u32>,
    /// The stages as each register took them. Empty until then.
    registers: [Vec<u32>; 3],
    /// For each sixteen columns, the data pins whose driver works.
    awake: Vec<u32>,
    /// The outputs that the latches would light, as places in a row of `leds`.
    latched: Vec<usize>,
    latched_clocks: usize,
    levels: u32,
    time: u64,
    latch_rose: Moment,
    enable_changed: Moment,
    row_changed: Moment,
}

pub fn model(setup: &Setup, levels: u32) -> Box<dyn Board> {
    let (size, variant, pins) = (setup.panel, setup.variant, &setup.pins);
    let (rows, in_chain) = (size.height / 2, setup.tiles.len() / variant.chains);
    let columns = in_chain * size.width;
    // Each half of each chain has its own three pins.
    let inputs = || (0..2 * variant.chains).flat_map(|half| "rgb".chars().zip(0..).map(move |pin| (half, pin)));
    let data = Vec::from_iter(inputs().map(|(half, (letter, _))| pins.mask(&format!("{letter}{}", half + 1))));
    let mut leds = Vec::with_capacity(setup.frame_len());
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        for (half, (_, nth)) in inputs() {
            let panel = half / 2 * in_chain + (columns - 1 - column) / size.width;
            let pixel = wiring::on_wall(setup, panel, (column % size.width, half % 2 * rows + row));
            let channel = match variant.color_order.as_bytes()[nth] {
                b'r' => 0,
                b'g' => 1,
                _ => 2,
            };
            leds.push(3 * pixel + channel);
        }
    }
    let driver = match variant.chip {
        "plain" => Driver::Plain,
        "fm6127" => Driver::Counting { registers: 3, needs_three: false },
        name => Driver::Counting { registers: 2, needs_three: name.ends_with("latch3") },
    };
    let address = Vec::from_iter(["a", "b", "c", "d", "e"][..rows.ilog2() as usize].iter().map(|name| pins.mask(name)));
    Box::new(Hub75 {
        driver,
        input: SerialInput::new((data.iter().sum(), pins.mask("clock")), LEAST_HALF_CLOCK),
        latch: pins.mask("latch"),
        enable: pins.mask("enable"),
        address_mask: address.iter().sum(),
        address,
        data,
        leds,
        stages: vec![0; columns].into(),
        registers: Default::default(),
        awake: vec![if driver == Driver::Plain { u32::MAX } else { 0 }; columns / OUTPUTS],
        latched: Vec::new(),
        latched_clocks: 0,
        levels,
        time: 0,
        latch_rose: Moment::default(),
        enable_changed: Moment::default(),
        row_changed: Moment::default(),
    })
}

impl Hub75 {
    fn is_lit(&self) -> bool {
        self.levels & self.enable == 0 && !self.latched.is_empty()
    }

    fn copy_to_outputs(&mut self) {
        self.latched.resize(self.stages.len() * self.data.len(), 0);
        let mut count = 0;
        for (column, levels) in self.stages.iter().enumerate() {
            let (lit, first) = (levels & self.awake[column / OUTPUTS], column * self.data.len());
            // With no branch on the picture's bits: the page runs this two thousand times a frame.
            for (place, pin) in (first..).zip(&self.data) {
                self.latched[count] = place;
                count += usize::from(lit & pin != 0);
            }
        }
        self.latched.truncate(count);
    }

    /// What a driver that counts does as the latch falls.
    fn obey(&mut self, registers: usize, needs_three: bool) {
        let register = match self.latched_clocks {
            0..3 if !needs_three => return self.copy_to_outputs(),
            3 => return self.copy_to_outputs(),
            11 => 0,
            12 => 1,
            10 => 2,
            _ => return,
        };
        self.registers[register] = self.stages.iter().copied().collect();
        if self.registers[..registers].iter().all(|register| !register.is_empty()) {
            let words = self.registers[0].chunks(OUTPUTS).zip(self.registers[1].chunks(OUTPUTS));
            // The first register sets the current. A word's top bit is the first in.
            let works = |(current, switches): (&[u32], &[u32])| {
                current.iter().fold(0, |any, levels| any | levels) & switches[OUTPUTS - 1 - OUTPUTS_ON]
            };
            self.awake = words.map(works).collect();
        }
    }
}

impl Board for Hub75 {
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe) {
        let change = Change { before: self.levels, after: levels };
        let latch_involved = (change.before | change.after) & self.latch != 0;
        let changes_row = change.touches(self.address_mask);
        if latch_involved || changes_row || change.touches(self.enable) {
            self.shine_until(time, probe);
        }
        probe.check(Rule::DeadTime, time, changes_row && self.is_lit());
        self.levels = levels;

        if self.input.sample(time, change, probe).is_some() {
            self.stages.pop_front();
            self.stages.push_back(levels);
            self.latched_clocks += usize::from(levels & self.latch != 0);
        }
        if change.raises(self.latch) {
            self.latch_rose.mark(time);
        }
        match self.driver {
            Driver::Plain if latch_involved => {
                probe.check(Rule::ClockDuringLatch, time, change.touches(self.input.clock));
                if levels & self.latch != 0 {
                    self.copy_to_outputs();
                }
            }
            Driver::Counting { registers, needs_three } if change.lowers(self.latch) => {
                self.obey(registers, needs_three)
            }
            _ => {}
        }
        if change.lowers(self.latch) {
            probe.check(Rule::LatchPulse, time, self.latch_rose.is_within(LEAST_LATCH, time));
            self.latched_clocks = 0;
        }
        if changes_row {
            self.row_changed.mark(time);
        }
        if change.touches(self.enable) {
            let is_short = change.raises(self.enable) && self.enable_changed.is_within(LEAST_LIGHT, time);
            probe.check(Rule::LightPulse, time, is_short);
            probe.check(Rule::DeadTime, time, self.is_lit() && self.row_changed.is_within(LEAST_DEAD, time));
            self.enable_changed.mark(time);
        }
    }

    fn shine_until(&mut self, time: u64, probe: &mut Probe) {
        let from = std::mem::replace(&mut self.time, time);
        if self.is_lit() && time > from {
            let row = self.address.iter().rev().fold(0, |row, pin| 2 * row + usize::from(self.levels & pin != 0));
            let leds = &self.leds[row * self.stages.len() * self.data.len()..];
            self.latched.iter().for_each(|&place| probe.shine(leds[place], from, time));
        }
    }
}
