//! HUB75 panels: an address picks two rows, half the height apart, and six data pins fill their column drivers.

use super::{Drive, GUARD, Panel, Scanned, Visit, source};
use crate::error::{Result, refuse};
use crate::layout::Size;
use crate::pwm::{Budget, Goal};
use crate::setup::{Defaults, Look, Setup, Sizes, Variant, Variants};
use crate::waveform::{DataPins, Edge, Lane, Op, Speed, Timekeeping, Waveform};

const CONTROLS: [&str; 3] = ["clock", "latch", "enable"];
/// The low bit first.
const ADDRESS: [&str; 5] = ["a", "b", "c", "d", "e"];
/// For each chain, the upper half's colours and then the lower half's.
const COLORS: [[&str; 6]; 3] =
    [["r1", "g1", "b1", "r2", "g2", "b2"], ["r3", "g3", "b3", "r4", "g4", "b4"], ["r5", "g5", "b5", "r6", "g6", "b6"]];

/// The GPIOs of the signals above.
struct Wiring {
    controls: [u8; 3],
    address: [u8; 5],
    colors: &'static [[u8; 6]],
}

const REGULAR: Wiring = Wiring {
    controls: [17, 4, 18],
    address: [22, 23, 24, 25, 15],
    colors: &[[11, 27, 7, 8, 9, 10], [12, 5, 6, 19, 13, 20], [14, 2, 3, 26, 16, 21]],
};
const ADAFRUIT_HAT: Wiring =
    Wiring { controls: [17, 21, 4], address: [22, 26, 27, 20, 24], colors: &[[5, 13, 6, 12, 16, 23]] };
const ADAFRUIT_HAT_PWM: Wiring = Wiring { controls: [17, 21, 18], ..ADAFRUIT_HAT };

/// A word for a register of every driver, and the last clocks for which the latch is high, which name the register.
type Setting = (u16, usize);
/// Full current, and outputs on.
const WAKE_FM6126A: &[Setting] = &[(0x7fff, 11), (0x0040, 12)];
const WAKE_FM6127: &[Setting] = &[(0xffce, 11), (0xe062, 12), (0x5f00, 10)];

/// Nanoseconds. Drivers are specified down to about 50, but cheap ones give uneven light there.
const USUAL_PULSE: u32 = 130;
/// A large panel's rate is lowered until a row's turn is this many nanoseconds: 430 Hz with 32 rows, and 215 Hz with 64.
const LONGEST_VISIT: u64 = 145_000;
/// A long chain's is lowered further, until so many shifts fit beside the compiling.
/// With fewer, greys go missing in bands.
const LEAST_SHIFTS_A_VISIT: u64 = 9;
/// These panels are bright, so they give up light to be steady from a twentieth of it up, which is so many levels.
const STEADY_LEVELS: usize = 190;
/// A shorter pulse than usual is of no use but to steady the faint levels too.
const STEADY_LEVELS_WITH_SHORT_PULSE: usize = 250;
/// Nanoseconds for one plane of all rows, as on a 64x32 at 10 MHz. With more, so many steady levels are out of reach.
const LONGEST_STEADY_PLANE: u64 = 16 * 64 * 100;
/// Such a panel gives up light to keep so many greys instead.
const DISTINCT_LEVELS: usize = 250;

pub fn defaults() -> Defaults {
    Defaults {
        look: Look { diameter: 0.62, ..Look::PLAIN },
        most_tiles: 32,
        variants: Variants {
            sizes: Some(Sizes {
                contains: |Size { width, height }| {
                    (32..=128).contains(&width) && width.is_multiple_of(16) && [16, 32, 64].contains(&height)
                },
                in_words: "32 to 128 wide in steps of 16, and 16, 32 or 64 high",
            }),
            color_orders: &["rgb", "rbg", "grb", "gbr", "brg", "bgr"],
            chips: &["plain", "fm6126a", "fm6127", "fm6126a-latch3"],
            wirings: &["regular", "adafruit-hat", "adafruit-hat-pwm"],
            most_chains: COLORS.len(),
            wire: Some(wire),
            input_on_right: true,
            ..Variants::NONE
        },
        channels: 3,
        outputs: outputs(&REGULAR, ADDRESS.len(), COLORS.len()),
        // `latch` is also the dark on each side of the latch, and `dead` that on each side of a change of row.
        timing: &[("clock", 50), ("latch", 50), ("pulse", USUAL_PULSE), ("dead", 250)],
        ..Defaults::usual("HUB75", 64, 32)
    }
}

