//! The last cycles that were chosen. Starting a display asks for the same one several times, and on a small Pi the
//! search can take a second.

use super::{Budget, Cycle};
use std::sync::Mutex;

/// Two for the display's model, as a large panel's video tries two lengths of frame, and two for its port.
const KEPT: usize = 4;

/// Each with the budget and rate that it was asked for, the newest first. Nobody waits for the lock.
pub struct Recent(Mutex<Vec<((Budget, f64), Cycle)>>);

impl Recent {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The cycle for `budget` and `refresh`, from `choose` unless it is known.
    pub fn get_or(&self, budget: Budget, refresh: f64, choose: impl FnOnce() -> Cycle) -> Cycle {
        let is_it = |(asked, _): &&(_, Cycle)| *asked == (budget, refresh);
        if let Some((_, known)) = self.0.try_lock().ok().and_then(|recent| recent.iter().find(is_it).cloned()) {
            return known;
        }
        let cycle = choose();
        if let Ok(mut recent) = self.0.try_lock() {
            recent.truncate(KEPT - 1);
            recent.insert(0, ((budget, refresh), cycle.clone()));
        }
        cycle
    }
}

#[test]
fn only_the_same_budget_and_rate_are_spared_the_search_and_only_for_a_while() {
    let recent = Recent::new();
    let is_searched = |(rows, refresh)| {
        let (budget, mut is_searched) = (Budget { rows, ..Budget::FREE }, false);
        let cycle = recent.get_or(budget, refresh, || {
            is_searched = true;
            Cycle::on_or_off(budget, 1000)
        });
        assert_eq!(cycle.budget, budget);
        is_searched
    };
    assert_eq!(
        [(1, 600.0), (1, 600.0), (2, 600.0), (1, 300.0), (1, 600.0)].map(is_searched),
        [true, false, true, true, false]
    );
    assert_eq!([(3, 600.0), (4, 600.0), (1, 600.0)].map(is_searched), [true; 3]);
}
