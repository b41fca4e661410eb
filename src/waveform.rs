//! The waveform: what the pins do during one refresh. All times are nanoseconds, and bit n of a mask is GPIO n.

/// Pins that go high and pins that go low. A port may apply the two halves in either order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Edge {
    /// The pins that go high.
    pub set: u32,
    /// The pins that go low.
    pub clear: u32,
}

impl Edge {
    /// No change.
    pub const NONE: Self = Self { set: 0, clear: 0 };

    /// Drives `pins` high.
    pub const fn high(pins: u32) -> Self {
        Self { set: pins, clear: 0 }
    }

    /// Drives `pins` low.
    pub const fn low(pins: u32) -> Self {
        Self { set: 0, clear: pins }
    }

    /// Drives `pins` to their bits in `levels`.
    pub const fn to(levels: u32, pins: u32) -> Self {
        Self { set: levels & pins, clear: !levels & pins }
    }

    /// The opposite change.
    pub const fn undone(self) -> Self {
        Self { set: self.clear, clear: self.set }
    }

    /// The pins that this edge drives.
    pub const fn pins(self) -> u32 {
        self.set | self.clear
    }

    /// The levels after this edge.
    pub const fn apply(self, levels: u32) -> u32 {
        levels & !self.clear | self.set
    }
}

/// A clock pin and the data pins that it clocks, in SPI mode 0.
///
/// With one data pin, bytes go out most significant bit first. With several, each clock takes four bytes: the levels
/// of all pins, as a little-endian mask.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lane {
    /// Which of the display's lanes this is.
    pub index: u8,
    /// The data pins, as a mask.
    pub data: u32,
    /// The clock pin, as a mask. 0 where a chip reads bits from the lengths of pulses, which only SPI can time.
    pub clock: u32,
    /// How long the clock stays high, and low.
    pub half_clock: u32,
}

impl Lane {
    /// Whether it has several data pins.
    pub fn is_wide(self) -> bool {
        self.data.count_ones() > 1
    }

    /// The fewest bytes that it can send, after which a shift may pause: one clock's, or on one data pin eight's.
    pub fn least_bytes(self) -> usize {
        if self.is_wide() { 4 } else { 1 }
    }

    /// The bytes that eight clocks take.
    pub fn stride(self) -> usize {
        if self.is_wide() { 32 } else { 1 }
    }
}

/// The data pins of a wide lane or a bus. Every eight of them take one byte of a slot's bits, the first its top bit.
pub struct DataPins(Vec<[u32; 256]>);

impl DataPins {
    /// Of these pins, each as a mask.
    pub fn new(pins: &[u32]) -> Self {
        let levels =
            |pins: &[u32], byte: usize| (0..).zip(pins).map(|(bit, pin)| pin * (byte << bit >> 7 & 1) as u32).sum();
        Self(pins.chunks(8).map(|pins| std::array::from_fn(|byte| levels(pins, byte))).collect())
    }

    /// Their levels at each clock or load that `bits` take.
    pub fn levels(&self, bits: &[u8]) -> impl ExactSizeIterator<Item = u32> {
        let sum = |bytes: &[u8]| bytes.iter().zip(&self.0).map(|(&byte, levels)| levels[usize::from(byte)]).sum();
        bits.chunks_exact(self.0.len()).map(sum)
    }
}

/// Which LEDs a `Light` shows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Pulse {
    /// Their row.
    pub row: u8,
    /// The slot of the visit.
    pub slot: u8,
    /// While latches reload under light: how many have this slot's bits. The others still have the last slot's.
    pub reloaded: Option<u8>,
}

/// One instruction to the pins.
///
/// `Light` and `Rest` start a timer and do not wait for it. So the next plane is shifted, and the next refresh is
/// compiled, while this one shows. At most one timer runs, and it may outlast its waveform.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// Changes pins, and keeps them so for at least `hold`.
    Put {
        /// The change.
        edge: Edge,
        /// The least time until the next change.
        hold: u32,
    },
    /// Drives a bus to the levels in four of the bytes, and keeps it so for at least `hold`.
    Load {
        /// The bus, of two pins or more.
        pins: u32,
        /// The first byte.
        start: u32,
        /// The least time until the next change.
        hold: u32,
    },
    /// Clocks out `bytes[start..end]` and leaves the clock high. A light pulse that falls due meanwhile ends on time.
    Shift {
        /// Where to.
        lane: Lane,
        /// The first byte.
        start: u32,
        /// One past the last byte.
        end: u32,
    },
    /// Waits for the running timer, and starts a measured light pulse.
    Light {
        /// What lights the LEDs.
        on: Edge,
        /// What darkens them. `NONE` where the next `Light` follows with no dark between, and ends this one.
        off: Edge,
        /// How long.
        width: u32,
        /// Names the pulse, so that its error can be paid back.
        pulse: Pulse,
    },
    /// Starts a wait of at least this long.
    Rest(u32),
    /// Waits for the running timer, and ends its light pulse.
    Settle,
    /// Waits until this long after the previous beat, which keeps the refresh rate the same at any brightness.
    Beat(u32),
}

