//! The `mgd` program: the prompt, scripts and transcripts. Only this module touches the terminal.

mod batch;
mod check;
mod cli;
mod decode;
pub mod embedding;
mod files;
mod help;
mod listener;
mod memory;
mod presenter;
mod progress;
mod prompt;
mod runner;
mod session;
mod terminal;
mod transcript;
mod watchdog;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::process::{self, ExitCode};
use std::rc::Rc;
use std::{env, thread};

use clap::CommandFactory;

pub use session::Session;

use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind};
use cli::{Cli, Script};
use memory::Gauge;
use presenter::{Mode, Presenter};
use runner::{Halt, Runner};
use terminal::Terminal;
use watchdog::{Listener, Orders, Watchdog};

/// Stacks are address space, not memory, until they are used.
const EVALUATOR_STACK: u64 = 256 << 20;
const WORKER_STACK: u64 = 16 << 20;

/// The address space of one more thread: its stack, and the arena that the allocator gives it.
const THREAD_ADDRESSES: u64 = WORKER_STACK + (64 << 20);

/// The watchdog, the Ctrl-C listener and the progress bar.
const SERVICE_THREADS: u64 = 3;

/// The status that a shell reports after Ctrl-C.
const INTERRUPTED: u8 = 130;

/// Runs the `mgd` program on the arguments of this process.
///
/// It takes over Ctrl-C and the global thread pool, and may end the process itself, so it belongs
/// in a `main` and nowhere else. To run code from a library, use a [`Session`].
pub fn run_program() -> ExitCode {
    run_with(env::args_os()).into()
}

/// The same for given arguments, the first of which names the program.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::read(arguments);
    if let Some(shell) = cli.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Cli::command(), "mgd", &mut script);
        return io::stdout().write_all(&script).is_err().into();
    }
    memory::tune_allocator();
    let cap = memory::address_space_cap().unwrap_or(u64::MAX);
    let stack = EVALUATOR_STACK.min(cap / 16);
    let threads = start_workers(cli.threads, cap);
    let reserved = stack + (threads as u64 - 1 + SERVICE_THREADS) * THREAD_ADDRESSES;
    stacker::grow(stack as usize, || Program::new(cli, threads, reserved).run())
}

/// Starts the thread pool, and tells its size. Its threads take at most a quarter of the `cap`.
fn start_workers(requested: Option<NonZeroUsize>, cap: u64) -> usize {
    let wanted = requested
        .or_else(|| env::var("RAYON_NUM_THREADS").ok()?.parse().ok())
        .or_else(|| thread::available_parallelism().ok());
    let threads = wanted.map_or(1, |count| count.get() as u64).min(1 + cap / 4 / THREAD_ADDRESSES);
    let pool = rayon::ThreadPoolBuilder::new().stack_size(WORKER_STACK as usize);
    // With this thread as one of the workers, a small job is never handed over and waited for.
    pool.num_threads(threads as usize)
        .use_current_thread()
        .build_global()
        .map_or(1, |()| threads as usize)
}

fn status_of(error: &Error) -> u8 {
    if error.kind() == ErrorKind::Interrupted { INTERRUPTED } else { 1 }
}

/// Dies by the signal, where there are signals. A shell leaves its loop only for that, and takes a
/// mere status for a program that has dealt with Ctrl-C.
fn pass_on_interrupt() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
}

/// One run of the program.
struct Program {
    cli: Cli,
    control: Control,
    terminal: Rc<Terminal>,
    watchdog: Watchdog,
}

