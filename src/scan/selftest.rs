//! `led-tablo selftest`: what the pins of this machine really do.
//!
//! The test picture is scanned twice. Noting the time of each write slows a port down, so levels, refresh and
//! processor time come from a scan like any other, and only the light and the rules from the recorded one.

use super::replay::Replay;
use super::{Event, Scanner};
use crate::board::Probe;
use crate::error::{Error, Result};
use crate::figures::{STEADY_LEVEL, all_levels};
use crate::panel::Panel;
use crate::port::pin_check::{StuckPin, keeps_short_holds, stuck_pins};
use crate::port::recorder::{Recorder, Tape};
use crate::port::{self, Hardware, Machine, ReadBack, os};
use crate::pwm::Plan;
use crate::setup::{Backend, Setup};
use crate::sim::Simulator;
use serde::Serialize;
use std::sync::Arc;

/// Nanoseconds for the pacing to settle, and for the model to learn what is latched.
const WARM_UP: u64 = 300_000_000;
const FIRST_FRAME_POLL: u64 = 5_000_000;
const MEASURED: u64 = 1_000_000_000;
/// 48 MB. A faster port or a wide lane fills it early, and is measured for less than a second.
const MOST_WRITES: usize = 2_000_000;
/// For a pull resistor to charge a button's line.
const PULL_SETTLES: u64 = 20_000_000;

/// What `selftest` found.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SelfTest {
    /// The port in use.
    pub backend: Backend,
    /// Whether the scan thread had realtime priority.
    pub realtime: bool,
    /// How many of the 256 differ in the waveform that this port has time for.
    pub levels: usize,
    /// Hertz, as counted. 0 where the picture needed no scanning.
    pub refresh_rate: f64,
    /// The share of one core that the scan thread used.
    pub cpu: f64,
    /// The farthest that an LED from level 32 up was from its intended light, as a share of that.
    pub light_error: f64,
    /// The longest that such an LED was dark, in microseconds.
    pub longest_gap: f64,
    /// The timing rules that were broken.
    pub broken_rules: Vec<String>,
    /// How many outputs were read back.
    pub pins_read: u32,
    /// Those that were wrong.
    pub stuck_pins: Vec<StuckPin>,
    /// With the display controller: what its pins showed.
    pub read_back: Option<ReadBack>,
    /// The buttons that read as pressed.
    pub pressed_buttons: Vec<String>,
    /// What `run` would say at its start.
    pub warnings: Vec<String>,
}

/// Takes about three seconds. Where there are no pins, the real thread is timed on none.
pub fn selftest(machine: &Machine, options: &str, brightness: u8) -> Result<SelfTest> {
    let setup = Setup::parse(options)?;
    let panel = Panel::new(&setup);
    let open = || if setup.backend == Backend::Virtual { Ok(None) } else { port::open(machine, options, |_| {}) };
    let without_pins = |recorder| Hardware { backend: Backend::Virtual, ..Hardware::unguarded(Box::new(recorder)) };
    let test = Test { machine, setup: &setup, panel: &panel, frame: all_levels(setup.frame_len()), brightness };
    let mut found = SelfTest::default();

    let hardware = match open()? {
        Some(mut hardware) => {
            test.check_pins(&mut hardware, &mut found);
            hardware
        }
        None => without_pins(Recorder::new(None, panel.safe.set, 0).0),
    };
    found.read_back = hardware.dpi.as_ref().map(|dpi| dpi.read_back);
    let clock = hardware.dpi.as_ref().map(|dpi| dpi.video.mode.clock);
    test.scan(hardware, |scanner| time_scan(scanner, &mut found))?;
    if let Some(clock) = clock {
        // The display controller makes no writes to record, so the model gets the video that it is given.
        let mut simulator = Simulator::on_display_controller(options, clock, 0)?;
        let (probe, _) = simulator.measure(&test.frame, brightness, 2, false)?;
        let pixel = 1e6 / f64::from(clock) / simulator.encoder().cycle().budget.tick as f64;
        test.judge(&probe, &test.intended(simulator.encoder().plan(), 2.0 * pixel), &mut found);
        return Ok(found);
    }

    let (hardware, recording) = match open()? {
        Some(hardware) => {
            let (recorder, recording) = Recorder::new(Some(hardware.port), panel.safe.set, MOST_WRITES);
            (Hardware { port: Box::new(recorder), ..hardware }, recording)
        }
        None => {
            let (recorder, recording) = Recorder::new(None, panel.safe.set, MOST_WRITES);
            (without_pins(recorder), recording)
        }
    };
    // From before the picture is shown, as one that can be held is written only once.
    recording.start();
    let (cycle, start) = test.scan(hardware, |scanner| {
        let start = os::now();
        os::sleep(MEASURED);
        recording.stop();
        (scanner.cycle.clone(), start)
    })?;
    // A panel that makes its own greys is sent bytes, not times.
    let full = if panel.self_refreshing().is_some() { 255 } else { cycle.period() };
    let intended = test.intended(&panel.plan(&cycle, brightness), 1.0 / full as f64);
    test.judge_light(&recording.tape(), start, cycle.period(), &intended, &mut found);
    Ok(found)
}

