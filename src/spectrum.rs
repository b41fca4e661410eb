//! The flicker of one second of recorded light, which never quite repeats.

use crate::flicker::{Flicker, LIMIT_ENDS, turned};

const SAMPLES: usize = 16_384;
/// Hertz. Below this, the window spreads the mean light itself.
const LOWEST: usize = 2;
/// The window shows a component that lies between two whole frequencies this much too faint. All are raised by it.
const WINDOW_LOSS: f64 = 0.85;

/// Each LED's light, sampled evenly through the second.
pub struct Samples(Vec<Vec<f32>>);

impl Samples {
    pub fn new(leds: usize) -> Self {
        Self(vec![vec![0.0; SAMPLES + 1]; leds])
    }

    /// Times are nanoseconds into the second. Light is shared between the two nearest samples, which keeps the
    /// harmonics of short pulses from passing for slow ripple.
    pub fn add(&mut self, led: usize, from: u64, to: u64) {
        let [mut from, to] = [from, to].map(|time| (time as f64 / 1e9).min(1.0) * SAMPLES as f64);
        while from < to {
            let (index, end) = (from as usize, (from.floor() + 1.0).min(to));
            let later = from.midpoint(end).fract();
            self.0[led][index] += ((end - from) * (1.0 - later)) as f32;
            self.0[led][index + 1] += ((end - from) * later) as f32;
            from = end;
        }
    }

    /// Of each LED, through a Hann window, at every whole frequency up to the limit's end.
    pub fn flicker(&self) -> Vec<Flicker> {
        let window = Vec::from_iter((0..SAMPLES).map(|index| 1.0 - turned(index as f64 / SAMPLES as f64).re as f32));
        let of_led = |samples: &Vec<f32>| {
            let mut windowed: [f32; SAMPLES] = std::array::from_fn(|index| samples[index] * window[index]);
            let (components, mut flicker) = (microfft::real::rfft_16384(&mut windowed), Flicker::default());
            for (hertz, component) in components.iter().enumerate().take(LIMIT_ENDS as usize + 1).skip(LOWEST) {
                flicker.add(hertz as f64, f64::from(2.0 * component.norm() / components[0].re) / WINDOW_LOSS);
            }
            flicker
        };
        self.0.iter().map(of_led).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_exact_measure_and_sees_one_long_stall() {
        let mut samples = Samples::new(3);
        for pulse in 0..1283 {
            let (start, width) = (pulse * 779_000, 5_000);
            samples.add(0, start, start + width);
            samples.add(1, start, start + width + pulse % 2 * 8_000);
            samples.add(2, start, start + if pulse == 640 { 200_000 } else { width });
        }
        let exact = crate::flicker::of_pulses(&[(0, 5_000), (779_000, 792_000)], 2 * 779_000).over_limit;
        let [steady, dithered, stalled] = samples.flicker()[..] else { unreachable!() };
        assert!(steady.over_limit < 0.1 && !stalled.is_inside(), "{steady:?} {stalled:?}");
        assert!((0.99..1.2).contains(&(dithered.over_limit / exact)), "{dithered:?}, not {exact}");
    }
}
