//! Draws waveforms as video, which the Pi's display controller replays on the pins. docs/dpi.md explains the layouts.
//!
//! One frame holds one period, and each visit takes whole lines. All pins are low in the blanking, which lights a
//! panel whose enable is active low. So the work here is to give every blank pixel a place where it does no harm.

mod chain;
mod mode;
mod pen;
mod rows;
mod template;

use crate::encoder::{Encoder, Mode};
use crate::error::{Error, Result, refuse};
use crate::flicker::STEADY_REFRESH;
use crate::panel::{Drive, Panel};
use crate::pwm::{Budget, Cycle};
use crate::setup::Setup;
use crate::waveform::{Speed, Waveform};
use chain::ChainLayout;
pub use mode::{BLANK_ERROR, BLANK_LINES, BLANK_PIXELS, FIRST_GPIO, PINS, USUAL_CLOCK, VideoMode};
use mode::{MOST_PIXELS_A_SIDE, line_for};
use pen::Pen;
use rows::RowLayout;
use template::Template;

/// The blank lines are flicker at the frame rate. From 90 Hz up they are well inside the limit of flicker.
const LONGEST_FRAME: u64 = 11_000_000;
/// The refreshes that the planner then puts in a frame.
const STEADY_PHASES: usize = 12;
/// Hertz, blank lines included: past the end of the limit of flicker, also where a blank pixel is too long.
const LEAST_STEADY_REFRESH: u32 = 1258;
/// Where rows take turns, each line may lose the time of two shifts. With fewer in a line, most greys go too.
const LEAST_SHIFTS_A_LINE: u64 = 6;

enum Layout {
    Rows(RowLayout),
    Chain(ChainLayout),
}

impl Layout {
    /// The most pixels that a visit may take, on a panel of so many `rows`, for the refresh rate to be a steady one.
    fn steady_visit(&self, clock: u32, rows: usize) -> usize {
        let frame = STEADY_PHASES * (1000 * clock / LEAST_STEADY_REFRESH) as usize;
        match self {
            Self::Rows(_) => line_for(frame / (STEADY_PHASES * rows + BLANK_LINES) - 7),
            // Where a blank pixel darkens the panel, it holds no light.
            Self::Chain(chain) => (frame / chain.line - BLANK_LINES) / STEADY_PHASES * (chain.line - BLANK_PIXELS),
        }
    }
}

/// A panel so large that it can neither be steady nor keep its greys gets longer frames, which hold more phases.
fn choose_cycle(budget: Budget, refresh: f64) -> Cycle {
    let cycle = Cycle::choose(budget, refresh);
    if cycle.can_be_steady() || cycle.plan(255).levels() >= budget.goal.distinct {
        return cycle;
    }
    Cycle::choose(Budget { longest_period: Budget::FREE.longest_period, ..budget }, refresh)
}

/// How one display's waveforms become frames.
pub struct Video {
    /// The mode to set.
    pub mode: VideoMode,
    /// The cycle that the encoder must use.
    pub cycle: Cycle,
    layout: Layout,
    safe: u32,
    /// Empties the panel's latches, after which all pins may be low.
    unload: Waveform,
    /// One for each row.
    templates: Vec<Template>,
    waveform: Waveform,
}

/// What a buffer was last given, since reading the controller's memory is slow: for each visit, the version of its
/// template and its bytes. The default is that nothing is known.
#[derive(Default)]
pub struct Contents(Vec<(u64, Vec<u8>)>);

