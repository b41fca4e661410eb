//! What the planner holds against a way of filling a visit. The weights are the same for every panel and backend.
//!
//! Flicker is judged level by level and averaged, so a cost of 1 is every level just outside IEEE 1789's limit, and
//! 0.04 is ten such levels. Every other weight is a rate of exchange against that.
//!
//! The reasons give each weight's size. Its last digit was settled by comparing the figures of all panels on ports
//! like a Pi's, where many choices are close. The snapshots in the tests show which of those a change tips over.

/// Most of a level's cost falls due as it crosses the limit, since steady light is the first thing that we promise.
pub const OUTSIDE: f64 = 0.7;
/// The rest grows with the root of how far outside it is, so that one hopeless level cannot outvote many good ones.
pub const FARTHER_OUTSIDE: f64 = 0.3;
/// A level just inside costs under half of the crossing, and less as its ripple shrinks: a real port adds ripple of its own.
pub const NEAR_LIMIT: f64 = 0.3;
/// A level counts as inside up to this share of the limit. The planner does not see a slow clock, and it sees blank
/// lines only for a goal.
pub const INSIDE_UP_TO: f64 = 0.97;
/// For each unit of SVM of a bright level, on a panel of one row.
/// Trails behind moving things count for less than flicker does.
pub const SVM: f64 = 0.3;
/// SVM counts from well under the 1 that is just visible, up to the 2 of bare pulses. More is flicker, and counted so.
pub const SVM_RANGE: (f64, f64) = (0.6, 2.1);
/// A level that comes out dark costs this much more than the worst flicker, or the search would pick darkness.
pub const DARK_LEVEL: f64 = 0.5;

/// A level that is no brighter than the one below costs a little more than one just outside the limit: it is not there.
pub const LOST_LEVEL: f64 = 1.2;
/// Times the square of the share lost. A few lost levels hide among the others, but many show as bands.
pub const BANDING: f64 = 2.0;
/// For each level by which a grey is off. Nobody sees one, and seven are as bad as flicker.
pub const LEVEL_ERROR: f64 = 0.15;
/// Past so many levels, an error counts only by its root. Else darkness would beat the faintest light that a port has.
pub const LARGE_ERROR: f64 = 15.0;
/// Once if any level is lost, and once if any is visibly off. One bad grey spoils a gradient, so it counts as twenty.
pub const FLAW: f64 = 0.08;
/// Levels of error that show where two greys meet: under 1 in CIE lightness does not.
pub const VISIBLE_ERROR: f64 = 2.0;

/// For each level by which a panel's goal is missed. That is about a point of light, on a panel lit for under half its time.
pub const MISSED_GOAL: f64 = 12.0;

/// For the dark share of the time at full brightness. A point of efficiency is worth three flickering levels.
pub const DARK_TIME: f64 = 1.1;
/// For dark time beyond the lit time, over the lit time. Under half of its light a panel is hard to read by day.
pub const DIM_PANEL: f64 = 1.0;
/// For the share of a core that scanning takes. It only breaks ties, towards fewer slots.
pub const CPU: f64 = 0.02;
/// A share of a core, and the weight of more than that. The rest of the core is the kernel's and the scenes'.
pub const HIGH_CPU: (f64, f64) = (0.7, 0.3);
/// With no enable pin more slots buy little, as none is shorter than a shift. So they must earn their time sooner.
pub const HIGH_CPU_WITHOUT_ENABLE: (f64, f64) = (0.15, 1.0);
/// Times the logarithm of the rate asked for over the rate given. Flicker alone is blind to rates above 1,250 Hz.
pub const SLOWER_THAN_ASKED: f64 = 0.25;
