//! Runs statements: scopes, control flow and calls.

mod apply;
mod builtin;
pub(crate) mod call;
mod commutation;
mod compact;
mod diagnose;
mod expression;
mod failure;
mod flow;
mod globals;
pub(crate) mod grading;
mod methods;
mod monoids;
mod names;
mod objects;
mod order;
mod output;
mod precision;
mod range;
pub(crate) mod rings;
mod sum;

use std::rc::Rc;
use std::time::Duration;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::evidence::Evidence;
use crate::base::random::Random;
pub(crate) use crate::language::macaulay2::has_name as is_macaulay2_name;
use crate::language::syntax::{self, Place, Source, Span, Statement};
use crate::language::value::{FileScope, Frame, Stream, Symbol, Value};
use crate::poly::Ring;
pub(crate) use apply::is_callable;
pub(crate) use builtin::{Action, Builtin, Library};
pub(crate) use call::Call;
pub(crate) use diagnose::nearest;
use failure::is_stop;
pub(crate) use failure::{Failure, Outcome, Signal};
use globals::Globals;
pub(crate) use names::require_assignable;
pub(crate) use objects::converted;
pub(crate) use output::plain_path;
pub(crate) use precision::bits_of;

/// How deeply calls of the user's functions may nest.
const MAX_RECURSION: usize = 10_000;
/// How deeply evaluation may nest, calls and operators together. It bounds the stack.
const MAX_DEPTH: usize = 100_000;
/// How deeply `load` and `value` may nest.
const MAX_LOADS: usize = 100;

/// Everything outside the evaluator that a statement can reach.
pub(crate) trait Host {
    /// `print value`
    fn print(&mut self, value: &Value, control: &Control) -> Result<()>;

    /// Text from `<<`, with no line end added.
    fn write(&mut self, stream: Stream, text: &str) -> Result<()>;

    /// The file that `load path` means, in a statement of `from`.
    fn read(&mut self, path: &str, from: &Source) -> Result<Rc<Source>>;

    /// `get path`
    fn contents(&mut self, path: &str) -> Result<String>;

    /// `fileExists path`
    fn exists(&self, path: &str) -> bool;

    /// The file for `<<` to write to: emptied, or at its end.
    fn open(&mut self, path: &str, append: bool) -> Result<Box<dyn std::io::Write>>;

    /// `export(path, value)`
    fn export(&mut self, path: &str, value: &Value, control: &Control) -> Result<()>;

    /// `saveSession path`
    fn save_session(&mut self, path: &str) -> Result<()>;

    /// `help`, or `help topic`.
    fn help(&mut self, topic: Option<&str>) -> Result<()>;

    /// How long the expression after `time` or `elapsedTime` took.
    fn timed(&mut self, elapsed: Duration) -> Result<()>;

    /// Whether this is `--script`, where `restart` and `clearAll` do nothing, as in Macaulay2.
    fn is_script(&self) -> bool;
}

/// What came of one statement.
pub(crate) enum Step {
    Done {
        value: Value,
        /// False after a semicolon, and for null and streams, which have nothing to show.
        shown: bool,
    },
    /// `end`: the rest of this source is not to be read.
    End,
    /// `exit`, with its status.
    Exit(u8),
}

/// What lasts from one statement to the next.
pub(crate) struct Interpreter {
    library: Library,
    globals: Globals,
    /// What has been declared with `:=` outside any function and any loaded file.
    scope: FileScope,
    methods: methods::Methods,
    attributes: objects::Attributes,
    /// The files that have been loaded, each as it last was.
    loaded: Vec<Rc<Source>>,
    /// The ring last made or used.
    pub(super) current_ring: Option<Ring>,
    /// The rings that have local names among their variables, for `use`.
    local_variables: Vec<(Ring, Vec<Symbol>)>,
    /// Seeded from the settings when it is first needed.
    pub(super) random: Option<Random>,
}

/// An interpreter at work on one statement.
pub(crate) struct Evaluator<'a> {
    pub(super) state: &'a mut Interpreter,
    pub(super) host: &'a mut dyn Host,
    pub(super) control: &'a Control,
    /// The source and the frame of the code being run.
    source: Rc<Source>,
    frame: Option<Rc<Frame>>,
    scope: FileScope,
    depth: usize,
    calls: usize,
    loads: usize,
}

impl Interpreter {
    pub(crate) fn new(library: Library) -> Self {
        let (globals, scope, methods, attributes, loaded, local_variables) = Default::default();
        Self {
            library,
            globals,
            scope,
            methods,
            attributes,
            loaded,
            current_ring: None,
            local_variables,
            random: None,
        }
    }

