//! The slots that the planner chooses, so that a change of weights shows what it does.

use crate::light::{FREKVENS, GROUNDED, RGB595, TABLO};
use led_tablo::pwm::{Budget, Cycle, Plan};
use led_tablo::sim::{PI_PORTS, Simulator};
use std::fmt::Write;

/// Widths in nanoseconds. `+` goes on from the slot before, `|` begins a round, and brackets light nothing.
fn written(plan: &Plan) -> String {
    let mut text = String::new();
    for (index, slot) in plan.slots.iter().enumerate() {
        let is_new_round = index > 0 && plan.slots[index - 1].round != slot.round;
        text += if is_new_round {
            " | "
        } else if slot.is_joined && index > 0 {
            "+"
        } else {
            " "
        };
        text += &if slot.plane.is_some() { slot.width.to_string() } else { format!("({})", slot.width) };
    }
    text
}

#[test]
fn the_chosen_slots_are_those_of_the_snapshot() {
    let mut text = String::new();
    for options in [TABLO, FREKVENS, GROUNDED, RGB595, r#"{"panel":"hub75"}"#] {
        let ports = PI_PORTS.map(|(name, speed)| (name, Simulator::on_port(options, speed)));
        let others =
            [("ideal", Simulator::new(options)), ("dpi", Simulator::on_display_controller(options, 19_200, 0))];
        writeln!(text, "{options}").unwrap();
        for (name, simulator) in others.into_iter().chain(ports) {
            let cycle = simulator.unwrap().encoder().cycle().clone();
            writeln!(text, "  {name}: {} phases of {} ns", cycle.phases, cycle.refresh_ns()).unwrap();
            for brightness in [255, 32] {
                writeln!(text, "    {brightness:3}:{}", written(&cycle.plan(brightness))).unwrap();
            }
        }
    }
    assert!(text == include_str!("slots.txt"), "If it is better, put this in __test__/rust/slots.txt:\n{text}");
}

#[test]
fn the_worked_visit_of_the_planners_doc_is_true() {
    let cycle = Simulator::new(RGB595).unwrap().encoder().cycle().clone();
    let plan = cycle.plan(255);
    assert_eq!((cycle.budget.shift, cycle.budget.least_pulse, cycle.visit, cycle.phases), (6500, 200, 97_656, 20));
    assert_eq!(written(&plan), " 615 1220 2418 4796 9510 18857 37408");
    let starts = Vec::from_iter(plan.slots.iter().map(|slot| (slot.start + 50) / 100));
    assert_eq!(starts, [0, 72, 151, 233, 315, 411, 601]);
    assert!(
        (0..20).all(|phase| plan.mask(100, phase) == [0b1101, 0b1110][phase % 2]),
        "{:?}",
        Vec::from_iter((0..20).map(|phase| plan.mask(100, phase)))
    );
}

#[test]
fn with_time_to_spare_no_level_is_dithered() {
    let cycle = Cycle::choose(Budget::FREE, 1280.0);
    let plan = cycle.plan(255);
    assert!(cycle.planes == 12 && plan.levels() == 256 && cycle.efficiency() > 0.99);
    assert!((0..=255).all(|level| (1..plan.phases).all(|phase| plan.mask(level, phase) == plan.mask(level, 0))));
}

#[test]
fn slots_keep_their_gaps_and_leave_room_for_the_breaks_in_a_visit() {
    let whole = Budget { rows: 4, shift: 5000, pulse_gap: 300, row_gap: 2000, least_pulse: 200, ..Budget::FREE };
    for (budget, lost) in [(whole, 2000), (Budget { breaks: Some((70_000, 9000)), ..whole }, 2000 + 2 * 9000)] {
        let cycle = Cycle::choose(budget, 1280.0);
        let slots = cycle.plan(255).slots;
        assert_eq!(cycle.visit, 195_312);
        assert!(slots.windows(2).all(|pair| pair[1].start >= pair[0].start + pair[0].width.max(5000) + 300));
        let end = slots.last().map(|last| u64::from(last.start + last.width) + 300).unwrap();
        assert!((cycle.visit - lost - 200..=cycle.visit - lost).contains(&end), "{end}");
    }
}
