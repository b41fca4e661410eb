//! spidev for data and clock, beside another port for latch and enable.

use super::handover::{Descriptors, Handover};
use super::machine::{Machine, Soc};
use super::mapped::refusal;
use super::{Port, gpios};
use crate::error::{Error, Result};
use crate::panel::Panel;
use crate::waveform::{Edge, Lane, Speed, Waveform};
use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};
use std::fs::{File, OpenOptions, TryLockError};

/// An SPI controller that reaches the header.
#[derive(Clone, Copy)]
pub struct Controller {
    number: u8,
    data: u32,
    clock: u32,
    /// The chip select of its device 0.
    select: u32,
    /// The alternate function that joins it to those pins.
    pub function: u32,
}

impl Controller {
    /// Pis before the 4 have only the first two.
    pub fn is_in(self, machine: &Machine) -> bool {
        self.number < 2 || matches!(machine.soc(), Some(Soc::Bcm2711 | Soc::Bcm2712))
    }
}

const fn controller(number: u8, data: u32, clock: u32, select: u32, function: u32) -> Controller {
    Controller { number, data, clock, select, function }
}

const ON_BCM: [Controller; 5] = [
    controller(0, 10, 11, 8, 0),
    controller(1, 20, 21, 18, 4),
    controller(3, 2, 3, 0, 3),
    controller(4, 6, 7, 4, 3),
    controller(5, 14, 15, 12, 3),
];
/// The same pins, but two of them under other numbers.
const ON_RP1: [Controller; 5] = [
    controller(0, 10, 11, 8, 0),
    controller(1, 20, 21, 18, 0),
    controller(2, 2, 3, 0, 8),
    controller(3, 6, 7, 4, 8),
    controller(5, 14, 15, 12, 8),
];
/// The driver's gap between two transfers, as others have measured it. It cannot be tried without sending bytes.
const TRANSFER_OVERHEAD: u32 = 25_000;
/// spidev refuses more, unless its `bufsiz` was raised.
const LONGEST_TRANSFER: usize = 4096;
/// A longer transfer is cut up by the kernel.
const LONGEST_DMA: usize = 65_532;
/// Spares a reboot for each thing that is missing.
const SETUP: &str = "Or let \"sudo led-tablo setup\" make all the changes that this panel needs.";

/// The controller on the pins of `lane`, unless the device named for the lane is another's.
pub fn controller_of(machine: &Machine, lane: Lane, named: &[String]) -> Option<Controller> {
    let controllers = if machine.soc() == Some(Soc::Bcm2712) { ON_RP1 } else { ON_BCM };
    let found =
        controllers.into_iter().find(|it| 1 << it.data == lane.data && [0, 1 << it.clock].contains(&lane.clock))?;
    let is_its = |device: &String| device.starts_with(&format!("/dev/spidev{}.", found.number));
    named.get(usize::from(lane.index)).is_none_or(is_its).then_some(found)
}

/// The device for `lane`: the one named, or else that of the controller on its pins.
pub fn device_of(machine: &Machine, lane: Lane, named: &[String]) -> Result<String> {
    let usual = controller_of(machine, lane, named).map(|controller| format!("/dev/spidev{}.0", controller.number));
    named.get(usize::from(lane.index)).cloned().or(usual).ok_or_else(|| {
        let pins = Vec::from_iter(gpios(lane.data).chain(gpios(lane.clock)).map(|gpio| gpio.to_string())).join(" and ");
        let usual = if lane.clock == 0 { "data=10" } else { "data=10,clock=11" };
        Error::Input(format!("No SPI controller is known on GPIO {pins}. Use {usual}, or name the device in spi."))
    })
}

/// The pins of `panel` that the kernel drives, if it is on SPI.
pub fn pins_for(machine: &Machine, panel: &Panel, named: &[String]) -> u32 {
    let select = |lane| match device_of(machine, lane, named).ok()?.as_str() {
        "/dev/spidev0.1" => Some(1 << 7),
        device => controller_of(machine, lane, named).filter(|_| device.ends_with(".0")).map(|it| 1 << it.select),
    };
    panel.lanes.iter().map(|&lane| lane.data | lane.clock | select(lane).unwrap_or(0) & panel.needs().select).sum()
}

