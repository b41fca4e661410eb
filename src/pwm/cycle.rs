//! Chooses the refresh rate, and the slots for each brightness.

use super::combinations::Combinations;
use super::constraints::{BandLight, Constraints, can_be_steady};
use super::plan::{Plan, light_by_level};
use super::recent::Recent;
use super::search::{cheapest, is_flawless};
use super::slots::{Slot, time_of};
use super::{Budget, Goal, cost, weights};
use crate::flicker::STEADY_REFRESH;
use std::sync::{Arc, Mutex};

/// Rates are tried in steps of a quarter octave.
const RATE_STEP: f64 = 0.840_896_415_253_714_6;
/// The search ends once just over two octaves have brought nothing better.
const FARTHEST_BELOW_BEST: f64 = 4.1;
/// A goal of steady levels is given up where it leaves under this share of the distinct ones. Bands would show.
const LEVELS_KEPT_FOR_STEADY: f64 = 0.8;
/// Nanoseconds. Keeps a refresh the same length after it has been turned into a rate and back.
const ROUNDING: f64 = 0.001;
/// A dimmed band's lowest brightness is its highest divided by this. The last takes all that is left.
const BAND_SPANS: [u8; 4] = [2, 3, 4, 255];

/// The rhythm of the PWM, which is the same at every brightness.
#[derive(Debug, Clone)]
pub struct Cycle {
    /// What it was made for.
    pub budget: Budget,
    /// Planes at full brightness.
    pub planes: usize,
    /// Refreshes in a period.
    pub phases: usize,
    /// Nanoseconds from one row's turn to the next row's.
    pub visit: u64,
    /// Dark nanoseconds before each refresh, in which a real thread rests and makes up for lost time.
    pub slack: u64,
    may_cut: bool,
    brightest: Arc<Combinations>,
    /// Planned when first asked for. Nobody waits for these locks: their holder may have the lowest priority.
    bands: Arc<[Mutex<Option<Arc<Band>>>; BAND_SPANS.len()]>,
}

/// A range of brightness that has slots of its own.
#[derive(Debug)]
struct Band {
    lowest: u8,
    combinations: Arc<Combinations>,
    /// The light just above the band.
    ceiling: [u32; 256],
}

impl Cycle {
    /// The cycle that costs least within `budget`, at `refresh` hertz or below.
    pub fn choose(budget: Budget, refresh: f64) -> Self {
        static RECENT: Recent = Recent::new();
        RECENT.get_or(budget, refresh, || Self::choose_afresh(budget, refresh))
    }

    fn choose_afresh(budget: Budget, refresh: f64) -> Self {
        let Some(cycle) = Self::search(budget, refresh, Goal::NONE) else {
            let width = (budget.shift + budget.shift_pause).max(budget.least_pulse);
            return Self::on_or_off(budget, width.max(budget.row_gap + budget.pulse_gap).next_multiple_of(budget.tick));
        };
        // The weights alone chose the rate, so that no goal buys steady levels with most of the others.
        let constraints = cycle.constraints(None);
        if constraints.goal == Goal::NONE || is_flawless(&cycle.brightest, &constraints) {
            return cycle;
        }
        let goal = constraints.goal;
        let cycle = Self::search(budget, 1e9 / cycle.refresh_ns() as f64, goal).unwrap_or(cycle);
        if goal.steady > 0 && (cycle.plan(255).levels() as f64) < LEVELS_KEPT_FOR_STEADY * budget.goal.distinct as f64 {
            return Self::choose_afresh(Budget { goal: Goal { steady: 0, ..budget.goal }, ..budget }, refresh);
        }
        cycle
    }

