//! Every amount of light that a row of slots can give: in one visit by combining planes, and in a period by dithering.

use super::Budget;
use super::slots::{Slot, light_of, mask_where, pulses};
use crate::light::level_step;

/// Light may move in steps of this many levels before it is dithered more finely.
const COARSEST_STEP: f64 = 0.95;
/// In the faintest light, where ripple counts most, a step may be this many. plan.rs raises such levels to part them.
const COARSEST_FAINT_STEP: f64 = 1.15;
/// Light is faint under this share of full, which is level 39.
const FAINT_SHARE: f64 = 0.02;
/// With this few phases, keeping greys in order under an unknown tail would cost too many greys.
const FEW_PHASES: u32 = 4;
/// A fourth would win hardly a level.
const MOST_SPLITS: usize = 3;

/// Some planes, lit together in one visit.
#[derive(Debug, Clone, Copy)]
pub struct BitCombination {
    /// Nanoseconds.
    pub light: u32,
    /// Their slots.
    pub mask: u32,
}

/// A row of slots and its combinations, in rising order from dark.
#[derive(Debug)]
pub struct Combinations {
    pub slots: Vec<Slot>,
    pub phases: u32,
    sorted: Vec<BitCombination>,
    /// The light of level 255 in a visit at the lowest brightness served, which says how fine the steps must be.
    dimmest_full: f64,
    /// Whether more light here is more light with an unknown tail too.
    withstands_tail: bool,
}

/// A pattern of `length` phases, which repeats through the period.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dither {
    /// Nanoseconds in a period.
    pub light: u32,
    /// The next greater light that a dither can give. At the top there is none.
    pub next: Option<u32>,
    pub length: u32,
    /// The first is of all its phases, and each further one of those that the one before leaves open.
    splits: [Split; MOST_SPLITS],
}

/// Of some phases, so many `highs` take the combination above `low`, and the others `low`.
#[derive(Debug, Clone, Copy, Default)]
struct Split {
    low: u16,
    highs: u32,
    /// Which of the two are left to the next split, for a finer step.
    open: Option<Side>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Side {
    Lows,
    Highs,
}

impl Combinations {
    /// For periods of so many `phases`. Unless `dimmest_full` is given, level 255 gets all the light.
    pub fn new(slots: Vec<Slot>, budget: &Budget, phases: u32, dimmest_full: Option<f64>) -> Self {
        let mut sorted = vec![BitCombination { light: 0, mask: 0 }];
        for plane in 0..=slots.iter().filter_map(|slot| slot.plane).max().unwrap_or(0) {
            let mask = mask_where(&slots, |slot| slot.plane == Some(plane));
            let (width, count) = (light_of(&slots, mask, 0), sorted.len());
            sorted.extend_from_within(..);
            sorted[count..].iter_mut().for_each(|it| (it.light, it.mask) = (it.light + width, it.mask | mask));
            // Two sorted runs are quick to sort.
            sorted.sort_by_key(|it| it.light);
        }
        let joined = mask_where(&slots, |slot| slot.is_joined);
        sorted.iter_mut().for_each(|it| it.light += budget.tail as u32 * pulses(it.mask, joined));
        sorted.sort_by_key(|it| it.light);
        sorted.dedup_by_key(|it| it.light);
        let (top, withstands_tail) = (sorted[sorted.len() - 1], budget.unknown_tail > 0 && phases > FEW_PHASES);
        if withstands_tail {
            // One with fewer pulses than the one below gets less from the tail, and could fall behind it.
            let worst = |it: &BitCombination| it.light + budget.unknown_tail as u32 * pulses(it.mask, joined);
            let mut kept = None;
            sorted.retain(|it| {
                let is_kept = it.mask == top.mask || (Some(worst(it)) > kept && worst(it) < worst(&top));
                kept = if is_kept { Some(worst(it)) } else { kept };
                is_kept
            });
        }
        Self { slots, phases, sorted, dimmest_full: dimmest_full.unwrap_or(top.light.into()), withstands_tail }
    }

    /// The light of one visit with every plane lit.
    pub fn top(&self) -> u32 {
        self.at_least(u32::MAX).light
    }

    /// The dimmest that gives at least `light` in one visit, or the brightest.
    pub fn at_least(&self, light: u32) -> BitCombination {
        self.sorted[self.sorted.partition_point(|it| it.light < light).min(self.sorted.len() - 1)]
    }

    /// The place of the brightest with no more than `light`, and the gap up to the next.
    fn at_most(&self, light: u32) -> (usize, Option<u32>) {
        let index = self.sorted.partition_point(|it| it.light <= light) - 1;
        (index, self.sorted.get(index + 1).map(|next| next.light - self.sorted[index].light))
    }