impl Video {
    /// For pixels at `clock` kilohertz. Refuses a display that they cannot drive.
    pub fn new(setup: &Setup, panel: &Panel, clock: u32) -> Result<Self> {
        let tick = 1_000_000 / clock;
        let Drive::Scanned(scanned) = &panel.drive else {
            refuse!("This panel refreshes itself, so backend dpi has nothing to do for it. Use backend auto.");
        };
        if let Some((name, gpio)) = setup.pins.outputs.iter().find(|(_, gpio)| PINS >> gpio & 1 == 0) {
            refuse!("Backend dpi reaches GPIO 4 to 27, but {name} is on GPIO {gpio}. Choose another pin with --pins.");
        }
        let mut unload = Waveform::default();
        scanned.unload(&mut unload);
        let budget = scanned.budget(Speed { tick, ..Speed::default() });
        let mut budget = Budget { longest_period: LONGEST_FRAME, blank_lines: BLANK_LINES as u64, ..budget };

        let layout = match panel.lanes[..] {
            [lane] if budget.rows == 1 => Layout::Chain(ChainLayout::new(&mut budget, lane, panel.dark)),
            _ => {
                let bits = vec![0; panel.sources.len() / budget.rows / 8];
                Layout::Rows(RowLayout::new(&mut budget, scanned.as_ref(), &bits, &unload))
            }
        };
        if budget.breaks.is_some_and(|(line, _)| LEAST_SHIFTS_A_LINE * budget.shift.max(budget.least_pulse) > line) {
            refuse!(
                "A row of this display takes too long to send for backend dpi to show its greys. \
                 Shorten the times in \"timing\" or the chain, or use backend auto."
            );
        }
        // The planner knows nothing of blank lines, so it is made to leave out of each visit what they take.
        let asked = (1_000_000_000 / STEADY_REFRESH / tick) as usize / budget.rows;
        let unused = asked.saturating_sub(layout.steady_visit(clock, budget.rows));
        budget.row_gap += unused as u64 * budget.tick;
        // Scanning costs nothing here. So a lower rate is of use only where it leaves rows more time for their shifts.
        let rate = setup.asked_refresh.filter(|_| budget.rows > 1 && budget.shift > 0);
        let cycle = choose_cycle(budget, rate.unwrap_or(STEADY_REFRESH).min(STEADY_REFRESH).into());
        let visit = (cycle.visit / budget.tick) as usize - unused;
        let (line, lines) = match &layout {
            Layout::Rows(_) => {
                // A single plane that needs several lines is too slow to be of use, and is refused below.
                let lines = if cycle.planes > 1 { budget.stretches(cycle.visit) as usize } else { 1 };
                (line_for(visit.div_ceil(lines)), lines)
            }
            Layout::Chain(chain) => (chain.line, visit.div_ceil(chain.line - BLANK_PIXELS)),
        };
        let mode = VideoMode { clock, width: line - BLANK_PIXELS, height: lines * budget.rows * cycle.phases };
        if mode.width.max(mode.height) > MOST_PIXELS_A_SIDE {
            refuse!(
                "With backend dpi this display needs {}x{} pixels, and the limit is {MOST_PIXELS_A_SIDE} a side. \
                 Shorten the times in \"timing\" or the chain, or use backend auto.",
                mode.width,
                mode.height
            );
        }
        let templates = (0..budget.rows).map(|_| Template::default()).collect();
        Ok(Self { mode, cycle, layout, safe: panel.safe.set, unload, templates, waveform: Waveform::default() })
    }

    /// Draws one period of `encoder` into `frame`, whose lines are `stride` apart. Says whether anything is lit.
    /// It writes only the lines that differ from the frame's `contents`, and brings those up to date.
    pub fn draw(
        &mut self,
        encoder: &mut Encoder,
        frame: &mut [u32],
        stride: usize,
        contents: &mut Contents,
    ) -> Result<bool> {
        let (rows, width, mut is_lit) = (self.templates.len(), self.mode.width, false);
        contents.0.resize(rows * self.cycle.phases, Default::default());
        let (lines, line) = (self.mode.height / contents.0.len(), width + BLANK_PIXELS);
        encoder.rewind();
        for (visit, (to, (version, bytes))) in frame.chunks_mut(stride * lines).zip(&mut contents.0).enumerate() {
            is_lit = encoder.next_visit(&mut self.waveform, &mut ()) == Mode::Scanning;
            if !is_lit {
                self.waveform.clear();
            }
            let (template, waveform) = (&mut self.templates[visit % rows], &self.waveform);
            // A row has the same ops in every refresh of a period, so only the first are compared.
            if template.version == 0 || (visit < rows && template.ops != waveform.ops) {
                let mut pen = Pen { line, tick: self.cycle.budget.tick as u32, levels: self.safe, ..Pen::default() };
                match &self.layout {
                    Layout::Rows(layout) => layout.draw(waveform, &self.unload, line * lines, &mut pen),
                    Layout::Chain(layout) => layout.draw(waveform, &self.unload, line * lines, &mut pen),
                }
                if pen.has_overrun || pen.at() != line * lines {
                    let message =
                        "A refresh does not fit its video lines. That is a bug in led-tablo: please report it.";
                    return Err(Error::System(message.into()));
                }
                let (ops, version) = (waveform.ops.clone(), template.version + 1);
                *template = Template { ops, version, pixels: pen.pixels, fields: pen.fields };
            }
            let before = (std::mem::replace(version, template.version) == template.version).then_some(&bytes[..]);
            template.fill(&waveform.bytes, before, line, |y, from| {
                to[y * stride..][..width].copy_from_slice(&from[..width])
            });
            bytes.clone_from(&waveform.bytes);
        }
        Ok(is_lit)
    }
}