    /// The same, if any fits. With a `goal`, the rate is lowered only while too few levels differ.
    fn search(budget: Budget, refresh: f64, goal: Goal) -> Option<Self> {
        let steady = f64::from(STEADY_REFRESH);
        let steps = |from: f64| std::iter::successors(Some(from), |rate| Some(rate * RATE_STEP));
        let faster = steps(refresh).take_while(|&rate| rate > steady);
        let lowest = budget.lowest_refresh.min(refresh).clamp(Budget::FREE.lowest_refresh, steady);
        let slower = steps(refresh.min(steady)).take_while(|&rate| rate > lowest).chain([lowest]);

        let (mut chosen, mut least, mut chosen_rate) = (None, f64::INFINITY, 0.0_f64);
        for rate in faster.chain(slower) {
            let shortfall = weights::SLOWER_THAN_ASKED * (refresh / rate).ln();
            // No cycle at this rate can cost less: with rows every level is bare pulses, and with one row the dimmer half.
            let at_least = shortfall + cost::of_bare_pulses(rate) / if budget.rows > 1 { 1.0 } else { 2.0 };
            if at_least >= least || rate < chosen_rate.min(steady) / FARTHEST_BELOW_BEST {
                break;
            }
            // Whoever asks for a low rate wants the processor spared, so their planes stay whole.
            if let Some((cycle, cost)) = Self::at_rate(budget, rate, refresh >= steady, goal, least - shortfall) {
                if goal != Goal::NONE && cycle.plan(255).levels() >= goal.distinct {
                    return Some(cycle);
                }
                (chosen, least, chosen_rate) = (Some(cycle), cost + shortfall, rate);
            }
        }
        chosen
    }

    /// One plane of this `width`, however slow that is.
    pub fn on_or_off(budget: Budget, width: u64) -> Self {
        let slots = vec![Slot::of_plane(0, width, &budget)];
        let visit = budget.row_gap + time_of(&slots, &budget);
        Self::new(budget, Combinations::new(slots, &budget, 1, None), visit, 0, false)
    }

    fn new(budget: Budget, brightest: Combinations, visit: u64, slack: u64, may_cut: bool) -> Self {
        let planes = brightest.slots.iter().filter_map(|slot| slot.plane).max().map_or(0, |last| usize::from(last) + 1);
        let phases = brightest.phases as usize;
        Self { budget, planes, phases, visit, slack, may_cut, brightest: Arc::new(brightest), bands: Arc::default() }
    }

    /// The best cycle at `rate` and its cost, if that is under `to_beat`.
    fn at_rate(budget: Budget, rate: f64, may_cut: bool, goal: Goal, to_beat: f64) -> Option<(Self, f64)> {
        let (asked, rows) = ((1e9 / rate + ROUNDING) as u64, budget.rows as u64);
        let slack = budget.slack(asked);
        let visit = (asked - slack) / rows / budget.tick * budget.tick;
        let refresh_ns = visit * rows + slack;
        let phases = budget.phases(refresh_ns);
        let constraints = Constraints { budget: &budget, visit, refresh_ns, phases, may_cut, band: None, goal };
        let (brightest, cost) = cheapest(constraints.candidates(), &constraints, to_beat)?;
        Some((Self::new(budget, brightest, visit, slack, may_cut), cost))
    }

    /// For other slots in the same rhythm.
    fn constraints<'a>(&'a self, band: Option<BandLight<'a>>) -> Constraints<'a> {
        let (refresh_ns, phases, goal) = (self.refresh_ns(), self.phases as u32, self.budget.goal);
        let is_for_steady = goal.steady > 0 && self.can_be_steady();
        let goal = if is_for_steady { Goal { distinct: 0, ..goal } } else { Goal { steady: 0, ..goal } };
        Constraints { budget: &self.budget, visit: self.visit, refresh_ns, phases, may_cut: self.may_cut, band, goal }
    }

    /// Nanoseconds of one refresh.
    pub fn refresh_ns(&self) -> u64 {
        self.visit * self.budget.rows as u64 + self.slack
    }

    /// Whether any level can be inside the limit of flicker, on a panel whose rows take turns.
    pub fn can_be_steady(&self) -> bool {
        can_be_steady(self.refresh_ns())
    }