impl Program {
    fn new(cli: Cli, threads: usize, reserved: u64) -> Self {
        let (control, format) = (Control::new(cli.settings()), cli.format);
        let mut gauge = Gauge::new();
        let memory_limit = gauge.limit(cli.max_memory, reserved);
        let orders = Orders {
            timeout: cli.timeout,
            memory_limit,
            show_progress: io::stderr().is_terminal(),
            log: cli.verbose.then(|| -> Listener<str> {
                Box::new(move |stage| {
                    terminal::complain(&presenter::remark("progress", stage, format, false))
                })
            }),
            give_up: Box::new(move |error| {
                terminal::complain(&presenter::describe(&error.clone().into(), format, false));
                if error.kind() == ErrorKind::Interrupted {
                    pass_on_interrupt();
                }
                process::exit(status_of(error).into())
            }),
        };
        let watchdog = Watchdog::new(&control, orders);
        let terminal = Rc::new(Terminal::new(watchdog.clone(), cli.color));
        if let Err(cause) = watchdog.start(gauge) {
            let text = format!(
                "no thread can be started ({}), so limits are off and Ctrl-C keeps no session",
                files::reason(&cause)
            );
            if cli.timeout.is_some() || cli.max_memory.is_some() {
                let error = Error::new(ErrorKind::Exhausted, text)
                    .with_help("allow more processes, or leave out --timeout and --max-memory");
                terminal.write_error(&presenter::describe(&error.into(), format, false));
                process::exit(1);
            }
            terminal.write_error(&presenter::remark("warning", &text, format, false));
        }
        if cli.verbose {
            let settings = control.settings();
            let (strategy, seed, megabytes) =
                (settings.strategy, settings.seed, memory_limit >> 20);
            let text = format!("{strategy:?}, seed {seed}, {threads} threads, {megabytes} MB");
            terminal.write_error(&presenter::remark("settings", &text, format, false));
        }
        Self { cli, control, terminal, watchdog }
    }

    fn runner(&self, mode: Mode) -> Runner {
        let presenter = Presenter::new(
            mode,
            self.cli.format,
            Some(Rc::clone(&self.terminal)),
            self.control.clone(),
        );
        Runner { verbose: self.cli.verbose, ..Runner::new(presenter, self.control.clone()) }
    }

    /// Does what the command line asks, and gives the exit status.
    fn run(mut self) -> u8 {
        let Cli { check, echo, script, interactive, .. } = self.cli;
        let wants_prompt =
            interactive || (self.cli.scripts.is_empty() && !(check || echo || script));
        let has_prompt = wants_prompt && io::stdin().is_terminal();
        if !has_prompt && (wants_prompt || self.cli.scripts.is_empty()) {
            self.cli.scripts.push(Script::StandardInput);
        }
        let mode = match (check || echo, script) {
            (true, _) => Mode::Capture,
            (false, true) => Mode::Script,
            (false, false) => Mode::Batch,
        };
        // Freeing a large session takes time, and the system is about to do it at once.
        let mut runner = ManuallyDrop::new(self.runner(mode));
        if has_prompt {
            runner.presenter.transcript = Some(String::new());
        }
        let outcome = self.watchdog.watch(has_prompt, || {
            if check { check::run(&self) } else { batch::run(&self, &mut runner) }
        });
        let was_exit = matches!(outcome, Err(Halt::Exit(_)));
        let status = self.conclude(outcome, &mut runner);
        if !has_prompt || was_exit {
            if status == INTERRUPTED && self.control.check().is_err() {
                pass_on_interrupt();
            }
            return status;
        }
        runner.presenter.mode = Mode::Prompt;
        let outcome = prompt::run(&self, &mut runner);
        self.conclude(outcome, &mut runner)
    }

    /// Reports how a run ended, and gives its exit status.
    fn conclude(&self, outcome: Result<(), Halt>, runner: &mut Runner) -> u8 {
        // If the output is broken, that is either the failure in hand or no worse than it.
        let _ = runner.presenter.end_line();
        match outcome {
            Ok(()) | Err(Halt::End) => 0,
            Err(Halt::Exit(status)) => status,
            Err(Halt::Failed(_)) if self.terminal.is_closed() => 0,
            Err(Halt::Failed(failure)) => {
                let color = self.terminal.colors_errors();
                self.terminal.write_error(&presenter::describe(&failure, self.cli.format, color));
                status_of(&failure.error)
            }
        }
    }
}
