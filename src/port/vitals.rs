//! What the scan thread tells the guardian, through a page of memory that both have.

use super::Port;
use crate::panel::CutShift;
use crate::playback::for_each_step;
use crate::waveform::Lane;
use memmap2::MmapRaw;
use rustix::fs::{MemfdFlags, memfd_create};
use std::fs::File;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

/// All zero at first.
#[repr(C)]
#[derive(Default)]
pub struct Vitals {
    /// Changes with every refresh. While it is zero the guardian leaves the picture alone, however long it stands.
    pub heartbeat: AtomicU32,
    /// The milliseconds for which the heartbeat may stand still, where that is longer than usual.
    pub patience: AtomicU32,
    /// Of a counted shift: its lane in the top byte, and below it the steps that were begun.
    progress: AtomicU32,
}

impl Vitals {
    /// Clocks out `bytes`, and notes how far it has got. An SPI controller always gets to the end.
    pub fn shift_counted(&self, port: &mut dyn Port, lane: Lane, bytes: &[u8]) {
        if port.transfer_overhead().is_some() {
            return port.shift(lane, bytes);
        }
        let mut progress = u32::from(lane.index) << 24;
        for_each_step(lane, bytes, |edge| {
            progress += 1;
            self.progress.store(progress, SeqCst);
            port.put(edge, lane.half_clock);
        });
        self.progress.store(0, SeqCst);
    }

    /// The counted shift that never ended, if any, on pins that are at `levels` now.
    pub fn cut_shift(&self, lanes: &[Lane], levels: u32) -> Option<CutShift> {
        let progress = self.progress.load(SeqCst);
        let (&lane, begun) = (lanes.get((progress >> 24) as usize)?, progress & 0xff_ffff);
        // Even steps raise the clock. Whether the last one begun was also done shows on the pin.
        let is_undone = begun.is_multiple_of(2) && levels & lane.clock == 0;
        (begun > 0).then(|| CutShift { lane, clocks: begun / 2 - u32::from(is_undone) })
    }
}

enum Memory {
    Shared(MmapRaw),
    Own(Vitals),
}

/// [`Vitals`] that another process may see.
pub struct SharedVitals(Memory);

impl SharedVitals {
    /// With the file that holds them.
    pub(super) fn new() -> std::io::Result<(Self, File)> {
        let file = File::from(memfd_create(c"led-tablo-vitals", MemfdFlags::CLOEXEC)?);
        file.set_len(size_of::<Vitals>() as u64)?;
        Ok((Self::map(&file)?, file))
    }

    /// Those in a file from [`Self::new`].
    pub(super) fn map(file: &File) -> std::io::Result<Self> {
        Ok(Self(Memory::Shared(memmap2::MmapOptions::new().len(size_of::<Vitals>()).map_raw(file)?)))
    }

    pub(super) fn unshared() -> Self {
        Self(Memory::Own(Vitals::default()))
    }
}

impl std::ops::Deref for SharedVitals {
    type Target = Vitals;

    #[inline]
    fn deref(&self) -> &Vitals {
        match &self.0 {
            // SAFETY: the mapping is page-aligned, large enough and alive as long as `self`. Vitals is all atomics.
            Memory::Shared(page) => unsafe { &*page.as_ptr().cast() },
            Memory::Own(vitals) => vitals,
        }
    }
}
