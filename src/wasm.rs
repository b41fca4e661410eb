//! The simulator for plain WebAssembly: one instance is one display.
//!
//! The caller writes its argument where [`input`] points. Each call returns whether it succeeded, and leaves its
//! result, or else its error message, at [`output`].

use crate::error::{Error, Result};
use crate::panel;
use crate::setup::Setup;
use crate::sim::Simulator;
use std::cell::RefCell;

#[derive(Default)]
struct Instance {
    input: Vec<u8>,
    output: Vec<u8>,
    simulator: Option<Simulator>,
}

thread_local! {
    static INSTANCE: RefCell<Instance> = RefCell::default();
}

fn answer(work: impl FnOnce(&mut Option<Simulator>, &[u8]) -> Result<Vec<u8>>) -> bool {
    INSTANCE.with_borrow_mut(|instance| {
        let result = work(&mut instance.simulator, &instance.input);
        let succeeded = result.is_ok();
        instance.output = result.unwrap_or_else(|error| error.to_string().into_bytes());
        succeeded
    })
}

fn ask(work: impl FnOnce(&mut Simulator, &[u8]) -> Result<Vec<u8>>) -> bool {
    answer(|simulator, input| work(simulator.as_mut().ok_or(Error::Input("Call create first.".into()))?, input))
}

/// Exports functions under their own names.
macro_rules! export {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        // SAFETY: these are the module's only exports, and no name is that of a C function, so none can clash.
        #[unsafe(no_mangle)]
        pub extern "C" fn $name($($argument: $kind),*) -> $result $body
    )*};
}

export! {
    /// Makes room for an argument of `length` bytes.
    fn input(length: usize) -> *mut u8 {
        INSTANCE.with_borrow_mut(|instance| {
            instance.input.resize(length, 0);
            instance.input.as_mut_ptr()
        })
    }

    /// Where the last result is.
    fn output() -> *const u8 {
        INSTANCE.with_borrow(|instance| instance.output.as_ptr())
    }

    /// How long the last result is.
    fn output_length() -> usize {
        INSTANCE.with_borrow(|instance| instance.output.len())
    }

    /// [`Setup::catalog`].
    fn catalog() -> bool {
        answer(|_, _| Ok(Setup::catalog(panel::named(), panel::is_self_refreshing).into()))
    }

    /// [`Simulator::new`], answered with [`Simulator::describe`].
    fn create() -> bool {
        answer(|slot, options| Ok(slot.insert(Simulator::new(&String::from_utf8_lossy(options))?).describe().into()))
    }

    /// [`Simulator::orient`].
    fn orient() -> bool {
        ask(|simulator, frame| simulator.orient(frame))
    }

    /// [`Simulator::light`].
    fn light(brightness: u8) -> bool {
        ask(|simulator, frame| Ok(simulator.light(frame, brightness)?.into_iter().flat_map(f32::to_le_bytes).collect()))
    }

    /// [`Simulator::stats`].
    fn stats(brightness: u8) -> bool {
        ask(|simulator, frame| Ok(simulator.stats(frame, brightness)?.into()))
    }

    /// [`Simulator::start_trace`].
    fn start_trace(brightness: u8, periods: u32) -> bool {
        ask(|simulator, frame| simulator.start_trace(frame, brightness, periods).map(|()| Vec::new()))
    }

    /// [`Simulator::read_trace`].
    fn read_trace() -> bool {
        ask(|simulator, _| Ok(simulator.read_trace().into()))
    }
}
