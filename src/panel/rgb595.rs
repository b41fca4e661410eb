//! An 8x8 common-anode RGB matrix on four 74HC595: a row-select byte, then blue, red and green, active low.

use super::{Panel, chain, source};
use crate::setup::{Defaults, Setup};

const CHANNELS_ON_THE_WIRE: [usize; 3] = [2, 0, 1];

pub fn defaults() -> Defaults {
    Defaults {
        enable_optional: true,
        channels: 3,
        outputs: chain::outputs(),
        // The outputs take up to 100 ns to follow the latch at 3.3 V, and the light must wait for them.
        timing: &[("clock", 100), ("latch", 100), ("pulse", 200), ("tail", 0)],
        ..Defaults::usual("RGB 8×8", 8, 8)
    }
}

pub fn panel(setup: &Setup) -> Panel {
    // Bit n of a colour byte is column n, and the top bit goes first.
    let led = |index: usize| source(setup, 0, (7 - index % 8, index / 24), CHANNELS_ON_THE_WIRE[index / 8 % 3]);
    let style = chain::Style { rows: Some(8), active_low: true, enable_high: false };
    chain::panel(setup, style, (0..8 * 24).map(led).collect())
}
