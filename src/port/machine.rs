//! What kind of computer this is, read from its device tree.

use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::PathBuf;

pub(super) const GOVERNOR: &str = "/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor";
const START_SECONDS: f64 = 20.0;

/// A Raspberry Pi's system on a chip.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Soc {
    /// Pi 1 and Zero.
    Bcm2835,
    /// Pi 2.
    Bcm2836,
    /// Pi 3 and Zero 2.
    Bcm2837,
    /// Pi 4.
    Bcm2711,
    /// Pi 5, whose pins are on the RP1.
    Bcm2712,
}

impl Soc {
    /// The shortest that a register write takes, in tenths of a nanosecond. From published square waves, rounded down.
    pub(super) fn fastest_write(self) -> u32 {
        match self {
            Self::Bcm2835 => 200,
            Self::Bcm2836 => 110,
            Self::Bcm2837 => 70,
            Self::Bcm2711 => 35,
            // 25 ns is usual, but writes that queued while the PCIe link woke arrive faster.
            Self::Bcm2712 => 150,
        }
    }
}

/// The computer's `/proc`, `/sys` and `/dev`.
#[derive(Debug, Clone)]
pub struct Machine {
    root: PathBuf,
}

impl Machine {
    /// This computer, unless a test names a folder that stands in for it in `LED_TABLO_ROOT`.
    pub fn this() -> Self {
        Self::at(std::env::var_os("LED_TABLO_ROOT").unwrap_or("/".into()))
    }

