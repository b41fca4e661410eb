//! As a port or a timing gets slower, the light stays right. It gets worse step by step, but for one cliff.

use crate::light::{FREKVENS, GROUNDED, RGB595, TABLO};
use led_tablo::figures::Figures;
use led_tablo::light::level_of;
use led_tablo::panel::Panel;
use led_tablo::setup::Setup;
use led_tablo::sim::{PI_PORTS, Simulator};
use led_tablo::waveform::Speed;
use proptest::prelude::*;
use serde_json::{Value, json};

const fn registers(step: u32, stamp: u32) -> Speed {
    Speed { step, stamp, transfer: None, tick: 0, clock_step: 0, compile: 0 }
}

const PIS: [Speed; 4] = [PI_PORTS[0].1, PI_PORTS[1].1, PI_PORTS[2].1, PI_PORTS[3].1];
const SPI: Speed = Speed { transfer: Some(25_000), ..PIS[1] };

/// Each panel, with the times that can be raised together.
const TIMES: [(&str, &[&str]); 10] = [
    (TABLO, &["setup", "strobe", "hold"]),
    (TABLO, &["pulse"]),
    (TABLO, &["dead"]),
    (FREKVENS, &["clock"]),
    (FREKVENS, &["pulse"]),
    (r#"{"panel":"obegransad"}"#, &["clock", "latch"]),
    (GROUNDED, &["clock"]),
    (RGB595, &["clock"]),
    (RGB595, &["pulse"]),
    (RGB595, &["latch", "pulse"]),
];

/// With `times` so many times their default. Also says whether that is past the cliff: whether a refresh that is too
/// fast to flicker has no time for five planes. There most levels leave the limit at once.
fn figures((options, times): (&str, &[&str]), factor: f64, speed: Speed) -> (Figures, bool) {
    let defaults = Setup::parse(options).unwrap().timing;
    let mut options: Value = serde_json::from_str(options).unwrap();
    options["timing"] = times.iter().map(|&name| (name, json!((f64::from(defaults[name]) * factor) as u32))).collect();
    let mut simulator = Simulator::on_port(&options.to_string(), speed).unwrap();
    let (figures, cycle) = (Figures::of_all_levels(&mut simulator, 255).unwrap(), simulator.encoder().cycle());
    let is_right = figures.broken_rules.is_empty() && figures.reversed == 0 && figures.dimmest >= 59.0;
    assert!(is_right, "{options} on {speed:?}: {figures:?}");
    (figures, cycle.planes < 5 || cycle.refresh_ns() > 800_000)
}

/// For a port or a timing that is a quarter slower.
fn assert_small_step((before, _): &(Figures, bool), (after, is_past_the_cliff): &(Figures, bool)) {
    // Losing one plane doubles the shortest light, which takes up to a fifth of the levels outside.
    let stays_steady = after.inside + 50 >= before.inside && after.over_limit <= 1.4 * before.over_limit;
    let flickers_boundedly = after.over_limit <= 4.0 * before.over_limit && after.refresh >= before.refresh / 3.0;
    let keeps_light = after.efficiency >= 0.7 * before.efficiency && after.levels + 75 >= before.levels;
    assert!(keeps_light && if *is_past_the_cliff { flickers_boundedly } else { stays_steady }, "{before:?}\n{after:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 25, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn a_slower_timing_is_a_small_step_up_to_the_cliff(times in prop::sample::select(&TIMES[..]), speed in prop::sample::select(&PIS[..]), octaves in 0.0..4.5) {
        let factor = f64::exp2(octaves);
        assert_small_step(&figures(times, factor, speed), &figures(times, 1.25 * factor, speed));
    }

    #[test]
    fn a_slower_port_is_a_small_step_up_to_the_cliff(times in prop::sample::select(&TIMES[..]), pi in prop::sample::select(&PIS[..]), octaves in 0.0..5.0) {
        let slowed = |factor: f64| registers((f64::from(pi.step) * factor) as u32, (f64::from(pi.stamp) * factor) as u32);
        let factor = f64::exp2(octaves);
        assert_small_step(&figures(times, 1.0, slowed(factor)), &figures(times, 1.0, slowed(1.25 * factor)));
    }
}

#[test]
fn the_cliff_is_far_from_the_default_timing() {
    for (times, factor) in [(TIMES[0], 2.4), (TIMES[2], 2.4), (TIMES[3], 3.8), (TIMES[7], 1.56)] {
        let (figures, is_past_the_cliff) = figures(times, factor, PIS[2]);
        assert!(!is_past_the_cliff && figures.inside >= 160, "{times:?}: {figures:?}");
    }
}

#[test]
fn every_pi_keeps_its_figures() {
    // Levels inside, levels and percent of efficiency: on each of `PIS`, and on SPI.
    for (options, floors) in [
        (TABLO, &[(175, 240, 45), (221, 256, 56), (223, 256, 57), (205, 255, 52)][..]),
        (FREKVENS, &[(234, 256, 79), (255, 256, 74), (255, 256, 74), (244, 256, 78), (232, 256, 63)]),
        (GROUNDED, &[(173, 243, 99), (190, 251, 99), (190, 252, 99), (180, 250, 99), (149, 235, 99)]),
        (RGB595, &[(190, 246, 56), (232, 256, 51), (228, 256, 52), (209, 256, 56), (0, 256, 55)]),
    ] {
        for (speed, &(inside, levels, percent)) in PIS.into_iter().chain([SPI]).zip(floors) {
            let (figures, _) = figures((options, &[]), 1.0, speed);
            let is_kept = figures.inside >= inside && figures.levels >= levels;
            assert!(is_kept && 100.0 * figures.efficiency >= f64::from(percent), "{options} on {speed:?}: {figures:?}");
        }
    }
}

#[test]
fn a_dimmed_frekvens_has_both_steady_dim_levels_and_few_trails() {
    for (speed, inside) in PIS.into_iter().zip([198, 243, 248, 224]) {
        let figures = Figures::of_all_levels(&mut Simulator::on_port(FREKVENS, speed).unwrap(), 32).unwrap();
        assert!(figures.inside >= inside && figures.svm < 1.5, "{speed:?}: {figures:?}");
    }
}

#[test]
fn every_plan_gives_exactly_the_light_that_it_names_however_slow_the_port() {
    for options in [TABLO, FREKVENS, GROUNDED, RGB595, r#"{"panel":"hub75"}"#] {
        let panel = Panel::new(&Setup::parse(options).unwrap());
        let ticking = (Speed { tick: 52, ..Speed::default() }, 1280.0);
        let ports =
            [(15, 20_000.0), (100, 125.0), (1_000, 1280.0), (3_000, 101.0), (12_000, 1280.0), (100_000, 1280.0)];
        for (speed, refresh) in
            ports.map(|(step, refresh)| (registers(step, 2 * step), refresh)).into_iter().chain([ticking])
        {
            let cycle = panel.cycle(speed, refresh);
            let context = format!("{options} on {speed:?}");
            assert!(cycle.planes == 1 || cycle.refresh_ns() <= 10_000_000, "{context}");
            let mut dimmer = [0; 256];
            for brightness in [1, 9, 60, 128, 254, 255] {
                let plan = panel.plan(&cycle, brightness);
                let in_phase = |level: usize, phase: usize| plan.light_of(plan.mask(level as u8, phase) & plan.played);
                let light: [u32; 256] =
                    std::array::from_fn(|level| (0..plan.phases).map(|phase| in_phase(level, phase)).sum());
                assert!(light == plan.light && light.is_sorted(), "{context} at {brightness}");
                assert!(light[0] == 0 && light[255] > 0, "{context} at {brightness}");
                assert!(light.iter().zip(dimmer).all(|(&now, before)| now >= before), "{context} at {brightness}");
                assert!(plan.slots.iter().all(|slot| slot.width % speed.tick.max(1) == 0), "{context} at {brightness}");
                dimmer = light;
            }
        }
    }
}

#[test]
fn a_port_with_time_for_few_levels_spreads_them_out() {
    for options in [FREKVENS, RGB595, TABLO] {
        let panel = Panel::new(&Setup::parse(options).unwrap());
        for step in [2000, 4000, 6000, 7000, 8000] {
            let plan = panel.plan(&panel.cycle(registers(step, 2 * step), 1280.0), 255);
            let shown = |level: usize| level_of(f64::from(plan.light[level]) / f64::from(plan.light[255]));
            let error = (0..256).map(|level| (shown(level) - level as f64).abs()).fold(0.0, f64::max);
            assert!(error <= 30.0 + 255.0 / plan.levels() as f64, "{options} at {step} ns: {:?}", plan.slots);
        }
    }
}
