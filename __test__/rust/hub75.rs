//! HUB75 panels on their board model: on ideal pins, on ports like a Pi's, and as video.

use crate::light::RGB595;
use led_tablo::board::Rule;
use led_tablo::encoder::Encoder;
use led_tablo::figures::{Figures, all_levels};
use led_tablo::light::level_of;
use led_tablo::panel::Panel;
use led_tablo::playback::{Pins, Playback};
use led_tablo::setup::Setup;
use led_tablo::sim::{Listener, PI_PORTS, Simulator, Slowed, Wires};
use led_tablo::waveform::{Edge, Speed, Waveform};
use serde_json::{Value, json};
use std::sync::Arc;

fn hub75(mut options: Value) -> String {
    options["panel"] = json!("hub75");
    options.to_string()
}

fn size(width: usize, height: usize) -> Value {
    json!({ "width": width, "height": height })
}

fn figures_of(mut simulator: Simulator, name: &str) -> Figures {
    let figures = Figures::of_all_levels(&mut simulator, 255).unwrap();
    println!("{name}: {figures:?}");
    assert!(figures.broken_rules.is_empty() && figures.reversed == 0, "{name}");
    figures
}

fn figures(options: Value) -> Figures {
    let options = hub75(options);
    figures_of(Simulator::new(&options).unwrap(), &options)
}

/// Every LED must get its level's light, with no rule broken.
fn assert_shows(mut simulator: Simulator, name: &str, brightnesses: &[u8]) {
    let frame = Vec::from_iter(
        (0..simulator.setup().frame_len() as u32).map(|led| (led.wrapping_mul(0x9e37_79b9) >> 24) as u8),
    );
    let seen = simulator.orient(&frame).unwrap();
    for &brightness in brightnesses {
        let (probe, _) = simulator.measure(&frame, brightness, 1, false).unwrap();
        assert_eq!(probe.broken_rules(), [], "{name} at {brightness}");
        let plan = simulator.encoder().plan();
        assert!(plan.light[255] > 0);
        for (led, (&level, &light)) in seen.iter().zip(&probe.light).enumerate() {
            let right = u64::from(plan.light[usize::from(level)]);
            assert!(light.abs_diff(right) <= right / 50, "{name} at {brightness}: LED {led} has {light}, not {right}");
        }
    }
}

/// Of the pins, on a port of this speed, while a white picture starts and is shown once.
fn white_on<L: Listener>(options: &str, speed: Speed, wires: &mut Wires<L>) {
    let setup = Setup::parse(options).unwrap();
    let panel = Arc::new(Panel::new(&setup));
    let (mut encoder, mut waveform) =
        (Encoder::new(panel.clone(), panel.cycle(speed, 1280.0), 255), Waveform::default());
    encoder.set_frame(&vec![255; setup.frame_len()]);
    encoder.next(&mut waveform, &mut ());
    Playback::default().play(&waveform, &mut Slowed(wires, speed), &mut ());
}

/// Notes every change.
struct Log(Vec<(u64, u32)>);

impl Listener for Log {
    fn change(&mut self, time: u64, levels: u32) {
        self.0.push((time, levels));
    }
}

const CLOCK: u32 = 1 << 17;
const LATCH: u32 = 1 << 4;
const ENABLE: u32 = 1 << 18;

fn log(options: Value, speed: Speed) -> Vec<(u64, u32)> {
    let mut wires = Wires { listener: Log(vec![(0, ENABLE)]), time: 1000, levels: ENABLE };
    white_on(&hub75(options), speed, &mut wires);
    wires.listener.0
}

/// The times at which any of `pins` changes.
fn edges(log: &[(u64, u32)], pins: u32) -> Vec<u64> {
    log.windows(2).filter(|pair| (pair[0].1 ^ pair[1].1) & pins != 0).map(|pair| pair[1].0).collect()
}

