//! The cycle and the plans of any panel, also of one that makes its own greys.

use crate::panel::{Drive, Panel};
use crate::pwm::{Budget, Cycle, Plan};
use crate::waveform::{Op, Speed, Waveform};

/// A thread can misjudge a pulse by one step of its clock, so on a coarse one the shortest lasts this many.
const LEAST_CLOCK_STEPS: u64 = 8;

impl Panel {
    /// The PWM cycle for a port of this speed.
    pub fn cycle(&self, speed: Speed, refresh: f64) -> Cycle {
        match &self.drive {
            Drive::Scanned(scanned) => {
                let mut budget = scanned.budget(speed);
                if budget.compiles_between_shifts() {
                    budget.compile = speed.compile_visit(self.sources.len() / budget.rows);
                }
                if speed.has_coarse_clock() {
                    budget.least_pulse = budget.least_pulse.max(LEAST_CLOCK_STEPS * u64::from(speed.clock_step));
                }
                Cycle::choose(budget, refresh)
            }
            // A period is the time that one picture takes to send.
            Drive::SelfRefreshing(chips) => {
                let mut waveform = Waveform::default();
                chips.send(&vec![0; self.sources.len()], 0, &mut waveform);
                let times = waveform.ops.iter().map(|op| match *op {
                    Op::Shift { lane, start, end } => speed.shift(lane, (end - start) as usize),
                    Op::Rest(time) => time.into(),
                    _ => 0,
                });
                let mut cycle = Cycle::on_or_off(Budget::FREE, times.sum::<u64>().next_multiple_of(255));
                cycle.planes = chips.planes();
                cycle
            }
        }
    }

    /// The plan for `cycle` at `brightness`.
    pub fn plan(&self, cycle: &Cycle, brightness: u8) -> Plan {
        let Some(chips) = self.self_refreshing() else { return cycle.plan(brightness) };
        let mut plan = Plan::dark(1, brightness);
        plan.light = std::array::from_fn(|level| chips.light(level as u8, brightness).into());
        plan
    }

    /// Fills `light` with what chips that make their own greys are to give each byte of `frame`, in 255ths.
    pub fn light_for_chips(&self, frame: &[u8], plan: &Plan, light: &mut Vec<u8>) {
        light.clear();
        light.extend(frame.iter().map(|&level| plan.light[usize::from(level)] as u8));
        self.self_refreshing().inspect(|chips| chips.adapt(frame, plan.brightness, light));
    }
}
