//! The names and limits that JavaScript needs for its checks, help, types and pictures. `npm run build:wasm` writes
//! them to js/display/catalog.js, so that they are stated here alone.

use super::{Backend, NamedDefaults, Options, REFRESH, Setup, custom, pins, time_range};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// What a panel looks like from the front.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Look {
    /// The colour of a grey panel's LEDs, as shares of linear light.
    pub tint: [f64; 3],
    /// The distance between rows over that between columns.
    pub pitch: f64,
    /// An LED's size over the smaller of those distances.
    pub diameter: f64,
}

impl Look {
    /// White LEDs on a square grid.
    pub const PLAIN: Self = Self { tint: [1.0; 3], pitch: 1.0, diameter: 0.7 };
}

impl Setup {
    /// The catalog of these `kinds` of panel, as JSON.
    pub fn catalog(kinds: impl Iterator<Item = NamedDefaults>, is_self_refreshing: fn(&str) -> bool) -> String {
        let (mut panels, mut pin_names, mut times, mut most_tiles) = (Vec::new(), BTreeSet::new(), BTreeMap::new(), 1);
        let (mut color_orders, mut layouts) = (BTreeSet::<&str>::new(), BTreeSet::<&str>::new());
        let (mut chips, mut wirings) = (Vec::<&str>::new(), Vec::<&str>::new());
        for (kind, defaults_of) in kinds {
            let largest = defaults_of(defaults_of(1).most_tiles);
            let mut panel = json!({ "name": kind, "label": largest.label, "look": largest.look });
            if largest.variants.sizes.is_some() {
                panel["size"] = json!(largest.size);
            }
            if let Some(limit) = largest.variants.max_current {
                panel["maxCurrent"] = json!(limit);
            }
            if is_self_refreshing(kind) {
                panel["isSelfRefreshing"] = json!(true);
            }
            if !largest.variants.chips.is_empty() {
                panel["hasChips"] = json!(true);
            }
            panels.push(panel);
            color_orders.extend(largest.variants.color_orders);
            chips.extend(largest.variants.chips);
            wirings.extend(largest.variants.wirings);
            layouts.extend(largest.variants.layouts);
            pin_names.extend(largest.outputs.into_iter().map(|(name, _)| name));
            pin_names.extend(largest.buttons.iter().map(|&(name, _)| name.to_owned()));
            times.extend(largest.timing.iter().map(|&(name, _)| (name, time_range(name).into_inner())));
            most_tiles = most_tiles.max(largest.most_tiles);
        }
        let Value::Object(options) = json!(Options::default()) else { unreachable!("a struct is an object") };
        let catalog = json!({
            "options": Vec::from_iter(options.keys()),
            "panels": panels,
            "plainLook": Look::PLAIN,
            "colorOrders": color_orders,
            "layouts": layouts,
            "chips": chips,
            "wirings": wirings,
            "backends": Backend::ALL,
            "pins": pin_names,
            "lastGpio": pins::LAST_GPIO,
            "times": times,
            "refresh": REFRESH.into_inner(),
            "mostTiles": most_tiles,
            "longestSide": custom::LONGEST_SIDE,
            "mostBits": custom::MOST_BITS,
        });
        catalog.to_string()
    }
}
