//! The CH32V003 panel's firmware: it counts 384 bytes, shows them, and never resynchronises.

use super::serial::SerialInput;
use super::{Board, Change, Moment, Probe, Rule, wiring};
use crate::setup::Setup;

const FRAME_BITS: usize = 384 * 8;
/// It is deaf while it converts a frame. How many bytes that costs is unknown, so the model only reports it.
const LEAST_PAUSE: u64 = 3_000_000;

struct Controller {
    input: SerialInput,
    /// The LED behind each byte of a frame.
    leds: Vec<usize>,
    received: Vec<u8>,
    bits: usize,
    shown: Vec<u8>,
    completed: Moment,
}

struct Ch32Wall {
    controllers: Vec<Controller>,
    levels: u32,
    time: u64,
}

pub fn model(setup: &Setup, levels: u32) -> Box<dyn Board> {
    let controller = |panel| {
        let pixels = || (0..8).flat_map(|y| (0..16).map(move |x| (x, y)));
        let colour = |channel| pixels().map(move |pixel| 3 * wiring::on_wall(setup, panel, pixel) + channel);
        Controller {
            input: SerialInput::new(setup.pins.lane(panel), 100),
            leds: (0..3).flat_map(colour).collect(),
            received: vec![0; FRAME_BITS / 8],
            bits: 0,
            shown: vec![0; FRAME_BITS / 8],
            completed: Moment::default(),
        }
    };
    Box::new(Ch32Wall { controllers: (0..setup.tiles.len()).map(controller).collect(), levels, time: 0 })
}

impl Board for Ch32Wall {
    fn change(&mut self, time: u64, levels: u32, probe: &mut Probe) {
        let change = Change { before: std::mem::replace(&mut self.levels, levels), after: levels };
        for index in 0..self.controllers.len() {
            let controller = &mut self.controllers[index];
            let Some(bit) = controller.input.sample(time, change, probe) else { continue };
            probe.check(Rule::FramePause, time, controller.completed.is_within(LEAST_PAUSE, time));
            let byte = &mut controller.received[controller.bits / 8];
            *byte = *byte << 1 | u8::from(bit);
            controller.bits = (controller.bits + 1) % FRAME_BITS;
            if controller.bits == 0 {
                self.shine_until(time, probe);
                let controller = &mut self.controllers[index];
                controller.shown.copy_from_slice(&controller.received);
                controller.completed.mark(time);
            }
        }
    }

    /// The panel's own PWM is not on our pins, so a byte counts as that share of the time.
    fn shine_until(&mut self, time: u64, probe: &mut Probe) {
        let span = time - std::mem::replace(&mut self.time, time);
        for (&led, &byte) in
            self.controllers.iter().flat_map(|controller| controller.leds.iter().zip(&controller.shown))
        {
            probe.light[led] += span * u64::from(byte) / 255;
        }
    }

    fn finish(&mut self, time: u64, probe: &mut Probe) {
        probe.check(Rule::PartialFrame, time, self.controllers.iter().any(|controller| controller.bits != 0));
    }
}
