//! The lighting industry's two measures of flicker, applied to the Fourier components of one LED's light.
//!
//! A component's *depth* is its amplitude over the mean light. A bare train of short pulses has a depth of 2.

use std::f64::consts::{PI, TAU};

/// Hertz. Above this, IEEE 1789's low-risk limit allows any depth.
pub const LIMIT_ENDS: f64 = 1250.0;
/// Hertz: past the end of IEEE 1789's limit, by enough for a thread that runs a little slow.
pub const STEADY_REFRESH: u32 = 1280;
/// Hertz. SVM counts components up to here.
pub const SVM_ENDS: f64 = 2000.0;
/// SVM is judged from this level up.
pub const SVM_LEVEL: u8 = 128;
const SVM_EXPONENT: f64 = 3.7;

/// The greatest depth that IEEE 1789 calls low-risk at this frequency.
pub fn low_risk_depth(hertz: f64) -> f64 {
    match hertz {
        ..90.0 => 0.00025 * hertz,
        ..=LIMIT_ENDS => 0.0008 * hertz,
        _ => f64::INFINITY,
    }
}

/// The depth at which half of all people see a moving object stutter (CIE TN 006).
pub fn visible_depth(hertz: f64) -> f64 {
    1.0 / (1.0 + (-0.00518 * (hertz - 306.6)).exp()) + 20.0 * (-hertz / 10.0).exp()
}

/// Both measures of one LED, gathered component by component.
#[derive(Debug, Clone, Copy, Default)]
pub struct Flicker {
    /// The greatest depth as a multiple of the low-risk limit.
    pub over_limit: f64,
    svm_sum: f64,
}

impl Flicker {
    /// Takes a component into account.
    pub fn add(&mut self, hertz: f64, depth: f64) {
        self.over_limit = self.over_limit.max(depth / low_risk_depth(hertz));
        // Fainter ones add under a millionth, and take most of the time.
        if hertz <= SVM_ENDS && depth > 0.005 {
            self.svm_sum += (depth / visible_depth(hertz)).powf(SVM_EXPONENT);
        }
    }

    /// Whether every component is inside the low-risk limit.
    pub fn is_inside(self) -> bool {
        self.over_limit <= 1.0
    }

    /// The stroboscopic visibility measure. 1 is just visible.
    pub fn svm(self) -> f64 {
        self.svm_sum.powf(1.0 / SVM_EXPONENT)
    }
}

/// The size and phase of a component.
pub type Phasor = num_complex::Complex64;

/// The phasor of size 1 that is so many whole `turns` round.
pub fn turned(turns: f64) -> Phasor {
    Phasor::cis(TAU * turns)
}

/// What a pulse of light adds to the component that repeats every `wavelength`. All three are in one unit of time.
pub fn pulse_phasor(start: f64, width: f64, wavelength: f64) -> Phasor {
    turned((start + width / 2.0) / wavelength) * ((PI * width / wavelength).sin() * wavelength / PI)
}

/// The depth of a component, from its `sum` over pulses that give so much `light`.
pub fn depth_of(sum: Phasor, light: f64) -> f64 {
    2.0 * sum.norm_sqr().sqrt() / light
}

/// The flicker of light that repeats every `period`, from its pulses as (start, end). Times are nanoseconds.
pub fn of_pulses(pulses: &[(u64, u64)], period: u64) -> Flicker {
    let (period, light) = (period as f64, pulses.iter().map(|(start, end)| (end - start) as f64).sum());
    // A pulse's part in a component is the difference of its two edges' phases, and each harmonic turns those once more.
    let turns =
        Vec::from_iter(pulses.iter().map(|&(start, end)| [start, end].map(|edge| turned(edge as f64 / period))));
    let mut edges = vec![[Phasor::ONE, -Phasor::ONE]; pulses.len()];
    let mut flicker = Flicker::default();
    for harmonic in (1..=(SVM_ENDS * period / 1e9) as u32).map(f64::from) {
        for (edges, turns) in edges.iter_mut().zip(&turns) {
            *edges = [edges[0] * turns[0], edges[1] * turns[1]];
        }
        flicker.add(harmonic * 1e9 / period, depth_of(edges.iter().flatten().sum(), light) * period / (TAU * harmonic));
    }
    flicker
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_wave_has_the_textbook_figures() {
        // Its first component has a depth of 4/π. The limit is at 8% at 100 Hz, where a depth of 0.256 is just visible.
        let flicker = of_pulses(&[(0, 5_000_000)], 10_000_000);
        assert!((flicker.over_limit - 1.2732 / 0.08).abs() < 0.01, "{flicker:?}");
        assert!((visible_depth(100.0) - 0.256).abs() < 0.001 && (flicker.svm() - 4.97).abs() < 0.02, "{flicker:?}");
        assert!((depth_of(pulse_phasor(3.0, 5.0, 10.0), 5.0) - 1.2732).abs() < 1e-4);
    }

    #[test]
    fn short_pulses_are_inside_only_above_the_limits_end() {
        assert!(!of_pulses(&[(0, 500)], 800_001).is_inside());
        assert!(of_pulses(&[(0, 500)], 799_999).is_inside());
        assert!(low_risk_depth(89.0) < low_risk_depth(90.0) / 3.0);
    }
}
