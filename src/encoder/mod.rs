//! Compiles a frame into a waveform, one visit at a time and without allocating.

mod bits;
mod planning;
mod visit;

use crate::panel::{Drive, Panel};
use crate::pwm::{Cycle, MOST_SLOTS, Plan};
use crate::waveform::{Timekeeping, Waveform};
use bits::{look_up_masks, slice_slots};
use std::sync::Arc;
use visit::{Previous, Row};

/// What the pins do once a waveform has been played.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// They need the next refresh at once.
    Scanning,
    /// They show the picture by themselves, until it changes.
    Holding,
    /// They are in the safe state, until the picture changes.
    Dark,
}

/// May take light away from LEDs before a visit goes on the wire.
pub trait Amend {
    /// `masks` and `levels` have an entry for each LED of the `row`, in wire order.
    fn amend(&mut self, _row: usize, _masks: &mut [u32], _levels: &[u8], _plan: &Plan) {}
}

/// Leaves every visit as planned.
impl Amend for () {}

/// Turns the current frame and plan into refresh after refresh.
pub struct Encoder {
    panel: Arc<Panel>,
    cycle: Cycle,
    plan: Plan,
    /// Stands in for `plan` while the picture has few enough levels.
    simple: Plan,
    levels: Vec<u8>,
    /// For chips that make their own greys: the picture as it was given, and its light in the same order.
    frame: Vec<u8>,
    light: Vec<u8>,
    /// Neighbours run their dither patterns out of step, so that an area's light is steady even where an LED's is not.
    head_starts: Vec<u16>,
    masks: Vec<u32>,
    bits: Vec<u8>,
    previous: Previous,
    phase: usize,
    row: usize,
    mode: Option<Mode>,
    /// What the picture needs, and whether it is simple. `None` until looked at.
    needs: Option<(Mode, bool)>,
}

impl Encoder {
    /// Starts with a dark frame.
    pub fn new(panel: Arc<Panel>, cycle: Cycle, brightness: u8) -> Self {
        let leds = panel.sources.len();
        let frame = vec![0; panel.self_refreshing().map_or(0, |_| leds)];
        let head_start = |source: &Option<u32>| {
            let golden_turn = u64::from(source.unwrap_or(0).wrapping_mul(0x9e37_79b9));
            ((golden_turn * cycle.phases as u64) >> 32) as u16
        };
        Self {
            plan: panel.plan(&cycle, brightness),
            simple: Plan::dark(cycle.phases, brightness),
            levels: vec![0; leds],
            light: frame.clone(),
            frame,
            head_starts: panel.sources.iter().map(head_start).collect(),
            masks: vec![0; leds],
            bits: vec![0; leds.max(leds / 8 * MOST_SLOTS)],
            previous: Previous { latched: Vec::with_capacity(leds / 8), last_beat: None },
            phase: 0,
            row: 0,
            mode: None,
            needs: None,
            panel,
            cycle,
        }
    }

    /// A waveform with room for any visit.
    pub fn waveform(&self) -> Waveform {
        const MOST_OPS_A_SLOT: usize = 32;
        if let Some(chips) = self.panel.self_refreshing() {
            let mut waveform = Waveform::default();
            chips.start(&mut waveform);
            chips.send(&self.levels, 0, &mut waveform);
            chips.blank(&mut waveform);
            waveform.clear();
            return waveform;
        }
        // A byte of bits is at most four bytes of levels, and a slot may name its row in one more.
        let (slots, bytes) = (MOST_SLOTS + 1, self.levels.len() / self.cycle.budget.rows / 8 * 4 + 1);
        Waveform { ops: Vec::with_capacity(slots * MOST_OPS_A_SLOT), bytes: Vec::with_capacity(slots * bytes) }
    }

    /// How many outputs the panel has.
    pub fn leds(&self) -> usize {
        self.levels.len()
    }

    /// The cycle in use.
    pub fn cycle(&self) -> &Cycle {
        &self.cycle
    }

    /// The plan in use.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Shows `frame` from the next refresh on.
    pub fn set_frame(&mut self, frame: &[u8]) {
        for (level, source) in self.levels.iter_mut().zip(&self.panel.sources) {
            *level = source.map_or(0, |source| frame[source as usize]);
        }
        if self.panel.self_refreshing().is_some() {
            self.frame.copy_from_slice(frame);
        }
        self.needs = None;
    }

    /// Takes a new plan and hands back the old one, so that the caller decides where it is freed.
    pub fn swap_plan(&mut self, plan: &mut Plan) {
        std::mem::swap(&mut self.plan, plan);
        self.needs = None;
    }

    /// Forgets what was shown before, as if the display had just been opened.
    pub fn rewind(&mut self) {
        (self.phase, self.row, self.mode, self.needs) = (0, 0, None, None);
        self.previous.last_beat = None;
    }

