//! What a panel on a port allows, which is all that the planner knows of either.

use crate::waveform::{Speed, Timekeeping};

/// All times are nanoseconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Budget {
    /// Rows that take turns. 1 on a statically driven panel.
    pub rows: usize,
    /// Dark time for each visit of a row.
    pub row_gap: u64,
    /// Dark time before each pulse.
    pub pulse_gap: u64,
    /// Time to shift the next slot's bits, which goes on while this one shows.
    pub shift: u64,
    /// The most that a shift waits for a pulse to end.
    pub shift_pause: u64,
    /// Time to compile the next row's visit, which comes before its first shift.
    pub compile: u64,
    /// Time to load the next slot's bits with the light left on, where an enable pulse can span several slots.
    pub reload: Option<u64>,
    /// The shortest light pulse.
    pub least_pulse: u64,
    /// Whether an enable pin can darken the panel. Without one, only an empty slot can.
    pub has_enable: bool,
    /// The light that the drivers are said to add to each pulse.
    pub tail: u64,
    /// Greys are to stay in order even if the drivers add this much more.
    pub unknown_tail: u64,
    /// Where a visit cannot run on for longer than the first time: each break in it loses the second.
    pub breaks: Option<(u64, u64)>,
    /// Every width is a whole number of these.
    pub tick: u64,
    /// The longest that dithering may take.
    pub longest_period: u64,
    /// Hertz. Planes are dropped rather than refreshing less often than this, unless that is asked for.
    pub lowest_refresh: f64,
    /// What the panel would rather have than more light.
    pub goal: Goal,
    /// Dark lines after each period, each as long as one stretch of a visit.
    pub blank_lines: u64,
    /// Who keeps the time.
    pub timekeeping: Timekeeping,
}

/// Counts of levels, for a panel that is bright enough to give up light for them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Goal {
    /// Lit levels inside the limit of flicker.
    pub steady: usize,
    /// Levels that differ. This counts where the other is 0, or the refresh rate is so low that none can be steady.
    pub distinct: usize,
}

impl Goal {
    /// The weights alone decide.
    pub const NONE: Self = Self { steady: 0, distinct: 0 };
}

impl Budget {
    /// One row, on which nothing costs any time.
    pub const FREE: Self = Self {
        rows: 1,
        row_gap: 0,
        pulse_gap: 0,
        shift: 0,
        shift_pause: 0,
        compile: 0,
        reload: None,
        least_pulse: 1,
        has_enable: true,
        tail: 0,
        unknown_tail: 0,
        breaks: None,
        tick: 1,
        // Even an LED that is lit once a period is lit 60 times a second.
        longest_period: 16_600_000,
        lowest_refresh: 100.0,
        goal: Goal::NONE,
        blank_lines: 0,
        timekeeping: Timekeeping::Ideal,
    };

    /// [`Self::FREE`], with the way that a port of this speed keeps time.
    pub fn on(speed: Speed) -> Self {
        Self { tick: speed.tick.max(1).into(), timekeeping: speed.timekeeping(), ..Self::FREE }
    }

    /// The dark time in a refresh that lets a thread rest, and make up for interruptions.
    pub(super) fn slack(&self, refresh_ns: u64) -> u64 {
        // In a visit under 200 µs the slots are too short to sleep in, so the slack is all the rest that it gets.
        let percent = if refresh_ns / (self.rows as u64) < 200_000 { 16 } else { 4 };
        if self.timekeeping == Timekeeping::Thread && self.has_enable { refresh_ns * percent / 100 } else { 0 }
    }

    /// The refreshes in a period. Short dither patterns must divide it, so it is a multiple of 12, 4 or 2 where that
    /// loses under a third. Without enable, length counts for more: nothing else makes the shortest pulse faint.
    pub(super) fn phases(&self, refresh_ns: u64) -> u32 {
        let most = (self.longest_period / refresh_ns.max(1)).max(1) as u32;
        let unit = [(24, 12), (12, 4), (6, 2)].into_iter().find(|&(from, _)| most >= from && self.has_enable);
        most - unit.map_or(0, |(_, unit)| most % unit)
    }

    /// Whether the time that compiling takes matters. Other panels do it once a refresh, or in their wait between rows.
    pub fn compiles_between_shifts(&self) -> bool {
        self.rows > 1 && self.shift > 0
    }

    /// The stretches that a visit is broken into.
    pub fn stretches(&self, visit: u64) -> u64 {
        self.breaks.map_or(1, |(longest, _)| visit.div_ceil(longest).max(1))
    }

    /// The time in a visit that is left for slots.
    pub(super) fn usable(&self, visit: u64) -> u64 {
        visit.saturating_sub(self.row_gap + (self.stretches(visit) - 1) * self.breaks.map_or(0, |(_, lost)| lost))
    }

    /// From the start of a pulse until the panel is ready for the next.
    pub(super) fn busy_for(&self, width: u64) -> u64 {
        if width >= self.shift { width } else { self.shift + width.min(self.shift_pause) }
    }

    /// What compiling adds to a visit whose last pulse has this `width`. Only a long enough one can stay lit meanwhile.
    pub(super) fn compiling_after(&self, width: u64) -> u64 {
        let dark_from = if width < self.compile { width } else { 0 };
        if self.compile == 0 { 0 } else { (dark_from + self.compile + self.shift).saturating_sub(self.busy_for(width)) }
    }

    /// The light of the shortest pulse.
    pub(super) fn least_light(&self) -> u64 {
        self.least_pulse.next_multiple_of(self.tick) + self.tail
    }
}
