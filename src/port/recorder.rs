//! A port that notes when each write happened, on its way to another port or to no pins at all.
//!
//! The processor's clock is too coarse for holds of 50 ns, and a bus buffers writes. So a write is never noted as
//! earlier than the hold before it allows, and a shift is timed as a whole.

use super::{Port, os};
use crate::error::Result;
use crate::playback::for_each_step;
use crate::waveform::{Edge, Lane};
use crossbeam_channel::{Receiver, Sender, bounded};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Times are nanoseconds since the tape began.
#[derive(Clone, Copy)]
enum Entry {
    Put { time: u32, edge: Edge },
    Shift { from: u32, to: u32, lane: u8, bytes: u32 },
}

/// The writes of up to four seconds.
#[derive(Default)]
pub struct Tape {
    /// When recording began, by [`os::now`].
    pub began: u64,
    /// When it was stopped, or the tape was full.
    pub ended: u64,
    levels: u32,
    entries: Vec<Entry>,
    bytes: Vec<u8>,
}

impl Tape {
    /// Every change of the pins, as time and levels. The edges of a shift are spread evenly over it.
    pub fn changes<'a>(&'a self, lanes: &'a [Lane]) -> impl Iterator<Item = (u64, u32)> + 'a {
        let mut unread = &self.bytes[..];
        let edges = self.entries.iter().flat_map(move |&entry| match entry {
            Entry::Put { time, edge } => vec![(u64::from(time), edge)],
            Entry::Shift { from, to, lane, bytes } => {
                let (mut edges, shifted) = (Vec::new(), unread.split_off(..bytes as usize).unwrap_or_default());
                for_each_step(lanes[usize::from(lane)], shifted, |edge| edges.push(edge));
                let (span, steps) = (u64::from(to - from), edges.len() as u64);
                (0..).zip(edges).map(|(step, edge)| (u64::from(from) + span * step / steps, edge)).collect()
            }
        });
        std::iter::once((0, Edge::NONE)).chain(edges).scan(self.levels, |levels, (time, edge)| {
            *levels = edge.apply(*levels);
            Some((self.began + time, *levels))
        })
    }
}

/// Starts and stops a [`Recorder`] that another thread has.
pub struct Recording {
    is_on: Arc<AtomicBool>,
    tape: Receiver<Tape>,
}

impl Recording {
    /// Once only.
    pub fn start(&self) {
        self.is_on.store(true, Relaxed);
    }

    /// For good.
    pub fn stop(&self) {
        self.is_on.store(false, Relaxed);
    }

    /// Empty until the recorder has been dropped.
    pub fn tape(&self) -> Tape {
        self.tape.try_recv().unwrap_or_default()
    }
}

/// With no port behind it, it acts like a bus that buffers writes: it returns at once and holds up the next.
pub struct Recorder {
    port: Option<Box<dyn Port>>,
    levels: u32,
    free_at: u64,
    tape: Tape,
    is_on: Arc<AtomicBool>,
    owner: Sender<Tape>,
}

impl Recorder {
    /// For pins that are at `levels` now, with room for so many writes at 24 bytes each.
    pub fn new(port: Option<Box<dyn Port>>, levels: u32, writes: usize) -> (Self, Recording) {
        // Filled once, so that no page has to be fetched during the scan.
        let (mut entries, mut bytes) = (vec![Entry::Put { time: 1, edge: Edge::NONE }; writes], vec![1; 8 * writes]);
        std::hint::black_box((&mut entries, &mut bytes));
        entries.clear();
        bytes.clear();
        let (is_on, (owner, tape)) = (Arc::new(AtomicBool::new(false)), bounded(1));
        let recording = Recording { is_on: is_on.clone(), tape };
        (Self { port, levels, free_at: 0, tape: Tape { entries, bytes, ..Tape::default() }, is_on, owner }, recording)
    }

    /// When a write that is made now takes effect.
    #[inline]
    fn next_write(&mut self, hold: u32) -> u64 {
        let mut time = os::now();
        while self.port.is_none() && time < self.free_at {
            time = os::now();
        }
        time = time.max(self.free_at);
        self.free_at = time + u64::from(hold);
        time
    }

    /// Whether a write of `bytes` from `from` to `to` goes on the tape.
    #[inline]
    fn is_recording(&mut self, from: u64, to: u64, bytes: usize) -> bool {
        let (tape, is_on) = (&mut self.tape, self.is_on.load(Relaxed));
        if tape.began == 0 && is_on {
            (tape.began, tape.levels) = (from, self.levels);
        }
        if tape.began == 0 || tape.ended != 0 {
            return false;
        }
        let is_full = tape.entries.len() == tape.entries.capacity() || tape.bytes.len() + bytes > tape.bytes.capacity();
        if !is_on || is_full || to - tape.began > u64::from(u32::MAX) {
            tape.ended = from;
        }
        tape.ended == 0
    }
}

impl Port for Recorder {
    #[inline]
    fn put(&mut self, edge: Edge, hold: u32) {
        let time = self.next_write(hold);
        if let Some(port) = &mut self.port {
            port.put(edge, hold);
        }
        if edge.apply(self.levels) != self.levels && self.is_recording(time, time, 0) {
            self.tape.entries.push(Entry::Put { time: (time - self.tape.began) as u32, edge });
        }
        self.levels = edge.apply(self.levels);
    }

    fn shift(&mut self, lane: Lane, bytes: &[u8]) {
        let from = self.next_write(0);
        let mut steps = 0;
        let mut levels = self.levels;
        for_each_step(lane, bytes, |edge| {
            (steps, levels) = (steps + 1, edge.apply(levels));
            if self.port.is_none() {
                self.next_write(lane.half_clock);
            }
        });
        if let Some(port) = &mut self.port {
            port.shift(lane, bytes);
            self.free_at = os::now().max(from + steps * u64::from(lane.half_clock));
        }
        if self.is_recording(from, self.free_at, bytes.len()) {
            // With no clock pin the bits' times are the message, and SPI keeps them whatever the call takes.
            let to = if lane.clock == 0 { from + steps * u64::from(lane.half_clock) } else { self.free_at };
            let [from, to] = [from, to].map(|time| (time - self.tape.began) as u32);
            self.tape.entries.push(Entry::Shift { from, to, lane: lane.index, bytes: bytes.len() as u32 });
            self.tape.bytes.extend_from_slice(bytes);
        }
        self.levels = levels;
    }

    fn flush(&mut self) {
        self.port.iter_mut().for_each(|port| port.flush());
    }

    fn levels(&mut self) -> u32 {
        self.port.as_mut().map_or(self.levels, |port| port.levels())
    }

    fn transfer_overhead(&self) -> Option<u32> {
        self.port.as_ref()?.transfer_overhead()
    }

    fn check(&mut self) -> Result<()> {
        self.port.as_mut().map_or(Ok(()), |port| port.check())
    }

    fn take_from_peripheral(&mut self, edge: Edge) {
        self.port.iter_mut().for_each(|port| port.take_from_peripheral(edge));
    }

    fn release(&mut self, safe: Edge) {
        self.port.iter_mut().for_each(|port| port.release(safe));
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        let mut tape = std::mem::take(&mut self.tape);
        if tape.ended == 0 {
            tape.ended = self.free_at;
        }
        let _ = self.owner.try_send(tape);
    }
}
