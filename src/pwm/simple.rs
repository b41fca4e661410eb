//! A plan for one picture of few levels, on a panel of one row. It gives the same light for less shifting.
//!
//! The picture is a stack of *layers*: every lit LED for as long as the dimmest level asks, then the brighter ones for
//! what they ask on top of that, and so on. The latch keeps a layer, so only a change of layer costs a shift.
//!
//! One short pulse a refresh would leave trails behind moving things. So a bright level's light is shared between two
//! groups of slots, half a refresh apart. The scan thread works that out layer by layer, and compares no candidates.

use super::combinations::turn;
use super::slots::{Slot, lit_by, mask_where};
use super::{Cycle, Plan};
use crate::flicker::{LIMIT_ENDS, SVM_LEVEL, depth_of, low_risk_depth, pulse_phasor, visible_depth};
use crate::waveform::Timekeeping;

/// With more, the full plan takes about as much work.
const MOST_LEVELS: usize = 6;
/// A tenth under what is just visible.
const MOST_SVM: f64 = 0.9;

/// One for each lit level: the light that it needs on top of the layers that it shares with dimmer levels.
#[derive(Clone, Copy, Default)]
struct Layer {
    level: u8,
    /// Nanoseconds in each phase that it is lit in.
    light: u32,
    /// The same, with the layers under it.
    total: u32,
    lit_phases: u32,
    /// The layers that this level is lit in, as a mask.
    stack: u8,
}

impl Plan {
    /// Becomes the plan for a picture of these `levels`, with the light that `plan` gives them. Says whether it could.
    /// Allocates nothing.
    pub fn simplify(&mut self, plan: &Plan, cycle: &Cycle, levels: &[u8]) -> bool {
        let (budget, refresh_ns, least) = (&cycle.budget, cycle.refresh_ns() as f64, cycle.budget.least_light() as u32);
        let (rounds, hertz) = (plan.slots.last().map_or(0, |slot| slot.round) + 1, 1e9 / refresh_ns);
        // On a slow port, the full plan's rounds are what keeps levels inside the limit. Two groups can match two.
        let is_slow = rounds > 1 && hertz <= LIMIT_ENDS;
        let can_match = if budget.has_enable { rounds <= 2 } else { !is_slow && budget.tail == 0 };
        if budget.rows > 1 || budget.timekeeping == Timekeeping::Controller || !can_match {
            return false;
        }
        let Some((layers, count)) = layers_of(plan, levels, least) else { return false };
        let layers = &layers[..count];
        (self.brightness, self.light, self.tail) = (plan.brightness, plan.light, plan.tail);

        // The levels whose depth at the refresh rate must stay under `deepest`. A single shortest pulse cannot.
        let bright = layers.partition_point(|it| it.total < 2 * least || (it.level < SVM_LEVEL && !is_slow));
        let deepest = (MOST_SVM * visible_depth(hertz)).min(if is_slow { low_risk_depth(hertz) } else { 2.0 });
        let is_steady = |slots: &[Slot]| {
            layers[bright..].iter().all(|layer| {
                let lit = lit_by(slots, mask_of(slots, layer.stack)).map(|(_, slot)| slot.phasor(refresh_ns));
                depth_of(lit.sum(), layer.total.into()) <= deepest
            })
        };
        // A pulse that fills most of a refresh is steady as it is. Two groups' depth is twice their difference.
        let is_long = |light: f64| depth_of(pulse_phasor(0.0, light, refresh_ns), light) <= deepest;
        let shared = if layers.get(bright).is_some_and(|it| is_long(it.total.into())) { count } else { bright };
        let groups = share_out(layers, shared, 0.5 + deepest / 4.0, least);
        // Mirrored groups meet in the same layers, which saves shifts. But wide ones pull their inner layers together.
        let mut is_laid_out = self.lay_out(groups, true, cycle) && is_steady(&self.slots);
        is_laid_out = is_laid_out || self.lay_out(share_out(layers, bright, 0.5, least), false, cycle);
        if !is_laid_out || !is_steady(&self.slots) || self.slots.len() > plan.slots.len() {
            return false;
        }

        self.played = (1 << self.slots.len()) - 1;
        let (phases, light) = (self.phases, |level: u8| plan.light[usize::from(level)]);
        for &level in levels {
            // Every level of the picture is dark or has a layer, but two with the same light share one.
            let layer = layers.iter().find(|layer| light(layer.level) == light(level)).copied().unwrap_or_default();
            let mask = mask_of(&self.slots, layer.stack);
            for (phase, entry) in (0..).zip(&mut self.masks[usize::from(level) * phases..][..phases]) {
                *entry = if turn(layer.lit_phases, phases as u32, phase).is_some() { mask } else { 0 };
            }
        }
        true
    }

