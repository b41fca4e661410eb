//! A chain of 8x8 modules with a MAX7219 each. They keep a picture of on and off lit, at one of 16 intensities.

use super::on_off::{FAINTEST, OnOff};
use super::{Drive, Needs, Panel, SelfRefreshing, lane, source};
use crate::layout::Size;
use crate::light::light_of;
use crate::setup::{Defaults, Look, Setup, Sizes, Variants};
use crate::waveform::{Edge, Lane, Waveform};
use std::time::Duration;

const FIRST_DIGIT: u8 = 1;
const DECODE: u8 = 9;
const INTENSITY: u8 = 10;
const SCAN_LIMIT: u8 = 11;
const RUN: u8 = 12;
const TEST: u8 = 15;

pub fn defaults() -> Defaults {
    let contains = |size: Size| [size.width, size.height].iter().all(|side| (8..=128).contains(side) && side % 8 == 0);
    Defaults {
        look: Look { tint: [1.0, 0.02, 0.008], pitch: 1.0, diameter: 0.75 },
        most_tiles: 64,
        variants: Variants {
            sizes: Some(Sizes { contains, in_words: "whole modules of 8x8, such as 32x8, up to 128x128" }),
            layouts: &["fc16", "generic", "parola", "icstation"],
            input_on_right: true,
            ..Variants::NONE
        },
        outputs: [("data", 10), ("clock", 11), ("latch", 8)].map(|(name, gpio)| (name.to_owned(), Some(gpio))).into(),
        // A tenth of the chip's limit, for long leads at 3.3 V.
        timing: &[("clock", 500)],
        refresh: 100,
        ..Defaults::usual("MAX7219 32×8", 32, 8)
    }
}

pub fn panel(setup: &Setup) -> Panel {
    let (across, each) = (setup.panel.width / 8, setup.panel.area() / 64);
    let modules = each * setup.tiles.len();
    // A load has one digit of every module. Its first word lands top left on the farthest panel, top bit first.
    let led = |index: usize| {
        let (digit, word, bit) = (index / 8 / modules, index / 8 % modules, 7 - index % 8);
        let (x, y) = match setup.variant.layout {
            "generic" => (7 - digit, 7 - bit),
            "parola" => (bit, digit),
            "icstation" => (bit, 7 - digit),
            _ => (7 - bit, digit),
        };
        let (tile, module) = (setup.tiles.len() - 1 - word / each, word % each);
        source(setup, tile, (8 * (module % across) + x, 8 * (module / across) + y), 0)
    };
    let (lane, latch) = (lane(setup, 0), setup.pins.mask("latch"));
    Panel {
        sources: (0..64 * modules).map(led).collect(),
        safe: Edge::to(latch, setup.pins.output_mask()),
        dark: Edge::NONE,
        drive: Drive::SelfRefreshing(Box::new(Max7219 { lane, latch, modules, canvas: setup.canvas() })),
        lanes: vec![lane],
    }
}

struct Max7219 {
    lane: Lane,
    latch: u32,
    modules: usize,
    canvas: Size,
}

/// The light, in 255ths, of the intensity that goes with `brightness`. Intensity n is lit for 2n + 1 parts in 32.
fn duty(brightness: u8) -> u8 {
    ((u32::from(brightness >> 4) * 2 + 1) * 255).div_ceil(32) as u8
}

impl Max7219 {
    /// Writes one register of every module. `value` is given each one's place in the load.
    fn load(&self, register: u8, value: impl Fn(usize) -> u8, out: &mut Waveform) {
        out.put(Edge::low(self.latch), self.lane.half_clock);
        out.shift(self.lane, (0..self.modules).flat_map(|word| [register, value(word)]));
        out.put(Edge::high(self.latch), self.lane.half_clock);
    }

    fn set_all(&self, settings: &[(u8, u8)], out: &mut Waveform) {
        settings.iter().for_each(|&(register, value)| self.load(register, |_| value, out));
    }
}

impl SelfRefreshing for Max7219 {
    /// One garbled word can light or darken a module for good, and nothing can be read back.
    fn needs(&self) -> Needs {
        Needs { select: self.latch, resend_every: Some(Duration::from_secs(1)), ..Needs::default() }
    }

    fn planes(&self) -> usize {
        1
    }

    fn light(&self, level: u8, brightness: u8) -> u8 {
        if level < FAINTEST || brightness == 0 { 0 } else { duty(brightness) }
    }

    /// A picture with nothing above half level turns the intensity down, so that a fade is one.
    fn adapt(&self, frame: &[u8], brightness: u8, light: &mut [u8]) {
        let picture = OnOff::new(frame, self.canvas);
        let lit = duty((light_of(picture.peak.saturating_mul(2)) * f64::from(brightness)) as u8);
        for (pixel, light) in light.iter_mut().enumerate() {
            *light = if *light > 0 && picture.is_on(pixel) { lit } else { 0 };
        }
    }

    fn start(&self, out: &mut Waveform) {
        self.set_all(&[(TEST, 0), (DECODE, 0), (SCAN_LIMIT, 7)], out);
    }

    /// The chips are woken last: with the scan limit that they power up with, they can overheat.
    fn send(&self, light: &[u8], _brightness: u8, out: &mut Waveform) {
        for (register, digit) in (FIRST_DIGIT..).zip(light.chunks(8 * self.modules)) {
            let segments =
                |word: usize| digit[8 * word..][..8].iter().fold(0, |bits, &on| bits << 1 | u8::from(on > 0));
            self.load(register, segments, out);
        }
        self.set_all(&[(INTENSITY, light.iter().max().map_or(0, |light| light >> 4)), (RUN, 1)], out);
    }

    /// Test mode overrides shutdown. The digits are emptied too, so that noise which wakes a chip shows nothing.
    fn blank(&self, out: &mut Waveform) {
        self.set_all(&[(RUN, 0), (TEST, 0)], out);
        (FIRST_DIGIT..FIRST_DIGIT + 8).for_each(|register| self.load(register, |_| 0, out));
    }
}
