//! What the slots of one visit are chosen for.

use super::{Budget, Goal};
use crate::flicker::LIMIT_ENDS;

/// What the slots of a visit must fit and give.
pub struct Constraints<'a> {
    pub budget: &'a Budget,
    /// Nanoseconds that a visit may take.
    pub visit: u64,
    pub refresh_ns: u64,
    pub phases: u32,
    /// Whether long planes may be cut into pieces, which costs processor time.
    pub may_cut: bool,
    /// `None` asks for as much light as fits.
    pub band: Option<BandLight<'a>>,
    /// The part of the budget's goal that is striven for here.
    pub goal: Goal,
}

/// The light of a band below full brightness.
#[derive(Clone, Copy)]
pub struct BandLight<'a> {
    /// Nanoseconds in one visit for level 255, at the band's top.
    pub most: f64,
    /// The same at its bottom.
    pub least: f64,
    /// Each level's light just above the band, which it must not pass.
    pub ceiling: &'a [u32; 256],
}

/// Whether an LED that is lit once in each refresh of this length is inside the limit of flicker.
pub fn can_be_steady(refresh_ns: u64) -> bool {
    1e9 / refresh_ns as f64 > LIMIT_ENDS
}
