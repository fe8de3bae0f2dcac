//! The integration tests, as one binary: linking takes longer than running them.

mod command_line;
mod formats;
mod program;
mod prompt;
mod scripts;
mod transcripts;
