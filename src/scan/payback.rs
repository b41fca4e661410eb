//! Keeps each LED's light right although interruptions stretch pulses and refreshes.
//!
//! A pulse that ran a little long is that much shorter in the next refresh. After a late one, the very LEDs that it
//! lit owe the excess, and take dimmer combinations until it is paid. Lost time is no matter here: the beat catches up with it.

use crate::encoder::Amend;
use crate::playback::PulseAccount;
use crate::pwm::{Cycle, MOST_SLOTS, Plan};
use crate::waveform::Pulse;

/// A pulse is late when it overruns by this many nanoseconds and by a quarter of its width.
const LATE: u64 = 1_000;
/// An LED owes at most this many periods of its own light, so that a long stall is not followed by a long dip.
const MOST_PERIODS_OWED: u32 = 16;
/// It goes wholly dark, which doubles its dark gap, only while it owes this many refreshes of its light.
const DARK_FROM_REFRESHES_OWED: u32 = 3;
/// A debt that no dimmer combination can pay is dropped if it is under this, or a 64th of the LED's light in a period.
const FORGIVEN: u32 = 1_000;
/// A pulse carries no more error than this or its own width.
const MOST_CARRIED: i64 = 2_000;
/// Late pulses beyond so many in one refresh are not charged.
const MOST_LATE: usize = 64;
/// Collecting an LED's debt takes about so many times as long as compiling it.
const COLLECTING: usize = 8;
/// A slot's timed parts: the whole, or one for each latch of a row.
const PARTS: usize = 8;

/// One refresh's record. Its last pulse ends during the next, so there are two.
struct Page {
    masks: Vec<u32>,
    late: Vec<(Pulse, u32)>,
}

/// The pulse that is lit now.
#[derive(Default)]
struct Running {
    pulse: Pulse,
    page: usize,
    wanted: i64,
    aimed: i64,
}

/// How much too long a pulse has been so far.
#[derive(Clone, Copy, Default)]
struct Carried {
    /// The width that the pulse had then. With another, it is another pulse.
    width: u32,
    error: i32,
}

pub struct Payback {
    pages: [Page; 2],
    page: usize,
    running: Running,
    carried: Vec<Carried>,
    debts: Vec<u32>,
    /// For each LED: whether it gave up all the light of the last refresh in which it had any.
    went_dark: Vec<bool>,
    /// For each row, how many of its LEDs owe at most.
    debtors: Vec<usize>,
    /// In a simple picture a pulse lights the same LEDs each time, so it can pay for itself even when it was late.
    is_simple: bool,
    phases: i64,
    least_pulse: i64,
    late_after: u64,
    leds_in_row: usize,
    pub late_pulses: u64,
    /// Nanoseconds.
    pub worst_overrun: u64,
}

impl Payback {
    /// For so many `leds`, on a port where timing a change costs `stamp`.
    pub fn new(cycle: &Cycle, leds: usize, stamp: u32) -> Self {
        Self {
            pages: [(); 2].map(|()| Page { masks: vec![0; leds], late: Vec::with_capacity(MOST_LATE) }),
            page: 0,
            running: Running::default(),
            carried: vec![Carried::default(); cycle.budget.rows * MOST_SLOTS * PARTS],
            debts: vec![0; leds],
            went_dark: vec![false; leds],
            debtors: vec![0; cycle.budget.rows],
            is_simple: false,
            phases: cycle.phases as i64,
            least_pulse: cycle.budget.least_pulse as i64 - i64::from(stamp / 2),
            late_after: LATE.max(2 * u64::from(stamp)),
            leds_in_row: leds / cycle.budget.rows,
            late_pulses: 0,
            worst_overrun: 0,
        }
    }

    /// How long compiling `row` may take, where that is `usual` with no debts.
    pub fn longest_compile(&self, row: usize, usual: u64) -> u64 {
        usual * (self.leds_in_row + COLLECTING * self.debtors[row]) as u64 / self.leds_in_row as u64
    }

    fn carried(&mut self, Pulse { row, slot, reloaded }: Pulse) -> &mut Carried {
        let slot = usize::from(row) * MOST_SLOTS + usize::from(slot);
        &mut self.carried[slot * PARTS + usize::from(reloaded.unwrap_or(0))]
    }

