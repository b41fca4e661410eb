//! More candidates for a visit that holds only a few shifts, where the size of each plane decides what a level gets.
//!
//! Two short planes give the faint levels, alone and taken in turn. Each further one is some multiple of all
//! before it. Dithering across the gap below such a plane is steady up to a multiple of about 1.5. Where nothing is
//! steady anyway, far greater multiples still give every level, and so leave more of the time for light.

use super::constraints::{Constraints, can_be_steady};
use super::slots::{MOST_PLANES, Slot, end_to_end, place};

/// The shortest plane is tried in steps of a quarter octave.
const UNIT_STEP: f64 = 1.189_207_115_002_721;
/// It is at most this share of the light, as level 1 is dithered from it.
const LONGEST_UNIT: f64 = 1.0 / 32.0;
/// The second plane in sixths of the first, and each further one as a multiple of all before it. The lists cover
/// what far slower searches found best for HUB75 panels. Of four steps for the shortest plane, this one did best there.
const FOR_STEADY: (&[u64], &[f64]) = (&[8, 9, 15, 18, 21], &[1.25, 1.3, 1.35, 1.4, 1.45, 1.5]);
const FOR_DISTINCT: (&[u64], &[f64]) = (&[7, 8, 15, 21, 30, 42], &[2.0, 2.5, 3.0, 3.5, 4.25]);

/// The slots of each that fits.
pub fn candidates(constraints: &Constraints) -> Vec<Vec<Slot>> {
    let &Constraints { budget, visit, refresh_ns, goal, band, .. } = constraints;
    let kinds = [can_be_steady(refresh_ns).then_some(FOR_STEADY), (goal.distinct > 0).then_some(FOR_DISTINCT)];
    // With so few planes, about half of a visit is light.
    let longest = band.map_or(visit as f64 / 2.0, |it| it.most) * LONGEST_UNIT;
    let next_unit = |&unit: &f64| Some(unit * UNIT_STEP).filter(|&unit| unit < longest);
    let mut all = Vec::new();
    for unit in std::iter::successors(Some(budget.least_light() as f64), next_unit) {
        // Exact fractions, or two levels might count as different for a nanosecond of rounding.
        let sixth = (unit / 6.0).ceil() as u64;
        for (seconds, multiples) in kinds.into_iter().flatten() {
            for shortest in seconds.iter().map(|second| [6 * sixth, second * sixth]) {
                all.extend(multiples.iter().filter_map(|&multiple| fill(constraints, shortest, multiple)));
            }
        }
    }
    all
}

/// Adds planes until the visit is full, or a dimmed band has its light.
fn fill(
    &Constraints { budget, visit, band, .. }: &Constraints,
    shortest: [u64; 2],
    multiple: f64,
) -> Option<Vec<Slot>> {
    let slots_of = |widths: &[u64]| Vec::from_iter((0..).zip(widths).map(|(nth, &it)| Slot::of_plane(nth, it, budget)));
    let light = band.map_or(u64::MAX, |it| (it.most as u64 + 1).next_multiple_of(budget.tick));
    let (mut widths, mut lit) = (Vec::new(), 0);
    while lit < light && widths.len() < MOST_PLANES {
        let left = budget.usable(visit).saturating_sub(end_to_end(&slots_of(&widths), budget) + budget.pulse_gap);
        if left < budget.shift.max(budget.least_pulse) {
            break;
        }
        let wanted = shortest.get(widths.len()).copied().unwrap_or((multiple * lit as f64) as u64);
        // It leaves a shift's time for one more plane, or else takes all that is left.
        let width = match left.checked_sub(budget.shift + budget.shift_pause + budget.pulse_gap) {
            Some(most) if wanted < left && most >= budget.busy_for(wanted.min(most)) => wanted.min(most),
            _ => left,
        };
        widths.push((width - width % budget.tick).min(light - lit));
        lit = widths.iter().sum();
    }
    widths.sort_unstable();
    let mut slots = slots_of(&widths);
    let is_whole = *widths.first()? >= budget.least_pulse && (band.is_none() || lit == light);
    (is_whole && place(&mut slots, budget, visit, 1)).then_some(slots)
}