    /// Makes slots of two `groups` of light by layer, with as much dark after each. Says whether they fit.
    fn lay_out(&mut self, groups: [[u32; MOST_LEVELS]; 2], is_mirrored: bool, cycle: &Cycle) -> bool {
        let (budget, slots) = (&cycle.budget, &mut self.slots);
        slots.clear();
        for (round, group) in (0..).zip(groups) {
            let order = (0..MOST_LEVELS).map(|nth| if is_mirrored && round == 1 { MOST_LEVELS - 1 - nth } else { nth });
            let slot = |layer: usize| Slot::of_plane(layer, u64::from(group[layer]) - budget.tail, budget);
            slots.extend(order.filter(|&layer| group[layer] > 0).map(|layer| Slot { round, ..slot(layer) }));
        }
        let (mut time, second) = (0, slots.partition_point(|slot| slot.round == 0));
        for index in 0..slots.len() {
            let (width, is_kept) =
                (slots[index].width.into(), slots[index].plane == slots[(index + 1) % slots.len()].plane);
            slots[index].start = time as u32;
            time += budget.pulse_gap + if is_kept { width } else { budget.busy_for(width) };
        }
        let Some(spare) = cycle.visit.checked_sub(time) else { return false };
        let is_pause = second < slots.len() && (budget.has_enable || spare >= 2 * budget.least_pulse);
        let pause = if is_pause { spare.midpoint(cycle.slack).min(spare) as u32 } else { 0 };
        slots[second..].iter_mut().for_each(|slot| slot.start += pause);
        // Without enable, dark time is a slot that lights no LED. What rounding leaves over needs none.
        for (index, width) in [(slots.len(), spare as u32 - pause), (second, pause)] {
            if !budget.has_enable && u64::from(width) > cycle.visit / 1000 {
                let Slot { start, width: before, round, .. } = slots[index - 1];
                slots.insert(index, Slot { width, start: start + before, is_joined: true, round, plane: None });
            }
        }
        slots.iter().all(|slot| u64::from(slot.width) >= budget.least_pulse)
    }
}

/// Each layer's light in each of two groups, so that no level from layer `bright` on has over `most` of its own in one.
fn share_out(layers: &[Layer], bright: usize, most: f64, least: u32) -> [[u32; MOST_LEVELS]; 2] {
    let mut groups = [[0; MOST_LEVELS]; 2];
    for (index, &Layer { light, stack, .. }) in layers.iter().enumerate() {
        let under =
            groups.map(|group| (0..index).map(|lower| group[lower] * u32::from(stack >> lower & 1)).sum::<u32>());
        let lighter = usize::from(under[1] < under[0]);
        let first = match layers.get(index.max(bright)) {
            None => light,
            Some(goal) if f64::from(under[lighter] + light) > most * f64::from(goal.total) && light >= 2 * least => {
                ((light + under[1]).saturating_sub(under[0]) / 2).clamp(least, light - least)
            }
            Some(_) => [light, 0][lighter],
        };
        (groups[0][index], groups[1][index]) = (first, light - first);
    }
    groups
}

/// The layers from the dimmest level up, and how many there are. `None` if there are too many.
fn layers_of(plan: &Plan, levels: &[u8], least: u32) -> Option<([Layer; MOST_LEVELS], usize)> {
    let (mut layers, mut count, mut below) = ([Layer::default(); MOST_LEVELS], 0, 0);
    let phases = plan.phases as u32;
    for &level in levels {
        let in_period = plan.light[usize::from(level)];
        if in_period == std::mem::replace(&mut below, in_period) {
            continue;
        }
        let lit_phases = (in_period / least).clamp(1, phases);
        let total = in_period / lit_phases;
        let (mut light, mut stack) = (total, 1 << count);
        for (index, lower) in layers[..count].iter().enumerate().rev() {
            if lower.lit_phases == phases && light >= lower.light + least {
                (light, stack) = (light - lower.light, stack | 1 << index);
            }
        }
        *layers.get_mut(count)? = Layer { level, light, total, lit_phases, stack };
        count += 1;
    }
    Some((layers, count))
}

fn mask_of(slots: &[Slot], stack: u8) -> u32 {
    mask_where(slots, |slot| slot.plane.is_some_and(|layer| stack >> layer & 1 == 1))
}