fn time_scan(scanner: &mut Scanner, found: &mut SelfTest) {
    let mut sample = || [os::now(), scanner.stats().refreshes, scanner.cpu_time()];
    let before = sample();
    os::sleep(MEASURED);
    let after = sample();
    let [time, refreshes, cpu] = [0, 1, 2].map(|index| after[index].saturating_sub(before[index]) as f64);
    (found.refresh_rate, found.cpu) = (1e9 * refreshes / time, cpu / time);
    (found.backend, found.realtime, found.levels) = (scanner.backend, scanner.realtime, scanner.levels);
    found.warnings = std::mem::take(&mut scanner.warnings);
}

struct Test<'a> {
    machine: &'a Machine,
    setup: &'a Setup,
    panel: &'a Panel,
    frame: Vec<u8>,
    brightness: u8,
}

impl Test<'_> {
    fn check_pins(&self, hardware: &mut Hardware, found: &mut SelfTest) {
        let port = hardware.port.as_mut();
        found.pins_read = (self.panel.safe.pins() & port.readable()).count_ones();
        found.stuck_pins = stuck_pins(port, self.panel, &self.setup.pins);
        found.broken_rules.extend((!keeps_short_holds(port, self.panel)).then(|| "ShortHold".to_owned()));
        if let Some(read) = &mut hardware.buttons {
            os::sleep(PULL_SETTLES);
            let pressed = if self.setup.buttons_high { read() } else { !read() };
            let buttons = self.setup.pins.buttons.iter().filter(|(_, gpio)| pressed >> gpio & 1 == 1);
            found.pressed_buttons = buttons.map(|(name, _)| name.clone()).collect();
        }
    }

    /// Shows the picture, calls `measure` once that has settled, and darkens the panel.
    fn scan<T>(&self, hardware: Hardware, measure: impl FnOnce(&mut Scanner) -> T) -> Result<T> {
        let (fail, failures) = crossbeam_channel::bounded(1);
        let listener = move |event| {
            if let Event::Failed(message) = event {
                let _ = fail.try_send(message);
            }
        };
        let mut scanner = Scanner::on_hardware(self.machine, self.setup.clone(), hardware, Arc::new(listener))?;
        scanner.set_brightness(self.brightness);
        scanner.show(&self.frame)?;
        while scanner.stats().frames == 0 && failures.is_empty() {
            os::sleep(FIRST_FRAME_POLL);
        }
        os::sleep(WARM_UP);
        let measured = measure(&mut scanner);
        drop(scanner);
        failures.try_recv().map_or(Ok(measured), |message| Err(Error::System(message)))
    }

    /// The light that `plan` gives each LED of the picture, times `unit`.
    fn intended(&self, plan: &Plan, unit: f64) -> Vec<f64> {
        if self.panel.self_refreshing().is_none() {
            let levels = self.setup.orient(&self.frame).into_iter();
            return levels.map(|level| unit * f64::from(plan.light[usize::from(level)])).collect();
        }
        let mut light = Vec::new();
        self.panel.light_for_chips(&self.frame, plan, &mut light);
        self.setup.orient(&light).into_iter().map(|light| unit * f64::from(light)).collect()
    }

    /// `intended` has each LED's share of the time.
    fn judge_light(&self, tape: &Tape, start: u64, period: u64, intended: &[f64], found: &mut SelfTest) {
        // A tape that was full before `start` still has its second half.
        let start = start.min(tape.began.midpoint(tape.ended));
        // Whole periods, as a dim level has its light in a part of each.
        let (all, mut replay) = (tape.ended - start, Replay::new(self.setup, self.panel, tape, start));
        let time = if all > period { all - all % period } else { all };
        let probe = replay.play_until(start + time);
        self.judge(probe, &Vec::from_iter(intended.iter().map(|share| share * time as f64)), found);
    }

    /// `intended` has each LED's nanoseconds of light.
    fn judge(&self, probe: &Probe, intended: &[f64], found: &mut SelfTest) {
        for (led, (level, &intended)) in self.setup.orient(&self.frame).into_iter().zip(intended).enumerate() {
            if level >= STEADY_LEVEL && intended > 0.0 {
                found.light_error = found.light_error.max((probe.light[led] as f64 / intended - 1.0).abs());
                found.longest_gap = found.longest_gap.max(probe.longest_gap[led] as f64 / 1e3);
            }
        }
        found.broken_rules.extend(probe.broken_rules().iter().map(|rule| format!("{rule:?}")));
    }
}
