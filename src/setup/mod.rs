//! Options, checked in one place. A [`Setup`] says what is wired to what, to the encoder and the board models alike.

mod catalog;
mod custom;
mod pins;
mod variant;
mod wall;

use crate::error::{Error, Result, refuse};
use crate::flicker::STEADY_REFRESH;
use crate::layout::{Orientation, Size, Tile};
pub use catalog::Look;
pub use custom::CustomPanel;
pub use pins::PinMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
pub use variant::{Sizes, Variant, Variants};

/// The kind of a shift-register panel that the options describe.
pub const CUSTOM: &str = "custom";

/// A kind of panel, and what a wall of so many of them is like.
pub type NamedDefaults = (&'static str, fn(usize) -> Defaults);

/// The ways to reach the pins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, Default)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Backend {
    /// The best that works.
    #[default]
    Auto,
    /// Mapped registers.
    Gpiomem,
    /// The GPIO character device.
    Cdev,
    /// spidev for data and clock.
    Spi,
    /// The display controller.
    Dpi,
    /// A board model.
    Virtual,
}

impl Backend {
    const ALL: &[Self] = &[Self::Auto, Self::Gpiomem, Self::Cdev, Self::Spi, Self::Dpi, Self::Virtual];
}

/// The options as JSON gives them. JavaScript has checked their types, and what [`Setup::catalog`] tells it.
#[derive(Deserialize, Serialize, Default)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
struct Options {
    panel: Option<String>,
    custom: Option<CustomPanel>,
    size: Option<Size>,
    color_order: Option<String>,
    layout: Option<String>,
    chip: Option<String>,
    max_current: Option<u32>,
    backend: Backend,
    pins: BTreeMap<String, pins::Wiring>,
    timing: BTreeMap<String, i64>,
    wall: wall::Wall,
    rotate: u16,
    mirror: Option<char>,
    refresh: Option<u32>,
    economy: Option<bool>,
    spi: Vec<String>,
    buttons_high: bool,
    long_press: Option<u32>,
}

/// What a kind of panel is like unless the options say otherwise.
#[derive(Debug, Clone)]
pub struct Defaults {
    /// What people call it.
    pub label: &'static str,
    /// How the page and pictures draw it.
    pub look: Look,
    /// How many make the largest wall.
    pub most_tiles: usize,
    /// One panel, upright.
    pub size: Size,
    /// What else the options may say of it.
    pub variants: Variants,
    /// 1 for grey, 3 for colour.
    pub channels: usize,
    /// Outputs by name.
    pub outputs: Vec<(String, Option<u8>)>,
    /// Whether it works with its enable pin tied on.
    pub enable_optional: bool,
    /// Buttons by name.
    pub buttons: &'static [(&'static str, u8)],
    /// Nanoseconds by name.
    pub timing: &'static [(&'static str, u32)],
    /// Hertz.
    pub refresh: u32,
}

impl Defaults {
    /// One grey panel of this size, with no pins yet. Each kind says how it differs.
    pub fn usual(label: &'static str, width: usize, height: usize) -> Self {
        Self {
            label,
            look: Look::PLAIN,
            most_tiles: 1,
            size: Size { width, height },
            variants: Variants::NONE,
            channels: 1,
            outputs: Vec::new(),
            enable_optional: false,
            buttons: &[],
            timing: &[],
            refresh: STEADY_REFRESH,
        }
    }
}

/// Checked options.
#[derive(Debug, Clone)]
pub struct Setup {
    /// The kind of panel.
    pub kind: &'static str,
    /// Its description, for [`CUSTOM`].
    pub custom: Option<CustomPanel>,
    /// The port asked for.
    pub backend: Backend,
    /// One panel, upright.
    pub panel: Size,
    /// Its colour order, layout and current limit.
    pub variant: Variant,
    /// The whole display, from the front.
    pub wall: Size,
    /// Bytes a pixel.
    pub channels: usize,
    /// The panels, from the one nearest the Pi.
    pub tiles: Vec<Tile>,
    /// How the canvas lies on the display.
    pub orientation: Orientation,
    /// GPIO numbers by name.
    pub pins: PinMap,
    /// Nanoseconds by name.
    pub timing: BTreeMap<String, u32>,
    /// SPI devices, where named.
    pub spi: Vec<String>,
    /// Whether a pressed button reads high.
    pub buttons_high: bool,
    /// Milliseconds.
    pub long_press: u32,
    /// The option `refresh`, where it is given.
    pub asked_refresh: Option<u32>,
    default_refresh: u32,
    economy: Option<bool>,
}

/// Shift-register panels on one data pin.
pub struct Chain {
    /// That pin, as a mask.
    pub data: u32,
    /// Which of the wall's panels, from the one nearest the Pi.
    pub tiles: Range<usize>,
}

const REFRESH: RangeInclusive<u32> = 100..=20_000;
const ECONOMY_REFRESH: u32 = 125;
const DEFAULT_LONG_PRESS: u32 = 1000;
const LONGEST_STEP: i64 = 100_000;
/// The most that `timing.tail` may be.
pub const LONGEST_TAIL: u32 = 2_000;
const LONGEST_WAIT: i64 = 10_000_000;

