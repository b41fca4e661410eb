//! The ways to divide a visit into slots, among which the planner picks.

use super::constraints::Constraints;
use super::slots::{MOST_PLANES, MOST_SLOTS, Slot, place, time_of};
use super::{Budget, Goal, few_planes};
use crate::flicker::LIMIT_ENDS;
use crate::light::light_of;

const MOST_ROUNDS: u64 = 8;
/// The shortest planes, in units. Where a unit cannot be any shorter, fractions give finer steps above it.
const SHORTEST_PLANES: [&[f64]; 4] = [&[1.0], &[1.0, 1.5], &[1.0, 1.25, 1.75], &[1.0, 1.25, 1.5, 1.75]];
/// Before there are slots, this share of a visit is taken to be light.
const LIKELY_EFFICIENCY: f64 = 0.8;

/// The sizes of the planes.
#[derive(Clone, Copy)]
struct Planes {
    count: usize,
    /// The light of the shortest.
    unit: u64,
    shortest: &'static [f64],
    /// Each outshines all shorter ones together, even if the drivers add so much to every one of those.
    unknown_tail: u64,
}

/// How the planes become slots.
#[derive(Clone, Copy)]
enum Order {
    /// Long planes are cut into pieces of at least `piece`, one in each of so many evenly spaced rounds.
    /// Those too short to cut may be `gathered` in the first, as dithering between two rounds adds ripple.
    Rounds { rounds: u64, piece: u64, gathered: bool },
    /// The long planes share one enable pulse, during which the latches take this long to reload.
    Joined { reload: u64 },
}

