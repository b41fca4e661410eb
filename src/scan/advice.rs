//! Tells the user where a port cannot give a good picture, why, and what would help.

use crate::flicker::STEADY_REFRESH;
use crate::panel::Panel;
use crate::pwm::{Cycle, Goal};
use crate::setup::{Backend, Setup};

pub const NO_REALTIME: &str = "Realtime priority was refused, so the picture may shimmer when the Pi is busy. \
    Run as the service that \"led-tablo service\" prints, or see \"led-tablo doctor\".";
/// Below this, people who see flicker easily see it on a still picture.
const FLICKERS_BELOW_HZ: f64 = 250.0;
/// That a few more than this are missing cannot be seen, and is not worth a warning at every start.
const FEW_LEVELS: usize = 240;

/// What falls short in `cycle`, other than by the user's own choice.
pub fn on_picture(setup: &Setup, panel: &Panel, cycle: &Cycle, backend: Backend, single_core: bool) -> Vec<String> {
    if panel.self_refreshing().is_some() {
        return Vec::new();
    }
    let refresh = 1e9 / cycle.refresh_ns() as f64;
    let wanted = if backend == Backend::Dpi {
        setup.asked_refresh.unwrap_or(STEADY_REFRESH).into()
    } else {
        setup.refresh(single_core)
    };
    let levels = panel.plan(cycle, 255).levels();
    let flickers = refresh < FLICKERS_BELOW_HZ;
    let remedy = match backend {
        _ if !cycle.budget.has_enable => "Wire the enable pin.",
        // Advising backend gpiomem alone would fail on a kernel that keeps SPI's pins for it.
        Backend::Spi => "With SPI off (\"sudo raspi-config nonint do_spi 1\", then reboot), backend auto is faster.",
        Backend::Cdev => "Backend gpiomem is far faster: \"led-tablo doctor --backend gpiomem\" shows what it needs.",
        // Few planes fit where a panel has had to name a goal.
        _ if cycle.budget.goal != Goal::NONE && refresh > 600.0 => match backend {
            Backend::Dpi => "--backend dpi --refresh 600 gives more levels and more light, but is less steady.",
            _ => "--refresh 600 gives more levels and more light, but is less steady.",
        },
        Backend::Gpiomem if cycle.budget.goal != Goal::NONE && setup.tiles.len() == 1 => {
            "The display controller does better: see \"led-tablo doctor --backend dpi\"."
        }
        _ if setup.tiles.len() > 1 => "Fewer panels on each data pin would help.",
        _ => "Shorter times in the option timing would help, or a faster Pi.",
    };

    let mut advice = Vec::new();
    if levels < FEW_LEVELS || (flickers && refresh < 0.8 * wanted) {
        let effect = if flickers { ", which may flicker" } else { "" };
        let levels = if levels < 256 { format!("{levels} of 256") } else { "all".into() };
        advice.push(format!(
            "This port has time for {levels} levels at {refresh:.0} Hz on this display{effect}. {remedy}"
        ));
    } else if flickers && wanted < setup.refresh(false) {
        advice.push(format!(
            "With a single core the panel is refreshed at {refresh:.0} Hz, which may flicker. \
             --refresh 400 is steadier, and leaves less time for scenes."
        ));
    }
    if !cycle.budget.has_enable && 20 * u64::from(panel.plan(cycle, 1).light[255]) > cycle.period() {
        advice.push(format!("With no enable pin, this port is too slow to dim the panel far. {remedy}"));
    }
    advice
}