/// A panel with no clock needs each picture in one transfer, at a rate that holds. These are its bytes.
pub fn unbroken_transfer(panel: &Panel) -> Option<usize> {
    panel.lanes.iter().any(|lane| lane.clock == 0).then(|| {
        let mut blank = Waveform::default();
        panel.blank(&mut blank);
        blank.bytes.len() / panel.lanes.len()
    })
}

/// Refuses a panel with no clock where its picture would be split, or sent slower, which would turn it white.
pub fn check_limits(machine: &Machine, panel: &Panel, named: &[String]) -> Result<()> {
    let Some(bytes) = unbroken_transfer(panel) else { return Ok(()) };
    let limit = machine.spi_buffer().unwrap_or(LONGEST_TRANSFER);
    let lacks_dma = |&lane: &Lane| controller_of(machine, lane, named).is_some_and(|it| it.number != 0);
    let message = match machine.steady_core_clock() {
        _ if machine.soc() != Some(Soc::Bcm2712) && panel.lanes.iter().any(lacks_dma) => {
            "Before the Pi 5, only SPI0 is sure to send a picture with no gaps. Wire the LEDs to GPIO 10.".into()
        }
        _ if bytes > LONGEST_DMA => {
            format!("A picture takes {bytes} bytes, and SPI can send {LONGEST_DMA} with no gap. Use fewer LEDs.")
        }
        _ if bytes > limit => format!(
            "A picture takes {bytes} bytes, and SPI sends {limit} at once. \
             Add spidev.bufsiz={} to the line in /boot/firmware/cmdline.txt, and reboot. {SETUP}",
            bytes.next_power_of_two()
        ),
        Some(lines) => format!(
            "This Pi's SPI clock slows down with its core, which would turn every LED white. \
             Add {} to /boot/firmware/config.txt, each on a line of its own under [all], and reboot. {SETUP}",
            lines.join(" and ")
        ),
        None => return Ok(()),
    };
    Err(Error::System(message))
}

/// Opens and locks the device of each lane, and changes nothing.
pub fn lock_devices(machine: &Machine, lanes: &[Lane], named: &[String]) -> Result<Vec<(String, File)>> {
    let lock = |&lane: &Lane| {
        let device = device_of(machine, lane, named)?;
        let file = OpenOptions::new().read(true).write(true).open(machine.path(&device));
        let file = file.map_err(|error| unusable(&device, lane, &error))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => {
                Err(Error::Busy(format!("{device} is held by another led-tablo, or named twice. Stop that one first.")))
            }
            _ => Ok((device, file)),
        }
    };
    lanes.iter().map(lock).collect()
}

/// Opens, locks and sets up the device of each lane.
pub fn open_devices(machine: &Machine, lanes: &[Lane], named: &[String]) -> Result<Vec<Spidev>> {
    let set_up = |((device, file), lane): ((String, File), &Lane)| {
        let mut spi = Spidev::new(file);
        let hertz = 500_000_000 / lane.half_clock;
        let options = SpidevOptions::new().mode(SpiModeFlags::SPI_MODE_0).bits_per_word(8).max_speed_hz(hertz).build();
        spi.configure(&options).map_err(|error| unusable(&device, *lane, &error))?;
        Ok(spi)
    };
    lock_devices(machine, lanes, named)?.into_iter().zip(lanes).map(set_up).collect()
}

fn unusable(device: &str, lane: Lane, error: &std::io::Error) -> Error {
    // Plain pins cannot stand in for a lane with no clock.
    let otherwise = if lane.clock == 0 { SETUP } else { "Or use backend gpiomem." };
    refusal(device, "spi", error, &format!("Turn that SPI bus on in config.txt or with raspi-config. {otherwise}"))
}

pub struct SpiPort {
    devices: Vec<Spidev>,
    /// The other outputs, where there are any, and their mask.
    rest: Option<(Box<dyn Port>, u32)>,
    overhead: u32,
    failure: Option<std::io::Error>,
}