#[test]
fn a_64_by_32_panel_keeps_its_figures() {
    let usual = figures(json!({}));
    assert!(usual.inside >= 200 && usual.levels == 256 && usual.efficiency >= 0.6);
    let fast = figures(json!({ "timing": { "clock": 28, "pulse": 50 } }));
    assert!(fast.inside > 248 && fast.levels == 256 && fast.efficiency > 0.54);
    // A short pulse that the clock is too slow to make use of still steadies more levels, and leaves most of the light.
    for backend in ["auto", "dpi"] {
        let [usual, short] =
            [130, 50].map(|pulse| figures(json!({ "timing": { "pulse": pulse }, "backend": backend })));
        assert!(short.inside >= usual.inside && short.efficiency >= 0.75 * usual.efficiency);
    }
}

#[test]
fn the_display_controller_and_every_pi_keep_their_figures() {
    let assert_keeps = |figures: Figures, (inside, levels, efficiency)| {
        assert!(
            figures.inside >= inside && figures.levels >= levels && figures.efficiency >= efficiency,
            "{figures:?}"
        );
    };
    for (clock, floors) in [(19_200, (190, 224, 0.45)), (18_000, (182, 213, 0.44)), (20_000, (191, 229, 0.47))] {
        let simulator = Simulator::on_display_controller(&hub75(json!({})), clock, 0).unwrap();
        assert_keeps(figures_of(simulator, &format!("{clock} kHz")), floors);
    }
    // Up to the Pi 4, a thread has no time both to compile and to shift at a steady rate.
    let floors = [(0, 228, 0.72), (0, 256, 0.63), (0, 256, 0.58), (137, 208, 0.55)];
    for ((name, speed), floors) in PI_PORTS.into_iter().zip(floors) {
        assert_keeps(figures_of(Simulator::on_port(&hub75(json!({})), speed).unwrap(), name), floors);
    }
}

#[test]
fn a_dimmed_panel_on_the_display_controller_keeps_most_levels_steady() {
    let mut simulator = Simulator::new(&hub75(json!({ "backend": "dpi" }))).unwrap();
    for (brightness, inside, levels) in
        [(200, 175, 210), (128, 155, 190), (100, 190, 240), (64, 175, 235), (32, 180, 215)]
    {
        let figures = Figures::of_all_levels(&mut simulator, brightness).unwrap();
        assert!(figures.inside >= inside && figures.levels >= levels, "{brightness}: {figures:?}");
    }
}

#[test]
fn larger_panels_keep_their_levels_at_twice_the_usual_rate() {
    // With the rate of eleven binary planes from 130 ns, at an 18 MHz clock.
    for (width, height, usual) in
        [(32, 16, 460.0), (32, 32, 230.0), (64, 64, 111.0), (128, 32, 207.0), (128, 64, 104.0)]
    {
        for backend in ["auto", "dpi"] {
            let figures = figures(json!({ "size": size(width, height), "backend": backend }));
            assert!(figures.levels >= 250 && figures.refresh >= 2.0 * usual && figures.efficiency >= 0.4);
        }
        // A Pi 4's thread comes close. A Pi 3's does not at 128 columns.
        let on_pi_4 = Simulator::on_port(&hub75(json!({ "size": size(width, height) })), PI_PORTS[2].1).unwrap();
        assert!(1e9 / on_pi_4.encoder().cycle().refresh_ns() as f64 >= 1.95 * usual);
        assert!(figures_of(on_pi_4, "Pi 4").levels >= 249);
    }
}

#[test]
fn the_largest_panel_keeps_its_figures_on_a_pi_4_and_a_pi_5() {
    let options = hub75(json!({ "size": size(128, 64) }));
    for ((name, speed), clock, floors) in [(PI_PORTS[2], 18_000, [249, 249]), (PI_PORTS[3], 20_000, [216, 250])] {
        let thread = figures_of(Simulator::on_port(&options, speed).unwrap(), name);
        let video = figures_of(Simulator::on_display_controller(&options, clock, 0).unwrap(), &format!("{clock} kHz"));
        assert!(thread.levels >= floors[0] && video.levels >= floors[1]);
    }
}

#[test]
fn every_size_beyond_64_by_32_keeps_its_levels() {
    let sizes = [(80, 32), (96, 32), (112, 32), (48, 64), (80, 64), (96, 64), (112, 64)];
    for ((width, height), backend) in sizes.into_iter().flat_map(|it| [(it, "auto"), (it, "dpi")]) {
        let options = hub75(json!({ "size": size(width, height), "backend": backend }));
        assert!(Simulator::new(&options).unwrap().encoder().plan().levels() >= 250, "{options}");
    }
}

