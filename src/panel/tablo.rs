//! The school tablo: 24x24, wired as 12 rows of 48 columns behind six '573 latches and two '138 decoders.

use super::{Drive, GUARD, Panel, Scanned, SlotBits, Visit, source};
use crate::pwm::Budget;
use crate::setup::{Defaults, LONGEST_TAIL, Look, Setup};
use crate::waveform::{DataPins, Edge, Op, Pulse, Speed, Timekeeping, Waveform};

const ROWS: usize = 12;
const LATCHES: usize = 6;
/// The column drivers are Darlingtons whose inputs only float when they are switched off, so they let go slowly.
const WORST_TAIL: u32 = 500;

pub fn defaults() -> Defaults {
    let bus = |name: &'static str, first: u8, width: u8| {
        (0..width).map(move |bit| (format!("{name}{bit}"), Some(first + bit)))
    };
    let buses = bus("data", 4, 8).chain(bus("latch", 12, 6)).chain(bus("address", 18, 3)).chain(bus("decoder", 21, 2));
    Defaults {
        look: Look { tint: [1.0, 0.035, 0.012], pitch: 1.0, diameter: 0.66 },
        outputs: buses.chain([("enable".to_owned(), Some(23))]).collect(),
        timing: &[("setup", 100), ("strobe", 100), ("hold", 100), ("pulse", 500), ("dead", 10_000), ("tail", 0)],
        ..Defaults::usual("Tabló", 24, 24)
    }
}

pub fn panel(setup: &Setup) -> Panel {
    let pins = &setup.pins;
    let (data, address, decoders) = (pins.bus::<8>("data"), pins.bus::<3>("address"), pins.bus::<2>("decoder"));
    let enable = pins.mask("enable");
    let safe = Edge::to(enable, pins.output_mask());
    let tablo = Tablo {
        data: DataPins::new(&data),
        bus: data.iter().sum(),
        latches: pins.bus("latch"),
        rows: std::array::from_fn(|row| (drive(&address, row % 8), decoders[row / 8])),
        dark: Edge { set: enable, clear: decoders[0] | decoders[1] },
        enable,
        safe,
        setup: setup.timing["setup"],
        strobe: setup.timing["strobe"],
        hold: setup.timing["hold"],
        pulse: setup.timing["pulse"],
        dead: setup.timing["dead"],
        tail: setup.timing["tail"],
    };
    // Columns 24..47 are the lower half of the picture.
    let led = |index: usize| source(setup, 0, (index % 24, index / 48 + ROWS * (index / 24 % 2)), 0);
    Panel {
        sources: (0..ROWS * 48).map(led).collect(),
        safe,
        dark: tablo.dark,
        lanes: Vec::new(),
        drive: Drive::Scanned(Box::new(tablo)),
    }
}

fn drive(bus: &[u32], value: usize) -> Edge {
    let high = bus.iter().enumerate().filter(|(bit, _)| value >> bit & 1 == 1).map(|(_, pin)| pin).sum();
    Edge::to(high, bus.iter().sum())
}

struct Tablo {
    data: DataPins,
    bus: u32,
    latches: [u32; LATCHES],
    /// Each row's address and decoder.
    rows: [(Edge, u32); ROWS],
    enable: u32,
    dark: Edge,
    safe: Edge,
    setup: u32,
    strobe: u32,
    hold: u32,
    pulse: u32,
    dead: u32,
    tail: u32,
}

impl Tablo {
    /// Loads all six latches in the dark. The first byte's setup and the last byte's hold overlap the light around it.
    fn load(&self, bits: &[u8], under_light: bool, out: &mut Waveform) {
        for (index, (levels, latch)) in self.data.levels(bits).zip(self.latches).enumerate() {
            out.load(self.bus, levels, self.setup);
            if index == 0 && under_light {
                out.ops.push(Op::Settle);
                out.put(Edge::high(self.enable), self.darkening());
            }
            out.put(Edge::high(latch), self.strobe);
            out.put(Edge::low(latch), if index == LATCHES - 1 { GUARD } else { self.hold });
        }
    }