    /// Replaces `out` with the next refresh.
    pub fn next(&mut self, out: &mut Waveform, amend: &mut impl Amend) -> Mode {
        out.clear();
        loop {
            let mode = self.append_visit(out, amend);
            if self.is_between_refreshes() {
                return mode;
            }
        }
    }

    /// Replaces `out` with as much of a refresh as one row takes. A thread can compile that while it waits anyway.
    pub fn next_visit(&mut self, out: &mut Waveform, amend: &mut impl Amend) -> Mode {
        out.clear();
        self.append_visit(out, amend)
    }

    /// The row whose visit comes next.
    pub fn next_row(&self) -> usize {
        self.row
    }

    /// Whether the last visit ended a refresh. Only then may the frame or the plan change.
    pub fn is_between_refreshes(&self) -> bool {
        self.row == 0
    }

    fn append_visit(&mut self, out: &mut Waveform, amend: &mut impl Amend) -> Mode {
        let (mode, is_simple) = self.needs.unwrap_or_else(|| self.look_at_picture());
        self.needs = Some((mode, is_simple));
        // Once a period the bits are sent in any case, so that noise on the wires does no lasting harm.
        if !is_simple || self.phase == 0 {
            self.previous.latched.clear();
        }
        match (&self.panel.drive, mode) {
            (_, Mode::Dark) if self.mode == Some(Mode::Dark) => {}
            (_, Mode::Dark) => self.panel.blank(out),
            (Drive::SelfRefreshing(chips), _) => {
                if self.mode != Some(Mode::Holding) {
                    chips.start(out);
                }
                self.panel.light_for_chips(&self.frame, &self.plan, &mut self.light);
                self.bits.clear();
                self.bits.extend(self.panel.sources.iter().map(|at| at.map_or(0, |at| self.light[at as usize])));
                chips.send(&self.bits, self.plan.brightness, out);
            }
            (Drive::Scanned(scanned), Mode::Holding) => {
                let is_lit = |byte: u8, &level: &u8| byte << 1 | u8::from(self.plan.light[usize::from(level)] > 0);
                for (byte, levels) in self.bits.iter_mut().zip(self.levels.chunks(8)) {
                    *byte = levels.iter().fold(0, is_lit);
                }
                scanned.hold(&self.bits[..self.levels.len() / 8], out);
            }
            (Drive::Scanned(scanned), Mode::Scanning) => {
                // Video would repeat it in every frame, so there it is played before the pins are handed over.
                if self.mode != Some(mode) && self.cycle.budget.timekeeping != Timekeeping::Controller {
                    scanned.start(out);
                }
                let plan = if is_simple { &self.simple } else { &self.plan };
                let row_leds = self.levels.len() / self.cycle.budget.rows;
                let leds = self.row * row_leds..(self.row + 1) * row_leds;
                let (levels, head_starts) = (&self.levels[leds.clone()], &self.head_starts[leds]);
                let masks = &mut self.masks[..row_leds];
                look_up_masks(plan, self.phase, levels, head_starts, masks);
                amend.amend(self.row, masks, levels, plan);
                slice_slots(masks, plan.slots.len(), &mut self.bits);
                let (bits, bytes) = (&self.bits, row_leds / 8);
                let row = Row { index: self.row, plan, cycle: &self.cycle, bits, bytes };
                row.encode(scanned.as_ref(), &mut self.previous, out);
                self.row = (self.row + 1) % self.cycle.budget.rows;
                self.phase = (self.phase + usize::from(self.row == 0)) % plan.phases;
            }
        }
        self.mode = Some(mode);
        mode
    }

    fn look_at_picture(&mut self) -> (Mode, bool) {
        let mut is_present = [false; 256];
        self.levels.iter().for_each(|&level| is_present[usize::from(level)] = true);
        let (mut present, mut count) = ([0; 256], 0);
        for level in (0..=255).filter(|&level| is_present[usize::from(level)]) {
            (present[count], count) = (level, count + 1);
        }
        let (present, plan, budget) = (&present[..count], &self.plan, &self.cycle.budget);

        let mut lit = present.iter().map(|&level| plan.light[usize::from(level)]).filter(|&light| light > 0).peekable();
        if lit.peek().is_none() {
            return (Mode::Dark, false);
        }
        let Drive::Scanned(scanned) = &self.panel.drive else { return (Mode::Holding, false) };
        // A held LED is lit all the time. That is no step up only if a scanned one is too, or if none is ever scanned.
        let may_hold = scanned.can_hold()
            && budget.timekeeping != Timekeeping::Controller
            && (!budget.has_enable || plan.levels() == 2);
        if may_hold && plan.brightness == 255 && lit.all(|light| light == plan.light[255]) {
            return (Mode::Holding, false);
        }
        (Mode::Scanning, self.simple.simplify(plan, &self.cycle, present))
    }
}