#[test]
fn greys_stay_in_order_where_drivers_lengthen_or_shorten_each_pulse() {
    for (backend, (width, height)) in ["auto", "dpi"].into_iter().flat_map(|it| [(it, (64, 32)), (it, (128, 64))]) {
        let simulator = Simulator::new(&hub75(json!({ "size": size(width, height), "backend": backend }))).unwrap();
        let plan = simulator.encoder().plan();
        for error in [-25.0, 25.0] {
            let pulses = |level: u8| (0..plan.phases).map(|phase| plan.mask(level, phase).count_ones()).sum::<u32>();
            let light = |level: u8| f64::from(plan.light[usize::from(level)]) + error * f64::from(pulses(level));
            let shown = |level: u8| level_of(light(level) / light(255));
            // Nobody sees a step back of less than a level.
            assert!((1..=255).all(|level| shown(level) > shown(level - 1) - 1.0), "{backend} {width}x{height} {error}");
        }
    }
}

#[test]
fn no_level_counts_as_different_for_a_step_that_nobody_could_see() {
    let ports = PI_PORTS.map(|(_, speed)| Simulator::on_port(&hub75(json!({})), speed));
    for simulator in ports.into_iter().chain(["auto", "dpi"].map(|it| Simulator::new(&hub75(json!({ "backend": it })))))
    {
        let light = simulator.unwrap().encoder().plan().light;
        let shown = light.map(|it| level_of(f64::from(it) / f64::from(light[255])));
        assert!(shown.windows(2).all(|pair| pair[1] == pair[0] || pair[1] > pair[0] + 0.1), "{light:?}");
    }
}

#[test]
fn compiling_the_next_row_stretches_no_pulse_and_fits_the_refresh() {
    for (options, (name, speed)) in [hub75(json!({})), RGB595.into()].iter().flat_map(|it| PI_PORTS.map(|pi| (it, pi)))
    {
        let setup = Setup::parse(options).unwrap();
        let panel = Arc::new(Panel::new(&setup));
        let (cycle, frame) = (panel.cycle(speed, 1280.0), all_levels(setup.frame_len()));
        // The worst LED's light over the plan's, and the time over the plan's.
        let scan = |brightness: u8, allowed: u64| {
            let (mut encoder, mut wires) =
                (Encoder::new(panel.clone(), cycle.clone(), brightness), Wires::to_board(&setup, panel.safe));
            let (mut playback, mut waveform) = (Playback::default(), encoder.waveform());
            encoder.set_frame(&frame);
            for _ in 0..cycle.phases * cycle.budget.rows {
                playback.settle_before(allowed, &mut Slowed(&mut wires, speed), &mut ());
                wires.wait_until(wires.time + cycle.budget.compile);
                encoder.next_visit(&mut waveform, &mut ());
                playback.play(&waveform, &mut Slowed(&mut wires, speed), &mut ());
            }
            playback.settle(&mut Slowed(&mut wires, speed), &mut ());
            let over = |(&level, &light): (&u8, &u64)| {
                light as f64 / f64::from(encoder.plan().light[usize::from(level)].max(1))
            };
            let time = wires.time as f64 / cycle.period() as f64;
            (
                frame
                    .iter()
                    .zip(&wires.probe().light)
                    .filter(|(level, _)| **level >= 128)
                    .map(over)
                    .fold(0.0, f64::max),
                time,
            )
        };
        for brightness in [255, 128, 40, 8] {
            let (light, time) = scan(brightness, cycle.budget.compile);
            assert!(light < 1.05 && time < 1.0, "{options} on {name} at {brightness}: {light} {time}");
        }
        // What the allowance is for.
        assert!(!options.contains("hub75") || scan(8, 0).0 > 1.5, "{name}");
    }
}

#[test]
fn a_lower_refresh_gives_more_light() {
    for backend in ["auto", "dpi"] {
        let [steady, slow] = [1280, 600].map(|refresh| figures(json!({ "refresh": refresh, "backend": backend })));
        assert!(slow.efficiency > steady.efficiency + 0.1 && slow.levels >= steady.levels);
    }
}

