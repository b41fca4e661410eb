//! The slots of a visit, and their places in time.

use super::Budget;
use crate::flicker::{Phasor, pulse_phasor};

/// The most slots in one visit.
pub const MOST_SLOTS: usize = 32;
/// Level 1 is 1/2303 of level 255, so twelve binary planes give every level.
pub const MOST_PLANES: usize = 12;

/// A stretch of a visit for which each LED is either lit or dark.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    /// Nanoseconds.
    pub width: u32,
    /// Nanoseconds from the start of the visit's first slot.
    pub start: u32,
    /// Whether the light stays on from the slot before, so that an LED lit in both gets one pulse.
    pub is_joined: bool,
    /// Which of the visit's evenly spaced rounds it belongs to.
    pub round: u8,
    /// The plane that it is a piece of. An empty slot has none.
    pub plane: Option<u8>,
}

impl Slot {
    pub(super) fn of_plane(plane: usize, width: u64, budget: &Budget) -> Self {
        Self { width: width as u32, is_joined: !budget.has_enable, plane: Some(plane as u8), ..Self::default() }
    }

    /// What it adds to the ripple that repeats every `wavelength` nanoseconds.
    pub(super) fn phasor(&self, wavelength: f64) -> Phasor {
        pulse_phasor(self.start.into(), self.width.into(), wavelength)
    }
}

/// The time that a visit of these `slots` takes.
pub fn time_of(slots: &[Slot], budget: &Budget) -> u64 {
    end_to_end(slots, budget) + slots.last().map_or(0, |last| budget.compiling_after(last.width.into()))
}

/// The same where more slots are to follow.
pub fn end_to_end(slots: &[Slot], budget: &Budget) -> u64 {
    slots.iter().map(|slot| budget.busy_for(slot.width.into()) + gap_before(slot, budget)).sum()
}

fn gap_before(slot: &Slot, budget: &Budget) -> u64 {
    if slot.is_joined { 0 } else { budget.pulse_gap }
}

/// Gives each slot its start, with so many `rounds` as evenly spaced as they fit. Says whether they fit at all.
pub fn place(slots: &mut [Slot], budget: &Budget, visit: u64, rounds: u64) -> bool {
    let Some(mut spare) = budget.usable(visit).checked_sub(time_of(slots, budget)) else { return false };
    let mut time = 0;
    for (index, slot) in slots.iter_mut().enumerate() {
        time += if index == 0 { 0 } else { gap_before(slot, budget) };
        let wait = (visit * u64::from(slot.round) / rounds).saturating_sub(time).min(spare);
        let wait = wait - wait % budget.tick;
        (time, spare) = (time + wait, spare - wait);
        slot.start = time as u32;
        time += budget.busy_for(slot.width.into());
    }
    true
}

/// The slots in `mask`.
pub fn lit_by(slots: &[Slot], mask: u32) -> impl Iterator<Item = (usize, &Slot)> {
    let mut left = mask;
    std::iter::from_fn(move || {
        let index = left.trailing_zeros() as usize;
        left &= left.wrapping_sub(1);
        Some((index, slots.get(index)?))
    })
}

/// The light of an LED that is lit in the slots of `mask`, where drivers add `tail` to each pulse.
pub fn light_of(slots: &[Slot], mask: u32, tail: u32) -> u32 {
    let width: u32 = lit_by(slots, mask).map(|(_, slot)| slot.width).sum();
    let pulses = || pulses(mask & mask_where(slots, |_| true), mask_where(slots, |slot| slot.is_joined));
    width + if tail > 0 { tail * pulses() } else { 0 }
}

/// The pulses that an LED gets from the slots of `mask`, of which those in `joined` go on from the one before.
pub fn pulses(mask: u32, joined: u32) -> u32 {
    (mask & !(mask << 1 & joined)).count_ones()
}

/// The slots that pass `test`, as a mask.
pub fn mask_where(slots: &[Slot], test: impl Fn(&Slot) -> bool) -> u32 {
    (0..).zip(slots).map(|(index, slot)| u32::from(test(slot)) << index).sum()
}
