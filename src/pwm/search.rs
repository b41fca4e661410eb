//! Finds the candidate that costs least. All are estimated, and the best few are then costed in full.

use super::Goal;
use super::combinations::Combinations;
use super::constraints::Constraints;
use super::cost::{self, GreyCost};
use super::plan::{distinct, light_by_level};
use super::slots::{Slot, light_of, mask_where};

/// How many finalists there are, and by how much an estimate may be too high.
const SHORTLIST: (usize, f64) = (12, 0.1);
/// The same with a goal, which turns on single levels that an estimate does not look at.
const SHORTLIST_FOR_GOAL: (usize, f64) = (60, 0.3);
/// A band is judged at its top and its bottom. The last reaches down to brightness 1, and is judged at this share.
const LEAST_JUDGED_SHARE: f64 = 0.2;

/// Whether these slots, at full brightness, give every level and meet the goal.
pub fn is_flawless(combinations: &Combinations, constraints: &Constraints) -> bool {
    let full = f64::from(combinations.top()) * f64::from(constraints.phases);
    let lights = light_by_level(combinations, full, None);
    distinct(&lights) == 256 && GreyCost::new(combinations, constraints).of_lights(&lights, full).1
}

/// The best of `candidates` and its cost, if that is under `to_beat`.
pub fn cheapest(candidates: Vec<Vec<Slot>>, constraints: &Constraints, to_beat: f64) -> Option<(Combinations, f64)> {
    let &Constraints { budget, visit, phases, band, goal, .. } = constraints;
    let (most_finalists, estimate_error) = if goal == Goal::NONE { SHORTLIST } else { SHORTLIST_FOR_GOAL };
    let top_of = |slots: &[Slot]| light_of(slots, mask_where(slots, |slot| slot.plane.is_some()), budget.tail as u32);
    // What level 255 asks for in a period, at each brightness that is judged.
    let fulls = |top: u32| {
        let fulls = band.map_or(vec![top.into()], |it| vec![it.most, it.least.max(it.most * LEAST_JUDGED_SHARE)]);
        Vec::from_iter(fulls.into_iter().map(|full| full * f64::from(phases)))
    };
    // A dimmed band gives up light on purpose.
    let of_slots = |slots: &[Slot]| {
        let dark = if band.is_none() { cost::of_efficiency(f64::from(top_of(slots)) / visit as f64) } else { 0.0 };
        dark + cost::of_cpu(slots, budget, visit)
    };
    let mut candidates = Vec::from_iter(candidates.into_iter().map(|slots| (of_slots(&slots), slots)));
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

    // By estimate, with the cost of their slots.
    let mut finalists: Vec<(f64, f64, Combinations)> = Vec::new();
    for (of_slots, slots) in candidates {
        let best = finalists.first().map_or(to_beat, |best| best.0.min(to_beat));
        let bar = finalists.get(most_finalists - 1).map_or(f64::INFINITY, |last| last.0).min(best + estimate_error);
        if of_slots >= bar {
            break;
        }
        let (top, combinations) = (top_of(&slots), Combinations::new(slots, budget, phases, band.map(|it| it.least)));
        let (greys, fulls) = (GreyCost::new(&combinations, constraints), fulls(top));
        let count = fulls.len() as f64;
        let add = |sum: f64, &full| Some(sum + greys.estimate(full, (bar - sum) * count)? / count);
        if let Some(estimate) = fulls.iter().try_fold(of_slots, add) {
            finalists.insert(finalists.partition_point(|it| it.0 <= estimate), (estimate, of_slots, combinations));
            finalists.truncate(most_finalists);
        }
    }

    let in_full = |(_, of_slots, combinations): (f64, f64, Combinations)| {
        let (greys, fulls) = (GreyCost::new(&combinations, constraints), fulls(combinations.top()));
        let at = |&full: &f64| greys.of_lights(&light_by_level(&combinations, full, band.map(|it| it.ceiling)), full).0;
        let cost = of_slots + fulls.iter().map(at).sum::<f64>() / fulls.len() as f64;
        (combinations, cost)
    };
    finalists.into_iter().map(in_full).min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 < to_beat)
}
