//! The table of panels. A new one is a file beside this one, and an entry here.

use super::{Panel, ch32, custom, frekvens, hub75, max7219, obegransad, rgb595, tablo, ws2812};
use crate::board::{self, Board};
use crate::error::{Error, Result};
use crate::setup::{CUSTOM, Defaults, NamedDefaults, Setup};
use serde_json::json;

/// Names a panel's two halves, which know nothing of each other.
struct Kind {
    name: &'static str,
    /// What a wall of so many of them is like.
    defaults: fn(usize) -> Defaults,
    /// What the encoder sends.
    panel: fn(&Setup) -> Panel,
    /// What the circuit does with it.
    model: fn(&Setup, u32) -> Box<dyn Board>,
}

/// The first is the default.
const KINDS: &[Kind] = &[
    Kind { name: "tablo", defaults: |_| tablo::defaults(), panel: tablo::panel, model: board::tablo::model },
    Kind { name: "frekvens", defaults: |_| frekvens::defaults(), panel: frekvens::panel, model: board::frekvens },
    Kind {
        name: "obegransad",
        defaults: |_| obegransad::defaults(),
        panel: obegransad::panel,
        model: board::obegransad,
    },
    Kind { name: "rgb595", defaults: |_| rgb595::defaults(), panel: rgb595::panel, model: board::rgb595 },
    Kind { name: "ch32", defaults: ch32::defaults, panel: ch32::panel, model: board::ch32::model },
    Kind { name: "hub75", defaults: |_| hub75::defaults(), panel: hub75::panel, model: board::hub75::model },
    Kind { name: "max7219", defaults: |_| max7219::defaults(), panel: max7219::panel, model: board::max7219::model },
    Kind { name: "ws2812", defaults: |_| ws2812::defaults(), panel: ws2812::panel, model: board::ws2812::model },
    Kind { name: CUSTOM, defaults: |_| custom::defaults(), panel: custom::panel, model: board::custom },
];

fn find(name: &str) -> Result<&'static Kind> {
    KINDS.iter().find(|kind| kind.name == name).ok_or_else(|| {
        let names = Vec::from_iter(named().map(|(name, _)| name)).join(", ");
        Error::Input(format!("There is no panel {name:?}. Choose one of: {names}."))
    })
}

fn kind_of(setup: &Setup) -> &'static Kind {
    find(setup.kind).expect("a setup's kind is from the table")
}

/// The panels that the options may name, each with its defaults.
pub fn named() -> impl Iterator<Item = NamedDefaults> {
    KINDS.iter().filter(|kind| kind.name != CUSTOM).map(|kind| (kind.name, kind.defaults))
}

/// Whether the panel of this name makes its own greys.
pub fn is_self_refreshing(name: &str) -> bool {
    Setup::parse(&json!({ "panel": name }).to_string()).is_ok_and(|it| Panel::new(&it).self_refreshing().is_some())
}

/// The board that `setup` describes, dark, with its pins at `levels` since long ago.
pub fn model(setup: &Setup, levels: u32) -> Box<dyn Board> {
    (kind_of(setup).model)(setup, levels)
}

impl Setup {
    /// Checks options given as JSON.
    pub fn parse(json: &str) -> Result<Self> {
        Self::check(json, |name| name.map_or(Ok(&KINDS[0]), find).map(|kind| (kind.name, kind.defaults)))
    }
}

impl Panel {
    /// The display that `setup` describes.
    pub fn new(setup: &Setup) -> Self {
        (kind_of(setup).panel)(setup)
    }
}
