//! A matrix of WS2812 or SK6812 LEDs. They read bits from the lengths of pulses, which SPI's data pin makes.

use super::{Drive, Needs, Panel, SelfRefreshing, source};
use crate::layout::Size;
use crate::setup::{Defaults, Look, Setup, Sizes, Variants};
use crate::waveform::{Edge, Lane, Waveform};
use std::iter::repeat_n;

/// SPI at 3 MHz. A 0 is sent as 1000 and a 1 as 1100, so they are high for 334 and 668 ns, which every make accepts.
const HALF_CLOCK: u32 = 167;
/// 320 µs of low end a picture. They lead it too, as the pin may have been high before the transfer.
const RESET_BYTES: usize = 120;
/// Milliamperes for one colour of one LED at 255. A dark LED takes 1.
const FULL_CURRENT: u64 = 20;
/// What is left for light where the limit is too low even for the dark LEDs: one white LED's worth.
const LEAST_CURRENT: u64 = 3 * FULL_CURRENT;
/// A scale of 1.
const WHOLE: u32 = 1 << 16;

pub fn defaults() -> Defaults {
    let contains = |size: Size| [size.width, size.height].iter().all(|side| (1..=128).contains(side));
    Defaults {
        look: Look { diameter: 0.55, ..Look::PLAIN },
        most_tiles: 64,
        variants: Variants {
            sizes: Some(Sizes { contains, in_words: "at most 128x128" }),
            color_orders: &["grb", "rgb", "rbg", "gbr", "brg", "bgr", "grbw", "rgbw", "rbgw", "gbrw", "brgw", "bgrw"],
            layouts: &["snake-rows", "snake-columns", "rows", "columns"],
            max_current: Some(850),
            ..Variants::NONE
        },
        channels: 3,
        outputs: vec![("data".to_owned(), Some(10))],
        refresh: 100,
        ..Defaults::usual("WS2812 16×16", 16, 16)
    }
}

pub fn panel(setup: &Setup) -> Panel {
    let (size, variant) = (setup.panel, setup.variant);
    let channels = Vec::from_iter(variant.color_order.chars().filter_map(|color| "rgb".find(color)));
    let by_columns = variant.layout.ends_with("columns");
    let run = if by_columns { size.height } else { size.width };
    let led = |index: usize| {
        let (tile, place) = (index / 3 / size.area(), index / 3 % size.area());
        let goes_back = variant.layout.starts_with("snake") && place / run % 2 == 1;
        let (across, along) = (place / run, if goes_back { run - 1 - place % run } else { place % run });
        source(setup, tile, if by_columns { (across, along) } else { (along, across) }, channels[index % 3])
    };
    let lane = Lane { index: 0, data: setup.pins.mask("data"), clock: 0, half_clock: HALF_CLOCK };
    let (leds, has_white) = (setup.wall.area(), variant.color_order.ends_with('w'));
    let strip = Ws2812 { lane, leds, has_white, max_current: variant.max_current.into() };
    Panel {
        sources: (0..3 * leds).map(led).collect(),
        safe: Edge::low(lane.data),
        dark: Edge::NONE,
        drive: Drive::SelfRefreshing(Box::new(strip)),
        lanes: vec![lane],
    }
}

struct Ws2812 {
    lane: Lane,
    leds: usize,
    has_white: bool,
    max_current: u64,
}

impl Ws2812 {
    /// What the white LED takes over from all three colours.
    fn white_of(&self, pixel: [u8; 3]) -> u8 {
        if self.has_white { pixel[0].min(pixel[1]).min(pixel[2]) } else { 0 }
    }

    /// One shift, as a pause between two would end the picture.
    fn shift(&self, pixels: impl Iterator<Item = [u8; 3]>, out: &mut Waveform) {
        let bytes = pixels.flat_map(|pixel| {
            let white = self.white_of(pixel);
            pixel.map(|light| light - white).into_iter().chain(self.has_white.then_some(white))
        });
        let pulses = |byte: u8| [6, 4, 2, 0].map(|low| 0x88 | (byte >> low & 2) << 5 | (byte >> low & 1) << 2);
        out.shift(self.lane, repeat_n(0, RESET_BYTES).chain(bytes.flat_map(pulses)).chain(repeat_n(0, RESET_BYTES)));
    }
}

impl SelfRefreshing for Ws2812 {
    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn warning(&self) -> Option<String> {
        // A quarter of a milliampere an LED is the faintest white.
        let leds = self.leds as u64;
        (1..leds + LEAST_CURRENT.max(leds / 4)).contains(&self.max_current).then(|| {
            format!(
                "These LEDs take about {leds} mA even when dark, so a limit of {} mA leaves almost no light. \
                 Give --max-current the milliamperes of their supply.",
                self.max_current
            )
        })
    }

    /// Dims the whole picture until it keeps to the current limit.
    fn adapt(&self, _frame: &[u8], brightness: u8, light: &mut [u8]) {
        if self.max_current == 0 {
            return;
        }
        // How often each value is paid for. White is paid for once, in place of three times.
        let mut counts = [0_i64; 256];
        for &pixel in light.as_chunks::<3>().0 {
            pixel.iter().for_each(|&value| counts[usize::from(value)] += 1);
            counts[usize::from(self.white_of(pixel))] -= 2;
        }
        let scaled = |value: u8, scale: u32| ((u32::from(value) * scale + WHOLE / 2) / WHOLE) as u8;
        let sum_at = |scale| (0..=255).zip(&counts).map(|(value, n)| n * i64::from(scaled(value, scale))).sum::<i64>();

        let most = (self.max_current.saturating_sub(self.leds as u64).max(LEAST_CURRENT) * 255 / FULL_CURRENT) as i64;
        // The allowance follows the brightness, or a limited picture would not dim. But it does not go dark for that.
        let allowed = (most * i64::from(brightness) / 255).max(most.min(counts[1..].iter().sum()));
        let halvings = (0..=WHOLE.ilog2()).rev().map(|bit| 1 << bit);
        let scale = halvings.fold(0, |scale, step| {
            if scale + step <= WHOLE && sum_at(scale + step) <= allowed { scale + step } else { scale }
        });
        light.iter_mut().for_each(|value| *value = scaled(*value, scale));
    }

    fn send(&self, light: &[u8], _brightness: u8, out: &mut Waveform) {
        self.shift(light.as_chunks().0.iter().copied(), out);
    }

    fn blank(&self, out: &mut Waveform) {
        self.shift(repeat_n([0; 3], self.leds), out);
    }
}