    /// Runs one statement of `source`, as read by [`syntax::parse_statement`].
    ///
    /// After an error every global name is as it was before the statement. What an interrupt or a
    /// limit on time or memory cuts short keeps the assignments that it has made.
    pub(crate) fn run(
        &mut self,
        source: &Rc<Source>,
        statement: &Statement,
        host: &mut dyn Host,
        control: &Control,
    ) -> std::result::Result<Step, Failure> {
        let (ring, loaded) = (self.current_ring.clone(), self.loaded.clone());
        let (source, scope) = (Rc::clone(source), self.scope.clone());
        let (frame, depth, calls, loads) = (None, 0, 0, 0);
        let mut evaluator =
            Evaluator { state: self, host, control, source, frame, scope, depth, calls, loads };
        let outcome = evaluator.shown_statement(statement);
        let scope = evaluator.scope;
        let step = match outcome {
            Ok(step) => Ok(step),
            Err(Signal::Exit(status)) => Ok(Step::Exit(status)),
            Err(signal) => Err(signal.into_failure()),
        };
        if step.as_ref().is_err_and(|failure| !is_stop(&failure.error)) {
            self.globals.roll_back();
            self.loaded = loaded;
            self.current_ring = ring;
        } else {
            self.scope = scope;
        }
        self.globals.commit();
        step
    }

    /// The user's global names with their values, in alphabetical order.
    pub(crate) fn defined_names(&self) -> Vec<(&str, &Value)> {
        let mut names: Vec<_> = self.globals.visible(&self.scope).collect();
        names.sort_by_key(|&(name, _)| name);
        names
    }
}

impl Evaluator<'_> {
    fn place(&self, span: Span) -> Place {
        Place { source: Rc::clone(&self.source), span }
    }

    /// Runs a statement whose value becomes `oo`.
    fn shown_statement(&mut self, statement: &Statement) -> Outcome<Step> {
        let Some(mut value) = self.statement(statement)? else { return Ok(Step::End) };
        let shown =
            !statement.silent && !matches!(value, Value::Null | Value::Stream(_) | Value::File(_));
        let last = value.clone();
        if shown && !self.host.is_script() {
            value = self
                .as_shown(&last, "net")
                .map_err(|signal| signal.at(|| self.place(statement.expr.span)))?;
        }
        if !matches!(last, Value::Null) {
            self.state.globals.remember(last, self.control);
        }
        Ok(Step::Done { value, shown })
    }

    /// Runs a file; unless `again`, only if it has not been run as it is now.
    pub(crate) fn load(&mut self, source: Rc<Source>, again: bool) -> Outcome<()> {
        if !again && self.state.loaded.contains(&source) {
            return Ok(());
        }
        // Noted first, so that files may need each other; and forgotten if it fails.
        self.state.loaded.retain(|known| known.name != source.name);
        self.state.loaded.push(Rc::clone(&source));
        let outcome = self.run_source(Rc::clone(&source)).map(drop);
        self.state.loaded.retain(|known| outcome.is_ok() || *known != source);
        outcome
    }

    /// The value of a statement, after running it if it is a bare command; `None` for `end`.
    fn statement(&mut self, statement: &Statement) -> Outcome<Option<Value>> {
        let span = statement.expr.span;
        let value = self.eval(&statement.expr).map_err(Signal::outside_loops)?;
        match self.state.library.command(&value) {
            Some(command) => self.call_builtin(command, Value::Sequence(vec![].into()), None),
            None if matches!(&value, Value::Symbol(symbol) if &*symbol.name == "end") => {
                return Ok(None);
            }
            None => Ok(value),
        }
        .map(Some)
        .map_err(|signal| signal.at(|| self.place(span)))
    }

    /// Runs another source at top level, for `load` and `value`, and gives its last value.
    pub(super) fn run_source(&mut self, source: Rc<Source>) -> Outcome<Value> {
        if self.loads >= MAX_LOADS {
            let message = format!("`load` and `value` are nested more than {MAX_LOADS} deep");
            return Err(Error::too_large(message).with_help("does a file load itself?").into());
        }
        let outer =
            (std::mem::replace(&mut self.source, source), self.frame.take(), self.scope.take());
        self.loads += 1;
        let mut evidence = self.control.evidence();
        let value = self.remaining_statements(&mut evidence);
        self.control.rely_on(&evidence);
        self.loads -= 1;
        (self.source, self.frame, self.scope) = outer;
        value
    }

    /// Each statement starts from the evidence given, which then gathers that of all of them.
    fn remaining_statements(&mut self, evidence: &mut Evidence) -> Outcome<Value> {
        let (mut start, mut last, before) = (0, Value::Null, evidence.clone());
        while let Some(statement) = syntax::parse_statement(&self.source.text, start)
            .map_err(|error| Failure::syntax(&self.source, error))?
        {
            evidence.include(&self.control.take_evidence());
            self.control.rely_on(&before);
            let Some(value) = self.statement(&statement)? else { break };
            (start, last) = (statement.next, if statement.silent { Value::Null } else { value });
        }
        Ok(last)
    }
}
