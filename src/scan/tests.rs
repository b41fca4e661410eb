//! The real scan loop on pins whose clock a test controls, and on ports that fail.

use super::target::ScanTarget;
use super::*;
use crate::board::Probe;
use crate::figures::all_levels;
use crate::panel::Drive;
use crate::port::Port;
use crate::pwm::Budget;
use crate::sim::ProbedBoard;
use crate::waveform::{Edge, Timekeeping};
use parking_lot::Mutex;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::time::Duration;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged, and the counter itself never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: our caller's promises are the ones that this call needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn setup(options: &str) -> Setup {
    Setup::parse(options).unwrap()
}

/// With the slack that a thread gets, on pins that cost nothing.
fn cycle(setup: &Setup) -> Cycle {
    let Drive::Scanned(scanned) = Panel::new(setup).drive else { unreachable!("no test here times a ch32") };
    Cycle::choose(Budget { timekeeping: Timekeeping::Thread, ..scanned.budget(Speed::default()) }, setup.refresh(false))
}

/// The share of the time for which `level` is to be lit.
fn duty(options: &str, level: u8) -> f64 {
    let cycle = cycle(&setup(options));
    f64::from(cycle.plan(255).light[usize::from(level)]) / cycle.period() as f64
}

/// Ideal pins that are interrupted for `stall` nanoseconds at uneven intervals of about `every`.
struct Scripted<F> {
    wires: Wires<ProbedBoard>,
    stall: u64,
    every: u64,
    next_stall: u64,
    after_refresh: F,
}

impl<F> Scripted<F> {
    fn interrupt(&mut self) {
        if self.wires.time >= self.next_stall {
            self.wires.time = self.wires.time.max(self.next_stall + self.stall);
            self.next_stall = self.wires.time
                + self.every / 2
                + (self.wires.time.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) % self.every;
        }
    }
}

impl<F> Pins for Scripted<F> {
    fn put(&mut self, edge: Edge, hold: u32) {
        self.wires.put(edge, hold);
        if hold > 0 {
            self.interrupt();
        }
    }

    fn now(&mut self) -> u64 {
        self.wires.time
    }

    fn wait_until(&mut self, time: u64) {
        self.wires.wait_until(time);
        self.interrupt();
    }
}

impl<F: FnMut(u64) + Send + 'static> ScanTarget for Scripted<F> {
    fn end_refresh(&mut self) -> Result<Option<u64>> {
        (self.after_refresh)(self.wires.time);
        Ok(None)
    }

    fn fall_idle(&mut self) -> Result<()> {
        Err(Error::System("idle".into()))
    }

    fn shut_down(&mut self) {}
}

struct Outcome {
    probe: Probe,
    time: u64,
    stats: Stats,
    allocations: u64,
    went_idle: bool,
}

/// Scans `frame` until `direct`, which is told the time after each refresh and may send frames, returns false.
fn run(
    options: &str,
    frame: Vec<u8>,
    (stall, every): (u64, u64),
    mut direct: impl FnMut(u64, &mut Sender<Vec<u8>>) -> bool + Send + 'static,
) -> Outcome {
    let setup = setup(options);
    let panel = Arc::new(Panel::new(&setup));
    let encoder = Encoder::new(panel.clone(), cycle(&setup), 255);
    let (mut frames, plans, mut stats) = (mailbox(frame), mailbox(encoder.plan().clone()), mailbox(Stats::default()));
    frames.0.send(|_| {});
    let stop = Arc::new(AtomicBool::new(false));
    let link = thread::Link { frames: frames.1, plans: plans.1, stats: stats.0, stop: stop.clone() };

    let counts = Arc::new(Mutex::new((None, 0)));
    let counted = counts.clone();
    let after_refresh = move |time| {
        let mut counts = counted.lock();
        *counts = (counts.0.or(Some(ALLOCATIONS.get())), ALLOCATIONS.get());
        stop.store(!direct(time, &mut frames.0), Ordering::Release);
    };
    let mut target =
        Scripted { wires: Wires::to_board(&setup, panel.safe), stall, every, next_stall: every, after_refresh };
    let went_idle = thread::scan(&mut target, encoder, link).is_err();

    let mut last = Stats::default();
    stats.1.receive(|stats| last = *stats);
    let (first, latest) = *counts.lock();
    Outcome {
        time: target.wires.time,
        probe: target.wires.finish(),
        stats: last,
        allocations: latest - first.unwrap_or(0),
        went_idle,
    }
}