    fn charge_leds(&mut self) {
        let page = &mut self.pages[self.page];
        for (Pulse { row, slot, reloaded }, excess) in page.late.drain(..) {
            self.debtors[usize::from(row)] = self.leds_in_row;
            let row = usize::from(row) * self.leds_in_row..(usize::from(row) + 1) * self.leds_in_row;
            let in_slot = reloaded.map_or(usize::MAX, |latches| 8 * usize::from(latches));
            for (led, (debt, mask)) in self.debts[row.clone()].iter_mut().zip(&page.masks[row]).enumerate() {
                *debt = debt.saturating_add(excess * (mask >> (slot - u8::from(led >= in_slot)) & 1));
            }
        }
    }

    fn collect_debts(&mut self, row: usize, masks: &mut [u32], levels: &[u8], plan: &Plan) {
        self.debtors[row] = 0;
        let first = row * self.leds_in_row;
        for (led, debt) in self.debts[first..][..masks.len()].iter_mut().enumerate().filter(|(_, debt)| **debt > 0) {
            let (mask, level, went_dark) = (&mut masks[led], levels[led], &mut self.went_dark[first + led]);
            *debt = (*debt).min(plan.light[usize::from(level)].saturating_mul(MOST_PERIODS_OWED));
            let light = plan.light_of(*mask);
            let is_large = *debt / DARK_FROM_REFRESHES_OWED >= light;
            // Never twice running. A dim level skips refreshes, so it is its own pulses that are counted.
            let least = if is_large && !*went_dark { 0 } else { light / 3 };
            let dimmer = plan.mask_from(light.saturating_sub(*debt).max(least)).unwrap_or(*mask);
            let paid = light.saturating_sub(plan.light_of(dimmer));
            *went_dark = if light > 0 { dimmer == 0 } else { *went_dark };
            if paid > 0 {
                (*mask, *debt) = (dimmer, debt.saturating_sub(paid));
            } else if *debt < FORGIVEN.max(plan.light[usize::from(level)] / 64) || plan.is_simple() {
                *debt = 0;
            }
            self.debtors[row] += usize::from(*debt > 0);
        }
    }
}

impl Amend for Payback {
    fn amend(&mut self, row: usize, masks: &mut [u32], levels: &[u8], plan: &Plan) {
        if row == 0 {
            self.page ^= 1;
            self.is_simple = plan.is_simple();
            self.charge_leds();
        }
        if self.debtors[row] > 0 {
            self.collect_debts(row, masks, levels, plan);
        }
        self.pages[self.page].masks[row * self.leds_in_row..][..masks.len()].copy_from_slice(masks);
    }
}

impl PulseAccount for Payback {
    #[inline]
    fn adjust(&mut self, pulse: Pulse, width: u32) -> u32 {
        let wanted = i64::from(width);
        // The holds between two strobes keep those far enough apart.
        let least = if pulse.reloaded.is_some() { 0 } else { self.least_pulse };
        let carried = self.carried(pulse);
        if carried.width != width {
            *carried = Carried { width, error: 0 };
        }
        let aimed = (wanted - i64::from(carried.error)).max(wanted / 2).max(least);
        self.running = Running { pulse, page: self.page, wanted, aimed };
        aimed as u32
    }

    #[inline]
    fn record(&mut self, real_width: u64) {
        let Running { pulse, page, wanted, aimed } = self.running;
        let overrun = real_width.saturating_sub(aimed as u64);
        let is_late = overrun > self.late_after && overrun > wanted as u64 / 4;
        if is_late {
            self.late_pulses += 1;
            self.worst_overrun = self.worst_overrun.max(overrun);
        }
        let owed = i64::from(self.carried(pulse).error) + real_width as i64 - wanted;
        // A pulse that is as short as it may be cannot pay even small errors. Once they have added up, its LEDs do.
        let passed_on = match () {
            _ if self.is_simple || self.pages[page].late.len() == MOST_LATE => 0,
            _ if is_late => overrun.min(1 << 30) as i64,
            _ if owed > wanted.max(MOST_CARRIED) => owed,
            _ => 0,
        };
        if passed_on > 0 {
            self.pages[page].late.push((pulse, passed_on as u32));
        }
        let most =
            if self.is_simple { wanted * self.phases * i64::from(MOST_PERIODS_OWED) } else { wanted.max(MOST_CARRIED) };
        self.carried(pulse).error = (owed - passed_on).clamp(-wanted / 2, most.min(i32::MAX.into())) as i32;
    }
}
