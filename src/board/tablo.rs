//! The tablo's driver board: two '138 decoders feed the rows, and six transparent '573 latches feed the Darlington
//! drivers that sink the columns.

use super::{Board, Change, Moment, Probe, Rule};
use crate::setup::Setup;

/// The chips' own limit. The waveform leaves them twice this.
const LEAST_LATCH_TIME: u64 = 50;
const LEAST_LIGHT: u64 = 500;
/// A row transistor goes on conducting for this long after its decoder lets go.
const ROW_DECAY: u64 = 10_000;

struct Tablo {
    data: [u32; 8],
    strobes: [u32; 6],
    address: [u32; 3],
    decoders: [u32; 2],
    output_enable: u32,
    levels: u32,
    time: u64,
    latched: [u8; 6],
    row_released: [Moment; 12],
    bus_changed: Moment,
    opened: [Moment; 6],
    closed: Moment,
    lit: Moment,
    drivers: Drivers,
}

/// The 48 column drivers. Each goes on conducting for a *tail* after its input lets go.
struct Drivers {
    tail: u64,
    /// Those whose input is high, as a mask.
    driven: u64,
    switched_on: [Moment; 48],
    /// Those that may still be conducting.
    fading: u64,
    fade_ends: [u64; 48],
}

impl Drivers {
    fn drive(&mut self, time: u64, driven: u64, probe: &mut Probe) {
        for column in ones(driven & !self.driven) {
            self.switched_on[column].mark(time);
        }
        for column in ones(self.driven & !driven) {
            probe.check(Rule::LightPulse, time, self.switched_on[column].is_within(LEAST_LIGHT, time));
            self.fade_ends[column] = time + self.tail;
            self.fading |= u64::from(self.tail > 0) << column;
        }
        self.driven = driven;
    }

    /// The columns that conduct just after `from`, each with the time until which it does.
    fn conducting(&mut self, from: u64) -> impl Iterator<Item = (usize, u64)> + Clone {
        self.fading = ones(self.fading).map(|column| u64::from(self.fade_ends[column] > from) << column).sum();
        let drivers = &*self;
        let until =
            move |column: usize| if drivers.driven >> column & 1 == 1 { u64::MAX } else { drivers.fade_ends[column] };
        ones(self.driven | self.fading).map(move |column| (column, until(column)))
    }
}

pub fn model(setup: &Setup, levels: u32) -> Box<dyn Board> {
    Box::new(Tablo {
        data: setup.pins.bus("data"),
        strobes: setup.pins.bus("latch"),
        address: setup.pins.bus("address"),
        decoders: setup.pins.bus("decoder"),
        output_enable: setup.pins.mask("enable"),
        levels,
        time: 0,
        latched: [0; 6],
        row_released: Default::default(),
        bus_changed: Moment::default(),
        opened: Default::default(),
        closed: Moment::default(),
        lit: Moment::default(),
        drivers: Drivers {
            tail: setup.timing["tail"].into(),
            driven: 0,
            switched_on: [Moment::default(); 48],
            fading: 0,
            fade_ends: [0; 48],
        },
    })
}

impl Tablo {
    /// The rows that the decoders select, as a mask. The second decoder's upper four outputs go nowhere.
    fn selected_rows(&self, levels: u32) -> u16 {
        let output = 1 << read(&self.address, levels);
        let enabled = |decoder: usize| if levels & self.decoders[decoder] != 0 { output } else { 0 };
        enabled(0) | (enabled(1) & 0xf) << 8
    }

    fn check_latches(&mut self, time: u64, change: Change, probe: &mut Probe) {
        let any_strobe = self.strobes.iter().sum::<u32>();
        if change.touches(self.data.iter().sum()) {
            probe.check(
                Rule::DataHold,
                time,
                self.closed.is_within(LEAST_LATCH_TIME, time) || change.lowers(any_strobe),
            );
            probe.check(Rule::DataSetup, time, change.before & change.after & any_strobe != 0);
            self.bus_changed.mark(time);
        }
        for (&strobe, opened) in self.strobes.iter().zip(&mut self.opened) {
            if change.raises(strobe) {
                probe.check(Rule::DataSetup, time, self.bus_changed.is_within(LEAST_LATCH_TIME, time));
                opened.mark(time);
            } else if change.lowers(strobe) {
                probe.check(Rule::LatchPulse, time, opened.is_within(LEAST_LATCH_TIME, time));
                self.closed.mark(time);
            }
        }
    }

    fn check_rows(&mut self, time: u64, change: Change, probe: &mut Probe) {
        let (before, after) = (self.selected_rows(change.before), self.selected_rows(change.after));
        for row in ones((before & !after).into()) {
            self.row_released[row].mark(time);
        }
        probe.check(Rule::BothDecoders, time, self.decoders.iter().all(|decoder| change.after & decoder != 0));

        let shines = |rows: u16, levels: u32| rows != 0 && levels & self.output_enable == 0;
        if shines(before, change.before) && !shines(after, change.after) {
            probe.check(Rule::LightPulse, time, self.lit.is_within(LEAST_LIGHT, time));
        } else if shines(after, change.after) {
            if !shines(before, change.before) {
                self.lit.mark(time);
            }
            let is_dying = |row: usize| self.row_released[row].is_within(ROW_DECAY, time);
            probe.check(Rule::DeadTime, time, ones((!after & 0xfff).into()).any(is_dying));
        }
    }
}

impl Board for Tablo {
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe) {
        let change = Change { before: self.levels, after: levels };
        let row_pins = self.decoders.iter().chain(&self.address).sum::<u32>();
        let can_change_light =
            change.touches(self.output_enable | row_pins) || levels & self.strobes.iter().sum::<u32>() != 0;
        if can_change_light {
            self.shine_until(time, probe);
        }
        self.check_latches(time, change, probe);
        if change.touches(self.output_enable | row_pins) {
            self.check_rows(time, change, probe);
        }
        for (latched, strobe) in self.latched.iter_mut().zip(self.strobes) {
            if levels & strobe != 0 {
                *latched = read(&self.data, levels);
            }
        }
        self.levels = levels;
        if can_change_light {
            let latched = self.latched.iter().rev().fold(0, |columns, &byte| columns << 8 | u64::from(byte));
            self.drivers.drive(time, if levels & self.output_enable == 0 { latched } else { 0 }, probe);
        }
    }

    fn shine_until(&mut self, time: u64, probe: &mut Probe) {
        let (from, selected) = (std::mem::replace(&mut self.time, time), self.selected_rows(self.levels));
        let columns = self.drivers.conducting(from);
        for row in 0..12 {
            let dies = self.row_released[row].0.map_or(0, |released| released + ROW_DECAY);
            let to = if selected >> row & 1 == 1 { time } else { time.min(dies) };
            if to > from {
                // The first 24 columns span the picture's width. The others reach the rows twelve further down.
                let led = |column: usize| (row + 12 * (column / 24)) * 24 + column % 24;
                columns.clone().for_each(|(column, until)| probe.shine(led(column), from, to.min(until)));
            }
        }
    }
}

fn read(bus: &[u32], levels: u32) -> u8 {
    bus.iter().rev().fold(0, |value, pin| value << 1 | u8::from(levels & pin != 0))
}

fn ones(mut bits: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