    /// Nanoseconds of all phases.
    pub fn period(&self) -> u64 {
        self.refresh_ns() * self.phases as u64
    }

    /// The light of level 255, over the most that the wiring allows.
    pub fn efficiency(&self) -> f64 {
        self.full_at(255) * self.budget.rows as f64 / self.refresh_ns() as f64
    }

    /// The plan at `brightness`. No level's light falls as that rises.
    ///
    /// Dimming first shortens every pulse, which keeps every level. Once the shortest is as short as it may be, each
    /// band of brightness has slots of its own, which put the dark time to use for finer steps.
    pub fn plan(&self, brightness: u8) -> Plan {
        let plan = |combinations: &Arc<Combinations>, brightness: u8, ceiling| {
            let light = light_by_level(combinations, self.full_at(brightness) * self.phases as f64, ceiling);
            Plan::new(combinations.clone(), light, brightness, self.budget.tail as u32)
        };
        let (mut above, mut index) = (self.shortened_down_to(), 0);
        if brightness == 0 {
            return Plan::dark(self.phases, 0);
        } else if brightness >= above {
            return plan(&self.brightest, 255, None).shortened(brightness);
        }
        let band = loop {
            match self.band(index, above) {
                band if brightness >= band.lowest => break band,
                band => (above, index) = (band.lowest, index + 1),
            }
        };
        plan(&band.combinations, brightness, Some(&band.ceiling))
    }

    /// Nanoseconds of light in one visit for level 255.
    fn full_at(&self, brightness: u8) -> f64 {
        f64::from(self.brightest.top()) * f64::from(brightness) / 255.0
    }

    /// The lowest brightness that shortening the pulses can reach.
    fn shortened_down_to(&self) -> u8 {
        let (budget, slots) = (&self.budget, &self.brightest.slots);
        if budget.tick > 1 || slots.iter().any(|slot| slot.is_joined) {
            return 255;
        }
        let shortest = slots.iter().map(|slot| u64::from(slot.width) + budget.tail).min().unwrap_or(1);
        (255 * budget.least_light()).div_ceil(shortest).clamp(1, 255) as u8
    }

    /// The `index`th band, which lies under the brightness `above`. Two threads that plan it at once get the same.
    fn band(&self, index: usize, above: u8) -> Arc<Band> {
        if let Some(band) = self.bands[index].try_lock().ok().and_then(|known| known.clone()) {
            return band;
        }
        let (budget, Plan { light: ceiling, slots: slots_above, .. }) = (&self.budget, self.plan(above));
        let lowest = (above - 1).div_ceil(BAND_SPANS[index]);
        let band = Some(BandLight { most: self.full_at(above - 1), least: self.full_at(lowest), ceiling: &ceiling });
        let constraints = self.constraints(band);
        let mut candidates = constraints.candidates();
        candidates.push(slots_above);
        // Slots whose faintest light is over the ceiling would leave the panel dark.
        let is_faint = |slot: &Slot| slot.plane == Some(0) && slot.width + budget.tail as u32 <= ceiling[255];
        candidates.retain(|slots| slots.iter().any(is_faint));
        let best = cheapest(candidates, &constraints, f64::INFINITY).map(|best| Arc::new(best.0));
        let band = Arc::new(Band { lowest, combinations: best.unwrap_or_else(|| self.brightest.clone()), ceiling });
        if let Ok(mut known) = self.bands[index].try_lock() {
            *known = Some(band.clone());
        }
        band
    }
}

#[test]
fn dimming_waits_for_no_other_thread() {
    let cycle = Cycle::choose(Budget { rows: 8, shift: 6400, least_pulse: 200, ..Budget::FREE }, 1280.0);
    let held = cycle.bands.each_ref().map(|band| band.lock().unwrap());
    let plan = cycle.plan(20);
    drop(held);
    assert_eq!(plan.light, cycle.plan(20).light);
    assert!(cycle.bands[0].lock().unwrap().is_some());
}
