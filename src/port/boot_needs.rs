//! What a display needs of the Pi's boot settings. It follows from how the panel is driven and from its lanes, so no
//! panel states it twice. Opening checks it, `doctor` reports it, and `setup` provides it.

use super::{Machine, gpios, spi};
use crate::panel::Panel;
use crate::setup::{Backend, Setup};
use serde::Serialize;

/// What a display needs of config.txt and cmdline.txt.
#[derive(Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct BootNeeds {
    /// The SPI devices that should exist, such as `/dev/spidev0.0`.
    pub spi_devices: Vec<String>,
    /// The GPIOs that no driver may have: all of the display's, less those that SPI drives for it.
    pub free_pins: Vec<u32>,
    /// The bytes that spidev must take at once. 0 where a transfer may be split.
    pub spi_buffer: usize,
    /// The lines of config.txt that hold SPI's clock steady, where the panel needs that.
    pub steady_clock: Vec<&'static str>,
}

impl BootNeeds {
    /// Of the display that `setup` describes, on `machine`.
    pub fn new(machine: &Machine, setup: &Setup, panel: &Panel) -> Self {
        let wants_spi = match setup.backend {
            Backend::Virtual => return Self::default(),
            Backend::Auto => panel.self_refreshing().is_some(),
            named => named == Backend::Spi,
        };
        // A mix of buses and plain pins is not possible, so one lane without a bus leaves all on plain pins.
        let device = |&lane: &_| {
            let is_absent = spi::controller_of(machine, lane, &setup.spi).is_some_and(|it| !it.is_in(machine));
            spi::device_of(machine, lane, &setup.spi).ok().filter(|_| wants_spi && !is_absent)
        };
        let spi_devices: Vec<String> = panel.lanes.iter().map(device).collect::<Option<_>>().unwrap_or_default();
        let by_spi = if spi_devices.is_empty() { 0 } else { spi::pins_for(machine, panel, &setup.spi) };
        let all = setup.pins.all().fold(0, |mask, (_, gpio)| mask | 1 << gpio);
        let spi_buffer = spi::unbroken_transfer(panel);
        Self {
            spi_devices,
            free_pins: gpios(all & !by_spi).collect(),
            spi_buffer: spi_buffer.unwrap_or(0),
            steady_clock: spi_buffer.map(|_| machine.core_clock_lines().to_vec()).unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn needs(soc: &str, options: &str, change: fn(&mut Panel)) -> BootNeeds {
        let root = tempfile::tempdir().unwrap();
        let machine = Machine::at(root.path());
        std::fs::create_dir_all(machine.path("/proc/device-tree")).unwrap();
        std::fs::write(machine.path("/proc/device-tree/compatible"), format!("brcm,bcm{soc}")).unwrap();
        let setup = Setup::parse(options).unwrap();
        let mut panel = Panel::new(&setup);
        change(&mut panel);
        BootNeeds::new(&machine, &setup, &panel)
    }

    #[test]
    fn a_wall_wants_spi_only_where_each_panel_has_a_bus() {
        let wall = r#"{"panel":"ch32","wall":{"columns":3,"rows":1}}"#;
        let (new, old) = (needs("2711", wall, |_| ()), needs("2837", wall, |_| ()));
        assert_eq!(new.spi_devices, ["/dev/spidev0.0", "/dev/spidev1.0", "/dev/spidev3.0"]);
        assert_eq!((new.free_pins, new.spi_buffer, new.steady_clock), (vec![], 0, vec![]));
        assert_eq!(old, BootNeeds { free_pins: vec![2, 3, 10, 11, 20, 21], ..BootNeeds::default() });
    }

    #[test]
    fn a_lane_with_no_clock_needs_a_whole_picture_at_a_steady_rate() {
        let on = |soc| needs(soc, r#"{"panel":"ch32"}"#, |panel| panel.lanes[0].clock = 0);
        assert_eq!((on("2837").spi_buffer, on("2837").steady_clock), (384, vec!["core_freq=250"]));
        assert_eq!(on("2711").steady_clock, ["core_freq=500", "core_freq_min=500"]);
        assert!(on("2712").steady_clock.is_empty());
    }
}
