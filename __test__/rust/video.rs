//! A frame that is brought up to date is the frame that a fresh start gives.

use led_tablo::dpi::{Contents, USUAL_CLOCK, Video};
use led_tablo::encoder::Encoder;
use led_tablo::panel::Panel;
use led_tablo::setup::Setup;
use proptest::prelude::*;
use serde_json::{Value, json};
use std::sync::Arc;

/// No pixel has its top byte set.
const UNTOUCHED: u32 = u32::MAX;
/// Pixels between two lines, as a driver may ask for.
const PADDING: usize = 24;

fn open(options: &Value, clock: u32) -> (Video, Encoder, Vec<u8>) {
    let setup = Setup::parse(&options.to_string()).unwrap();
    let panel = Arc::new(Panel::new(&setup));
    let video = Video::new(&setup, &panel, clock).unwrap();
    let encoder = Encoder::new(panel, video.cycle.clone(), 255);
    (video, encoder, vec![0; setup.frame_len()])
}

fn untouched_frame(video: &Video) -> (Vec<u32>, usize) {
    let stride = video.mode.width + PADDING;
    (vec![UNTOUCHED; stride * video.mode.height], stride)
}

#[derive(Debug, Clone)]
enum Change {
    Noise(Vec<u8>),
    Fill(u8),
    Led(prop::sample::Index, u8),
    Brightness(u8),
}

fn changes() -> impl Strategy<Value = Vec<Change>> {
    let byte = || prop_oneof![Just(0), Just(255), any::<u8>(), any::<u8>()];
    let change = prop_oneof![
        3 => prop::collection::vec(any::<u8>(), 601).prop_map(Change::Noise),
        1 => byte().prop_map(Change::Fill),
        3 => (any::<prop::sample::Index>(), byte()).prop_map(|(led, level)| Change::Led(led, level)),
        1 => byte().prop_map(Change::Brightness),
    ];
    prop::collection::vec(change, 40)
}

#[test]
fn after_any_pictures_and_brightnesses_each_buffer_has_what_a_fresh_start_gives() {
    let wall = |panels: usize, data: Value| json!({ "panel": "frekvens", "wall": { "columns": panels, "rows": 1 }, "pins": { "data": data } });
    let map = Vec::from_iter(0..60);
    let custom = json!({ "width": 10, "height": 6, "map": map, "activeLow": true, "enableHigh": true });
    for options in [
        json!({ "panel": "tablo" }),
        json!({ "panel": "tablo", "timing": { "dead": 15_000, "strobe": 150, "tail": 300 } }),
        json!({ "panel": "rgb595" }),
        json!({ "panel": "frekvens" }),
        json!({ "panel": "obegransad", "pins": { "enable": null } }),
        json!({ "panel": "frekvens", "timing": { "clock": 200, "latch": 300, "pulse": 400 } }),
        json!({ "panel": "custom", "custom": custom }),
        wall(6, json!(10)),
        wall(4, json!([4, 5, 6, 27])),
        wall(9, json!([4, 5, 6, 7, 8, 9, 10, 12, 13])),
    ] {
        let panel = Arc::new(Panel::new(&Setup::parse(&options.to_string()).unwrap()));
        let rng_seed = prop::test_runner::RngSeed::Fixed(1);
        proptest!(ProptestConfig { cases: 3, rng_seed, failure_persistence: None, ..ProptestConfig::default() }, |(changes in changes(), clock in 0..3usize)| {
            let (mut video, mut encoder, mut picture) = open(&options, [USUAL_CLOCK, 18_000, 20_000][clock]);
            let (mut fresh, ..) = open(&options, video.mode.clock);
            let (mut right, stride) = untouched_frame(&video);
            let mut buffers = [(); 2].map(|()| (right.clone(), Contents::default()));
            for change in changes {
                match change {
                    Change::Noise(levels) => picture = levels.into_iter().cycle().take(picture.len()).collect(),
                    Change::Fill(level) => picture.fill(level),
                    Change::Led(led, level) => *led.get_mut(&mut picture) = level,
                    Change::Brightness(brightness) => encoder.swap_plan(&mut video.cycle.plan(brightness)),
                }
                encoder.set_frame(&picture);
                buffers.swap(0, 1);
                let (frame, contents) = &mut buffers[0];
                let is_lit = video.draw(&mut encoder, frame, stride, contents).unwrap();
                // Drawing a dark picture makes it lay the next one out anew.
                let mut dark = Encoder::new(panel.clone(), video.cycle.clone(), 0);
                fresh.draw(&mut dark, &mut right, stride, &mut Contents::default()).unwrap();
                prop_assert_eq!(is_lit, fresh.draw(&mut encoder, &mut right, stride, &mut Contents::default()).unwrap());
                prop_assert!(*frame == right, "{}", options);
            }
        });
    }
}

#[test]
fn only_lines_that_change_are_written_and_none_is_read() {
    for (panel, most_lines) in [("tablo", 1), ("frekvens", 24)] {
        let (mut video, mut encoder, mut picture) = open(&json!({ "panel": panel }), USUAL_CLOCK);
        let (mut contents, most) = (Contents::default(), most_lines * video.cycle.phases);
        let mut lines_written = |picture: &[u8]| {
            let ((mut frame, stride), (mut right, _)) = (untouched_frame(&video), untouched_frame(&video));
            encoder.set_frame(picture);
            video.draw(&mut encoder, &mut frame, stride, &mut contents).unwrap();
            video.draw(&mut encoder, &mut right, stride, &mut Contents::default()).unwrap();
            assert!(frame.iter().zip(right).all(|(&pixel, right)| pixel == right || pixel == UNTOUCHED));
            frame.chunks(stride).filter(|line| line.iter().any(|&pixel| pixel != UNTOUCHED)).count()
        };
        picture.fill(255);
        assert!(lines_written(&picture) > most);
        assert_eq!(lines_written(&picture), 0);
        picture[100] = 0;
        assert!((1..=most).contains(&lines_written(&picture)));
    }
}