const UNDISTURBED: (u64, u64) = (0, u64::MAX);

#[test]
fn light_stays_right_under_interruptions() {
    let (frekvens, simple) = (r#"{"panel":"frekvens"}"#, [255, 32, 0, 100].repeat(64));
    for (options, frame) in [(r#"{"panel":"tablo"}"#, all_levels(576)), (frekvens, all_levels(256)), (frekvens, simple)]
    {
        let leds = frame.len();
        let cycle = cycle(&setup(options));
        let light = cycle.plan(255).light;
        let right =
            Vec::from_iter(frame.iter().map(|&level| f64::from(light[usize::from(level)]) / cycle.period() as f64));
        // Three per cent of all time.
        let outcome = run(options, frame.clone(), (30_000, 1_000_000), |time, _| time < 1_000_000_000);
        let error = |led: usize| (outcome.probe.light[led] as f64 / outcome.time as f64 / right[led] - 1.0).abs();
        let worst = (0..leds).filter(|&led| frame[led] >= 32).map(error).fold(0.0, f64::max);
        assert!(worst < 0.02 && outcome.stats.late_pulses > 20, "{options}: {worst} {:?}", outcome.stats);
        assert_eq!(outcome.probe.broken_rules(), []);
    }
}

#[test]
fn paying_back_a_stall_no_more_than_about_doubles_a_dark_gap_also_of_levels_that_skip_refreshes() {
    for options in [r#"{"panel":"hub75"}"#, r#"{"panel":"rgb595"}"#, r#"{"panel":"tablo"}"#] {
        let (frame, stall) = (all_levels(setup(options).frame_len()), 30_000);
        let gaps = |stalls| run(options, frame.clone(), stalls, |time, _| time < 300_000_000).probe.longest_gap;
        let (planned, real) = (gaps(UNDISTURBED), gaps((stall, 1_003_000)));
        let too_long = (0..frame.len()).find(|&led| 2 * real[led] > 5 * planned[led]);
        assert_eq!(too_long.map(|led| (frame[led], planned[led], real[led])), None, "{options}");
    }
}

#[test]
fn a_long_stall_is_counted_and_reported() {
    let outcome = run("{}", vec![255; 576], (20_000_000, 50_000_000), |time, _| time < 500_000_000);
    assert!(
        outcome.stats.late_pulses > 0 && (19_900.0..=20_000.0).contains(&outcome.stats.worst_overrun),
        "{:?}",
        outcome.stats
    );
}

#[test]
fn frames_swap_whole_at_the_next_refresh_and_nothing_is_allocated() {
    let mut refreshes = 0;
    let outcome = run("{}", vec![255; 576], UNDISTURBED, move |_, frames| {
        refreshes += 1;
        frames.send(|frame| {
            frame
                .iter_mut()
                .enumerate()
                .for_each(|(led, level)| *level = if led % 2 == refreshes % 2 { 255 } else { 0 })
        });
        refreshes < 100
    });
    // All are lit in the first refresh. Of the other 99, the odd LEDs have 50 and the even ones 49.
    let visit = outcome.probe.light[0] / 50;
    assert!(outcome.probe.light.chunks(2).all(|pair| pair == [50 * visit, 51 * visit]));
    assert_eq!((outcome.stats.frames, outcome.allocations), (100, 0));
}

#[test]
fn an_on_off_picture_is_held_where_that_is_no_brighter_than_scanning_it() {
    let grounded = r#"{"panel":"frekvens","pins":{"enable":null}}"#;
    let at_once = run(grounded, vec![255; 256], UNDISTURBED, |_, _| true);
    assert!(at_once.went_idle && at_once.stats.refreshes == 0);
    let after_grey = run(grounded, vec![128; 256], UNDISTURBED, |_, frames| {
        frames.send(|frame| frame.fill(255));
        true
    });
    assert!(after_grey.went_idle && after_grey.stats.refreshes == 1);
    assert!(!run(r#"{"panel":"frekvens"}"#, vec![255; 256], UNDISTURBED, |time, _| time < 600_000_000).went_idle);
    assert!(run("{}", vec![0; 576], UNDISTURBED, |_, _| true).went_idle);
}

#[test]
fn a_picture_may_change_kind_at_every_refresh_and_nothing_is_allocated() {
    let options = r#"{"panel":"frekvens"}"#;
    let mut refreshes = 0;
    let outcome = run(options, vec![200; 256], (30_000, 1_000_000), move |time, frames| {
        refreshes += 1;
        // The first LED stays as it is, among up to eight other levels.
        frames.send(|frame| (0..256).for_each(|led| frame[led] = 200 - 22 * (led % (1 + refreshes % 9)) as u8));
        time < 1_000_000_000
    });
    let error = outcome.probe.light[0] as f64 / outcome.time as f64 / duty(options, 200) - 1.0;
    assert!(error.abs() < 0.02, "{error}");
    assert_eq!((outcome.allocations, outcome.probe.broken_rules()), (0, vec![]));
}

#[test]
fn no_panel_that_anyone_can_buy_allocates_for_a_new_picture() {
    for options in [r#"{"panel":"hub75"}"#, r#"{"panel":"max7219"}"#, r#"{"panel":"ws2812"}"#] {
        let setup = setup(options);
        let panel = Arc::new(Panel::new(&setup));
        let mut encoder = Encoder::new(panel.clone(), panel.cycle(Speed::default(), 1280.0), 255);
        let frames = [all_levels(setup.frame_len()), vec![0; setup.frame_len()], vec![255; setup.frame_len()]];
        let (mut waveform, before) = (encoder.waveform(), ALLOCATIONS.get());
        for frame in &frames {
            encoder.set_frame(frame);
            encoder.next_visit(&mut waveform, &mut ());
            while !encoder.is_between_refreshes() {
                encoder.next_visit(&mut waveform, &mut ());
            }
            assert!(!waveform.ops.is_empty());
        }
        assert_eq!(ALLOCATIONS.get(), before, "{options}");
    }
}

#[test]
fn show_allocates_nothing() {
    let mut scanner = Scanner::on_model(setup("{}"), Arc::new(|_| {})).unwrap();
    let before = ALLOCATIONS.get();
    (0..=255).for_each(|level| scanner.show(&[level; 576]).unwrap());
    assert_eq!(ALLOCATIONS.get(), before);
}

/// Feeds a board model in the order of the writes, and panics once, at the given rising edge of `trigger`.
struct Faulty {
    wires: Arc<Mutex<Wires<ProbedBoard>>>,
    trigger: u32,
    edges_left: i32,
    lands: bool,
}

impl Port for Faulty {
    fn put(&mut self, edge: Edge, hold: u32) {
        let triggers = edge.set & self.trigger != 0;
        self.edges_left -= i32::from(triggers);
        let panics = triggers && self.edges_left == 0;
        if self.lands || !panics {
            self.wires.lock().put(edge, hold);
        }
        if panics {
            std::panic::resume_unwind(Box::new("a fault"));
        }
    }

    fn levels(&mut self) -> u32 {
        self.wires.lock().levels
    }
}

#[test]
fn a_panic_leaves_the_panel_dark_and_no_frame_cut_short() {
    let cases = [
        ("tablo", "latch2", 1000),
        ("frekvens", "clock", 1000),
        ("ch32", "clock", 3072 + 1001),
        ("ch32", "clock", 2 * 3072),
    ];
    for ((panel, trigger, edges_left), lands) in cases.into_iter().flat_map(|case| [(case, true), (case, false)]) {
        let setup = setup(&format!(r#"{{"panel":"{panel}"}}"#));
        let safe = Panel::new(&setup).safe;
        let wires = Arc::new(Mutex::new(Wires::to_board(&setup, safe)));
        let port = Box::new(Faulty { wires: wires.clone(), trigger: setup.pins.mask(trigger), edges_left, lands });
        let (tell, events) = crossbeam_channel::unbounded();
        let frame = vec![200; setup.frame_len()];
        let hardware = Hardware::unguarded(port);
        let listener = Arc::new(move |event| tell.send(event).unwrap());
        let mut scanner = Scanner::on_hardware(&Machine::at("/nonexistent"), setup, hardware, listener).unwrap();
        // The ch32 cases count on the blank frame that opening sends.
        while panel == "ch32" && wires.lock().time < 3_000_000 {
            std::thread::yield_now();
        }
        scanner.show(&frame).unwrap();
        assert!(matches!(events.recv_timeout(Duration::from_secs(30)), Ok(Event::Failed(_))), "{panel}");
        drop(scanner);

        let mut wires = Arc::into_inner(wires).unwrap().into_inner();
        assert_eq!(wires.levels, safe.set, "{panel}");
        wires.probe().light.fill(0);
        wires.time += 1_000_000;
        let probe = wires.finish();
        assert!(probe.light.iter().all(|&light| light == 0), "{panel}");
        assert!(!probe.broken_rules().contains(&crate::board::Rule::PartialFrame), "{panel} {edges_left} {lands}");
    }
}

#[test]
fn the_step_of_a_clock_is_told_from_the_cost_of_reading_it() {
    for (step, cost, found) in [(1000, 300, 1000), (1000, 1700, 1000), (52, 90, 52), (1, 1700, 0)] {
        let (mut time, mut reads) = (0, 0u64);
        let now = || {
            reads += 1;
            time += cost + reads * reads % 61;
            time / step * step
        };
        assert_eq!(real_pins::clock_step(now), found, "{step} {cost}");
    }
}

/// The pins of a Pi 1: its clock counts whole microseconds, and takes a good part of one to read.
struct Coarse {
    wires: Wires<ProbedBoard>,
    speed: Speed,
    reads: u64,
}

impl Pins for Coarse {
    fn put(&mut self, edge: Edge, hold: u32) {
        self.wires.put(edge, hold + self.speed.step);
    }

    fn now(&mut self) -> u64 {
        self.reads += 1;
        self.wires.time += 350 + self.reads * self.reads % 101;
        self.wires.time / 1000 * 1000
    }

    fn wait_until(&mut self, time: u64) {
        while self.now() < time {}
    }

    fn speed(&self) -> Speed {
        self.speed
    }
}

impl ScanTarget for Coarse {
    fn end_refresh(&mut self) -> Result<Option<u64>> {
        if self.wires.time < 1_000_000_000 { Ok(None) } else { Err(Error::System("over".into())) }
    }

    fn fall_idle(&mut self) -> Result<()> {
        Ok(())
    }

    fn shut_down(&mut self) {}
}

/// The most levels by which an LED misses its light, where the plan allows for a clock of this step.
fn level_error_on_a_coarse_clock(panel: &str, clock_step: u32) -> f64 {
    let setup = setup(&format!(r#"{{"panel":"{panel}"}}"#));
    let (panel, frame) = (Arc::new(Panel::new(&setup)), all_levels(setup.frame_len()));
    let speed = Speed { step: 30, stamp: 430, ..Speed::default() }.on_clock(clock_step);
    let encoder = Encoder::new(panel.clone(), panel.cycle(speed, setup.refresh(true)), 255);
    let (intended, period) = (encoder.plan().light, encoder.cycle().period());
    let (mut frames, plans) = (mailbox(frame.clone()), mailbox(encoder.plan().clone()));
    frames.0.send(|_| {});
    let link =
        thread::Link { frames: frames.1, plans: plans.1, stats: mailbox(Stats::default()).0, stop: Arc::default() };
    let mut pins = Coarse { wires: Wires::to_board(&setup, panel.safe), speed, reads: 0 };
    thread::scan(&mut pins, encoder, link).unwrap_err();
    let periods = pins.wires.time as f64 / period as f64;
    let level = |light: f64| crate::light::level_of(light / f64::from(intended[255]));
    let error =
        |(&shown, &real): (&u8, &u64)| level(real as f64 / periods) - level(intended[usize::from(shown)].into());
    frame.iter().zip(&pins.wires.probe().light).map(error).fold(0.0, |worst, error| error.abs().max(worst))
}

#[test]
fn greys_hold_on_a_clock_of_one_megahertz() {
    for panel in ["tablo", "frekvens"] {
        let [allowed, ignored] = [1000, 0].map(|step| level_error_on_a_coarse_clock(panel, step));
        println!("{panel}: {allowed} {ignored}");
        assert!(allowed < 1.0 && allowed < ignored, "{panel}: {allowed} {ignored}");
    }
}
