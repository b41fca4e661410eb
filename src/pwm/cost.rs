//! The cost function: how bad a way of filling a visit is, as one number. weights.rs says what counts for how much.

use super::combinations::{Combinations, Dither};
use super::constraints::Constraints;
use super::plan::distinct;
use super::slots::{Slot, lit_by, time_of};
use super::{Budget, Goal, weights};
use crate::flicker::{Flicker, LIMIT_ENDS, Phasor, SVM_ENDS, SVM_LEVEL, depth_of, low_risk_depth, turned};
use crate::light::{level_of, level_step, light_of};
use crate::waveform::Timekeeping;

/// Nanoseconds that a thread takes to fall asleep and wake in time.
const WAKING: u64 = 10_000;
/// The depth of a bare train of short pulses, which is the most that light can have.
const BARE_DEPTH: f64 = 2.0;
/// An estimate looks at one level in so many.
const ESTIMATE_STRIDE: usize = 5;
/// So it may miscount the levels of a goal by this share, which it does not hold against a candidate.
const ESTIMATE_MISCOUNT: f64 = ESTIMATE_STRIDE as f64 / 255.0;
/// Steps of light up to so many levels apart lose no level, because a plan lifts levels to keep them apart.
const LOSSLESS_STEP: f64 = 1.2;

/// Of a panel that is lit for this share of the time that its wiring allows.
pub fn of_efficiency(lit: f64) -> f64 {
    weights::DARK_TIME * (1.0 - lit) + weights::DIM_PANEL * ((1.0 - lit) / lit - 1.0).max(0.0)
}

/// Of the processor time that `slots` take in visits of this length: all but what is long enough to sleep in.
pub fn of_cpu(slots: &[Slot], budget: &Budget, visit: u64) -> f64 {
    let asleep = |slot: &Slot| {
        let loading = if slot.is_joined { budget.reload.unwrap_or(budget.least_pulse) } else { budget.shift };
        u64::from(slot.width).saturating_sub(loading + WAKING)
    };
    let idle = budget.usable(visit).saturating_sub(time_of(slots, budget) + WAKING);
    let awake = 1.0 - (idle + slots.iter().map(asleep).sum::<u64>()) as f64 / visit as f64;
    let cpu = if budget.timekeeping == Timekeeping::Controller { 0.0 } else { awake };
    let (high, weight) = if budget.has_enable { weights::HIGH_CPU } else { weights::HIGH_CPU_WITHOUT_ENABLE };
    weights::CPU * cpu + weight * (cpu - high).max(0.0)
}

/// Of one level whose deepest ripple is so many times the limit.
fn of_ripple(over_limit: f64) -> f64 {
    match over_limit {
        ..=weights::INSIDE_UP_TO => weights::NEAR_LIMIT * over_limit,
        _ => weights::OUTSIDE + weights::FARTHER_OUTSIDE * over_limit.sqrt(),
    }
}

/// Of one level that is a bare train of pulses at this rate.
pub fn of_bare_pulses(hertz: f64) -> f64 {
    of_ripple(BARE_DEPTH / low_risk_depth(hertz))
}

/// Of this share of all levels being no brighter than the one below.
fn of_lost(share: f64) -> f64 {
    weights::LOST_LEVEL * share + weights::BANDING * share * share
}

/// Of one level that is off by so many.
fn of_error(levels: f64) -> f64 {
    weights::LEVEL_ERROR * levels.min((levels * weights::LARGE_ERROR).sqrt())
}

/// Costs the greys that one row of slots gives.
pub struct GreyCost<'a> {
    combinations: &'a Combinations,
    /// Nanoseconds.
    period: f64,
    /// For each harmonic of the period, each slot's part in it.
    harmonics: Vec<Vec<Phasor>>,
    /// Each phase's turn of the first harmonic.
    turns: Vec<Phasor>,
    /// A row that is dark while the others have their turns has the same SVM whatever is done.
    counts_svm: bool,
    goal: Goal,
    /// What blank lines may add to the depth of any harmonic. Only a goal is counted so closely.
    blank_depth: f64,
}

impl<'a> GreyCost<'a> {
    pub fn new(
        combinations: &'a Combinations,
        &Constraints { budget, visit, refresh_ns, goal, .. }: &Constraints,
    ) -> Self {
        let (phases, counts_svm) = (combinations.phases, budget.rows == 1);
        let period = (refresh_ns * u64::from(phases)) as f64;
        let phasors = |harmonic| combinations.slots.iter().map(|it| it.phasor(period / f64::from(harmonic))).collect();
        let highest = if counts_svm { SVM_ENDS } else { LIMIT_ENDS };
        let harmonics = (1..=(highest * period / 1e9) as u32).map(phasors).collect();
        let turns = (0..phases).map(|phase| turned(f64::from(phase) / f64::from(phases))).collect();
        let lines = budget.stretches(visit) * budget.rows as u64 * u64::from(phases);
        let blank_depth = if goal == Goal::NONE { 0.0 } else { BARE_DEPTH * budget.blank_lines as f64 / lines as f64 };
        Self { combinations, period, harmonics, turns, counts_svm, goal, blank_depth }
    }