#[test]
fn every_size_wiring_chain_order_and_chip_shows_the_picture() {
    let snake = json!({ "columns": 2, "rows": 2, "serpentine": true, "rotations": [0, 0, 180, 180] });
    for mut options in [
        json!({}),
        json!({ "size": size(32, 16), "colorOrder": "rbg", "chip": "fm6127", "rotate": 90 }),
        json!({ "size": size(32, 16), "colorOrder": "brg", "wall": snake }),
        json!({ "size": size(32, 16), "colorOrder": "grb", "wall": { "columns": 2, "rows": 2, "chains": 2 } }),
        json!({ "size": size(64, 64), "colorOrder": "bgr", "pins": { "wiring": "adafruit-hat" }, "chip": "fm6126a" }),
        json!({ "colorOrder": "gbr", "pins": { "wiring": "adafruit-hat-pwm", "d": 25 }, "chip": "fm6126a-latch3" }),
        json!({ "size": size(96, 32), "chip": "fm6126a-latch3", "refresh": 200, "timing": { "dead": 8000 } }),
        json!({ "size": size(128, 64) }),
    ] {
        for backend in ["auto", "dpi"] {
            options["backend"] = json!(backend);
            let options = hub75(options.clone());
            assert_shows(Simulator::new(&options).unwrap(), &options, &[255, 130, 9]);
        }
    }
    let three = hub75(json!({ "size": size(32, 16), "wall": { "columns": 2, "rows": 3, "chains": 3 } }));
    for (name, speed) in PI_PORTS {
        assert_shows(Simulator::on_port(&three, speed).unwrap(), name, &[255, 40]);
    }
}

#[test]
fn a_blank_pixel_that_is_too_long_lights_nothing() {
    assert_shows(Simulator::on_display_controller(&hub75(json!({})), 19_200, 2).unwrap(), "long blank", &[255]);
}

#[test]
fn the_first_bit_of_a_chain_is_its_leftmost_pixel() {
    let setup = Setup::parse(&hub75(json!({ "wall": { "columns": 2, "rows": 2, "chains": 2 } }))).unwrap();
    let mut wires = Wires::to_board(&setup, Edge::high(ENABLE));
    // G2 of the first chain and B1 of the second, at address 1.
    for column in 0..128 {
        wires.put(Edge::to(if column == 0 { 1 << 9 | 1 << 6 } else { 0 }, 1 << 9 | 1 << 6 | CLOCK), 50);
        wires.put(Edge::high(CLOCK), 50);
    }
    for edge in [Edge::low(CLOCK), Edge::high(LATCH | 1 << 22), Edge::low(LATCH), Edge::low(ENABLE)] {
        wires.put(edge, 100);
    }
    let lit = Vec::from_iter((0..).zip(&wires.probe().light).filter(|(_, light)| **light > 0).map(|(led, _)| led));
    assert_eq!(lit, [3 * 128 * 17 + 1, 3 * 128 * 33 + 2]);
    assert_eq!(wires.probe().broken_rules(), []);

    for edge in [Edge::low(1 << 22), Edge::high(LATCH), Edge::high(CLOCK)] {
        wires.put(edge, 100);
    }
    assert_eq!(wires.probe().broken_rules(), [Rule::DeadTime, Rule::ClockDuringLatch]);
}

#[test]
fn a_chip_that_must_be_woken_is_dark_without_its_option() {
    let lit = |sent: &str, fitted: &str| {
        let fitted = Setup::parse(&hub75(json!({ "chip": fitted }))).unwrap();
        let mut wires = Wires::to_board(&fitted, Edge::high(ENABLE));
        white_on(&hub75(json!({ "chip": sent })), Speed::default(), &mut wires);
        wires.finish().light.iter().filter(|&&light| light > 0).count()
    };
    for chip in ["fm6126a", "fm6127", "fm6126a-latch3"] {
        assert_eq!((lit("plain", chip), lit(chip, chip)), (0, 64 * 32 * 3), "{chip}");
    }
    assert_eq!((lit("fm6126a", "fm6127"), lit("fm6126a", "fm6126a-latch3")), (0, 0));
}

