//! Chains of SCT2024 drivers, whose latch is open while its pin is high, and of 74HC595, which latch on the rising edge.

use super::serial::SerialInput;
use super::{Board, Change, Moment, Probe, Rule, wiring};
use crate::setup::Setup;
use std::collections::VecDeque;

const LEAST_LATCH: u64 = 50;
const LEAST_LIGHT: u64 = 200;

enum Load {
    /// An LED on each output of each chain, lit by this level.
    Direct { leds: Vec<Vec<Option<usize>>>, lit_by: bool },
    /// Four '595 around an 8x8 common-anode RGB matrix.
    RgbMatrix,
}

struct ShiftRegister {
    input: SerialInput,
    latch: u32,
    enable: u32,
    enabled_by: u32,
    load: Load,
    /// Each chain's data pin.
    data: Vec<u32>,
    /// The levels of the pins at the last clocks, as far back as the longest chain. The far end first.
    stages: VecDeque<u32>,
    /// Nanoseconds for which an output goes on conducting.
    tail: u64,
    /// The LEDs that the latched outputs would light.
    latched: Vec<usize>,
    levels: u32,
    time: u64,
    latch_rose: Moment,
    lit: Moment,
}

pub fn frekvens(setup: &Setup, levels: u32) -> Box<dyn Board> {
    direct(setup, levels, wiring::frekvens().map(Some).collect())
}

pub fn obegransad(setup: &Setup, levels: u32) -> Box<dyn Board> {
    direct(setup, levels, wiring::obegransad().map(Some).collect())
}

pub fn custom(setup: &Setup, levels: u32) -> Box<dyn Board> {
    direct(setup, levels, wiring::custom(setup))
}

pub fn rgb595(setup: &Setup, levels: u32) -> Box<dyn Board> {
    Box::new(ShiftRegister::new(setup, levels, Load::RgbMatrix, 100))
}

/// Drivers with an LED on each output.
fn direct(setup: &Setup, levels: u32, pixels: wiring::Pixels) -> Box<dyn Board> {
    let leds = setup.chains().into_iter().map(|chain| wiring::chain_outputs(setup, &pixels, chain.tiles)).collect();
    let lit_by = !setup.custom.as_ref().is_some_and(|custom| custom.active_low);
    Box::new(ShiftRegister::new(setup, levels, Load::Direct { leds, lit_by }, 50))
}

impl ShiftRegister {
    fn new(setup: &Setup, levels: u32, load: Load, least_half_clock: u64) -> Self {
        let enable_high = setup.custom.as_ref().is_some_and(|custom| custom.enable_high);
        let data = Vec::from_iter(setup.chains().iter().map(|chain| chain.data));
        let length = if let Load::Direct { leds, .. } = &load { leds[0].len() } else { 32 };
        let enable = setup.pins.mask("enable");
        Self {
            input: SerialInput::new((data.iter().sum(), setup.pins.mask("clock")), least_half_clock),
            latch: setup.pins.mask("latch"),
            enable,
            enabled_by: if enable_high { enable } else { 0 },
            load,
            data,
            stages: vec![0; length].into(),
            tail: setup.timing["tail"].into(),
            latched: Vec::new(),
            levels,
            time: 0,
            latch_rose: Moment::default(),
            lit: Moment::default(),
        }
    }

    fn is_enabled(&self) -> bool {
        self.levels & self.enable == self.enabled_by
    }

    fn copy_to_outputs(&mut self) {
        self.latched.clear();
        let stages = &self.stages;
        match &self.load {
            Load::Direct { leds, lit_by } => {
                for (leds, data) in leds.iter().zip(&self.data) {
                    let outputs = leds.iter().zip(stages.range(stages.len() - leds.len()..));
                    self.latched
                        .extend(outputs.filter_map(|(&led, levels)| led.filter(|_| (levels & data != 0) == *lit_by)));
                }
            }
            Load::RgbMatrix => {
                // Counted from the Pi the chips are green, red, blue and the anodes. Output 0 is nearest a chip's input.
                let output = |chip: usize, pin: usize| stages[31 - 8 * chip - pin] & self.data[0] != 0;
                for row in (0..8).filter(|&row| output(3, row)) {
                    for (channel, chip) in [1, 0, 2].into_iter().enumerate() {
                        let sinking = (0..8).filter(|&column| !output(chip, column));
                        self.latched.extend(sinking.map(|column| 3 * (8 * row + column) + channel));
                    }
                }
            }
        }
    }
}

impl Board for ShiftRegister {
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe) {
        let change = Change { before: self.levels, after: levels };
        let latch_involved = (change.before | change.after) & self.latch != 0;
        if latch_involved || change.touches(self.enable) {
            self.shine_until(time, probe);
        }
        self.levels = levels;

        if self.input.sample(time, change, probe).is_some() {
            self.stages.pop_front();
            self.stages.push_back(levels);
        }
        if latch_involved {
            probe.check(Rule::ClockDuringLatch, time, change.touches(self.input.clock));
            if change.raises(self.latch) {
                self.latch_rose.mark(time);
            }
            if change.lowers(self.latch) {
                probe.check(Rule::LatchPulse, time, self.latch_rose.is_within(LEAST_LATCH, time));
            } else if change.raises(self.latch) || matches!(self.load, Load::Direct { .. }) {
                self.copy_to_outputs();
            }
        }
        if change.touches(self.enable) {
            probe.check(Rule::LightPulse, time, !self.is_enabled() && self.lit.is_within(LEAST_LIGHT, time));
            self.lit.mark(time);
        }
    }

    fn shine_until(&mut self, time: u64, probe: &mut Probe) {
        let from = std::mem::replace(&mut self.time, time);
        if self.is_enabled() && time > from {
            self.latched.iter().for_each(|&led| probe.shine(led, from, time + self.tail));
        }
    }
}