impl SpiPort {
    pub fn new(devices: Vec<Spidev>, rest: Option<(Box<dyn Port>, u32)>) -> Self {
        Self { devices, rest, overhead: TRANSFER_OVERHEAD, failure: None }
    }

    /// Budgets each plane of `panel` for a clock so many times slower than was asked for. A transfer that took longer
    /// than its budget would stretch the light pulse that it runs under.
    pub fn allowing_for(mut self, slowdown: f64, panel: &Panel) -> Self {
        let mut blank = Waveform::default();
        panel.blank(&mut blank);
        let bits_only = Speed { transfer: Some(0), ..Speed::default() };
        let plane = panel.lanes.first().map_or(0, |&lane| bits_only.shift(lane, blank.bytes.len() / panel.lanes.len()));
        self.overhead += ((slowdown - 1.0) * plane as f64) as u32;
        self
    }
}

fn within(edge: Edge, pins: u32) -> Edge {
    Edge::to(edge.set, edge.pins() & pins)
}

impl Port for SpiPort {
    fn put(&mut self, edge: Edge, hold: u32) {
        if let Some((port, pins)) = &mut self.rest {
            port.put(within(edge, *pins), hold);
        }
    }

    fn flush(&mut self) {
        self.rest.iter_mut().for_each(|(port, _)| port.flush());
    }

    fn levels(&mut self) -> u32 {
        self.rest.as_mut().map_or(0, |(port, pins)| port.levels() & *pins)
    }

    fn readable(&self) -> u32 {
        self.rest.as_ref().map_or(0, |(_, pins)| *pins)
    }

    /// The kernel completes a transfer even if the process is killed.
    fn shift(&mut self, lane: Lane, bytes: &[u8]) {
        // With no clock, a gap between two transfers would end the picture.
        for part in bytes.chunks(if lane.clock == 0 { usize::MAX } else { LONGEST_TRANSFER }) {
            if let Err(error) = self.devices[usize::from(lane.index)].transfer(&mut SpidevTransfer::write(part)) {
                self.failure.get_or_insert(error);
            }
        }
    }

    fn transfer_overhead(&self) -> Option<u32> {
        Some(self.overhead)
    }

    fn check(&mut self) -> Result<()> {
        if let Some(error) = self.failure.take() {
            return Err(Error::System(format!("An SPI transfer failed: {error}. See dmesg for the cause.")));
        }
        self.rest.as_mut().map_or(Ok(()), |(port, _)| port.check())
    }

    fn take_from_peripheral(&mut self, edge: Edge) {
        self.rest.iter_mut().for_each(|(port, pins)| port.take_from_peripheral(within(edge, *pins)));
    }

    fn hand_over(&self, descriptors: &mut Descriptors) -> std::io::Result<Handover> {
        let devices = self.devices.iter().map(|device| descriptors.share(device.inner()));
        let devices = devices.collect::<std::io::Result<_>>()?;
        let rest = self.rest.as_ref().map(|(port, pins)| port.hand_over(descriptors).map(|it| (Box::new(it), *pins)));
        Ok(Handover::Spi { devices, rest: rest.transpose()? })
    }