#[test]
fn times_hold_on_any_port_and_can_be_as_slow_as_a_panel_needs() {
    let shortest = |times: &[u64]| times.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap();
    for speed in [Speed::default(), PI_PORTS[2].1] {
        for (timing, clock, dead) in [(json!({}), 50, 250), (json!({ "clock": 2000, "dead": 8000 }), 2000, 8000)] {
            let log = log(json!({ "timing": timing }), speed);
            let (enables, rows) = (edges(&log, ENABLE), edges(&log, 15 << 22));
            assert!(shortest(&edges(&log, CLOCK)) >= clock && shortest(&enables) >= 130, "{timing}");
            assert_eq!(rows.len(), 15);
            assert!(rows.iter().all(|row| enables.iter().all(|enable| enable.abs_diff(*row) >= dead)), "{timing}");
        }
    }
}

#[test]
fn a_blank_from_wherever_a_crash_left_the_pins_is_dark_and_empty() {
    for chip in ["plain", "fm6126a-latch3"] {
        let options = json!({ "chip": chip, "size": size(32, 16) });
        let (setup, log) = (Setup::parse(&hub75(options.clone())).unwrap(), log(options, Speed::default()));
        let (panel, mut blank) = (Panel::new(&setup), Waveform::default());
        panel.blank(&mut blank);
        for cut in 0..600 {
            let mut wires = Wires::to_board(&setup, panel.safe);
            log[..cut].iter().for_each(|&(_, levels)| wires.put(Edge::to(levels, u32::MAX), 200));
            let before = wires.probe().light.clone();
            Playback::default().play(&blank, &mut wires, &mut ());
            assert_eq!(wires.levels, ENABLE);
            // As when the Pi boots again, and pulls enable low.
            wires.put(Edge::low(ENABLE), 1000);
            assert!(wires.probe().light == before, "{chip} after {cut} changes");
        }
    }
}

#[test]
fn only_the_address_lines_of_its_height_are_driven() {
    let address = |height: usize| {
        let setup = Setup::parse(&hub75(json!({ "size": size(64, height) }))).unwrap();
        String::from_iter(setup.pins.outputs.into_iter().map(|(name, _)| name).filter(|name| name.len() == 1))
    };
    assert_eq!([16, 32, 64].map(address), ["abc", "abcd", "abcde"]);
}

#[test]
fn what_cannot_be_wired_is_refused() {
    let three = json!({ "rows": 3, "chains": 3 });
    for (options, message) in [
        (json!({ "size": size(80, 40) }), "16, 32 or 64 high, not 80x40"),
        (json!({ "chip": "icn2053" }), "Choose one of: plain, fm6126a"),
        (json!({ "pins": { "wiring": "hat" } }), "Choose one of: regular, adafruit-hat"),
        (json!({ "pins": { "wiring": 4 } }), "must be the name of a wiring"),
        (json!({ "pins": { "wiring": "adafruit-hat-pwm", "a": 4 } }), "pins.a and pins.jumper are both GPIO 4"),
        (json!({ "pins": { "wiring": "adafruit-hat" }, "wall": three }), "has one socket"),
        (json!({ "wall": { "rows": 3, "chains": 2 } }), "each needs as many panels"),
        (json!({ "wall": { "rows": 4, "chains": 4 } }), "from 1 to 3"),
        (json!({ "wall": { "chains": 0 } }), "from 1 to 3"),
        (json!({ "wall": three, "backend": "dpi" }), "g5 is on GPIO 2"),
        (json!({ "wall": { "columns": 4 }, "backend": "dpi" }), "takes too long to send"),
        (json!({ "backend": "spi" }), "SPI cannot drive it"),
    ] {
        let error = Simulator::new(&hub75(options)).err().unwrap().to_string();
        assert!(error.contains(message), "{error}");
    }
    for options in [r#"{"chip":"fm6127"}"#, r#"{"pins":{"wiring":"regular"}}"#, r#"{"wall":{"chains":2}}"#] {
        assert!(Setup::parse(options).err().unwrap().to_string().contains("The tablo has no"));
    }
}