    /// Of giving the levels these `lights`, where level 255 asks for `full`. Also says whether that meets the goal.
    pub fn of_lights(&self, lights: &[u32; 256], full: f64) -> (f64, bool) {
        let error = |level: u8| (level_of(f64::from(lights[usize::from(level)]) / full) - f64::from(level)).abs();
        let lost = 256 - distinct(lights);
        let flaws = f64::from(lost > 0) + f64::from((1..=255).any(|level| error(level) > weights::VISIBLE_ERROR));
        let (mut each, mut steady) = (0.0, 0);
        for level in 1..=255 {
            let (flicker, is_steady) = self.of_flicker(level, &self.combinations.dither(lights[usize::from(level)]));
            (each, steady) = (each + (flicker + of_error(error(level))), steady + usize::from(is_steady));
        }
        let of_goal = self.of_goal(steady as f64, (256 - lost) as f64);
        (each / 255.0 + of_lost(lost as f64 / 255.0) + weights::FLAW * flaws + of_goal, of_goal == 0.0)
    }

    /// An estimate of the same, from the size of the step at some of the levels. Gives up once it is over `most`.
    pub fn estimate(&self, full: f64, most: f64) -> Option<f64> {
        let levels = (2..=255).step_by(ESTIMATE_STRIDE);
        let (count, mut each, mut lost, mut outside, mut cost) = (levels.len() as f64, 0.0, 0.0, 0.0, 0.0);
        let at_best = |missing: f64| 255.0 * (1.0 - missing + ESTIMATE_MISCOUNT);
        for level in levels {
            let share = light_of(level);
            let dither = self.combinations.dither((full * share) as u32);
            let step = dither.next.map_or(0.0, |next| f64::from(next - dither.light) / (full * level_step(share)));
            let (flicker, is_steady) = self.of_flicker(level, &dither);
            lost += (1.0 - LOSSLESS_STEP / step).max(0.0) / count;
            outside += f64::from(!is_steady) / count;
            // Rounding is off by a quarter of a step on average.
            each += (flicker + of_error(step / 4.0)) / count;
            cost = each + of_lost(lost) + self.of_goal(at_best(outside), at_best(lost) + 1.0);
            if cost >= most {
                return None;
            }
        }
        Some(cost)
    }

    /// Of having only so many levels that are `steady` and `distinct`.
    fn of_goal(&self, steady: f64, distinct: f64) -> f64 {
        let missed = (self.goal.steady as f64 - steady).max(0.0) + (self.goal.distinct as f64 - distinct).max(0.0);
        weights::MISSED_GOAL * missed / 255.0
    }

    /// Of one level, and whether it is inside the limit.
    fn of_flicker(&self, level: u8, dither: &Dither) -> (f64, bool) {
        if dither.light == 0 {
            return (weights::DARK_LEVEL + of_bare_pulses(1e9 / Budget::FREE.longest_period as f64), false);
        }
        let (slots, repeats) = (&self.combinations.slots, (self.combinations.phases / dither.length) as usize);
        let masks = Vec::from_iter((0..dither.length).map(|phase| self.combinations.mask(dither, phase)));
        let mut flicker = Flicker::default();
        for (harmonic, phasors) in (1..).zip(&self.harmonics).skip(repeats - 1).step_by(repeats) {
            // A dither mostly has two masks, so the sums of the last two are kept.
            let (mut known, mut sum) = ([(0, Phasor::default()); 2], Phasor::default());
            for (phase, &mask) in masks.iter().enumerate() {
                let visit = &mut known[usize::from(mask != masks[0])];
                if visit.0 != mask {
                    *visit = (mask, lit_by(slots, mask).map(|(index, _)| phasors[index]).sum());
                }
                sum += self.turns[harmonic * phase % self.turns.len()] * visit.1;
            }
            let depth = depth_of(sum, f64::from(dither.light) / repeats as f64) + self.blank_depth;
            flicker.add(harmonic as f64 * 1e9 / self.period, depth);
        }
        let (least, most) = weights::SVM_RANGE;
        let svm = if self.counts_svm && level >= SVM_LEVEL { flicker.svm().clamp(least, most) - least } else { 0.0 };
        (of_ripple(flicker.over_limit) + weights::SVM * svm, flicker.over_limit <= weights::INSIDE_UP_TO)
    }
}