fn outputs(wiring: &Wiring, address_lines: usize, chains: usize) -> Vec<(String, Option<u8>)> {
    let colors = COLORS[..chains].iter().flatten().zip(wiring.colors.iter().flatten());
    let all = colors.chain(ADDRESS[..address_lines].iter().zip(&wiring.address));
    all.chain(CONTROLS.iter().zip(&wiring.controls)).map(|(&name, &gpio)| (name.to_owned(), Some(gpio))).collect()
}

/// A smaller panel may ground the address lines that it does not use, so those are not driven.
fn wire(variant: &Variant, defaults: &mut Defaults) -> Result<()> {
    let wiring = match variant.wiring {
        "adafruit-hat" => &ADAFRUIT_HAT,
        "adafruit-hat-pwm" => {
            // Its jumper joins the HAT's own enable pin to GPIO 18.
            defaults.variants.joined = &[("jumper", 4)];
            &ADAFRUIT_HAT_PWM
        }
        _ => &REGULAR,
    };
    if variant.chains > wiring.colors.len() {
        refuse!("The wiring {} has one socket. Leave out wall.chains, or use pins regular.", variant.wiring);
    }
    defaults.outputs = outputs(wiring, (defaults.size.height / 2).ilog2() as usize, variant.chains);
    Ok(())
}

/// The wall's panels are dealt out to the chains in its order. The first bit reaches the left edge of the farthest.
pub fn panel(setup: &Setup) -> Panel {
    let (Variant { chains, chip, color_order, .. }, Size { width, height }) = (setup.variant, setup.panel);
    let (rows, panels) = (height / 2, setup.tiles.len() / chains);
    let data = Vec::from_iter(COLORS[..chains].iter().flatten().map(|name| setup.pins.mask(name)));
    let (columns, across) = (panels * width, data.len().next_multiple_of(8));
    let led = |index: usize| {
        let (row, column, pin) = (index / across / columns, index / across % columns, index % across);
        let channel = "rgb".find(&color_order[pin % 3..][..1]).filter(|_| pin < data.len())?;
        source(setup, (pin / 6 + 1) * panels - 1 - column / width, (column % width, row + pin / 3 % 2 * rows), channel)
    };

    let [clock, latch, enable] = CONTROLS.map(|name| setup.pins.mask(name));
    let address =
        |row: usize| (0..).zip(ADDRESS).map(|(bit, name)| setup.pins.mask(name) * (row >> bit & 1) as u32).sum();
    let (settings, latched_clocks) = match chip {
        "fm6126a" => (WAKE_FM6126A, 0),
        "fm6126a-latch3" => (WAKE_FM6126A, 3),
        "fm6127" => (WAKE_FM6127, 0),
        _ => (&[][..], 0),
    };
    let safe = Edge::to(enable, setup.pins.output_mask());
    let hub75 = Hub75 {
        lane: Lane { index: 0, data: data.iter().sum(), clock, half_clock: setup.timing["clock"] },
        data: DataPins::new(&data),
        latch,
        enable,
        safe,
        addresses: (0..rows).map(|row| Edge::to(address(row), address(rows - 1))).collect(),
        columns,
        no_bits: vec![0; columns * across / 8],
        settings,
        latched_clocks,
        latch_time: setup.timing["latch"],
        pulse: setup.timing["pulse"],
        dead: setup.timing["dead"],
    };
    Panel {
        sources: (0..rows * columns * across).map(led).collect(),
        safe,
        dark: Edge::high(enable),
        lanes: vec![hub75.lane],
        drive: Drive::Scanned(Box::new(hub75)),
    }
}

