//! IKEA FREKVENS: 16x16 on sixteen SCT2024 drivers.

use super::{Panel, chain};
use crate::setup::{Defaults, Look, Setup};

pub fn defaults() -> Defaults {
    Defaults {
        look: Look { tint: [1.0, 0.93, 0.82], ..Look::PLAIN },
        most_tiles: 64,
        enable_optional: true,
        outputs: chain::outputs(),
        buttons: &[("red", 23), ("yellow", 24)],
        timing: chain::TIMING,
        ..Defaults::usual("FREKVENS", 16, 16)
    }
}

/// The left half is clocked first, eight pixels a row, then the right half.
pub fn panel(setup: &Setup) -> Panel {
    chain::static_panel(setup, chain::Style::default(), 256, |bit| Some((bit % 8 + 8 * (bit / 128), bit / 8 % 16)))
}