    /// The brightest dither that gives no more than `light` in a period.
    ///
    /// It alternates between two neighbouring combinations, in the shortest pattern that is fine enough: the shorter,
    /// the faster its ripple. Where even a whole period is too coarse, some phases are split again.
    pub fn dither(&self, light: u32) -> Dither {
        let (low, gap) = self.at_most(light / self.phases);
        let share = f64::from(self.sorted[low].light) / self.dimmest_full;
        let level = self.dimmest_full * level_step(share);
        let coarsest = if share < FAINT_SHARE { COARSEST_FAINT_STEP } else { COARSEST_STEP };
        let needed = (f64::from(gap.unwrap_or(0)) / level / coarsest).ceil().max(1.0) as u32;
        let length = (needed..self.phases).find(|&length| self.phases.is_multiple_of(length)).unwrap_or(self.phases);
        // A further split adds pulses and drops them again at the next step, which a tail would put out of order.
        // Just above dark the lows have no pulse to lose, so there the highs may still be split once.
        let under_tail = if low == 0 { 2 } else { 1 };
        let most_splits = if self.withstands_tail { under_tail } else { MOST_SPLITS };
        let most_splits = if length < self.phases { 1 } else { most_splits };
        let (repeats, mut splits) = (self.phases / length, [Split::default(); MOST_SPLITS]);
        let fine = (COARSEST_STEP * level * f64::from(length)) as u32;
        let (light, next) = self.split(light / repeats, length, fine, &mut splits[..most_splits]);
        Dither { light: light * repeats, next: next.map(|next| next * repeats), length, splits }
    }

    /// Fills `splits` so that `count` phases give at most `light`, in steps of `fine` if they can. Gives the light that
    /// they do give, and the next greater.
    fn split(&self, light: u32, count: u32, fine: u32, splits: &mut [Split]) -> (u32, Option<u32>) {
        let (low, gap) = self.at_most(light / count);
        let floor = self.sorted[low].light;
        let highs = gap.map_or(0, |gap| (light - floor * count) / gap);
        splits[0] = Split { low: low as u16, highs, open: None };
        let coarse = floor * count + highs * gap.unwrap_or(0);
        let Some(gap) = gap.filter(|&gap| gap > fine && splits.len() > 1) else {
            return (coarse, gap.map(|gap| coarse + gap));
        };
        // The more phases share a change, the less ripple it adds. So where the highs are few, one more is taken and the
        // lows are dimmed, if the step below them is a finer one. Otherwise the highs are brightened.
        let (lows, is_top) = (count - highs - 1, low + 2 == self.sorted.len());
        let can_dim = floor * lows >= gap && 2 * (floor - self.sorted[low - 1].light) <= gap;
        let (open, highs, settled, count) = match highs {
            _ if can_dim && (highs <= lows || is_top) => (Side::Lows, highs + 1, (highs + 1) * (floor + gap), lows),
            0 => return (coarse, Some(coarse + gap)),
            _ => (Side::Highs, highs, (lows + 1) * floor, highs),
        };
        let (rest, next) = self.split(light - settled, count, fine, &mut splits[1..]);
        if settled + rest > coarse {
            splits[0] = Split { low: low as u16, highs, open: Some(open) };
        }
        (coarse.max(settled + rest), Some(next.map_or(u32::MAX, |next| settled + next).min(coarse + gap)))
    }

    /// The slots that `dither` lights in `phase`.
    pub fn mask(&self, dither: &Dither, phase: u32) -> u32 {
        let (mut count, mut nth, mut index) = (dither.length, phase % dither.length, 0);
        for &Split { low, highs, open } in &dither.splits {
            let side;
            (side, count, nth) = match turn(highs, count, nth) {
                Some(nth) => (Side::Highs, highs, nth),
                None => (Side::Lows, count - highs, nth - nth * highs / count),
            };
            index = usize::from(low) + usize::from(side == Side::Highs);
            if open != Some(side) {
                break;
            }
        }
        self.sorted[index].mask
    }
}

/// With so many `turns` dealt out evenly among `count`: which of them the `index`th gets, if any.
pub fn turn(turns: u32, count: u32, index: u32) -> Option<u32> {
    let before = index * turns / count;
    ((index + 1) * turns / count > before).then_some(before)
}

#[test]
fn a_dither_gives_the_light_that_it_names_and_none_lies_between_it_and_the_next() {
    for (widths, phases) in [(&[8, 21, 39, 91, 128, 143][..], 12), (&[3, 10, 45, 203, 575], 5), (&[50, 58, 457], 20)] {
        let slots = Vec::from_iter((0..).zip(widths).map(|(plane, &it)| Slot::of_plane(plane, it, &Budget::FREE)));
        let combinations = Combinations::new(slots.clone(), &Budget::FREE, phases, None);
        let mut before = combinations.dither(0);
        for light in 1..=combinations.top() * phases {
            let dither = combinations.dither(light);
            let given: u32 = (0..phases).map(|phase| light_of(&slots, combinations.mask(&dither, phase), 0)).sum();
            let right = if before.next == Some(light) { light } else { before.light };
            assert_eq!((dither.light, given), (right, right), "{light} of {widths:?}");
            before = dither;
        }
        assert_eq!(before.next, None);
    }
}