struct Hub75 {
    lane: Lane,
    data: DataPins,
    latch: u32,
    enable: u32,
    safe: Edge,
    /// For each row.
    addresses: Vec<Edge>,
    /// Of a whole chain.
    columns: usize,
    /// A slot that lights nothing.
    no_bits: Vec<u8>,
    settings: &'static [Setting],
    /// A slot's last clocks, for which the latch must be high.
    latched_clocks: usize,
    latch_time: u32,
    pulse: u32,
    dead: u32,
}

impl Hub75 {
    /// Shifts the rest of a slot's `bits` in under the running pulse, and latches them in the dark. An `address` is
    /// set with the latch. The latch is left high.
    fn load(&self, bits: &[u8], address: Option<Edge>, out: &mut Waveform) {
        let Lane { data, clock, half_clock, .. } = self.lane;
        let (early, late) = bits.split_at(bits.len() - self.bytes_of(self.latched_clocks));
        self.clock_out(early, out);
        out.ops.push(Op::Settle);
        out.put(Edge { set: self.enable, clear: clock | data }, self.dark_round_latch(address.is_some()).0);
        let address = address.unwrap_or(Edge::NONE);
        out.put(Edge { set: address.set | self.latch, ..address }, self.latch_time);
        for levels in self.data.levels(late) {
            out.load(data, levels, 0);
            out.put(Edge::low(clock), half_clock);
            out.put(Edge::high(clock), half_clock);
        }
        if !late.is_empty() {
            out.put(Edge::low(clock | data), half_clock);
        }
    }

    fn clock_out(&self, bits: &[u8], out: &mut Waveform) {
        out.clock_out(self.lane, self.data.levels(bits).flat_map(u32::to_le_bytes));
    }

    /// Of a slot's bits, in so many clocks.
    fn bytes_of(&self, clocks: usize) -> usize {
        self.no_bits.len() / self.columns * clocks
    }

    /// The nanoseconds before the latch pulse, which are the last clock's low half too, and those after it.
    fn dark_round_latch(&self, changes_row: bool) -> (u32, u32) {
        let dead = if changes_row { self.dead } else { 0 };
        (dead.max(self.latch_time).max(self.lane.half_clock), dead.saturating_sub(self.latch_time).max(self.latch_time))
    }

    /// The next slot's first clocks can fill a `wait` after the latch. Gives how many do, and the wait that is left.
    fn clocks_in(&self, wait: u32) -> (usize, u32) {
        let clocks = wait.div_ceil(2 * self.lane.half_clock).min(self.columns as u32 / 2);
        (clocks as usize, wait.saturating_sub(clocks * 2 * self.lane.half_clock))
    }

    /// From any state, also one that a crash left.
    fn go_dark(&self, out: &mut Waveform) {
        out.ops.push(Op::Settle);
        out.put(Edge::high(self.enable), GUARD);
        out.put(Edge::low(self.latch), self.latch_time);
    }
}