impl Setup {
    /// Checks options. `find` knows the panels; it is given the name in the options, if there is one.
    pub(crate) fn check(json: &str, find: fn(Option<&str>) -> Result<NamedDefaults>) -> Result<Self> {
        let options: Options =
            serde_json::from_str(json).map_err(|error| Error::Input(format!("Bad options: {error}.")))?;
        let (kind, defaults_of) = find(options.panel.as_deref())?;
        let tiles = options.wall.tiles(&defaults_of(1))?;
        let mut defaults = defaults_of(tiles.len());
        let (variant, size) = Variant::check(kind, &defaults, &options)?;
        defaults.size = size;
        if let Some(wire) = defaults.variants.wire {
            wire(&variant, &mut defaults)?;
        }
        match (&options.custom, kind) {
            (Some(custom), CUSTOM) => defaults.size = custom.check()?,
            (None, CUSTOM) | (Some(_), _) => {
                refuse!("Describe a panel of your own as panel: {{ width, height, map }}.")
            }
            (None, _) => {}
        }
        if options.refresh.is_some_and(|refresh| !REFRESH.contains(&refresh)) {
            refuse!("refresh must be from {} to {} Hz.", REFRESH.start(), REFRESH.end());
        }
        if options.backend == Backend::Spi && !defaults.outputs.iter().any(|(name, _)| name == "data") {
            refuse!("The {kind} has a parallel bus, so SPI cannot drive it. Use backend auto, gpiomem or cdev.");
        }
        let pins = PinMap::new(&defaults, &options.pins)?;
        let chains = pins.chain_data().len();
        if chains > tiles.len() {
            refuse!(
                "pins.data has {chains} pins, one for each chain, but the wall has only {}. Set wall, or list fewer pins.",
                if tiles.len() == 1 { "one panel".into() } else { format!("{} panels", tiles.len()) }
            );
        }
        if chains > 1 && (options.backend == Backend::Spi || !options.spi.is_empty()) {
            refuse!("SPI has one data pin, so it cannot drive {chains} chains. Use backend auto, gpiomem or cdev.");
        }
        let (mirror_x, mirror_y) = (options.mirror == Some('x'), options.mirror == Some('y'));
        Ok(Self {
            kind,
            backend: options.backend,
            panel: defaults.size,
            variant,
            wall: wall::size_of(&tiles, defaults.size)?,
            channels: defaults.channels,
            orientation: Orientation { quarters: quarters_of(options.rotate, "rotate")?, mirror_x, mirror_y },
            pins,
            timing: check_timing(&defaults, &options.timing)?,
            tiles,
            custom: options.custom,
            spi: options.spi,
            buttons_high: options.buttons_high,
            long_press: options.long_press.unwrap_or(DEFAULT_LONG_PRESS),
            asked_refresh: options.refresh,
            default_refresh: defaults.refresh,
            economy: options.economy,
        })
    }

    /// What scenes draw on.
    pub fn canvas(&self) -> Size {
        self.wall.turned(self.orientation.quarters)
    }

    /// The panels dealt out to the data pins, in the wall's order. Where they do not divide, the first get one more.
    pub fn chains(&self) -> Vec<Chain> {
        let data = self.pins.chain_data();
        let start = |chain: usize| chain * (self.tiles.len() / data.len()) + chain.min(self.tiles.len() % data.len());
        (0..).zip(&data).map(|(chain, &data)| Chain { data, tiles: start(chain)..start(chain + 1) }).collect()
    }

    /// Bytes in a frame.
    pub fn frame_len(&self) -> usize {
        self.wall.area() * self.channels
    }

    /// Refuses a frame of the wrong length.
    pub fn check_frame(&self, frame: &[u8]) -> Result<()> {
        if frame.len() != self.frame_len() {
            refuse!(
                "The frame has {} bytes, not {}. Was its buffer transferred or replaced?",
                frame.len(),
                self.frame_len()
            );
        }
        Ok(())
    }

    /// The refresh rate to aim for. Economy is the default where there is a single core.
    pub fn refresh(&self, single_core: bool) -> f64 {
        let default = if self.economy.unwrap_or(single_core) { ECONOMY_REFRESH } else { self.default_refresh };
        f64::from(self.asked_refresh.unwrap_or(default))
    }

    /// Whether the options ask for a refresh rate, for which `auto` takes a thread.
    pub fn asks_for_rate(&self) -> bool {
        self.asked_refresh.is_some() || self.economy == Some(true)
    }

    /// The frame as the display shows it: turned and mirrored.
    pub fn orient(&self, frame: &[u8]) -> Vec<u8> {
        let pixels = (0..self.wall.height).flat_map(|y| (0..self.wall.width).map(move |x| (x, y)));
        let sources = pixels.map(|pixel| self.orientation.source(self.wall, pixel) * self.channels);
        sources.flat_map(|source| frame[source..source + self.channels].iter().copied()).collect()
    }
}

fn quarters_of(degrees: u16, field: &str) -> Result<u8> {
    if degrees >= 360 || !degrees.is_multiple_of(90) {
        refuse!("{field} must be 0, 90, 180 or 270, not {degrees}.");
    }
    Ok((degrees / 90) as u8)
}

/// The nanoseconds that `timing.name` may be.
fn time_range(name: &str) -> RangeInclusive<i64> {
    match name {
        "tail" => 0..=LONGEST_TAIL.into(),
        "dead" | "pause" => 1..=LONGEST_WAIT,
        _ => 1..=LONGEST_STEP,
    }
}

fn check_timing(defaults: &Defaults, given: &BTreeMap<String, i64>) -> Result<BTreeMap<String, u32>> {
    let mut timing: BTreeMap<_, _> = defaults.timing.iter().map(|&(name, time)| (name.to_owned(), time)).collect();
    for (name, &time) in given {
        let (shortest, longest) = time_range(name).into_inner();
        match timing.get_mut(name) {
            Some(entry) if (shortest..=longest).contains(&time) => *entry = time as u32,
            Some(_) => refuse!("timing.{name} must be from {shortest} to {longest} nanoseconds, not {time}."),
            None if defaults.timing.is_empty() => refuse!("This panel's times are fixed: leave out timing."),
            None => {
                refuse!("This panel has no timing.{name}. It has: {}.", Vec::from_iter(timing.into_keys()).join(", "))
            }
        }
    }
    Ok(timing)
}