impl Constraints<'_> {
    /// The slots of every candidate that fits.
    pub fn candidates(&self) -> Vec<Vec<Slot>> {
        // However little light is asked for, the shortest pulse is worth a try, and so are all its fractions.
        let floors = [1.0, SHORTEST_PLANES[3].iter().sum()].map(|it| (it * self.budget.least_light() as f64) as u64);
        let mut lights = floors.map(|floor| self.band.map(|it| floor.max(it.most as u64 + self.budget.tick))).to_vec();
        lights.dedup();
        let (orders, mut all) = (self.orders(), Vec::new());
        for light in lights {
            for planes in self.planes(light) {
                all.extend(orders.iter().filter_map(|&order| self.fit(planes, order, light)));
            }
        }
        if self.goal != Goal::NONE {
            all.extend(few_planes::candidates(self));
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Every count of planes, with the unit of binary planes and with a half, a quarter and an eighth of that.
    fn planes(&self, light: Option<u64>) -> Vec<Planes> {
        let (budget, mut all) = (self.budget, Vec::new());
        let light = light.unwrap_or((budget.usable(self.visit) as f64 * LIKELY_EFFICIENCY) as u64);
        let finest = budget.least_light().max((light as f64 * light_of(1)) as u64);
        let mut tails = vec![0, budget.unknown_tail];
        tails.dedup();
        for count in 1..=MOST_PLANES {
            let binary = light / ((1 << count) - 1);
            let mut units = Vec::from_iter((0..4).map(|halvings| finest.max(binary >> halvings)));
            units.dedup();
            for unit in units {
                for &shortest in &SHORTEST_PLANES[..if unit == budget.least_light() { 4 } else { 1 }] {
                    if count == 1 || (shortest.len() < count && binary << (shortest.len() + 1) >= unit) {
                        all.extend(tails.iter().map(|&unknown_tail| Planes { count, unit, shortest, unknown_tail }));
                    }
                }
            }
        }
        all
    }

    fn orders(&self) -> Vec<Order> {
        let (budget, mut all) = (self.budget, vec![Order::Rounds { rounds: 1, piece: 1, gathered: false }]);
        all.extend(budget.reload.map(|reload| Order::Joined { reload }));
        // Cutting cannot help a row that is dark for most of a refresh anyway.
        if budget.rows == 1 && self.may_cut && (budget.has_enable || self.band.is_none()) {
            // So many rounds come too often to flicker. Half and twice as many are tried too.
            let steady = ((self.visit as f64 * LIMIT_ENDS / 1e9).ceil() as u64).next_power_of_two();
            let shift = budget.shift.max(budget.least_pulse);
            let pieces = [shift / 3, shift, 3 * shift].map(|piece| piece.max(budget.least_pulse));
            for rounds in [2, 4, 8].into_iter().filter(|it| (steady.min(MOST_ROUNDS) / 2..=2 * steady).contains(it)) {
                all.extend(pieces.map(|piece| Order::Rounds { rounds, piece, gathered: false }));
                // Only a dimmed band has the time to spare for uneven rounds, and for cutting all but its shortest planes.
                all.extend(self.band.map(|_| Order::Rounds {
                    rounds,
                    piece: budget.least_pulse.max(shift / 12),
                    gathered: true,
                }));
            }
        }
        all
    }

    /// The slots, in place, with this much `light` or else as much as fits.
    fn fit(&self, planes: Planes, order: Order, light: Option<u64>) -> Option<Vec<Slot>> {
        let (budget, usable) = (self.budget, self.budget.usable(self.visit));
        let mut lit = light.unwrap_or(usable);
        for _ in 0..8 {
            let mut slots = order.slots(&planes.widths(budget, lit)?, budget)?;
            let time = time_of(&slots, budget);
            if time > usable && light.is_none() {
                // Short slots do not shrink with the light, so take off a little more, and try again.
                lit = lit.checked_sub(time - usable + usable / 4096)?;
                continue;
            }
            if !budget.has_enable && light.is_some() {
                let dark = usable.checked_sub(time).filter(|&dark| dark >= budget.least_pulse)?;
                slots.push(Slot { width: dark as u32, is_joined: true, ..Slot::default() });
            }
            let rounds = if let Order::Rounds { rounds, .. } = order { rounds } else { 1 };
            return place(&mut slots, budget, self.visit, rounds).then_some(slots);
        }
        None
    }
}

impl Planes {
    /// Widths that add up to `lit`. After the shortest, each plane is all shorter ones together and a step more.
    /// Binary planes step by one unit. With too few or too many for that, the step grows or shrinks with the sum.
    fn widths(&self, budget: &Budget, lit: u64) -> Option<Vec<u64>> {
        let unit = self.unit as f64;
        let grow = |slope: f64| {
            (0..self.count).scan(0.0, move |sum: &mut f64, plane| {
                // The planes below have a tail each and this one has one, which leaves an eighth of a tail to spare.
                let step = unit.max(self.unknown_tail as f64 * (plane as f64 - 1.0 + 0.125));
                let step = if slope > 0.0 { step.max(slope * *sum) } else { step + slope * *sum };
                let light = self.shortest.get(plane).map_or(*sum + step, |units| units * unit);
                *sum += light;
                Some(light - budget.tail as f64)
            })
        };
        // Bisects between planes that grow by a quarter and planes that grow tenfold.
        let (mut gentle, mut steep) = (-0.75, 8.0);
        for _ in 0..16 {
            let slope = (gentle + steep) / 2.0;
            if grow(slope).sum::<f64>() > lit as f64 { steep = slope } else { gentle = slope }
        }
        let whole = |width: f64| (width / budget.tick as f64).round() as u64 * budget.tick;
        let mut widths = Vec::from_iter(grow(gentle).take(self.count - 1).map(whole));
        widths.push((lit - lit % budget.tick).checked_sub(widths.iter().sum())?);
        (widths[0] >= budget.least_pulse && widths.is_sorted()).then_some(widths)
    }
}

impl Order {
    fn slots(self, widths: &[u64], budget: &Budget) -> Option<Vec<Slot>> {
        let slot = |plane: usize, width: u64| Slot::of_plane(plane, width, budget);
        let mut slots = Vec::with_capacity(MOST_SLOTS);
        match self {
            // Latches reload one after another, so a slot's start differs among them. The longest plane opens and
            // closes the shared pulse, which makes those differences cancel.
            Self::Joined { reload } => {
                let (last, lead) = (widths.len() - 1, budget.least_pulse.max(reload / 4).next_multiple_of(budget.tick));
                let first = widths.iter().position(|&width| width >= reload).filter(|&first| first < last)?;
                let rest = widths[last].checked_sub(lead).filter(|&rest| rest >= reload + lead)?;
                slots.extend((0..first).map(|plane| slot(plane, widths[plane])).chain([slot(last, lead)]));
                let joined = (first..last).map(|plane| slot(plane, widths[plane])).chain([slot(last, rest)]);
                slots.extend(joined.map(|slot| Slot { is_joined: true, ..slot }));
            }
            // From the longest plane down, the pieces go to the rounds that have the least in them so far.
            Self::Rounds { rounds, piece, gathered } => {
                let mut times = [0; MOST_ROUNDS as usize];
                for (plane, &width) in widths.iter().enumerate().rev() {
                    let pieces = 1 << (width / piece).clamp(1, rounds).ilog2();
                    let stride = (rounds / pieces) as usize;
                    let firsts = 0..if gathered && pieces == 1 { 1 } else { stride };
                    let first = firsts.min_by_key(|&first| times[first..].iter().step_by(stride).sum::<u64>())?;
                    for (nth, round) in (0..pieces).zip((first..).step_by(stride)) {
                        let width = (width / budget.tick + nth) / pieces * budget.tick;
                        times[round] += budget.busy_for(width);
                        slots.push(Slot { round: round as u8, ..slot(plane, width) });
                    }
                }
                // The longest come last: the next refresh is compiled while one shows.
                slots.sort_by_key(|slot| (slot.round, slot.plane));
            }
        }
        let are_long_enough = slots.iter().all(|slot| u64::from(slot.width) >= budget.least_pulse);
        (slots.len() < MOST_SLOTS && are_long_enough).then_some(slots)
    }
}