impl Scanned for Hub75 {
    fn budget(&self, speed: Speed) -> Budget {
        let latched_steps = match self.latched_clocks as u64 {
            0 => 0,
            clocks => (2 * clocks + 1) * speed.hold(self.lane.half_clock) + clocks * speed.hold(0),
        };
        let gap = |changes_row: bool| {
            let (before, after) = self.dark_round_latch(changes_row);
            speed.hold(before) + speed.hold(self.latch_time) + latched_steps + speed.hold(after)
        };
        let shift = |clocks: usize| speed.shift(self.lane, clocks * self.lane.least_bytes());
        // What a short slot saves by shifting while it waits. In video, each slot has its shift in one piece.
        let saved = |changes_row: bool| {
            let wait = self.dark_round_latch(changes_row).1;
            let left = if speed.timekeeping() == Timekeeping::Controller { wait } else { self.clocks_in(wait).1 };
            speed.hold(wait) - speed.hold(left)
        };
        let (rows, whole_shift) = (self.addresses.len(), shift(self.columns - self.latched_clocks));
        let compile = speed.compile_visit(8 * self.no_bits.len());
        let longest_visit = LONGEST_VISIT.max(LEAST_SHIFTS_A_VISIT * whole_shift + compile);
        let steady = match (rows * self.columns) as u64 * 2 * u64::from(self.lane.half_clock) {
            plane if plane > LONGEST_STEADY_PLANE => 0,
            _ if self.pulse < USUAL_PULSE => STEADY_LEVELS_WITH_SHORT_PULSE,
            _ => STEADY_LEVELS,
        };
        Budget {
            rows,
            row_gap: (gap(true) - saved(true)).saturating_sub(gap(false) - saved(false)),
            lowest_refresh: 1e9 / (rows as u64 * longest_visit) as f64,
            goal: Goal { steady, distinct: DISTINCT_LEVELS },
            pulse_gap: gap(false) + u64::from(speed.stamp),
            shift: whole_shift - saved(false),
            shift_pause: shift(1),
            // A real pulse overshoots a little, which even the shortest must have room to pay back.
            least_pulse: u64::from(self.pulse.max(2 * speed.stamp) + speed.stamp / 2),
            ..Budget::on(speed)
        }
    }

    fn start(&self, out: &mut Waveform) {
        if self.settings.is_empty() {
            return;
        }
        self.go_dark(out);
        for &(word, latched_clocks) in self.settings {
            let levels = |column: usize| (self.lane.data * u32::from(word >> (15 - column % 16) & 1)).to_le_bytes();
            let first_latched = self.columns - latched_clocks;
            out.shift(self.lane, (0..first_latched).flat_map(levels));
            out.put(Edge::high(self.latch), self.latch_time);
            out.shift(self.lane, (first_latched..self.columns).flat_map(levels));
            out.put(Edge::low(self.latch), self.latch_time);
        }
        self.unload(out);
    }

    fn visit(&self, Visit { row, slots, budget }: Visit, out: &mut Waveform) {
        let mut address = Some(self.addresses[row]);
        // A video line begins dark, so there the first shift is the wait after the address.
        if let Some(address) = address.take_if(|_| budget.timekeeping == Timekeeping::Controller) {
            out.put(address, u64::from(self.dead).saturating_sub(budget.shift) as u32);
        }
        let mut sent = 0;
        for (index, slot) in slots.iter().enumerate() {
            let mut beat = slot.beat;
            // A thread sleeps until the beat. The shift then warms its caches, ahead of the first short pulse.
            if let Some(beat) = beat.take_if(|_| budget.timekeeping == Timekeeping::Thread) {
                out.ops.extend([Op::Settle, Op::Beat(beat)]);
            }
            let wait = self.dark_round_latch(address.is_some()).1;
            self.load(&slot.bits[sent..], address.take(), out);
            let is_short = u64::from(slot.width) < budget.shift && budget.timekeeping != Timekeeping::Controller;
            let next = slots.get(index + 1).filter(|_| is_short);
            let (clocks, wait) = if next.is_some() { self.clocks_in(wait) } else { (0, wait) };
            out.put(Edge::low(self.latch), wait);
            sent = self.bytes_of(clocks);
            next.inspect(|next| self.clock_out(&next.bits[..sent], out));
            out.ops.extend(beat.map(Op::Beat));
            let (on, width, pulse) = (Edge::low(self.enable), slot.width, slot.pulse);
            out.ops.push(Op::Light { on, off: on.undone(), width, pulse });
        }
    }

    fn blank(&self, out: &mut Waveform) {
        self.go_dark(out);
        self.unload(out);
        out.put(self.safe, GUARD);
    }

    fn unload(&self, out: &mut Waveform) {
        self.load(&self.no_bits, None, out);
        out.put(Edge::low(self.latch), self.latch_time);
    }
}
