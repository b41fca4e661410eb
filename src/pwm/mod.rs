//! The planner: it turns levels into light pulses. docs/waveform.md is the owner's view of the same.
//!
//! A **refresh** gives each row of the panel one **visit**. A visit is a series of **slots**, and each LED is lit in
//! some of them: its **mask**. Slots that are always lit together are a **plane**. Light between two combinations of
//! planes is dithered over a **period** of several refreshes, its **phases**.
//!
//! # One picture, from levels to pulses
//!
//! Take `rgb595` on pins that cost no time. A test holds its slots and masks.
//!
//! 1. The panel gives its [`Budget`]: 8 rows, 6.5 µs to shift a slot's bits, and no pulse under 200 ns.
//! 2. [`Cycle::choose`] tries refresh rates from 1,280 Hz down. There a visit has 97.7 µs, and a period 20 phases.
//!    candidates.rs lists the ways to fill the visit, cost.rs gives each a number by the weights of weights.rs, and
//!    search.rs finds the cheapest: seven planes, lit for 77% of the time.
//!
//!    | Slot         | 0    | 1    | 2    | 3    | 4    | 5     | 6     |
//!    | ------------ | ---- | ---- | ---- | ---- | ---- | ----- | ----- |
//!    | Starts at µs | 0    | 7.2  | 15.1 | 23.3 | 31.5 | 41.1  | 60.1  |
//!    | Lit for µs   | 0.62 | 1.22 | 2.42 | 4.80 | 9.51 | 18.86 | 37.41 |
//!
//!    The next slot is shifted in while one shows, so a short slot still takes a whole shift. The shift waits while
//!    the pulse ends, for up to the 1.6 µs of one byte, and the latch takes 0.1 µs: slot 0 takes 6.5 + 0.62 + 0.1.
//!    That is why there are not more: an eighth plane would steady 18 more of the dim levels, but cost 9 points of light.
//! 3. [`Cycle::plan`] makes the [`Plan`] for one brightness. Level 100 asks for 10.8% of the 74.8 µs, or 8.08 µs.
//!    combinations.rs finds its neighbours: slots 0, 2 and 3 give 7.83 µs, and slots 1, 2 and 3 give 8.43 µs. So it
//!    takes those two masks in turn. The plan is a table of every level's mask in every phase.
//! 4. For each visit, the encoder looks up each LED's mask, and gathers bit n of all masks into the bits of slot n.
//! 5. The panel's file turns each slot into ops: shift the bits, go dark, latch, light for the slot's width.
//!
//! If the panel names a [`Goal`] and the result misses it or loses a level, step 2 is done again, with the candidates
//! of few_planes.rs added. Below the brightness that shorter pulses can reach, it is also repeated for each of up to
//! four bands of brightness, ahead of time on a thread of the lowest priority.
//!
//! Steps 1 and 2 happen as the display opens, and step 3 when the brightness changes. The scan thread does 4 and 5.
//! For a picture of few levels it first folds the plan into one that needs fewer shifts: see simple.rs.

mod budget;
mod candidates;
mod combinations;
mod constraints;
mod cost;
mod cycle;
mod few_planes;
mod plan;
mod recent;
mod search;
mod simple;
mod slots;
mod weights;

pub use budget::{Budget, Goal};
pub use cycle::Cycle;
pub use plan::Plan;
pub use slots::{MOST_SLOTS, Slot};