    /// Loads them one by one under light, `load` apart. Each strobe is timed, and ends the light of the one before.
    fn reload(&self, slot: &SlotBits, load: u32, off: Edge, out: &mut Waveform) {
        for (reloaded, (levels, latch)) in (1..).zip(self.data.levels(slot.bits).zip(self.latches)) {
            let is_last = usize::from(reloaded) == LATCHES;
            let (off, width) = if is_last { (off, slot.width - 5 * load) } else { (Edge::NONE, load) };
            let pulse = Pulse { reloaded: Some(reloaded), ..slot.pulse };
            out.load(self.bus, levels, self.setup);
            out.ops.push(Op::Light { on: Edge::high(latch), off, width, pulse });
            out.put(Edge::NONE, self.strobe);
            out.put(Edge::low(latch), self.hold);
        }
    }

    /// How long to wait after a pulse, so that its tail is over when the latches have been loaded.
    fn darkening(&self) -> u32 {
        self.tail.saturating_sub(6 * self.strobe + 5 * (self.setup + self.hold)).max(GUARD)
    }
}

impl Scanned for Tablo {
    fn budget(&self, speed: Speed) -> Budget {
        let [setup, strobe, hold, guard, darkening, dead] =
            [self.setup, self.strobe, self.hold, GUARD, self.darkening(), self.dead].map(|time| speed.hold(time));
        // On a clock's ticks, even a change that asks for no time takes one.
        let stamp = u64::from(speed.stamp.max(speed.tick));
        let pulse_gap = 6 * strobe + 5 * (setup + hold) + guard + darkening + stamp;
        // The first slot is loaded while the previous row dies away.
        let first_load = pulse_gap + 3 * setup + speed.hold(self.setup.max(LONGEST_TAIL));
        Budget {
            rows: ROWS,
            row_gap: first_load.max(dead) + 3 * stamp - pulse_gap,
            pulse_gap,
            reload: Some(LATCHES as u64 * (setup + strobe + hold + 2 * stamp)),
            least_pulse: u64::from(self.pulse).max(hold + setup + stamp) + u64::from(speed.stamp / 2),
            tail: self.tail.into(),
            unknown_tail: WORST_TAIL.saturating_sub(self.tail).into(),
            ..Budget::on(speed)
        }
    }

    fn visit(&self, Visit { row, slots, budget }: Visit, out: &mut Waveform) {
        let (address, decoder) = self.rows[row];
        out.put(address, self.setup);
        out.put(Edge::high(decoder), self.setup);
        for (index, slot) in slots.iter().enumerate().filter(|(_, slot)| !slot.is_latched) {
            // Slots that change no latch only lengthen this one, which may leave the thread time to sleep.
            let later = &slots[index + 1..];
            let (same, later) = later.split_at(later.iter().take_while(|slot| slot.is_latched).count());
            let slot = &SlotBits { width: slot.width + same.iter().map(|slot| slot.width).sum::<u32>(), ..*slot };
            let goes_on = later.first().is_some_and(|next| next.is_joined);
            let off = if goes_on { Edge::NONE } else { Edge::high(self.enable) };
            if let Some(reload) = budget.reload.filter(|_| slot.is_joined) {
                self.reload(slot, reload as u32 / LATCHES as u32, off, out);
                continue;
            }
            // A thread sleeps until the beat. The load then warms its caches, ahead of the first short pulse.
            let (early, exact) =
                if budget.timekeeping == Timekeeping::Thread { (slot.beat, None) } else { (None, slot.beat) };
            out.ops.extend(early.map(Op::Beat));
            self.load(slot.bits, index > 0, out);
            if index == 0 {
                out.ops.push(Op::Settle);
            }
            out.ops.extend(exact.map(Op::Beat));
            out.ops.push(Op::Light { on: Edge::low(self.enable), off, width: slot.width, pulse: slot.pulse });
            out.put(Edge::NONE, self.hold);
        }
        out.ops.push(Op::Settle);
        out.put(self.dark, 0);
        out.ops.push(Op::Rest(self.dead));
        // The columns' tails must be over before the next row gets power.
        out.put(Edge::NONE, self.setup.max(LONGEST_TAIL));
    }

    fn unload(&self, out: &mut Waveform) {
        let latches = self.latches.iter().sum();
        out.put(Edge::NONE, self.hold);
        out.put(Edge::low(self.bus), self.setup);
        out.put(Edge::high(latches), self.strobe);
        out.put(Edge::low(latches), self.hold);
    }

    fn blank(&self, out: &mut Waveform) {
        out.ops.push(Op::Settle);
        out.put(self.dark, self.strobe);
        out.put(Edge::low(self.latches.iter().sum()), self.hold);
        out.put(self.safe, 0);
    }
}
