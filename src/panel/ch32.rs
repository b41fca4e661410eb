//! A 16x8 RGB panel with a CH32V003 of its own. It counts bytes and nothing else, so a frame is never cut short.

use super::{CutShift, Drive, Needs, Panel, SelfRefreshing, lane, source};
use crate::setup::{Defaults, PinMap, Setup};
use crate::waveform::{Edge, Lane, Op, Waveform};

/// All of red, then green, then blue.
const FRAME_BYTES: usize = 384;
/// Data and clock of SPI 0, 1, 3, 4 and 5: panels cannot share a bus.
const SPI_PINS: [[u8; 2]; 5] = [[10, 11], [20, 21], [2, 3], [6, 7], [14, 15]];

pub fn defaults(tiles: usize) -> Defaults {
    let lane = |index| {
        let gpios = [0, 1].map(|pin| SPI_PINS.get(index).map(|pins: &[u8; 2]| pins[pin]));
        PinMap::lane_names(index).into_iter().zip(gpios)
    };
    Defaults {
        most_tiles: 14,
        channels: 3,
        outputs: (0..tiles).flat_map(lane).collect(),
        timing: &[("clock", 500), ("pause", 3_000_000)],
        refresh: 100,
        ..Defaults::usual("RGB 16×8", 16, 8)
    }
}

pub fn panel(setup: &Setup) -> Panel {
    let lanes: Vec<Lane> = (0..setup.tiles.len()).map(|index| lane(setup, index)).collect();
    let led = |index: usize| source(setup, index / FRAME_BYTES, (index % 16, index / 16 % 8), index / 128 % 3);
    Panel {
        sources: (0..lanes.len() * FRAME_BYTES).map(led).collect(),
        safe: Edge::low(setup.pins.output_mask()),
        dark: Edge::NONE,
        drive: Drive::SelfRefreshing(Box::new(Ch32 { lanes: lanes.clone(), pause: setup.timing["pause"] })),
        lanes,
    }
}

/// One or more of these panels, each on its own lane.
struct Ch32 {
    lanes: Vec<Lane>,
    /// Nanoseconds for which a panel is deaf after a frame.
    pause: u32,
}

impl SelfRefreshing for Ch32 {
    fn needs(&self) -> Needs {
        Needs { counts_clocks: true, ..Needs::default() }
    }

    fn send(&self, light: &[u8], _brightness: u8, out: &mut Waveform) {
        for (&lane, frame) in self.lanes.iter().zip(light.chunks(FRAME_BYTES).cycle()) {
            out.shift(lane, frame.iter().copied());
        }
        out.ops.extend([Op::Rest(self.pause), Op::Settle]);
    }

    fn blank(&self, out: &mut Waveform) {
        self.send(&[0; FRAME_BYTES], 0, out);
    }

    /// Pads out the frame.
    fn recover(&self, cut: Option<CutShift>, out: &mut Waveform) {
        if let Some(CutShift { lane, clocks }) = cut {
            for _ in clocks..8 * FRAME_BYTES as u32 {
                out.put(Edge::low(lane.data | lane.clock), lane.half_clock);
                out.put(Edge::high(lane.clock), lane.half_clock);
            }
        }
        out.put(Edge::low(self.lanes.iter().map(|lane| lane.data | lane.clock).sum()), 0);
        out.ops.extend([Op::Rest(self.pause), Op::Settle]);
    }
}