    /// The computer whose files lie under `root`.
    pub fn at(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into() }
    }

    pub(super) fn path(&self, absolute: &str) -> PathBuf {
        self.root.join(absolute.trim_start_matches('/'))
    }

    pub(super) fn read(&self, absolute: &str) -> Option<String> {
        std::fs::read_to_string(self.path(absolute)).ok()
    }

    /// `None` where this is no Raspberry Pi.
    pub fn soc(&self) -> Option<Soc> {
        let compatible = std::fs::read(self.path("/proc/device-tree/compatible")).ok()?;
        compatible.split(|&byte| byte == 0).find_map(|name| match name {
            b"brcm,bcm2835" | b"brcm,bcm2708" => Some(Soc::Bcm2835),
            b"brcm,bcm2836" | b"brcm,bcm2709" => Some(Soc::Bcm2836),
            b"brcm,bcm2837" | b"brcm,bcm2710" => Some(Soc::Bcm2837),
            b"brcm,bcm2711" => Some(Soc::Bcm2711),
            b"brcm,bcm2712" => Some(Soc::Bcm2712),
            _ => None,
        })
    }

    /// The board's own name for itself.
    pub fn model(&self) -> Option<String> {
        Some(self.read("/proc/device-tree/model")?.trim_end_matches('\0').to_owned())
    }

    /// Whether this is any Raspberry Pi, also one that is newer than we are.
    pub fn is_pi(&self) -> bool {
        self.soc().is_some() || self.model().is_some_and(|model| model.starts_with("Raspberry Pi"))
    }

    /// The physical address of the peripherals.
    pub(super) fn peripheral_base(&self) -> Option<u64> {
        let ranges = std::fs::read(self.path("/proc/device-tree/soc/ranges")).ok()?;
        // After the bus address comes ours: in one cell, or on a Pi 4 in two, of which the first is zero.
        let mut cells = ranges.as_chunks::<4>().0.iter().map(|&cell| u32::from_be_bytes(cell));
        cells.next()?;
        cells.take(2).find(|&cell| cell != 0).map(u64::from)
    }

    /// The CPU governor, where it lets the SPI clock slow down with the core's, and by how many times at most.
    pub(super) fn spi_slowdown(&self) -> Option<(String, f64)> {
        let ((usual, least, _), governor) = (self.core_clock()?, self.read(GOVERNOR)?.trim().to_owned());
        (governor != "performance").then_some((governor, f64::from(usual) / f64::from(least)))
    }

    /// Where the core's clock changes, and with it SPI's: its usual and least megahertz, and the lines that hold it.
    fn core_clock(&self) -> Option<(u32, u32, &'static [&'static str])> {
        match self.soc()? {
            Soc::Bcm2835 if !self.model().is_some_and(|model| model.contains("Zero")) => None,
            Soc::Bcm2835 | Soc::Bcm2837 => Some((400, 250, &["core_freq=250"])),
            Soc::Bcm2711 => Some((500, 200, &["core_freq=500", "core_freq_min=500"])),
            Soc::Bcm2836 | Soc::Bcm2712 => None,
        }
    }

    /// The lines of config.txt that keep the core's clock at one speed.
    pub(super) fn core_clock_lines(&self) -> &'static [&'static str] {
        self.core_clock().map_or(&[], |(.., lines)| lines)
    }

    /// Those lines, unless that clock is known to be steady. The firmware knows best: config.txt may have changed since.
    pub(super) fn steady_core_clock(&self) -> Option<&'static [&'static str]> {
        let (usual, least, lines) = self.core_clock()?;
        if let Some(varies) = super::firmware::core_clock_varies(&self.path("/dev/vcio")) {
            return varies.then_some(lines);
        }
        let config = self.read("/boot/firmware/config.txt").or_else(|| self.read("/boot/config.txt"));
        let values = |key, default| self.possible_values(config.as_deref().unwrap_or_default(), key, default);
        let may_slow = values("core_freq", usual).last() > values("core_freq_min", least).first();
        (may_slow && values("force_turbo", 0).contains(&0)).then_some(lines)
    }

    /// What `config` may set `key` to on this board: more than one value under a filter that we cannot judge.
    fn possible_values(&self, config: &str, key: &str, default: u32) -> BTreeSet<u32> {
        let model = self.model().unwrap_or_default();
        let (mut values, mut is_ours, mut is_sure) = (BTreeSet::from([default]), true, true);
        for line in config.lines().map(|line| line.split('#').next().unwrap_or_default().trim()) {
            match line {
                "[all]" => (is_ours, is_sure) = (true, true),
                "[pi0]" => is_ours = model.contains("Zero"),
                "[pi0w]" => is_ours = model.contains("Zero W") || model.contains("Zero 2"),
                "[pi02]" => is_ours = model.contains("Zero 2"),
                "[pi3]" => is_ours = self.soc() == Some(Soc::Bcm2837) && !model.contains("Zero"),
                "[pi4]" => is_ours = self.soc() == Some(Soc::Bcm2711),
                "[cm4]" => is_ours = model.contains("Module 4"),
                "[pi1]" | "[pi2]" | "[pi5]" | "[cm5]" => is_ours = false,
                _ if line.starts_with('[') => is_sure = false,
                _ => {}
            }
            let value = line.strip_prefix(key).and_then(|rest| rest.strip_prefix('=')?.parse().ok());
            if let Some(value) = value.filter(|_| is_ours) {
                values.retain(|_| !is_sure);
                values.insert(value);
            }
        }
        values
    }

    /// The most bytes that spidev takes at once.
    pub(super) fn spi_buffer(&self) -> Option<usize> {
        self.read("/sys/module/spidev/parameters/bufsiz")?.trim().parse().ok()
    }

    /// Whether devices, and the rights to them, may be still to come: udev has work queued, or has hardly begun.
    pub(super) fn is_starting(&self) -> bool {
        let uptime = self.read("/proc/uptime").unwrap_or_default();
        let seconds = uptime.split(' ').next().and_then(|seconds| seconds.parse::<f64>().ok());
        self.path("/run/udev/queue").exists() || seconds.is_some_and(|seconds| seconds < START_SECONDS)
    }

    /// A processor that `isolcpus` keeps free of other work.
    pub fn isolated_cpu(&self) -> Option<usize> {
        let list = self.read("/sys/devices/system/cpu/isolated")?;
        list.trim().rsplit([',', '-']).next()?.parse().ok()
    }
}

#[test]
fn spi_slows_down_only_on_the_pis_whose_core_clock_changes() {
    let slowdown = |(soc, model): (&str, &str)| {
        let root = tempfile::tempdir().unwrap();
        let (machine, compatible) = (Machine::at(root.path()), format!("brcm,bcm{soc}"));
        for (file, text) in
            [("proc/device-tree/compatible", &*compatible), ("proc/device-tree/model", model), (GOVERNOR, "ondemand")]
        {
            std::fs::create_dir_all(machine.path(file).parent().unwrap()).unwrap();
            std::fs::write(machine.path(file), text).unwrap();
        }
        machine.spi_slowdown().map_or(1.0, |(_, times)| times)
    };
    let pis =
        [("2835", "Model B"), ("2835", "Zero W"), ("2836", "2"), ("2837", "Zero 2 W"), ("2711", "4"), ("2712", "5")];
    assert_eq!(pis.map(slowdown), [1.0, 1.6, 1.0, 1.6, 2.5, 1.0]);
}