/// Ops and the bytes that they send. Cleared and refilled, so scanning allocates nothing.
///
/// A picture belongs in the bytes alone, so that the display controller can keep the video of the ops.
#[derive(Debug, Clone, Default)]
pub struct Waveform {
    /// In order.
    pub ops: Vec<Op>,
    /// What `Load` and `Shift` point into.
    pub bytes: Vec<u8>,
}

impl Waveform {
    /// Empties it and keeps the memory.
    pub fn clear(&mut self) {
        self.ops.clear();
        self.bytes.clear();
    }

    /// Appends an [`Op::Put`].
    pub fn put(&mut self, edge: Edge, hold: u32) {
        self.ops.push(Op::Put { edge, hold });
    }

    /// Appends an [`Op::Load`].
    pub fn load(&mut self, pins: u32, levels: u32, hold: u32) {
        self.ops.push(Op::Load { pins, start: self.bytes.len() as u32, hold });
        self.bytes.extend(levels.to_le_bytes());
    }

    /// The levels that an [`Op::Load`] points at.
    pub fn levels_at(&self, start: u32) -> u32 {
        self.bytes[start as usize..].first_chunk().map_or(0, |&levels| u32::from_le_bytes(levels))
    }

    /// Appends ops that clock out `bytes` and return the lane to idle.
    pub fn shift(&mut self, lane: Lane, bytes: impl IntoIterator<Item = u8>) {
        self.clock_out(lane, bytes);
        self.put(Edge::low(lane.clock | lane.data), lane.half_clock);
    }

    /// Appends an [`Op::Shift`] alone, which leaves the clock high.
    pub fn clock_out(&mut self, lane: Lane, bytes: impl IntoIterator<Item = u8>) {
        let start = self.bytes.len() as u32;
        self.bytes.extend(bytes);
        self.ops.push(Op::Shift { lane, start, end: self.bytes.len() as u32 });
    }
}

/// What a port costs beyond the times that a waveform asks for. The default is a port that costs nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Speed {
    /// Added to every step.
    pub step: u32,
    /// Changing a pin and learning when it changed.
    pub stamp: u32,
    /// Where an SPI controller shifts: what a transfer costs beyond its bits. A transfer cannot be paused.
    pub transfer: Option<u32>,
    /// Where pins change only on the ticks of a clock, as a display controller's do: the length of one.
    pub tick: u32,
    /// The step of the clock by which a thread times pulses.
    pub clock_step: u32,
    /// What a thread takes to compile a visit, for each output of its row.
    pub compile: u32,
}

/// Who makes the pins change on time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timekeeping {
    /// Nobody has to: the pins are a model's.
    Ideal,
    /// A thread. It needs dark time to catch up in, and long slots to sleep in.
    Thread,
    /// The display controller. Every lit picture gets the same slots, also one that could be held or shown with fewer.
    Controller,
}

impl Speed {
    /// Who keeps the time on such a port.
    pub fn timekeeping(self) -> Timekeeping {
        match self {
            Self { tick: 2.., .. } => Timekeeping::Controller,
            Self { stamp: 1.., .. } => Timekeeping::Thread,
            _ => Timekeeping::Ideal,
        }
    }

    /// Whether a step of the clock is a good part of a short pulse, as on a Pi 1 or the first Zero.
    pub fn has_coarse_clock(self) -> bool {
        self.clock_step >= 500
    }

    /// With a clock of this step. A timed change has to wait for a coarse one.
    pub fn on_clock(self, clock_step: u32) -> Self {
        let speed = Self { clock_step, ..self };
        Self { stamp: self.stamp + if speed.has_coarse_clock() { clock_step } else { 0 }, ..speed }
    }

    /// How long compiling a visit takes, where a row has so many `outputs`.
    pub fn compile_visit(self, outputs: usize) -> u64 {
        /// A visit's ops take as long as so many outputs.
        const OPS: usize = 40;
        u64::from(self.compile) * (outputs + OPS) as u64
    }

    /// How long a step takes that asks for `hold`.
    pub fn hold(self, hold: u32) -> u64 {
        u64::from(hold + self.step).next_multiple_of(self.tick.max(1).into())
    }

    /// How long before its deadline a timed change is begun. Less than a stamp, so that it is never early.
    pub fn stamp_lead(self) -> u32 {
        self.stamp * 3 / 4
    }

    /// How long shifting `bytes` takes.
    pub fn shift(self, lane: Lane, bytes: usize) -> u64 {
        let half_clocks = (16 * bytes / lane.stride()) as u64;
        match self.transfer {
            Some(overhead) => half_clocks * u64::from(lane.half_clock) + u64::from(overhead),
            None => half_clocks * self.hold(lane.half_clock),
        }
    }
}