    fn release(&mut self, safe: Edge) {
        self.rest.iter_mut().for_each(|(port, pins)| port.release(within(safe, *pins)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoder::Encoder;
    use crate::figures::{STEADY_LEVEL, all_levels};
    use crate::playback::{Pins, Playback};
    use crate::setup::Setup;
    use crate::sim::{ProbedBoard, Wires};
    use std::sync::Arc;

    /// Ideal pins, but for a controller whose clock is so many times slower than was asked for.
    struct Slowed(Wires<ProbedBoard>, Speed, f64);

    impl Pins for Slowed {
        fn put(&mut self, edge: Edge, hold: u32) {
            self.0.put(edge, hold);
        }

        fn now(&mut self) -> u64 {
            self.0.time
        }

        fn wait_until(&mut self, time: u64) {
            self.0.wait_until(time);
        }

        fn shift(&mut self, lane: Lane, bytes: &[u8]) {
            self.0.time += u64::from(TRANSFER_OVERHEAD);
            self.0.shift(Lane { half_clock: (f64::from(lane.half_clock) * self.2) as u32, ..lane }, bytes);
        }

        fn speed(&self) -> Speed {
            self.1
        }
    }

    /// The farthest that a FREKVENS's LED is from its intended light, as a share of that.
    fn light_error(allowed: f64, real: f64) -> f64 {
        let setup = Setup::parse(r#"{"panel":"frekvens"}"#).unwrap();
        let (panel, frame) = (Arc::new(Panel::new(&setup)), all_levels(256));
        let transfer = SpiPort::new(Vec::new(), None).allowing_for(allowed, &panel).transfer_overhead();
        let speed = Speed { transfer, ..Speed::default() };
        let cycle = panel.cycle(speed, setup.refresh(false));
        let mut pins = Slowed(Wires::to_board(&setup, panel.safe), speed, real);
        let mut encoder = Encoder::new(panel, cycle.clone(), 255);
        let (mut waveform, mut playback, periods) = (encoder.waveform(), Playback::default(), 4);
        encoder.set_frame(&frame);
        for _ in 0..periods * cycle.phases {
            encoder.next(&mut waveform, &mut ());
            playback.play(&waveform, &mut pins, &mut ());
        }
        playback.settle(&mut pins, &mut ());
        let intended = |level: u8| f64::from(encoder.plan().light[usize::from(level)]) * periods as f64;
        let judged = frame.iter().zip(&pins.0.probe().light).filter(|(level, _)| **level >= STEADY_LEVEL);
        judged.map(|(&level, &light)| (light as f64 / intended(level) - 1.0).abs()).fold(0.0, f64::max)
    }

    #[test]
    fn greys_hold_at_any_speed_of_a_clock_that_scales() {
        let errors = [(2.5, 2.5), (2.5, 1.0), (1.6, 1.6), (1.0, 2.5)].map(|(allowed, real)| light_error(allowed, real));
        // The last shows what the allowance is for.
        assert!(errors[..3].iter().all(|&error| error < 0.005) && errors[3] > 0.02, "{errors:?}");
    }

    #[test]
    fn a_panel_with_no_clock_is_refused_where_spi_would_split_its_picture_or_slow_down() {
        let refusal = |soc: &str, config: &str, buffer: &str| {
            let root = tempfile::tempdir().unwrap();
            let (machine, bufsiz) = (Machine::at(root.path()), "sys/module/spidev/parameters/bufsiz");
            for (file, text) in [("proc/device-tree/compatible", soc), ("boot/config.txt", config), (bufsiz, buffer)] {
                std::fs::create_dir_all(machine.path(file).parent().unwrap()).unwrap();
                std::fs::write(machine.path(file), text).unwrap();
            }
            let panel = Panel::new(&Setup::parse(r#"{"panel":"ws2812","size":{"width":4,"height":3}}"#).unwrap());
            assert_eq!(pins_for(&machine, &panel, &[]), 1 << 10);
            check_limits(&machine, &panel, &[]).err().map(|error| error.to_string()).unwrap_or_default()
        };
        assert!(refusal("brcm,bcm2712", "", "383\n").contains("spidev.bufsiz=512 "));
        assert!(refusal("brcm,bcm2837", "#core_freq=250", "384").contains("core_freq=250"));
        assert!(refusal("brcm,bcm2711", "core_freq=500", "384").contains("core_freq_min=500"));
        for config in ["[pi4]\ncore_freq=250", "[none]\n[pi3]\ncore_freq=250", "core_freq=250\n[EDID=x]\ncore_freq=400"]
        {
            assert!(refusal("brcm,bcm2837", config, "384").contains("core_freq=250"), "{config}");
        }
        assert_eq!(refusal("brcm,bcm2711", "[pi5]\ncore_freq=910\n[pi4]\ncore_freq_min=500 # LEDs", "384"), "");
        for (soc, config) in [("2712", ""), ("2837", "core_freq=250"), ("2711", "core_freq_min=500")] {
            assert_eq!(refusal(&format!("brcm,bcm{soc}"), config, "384"), "");
        }
    }
}
