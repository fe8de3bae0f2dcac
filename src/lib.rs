//! Multigraded Macaulay dual spaces: the engine and the interpreter behind the `mgd` program.

mod control;
mod dual;
mod error;
mod eval;
mod field;
mod ideal;
mod linalg;
mod render;
mod ring;
mod shell;
mod syntax;
mod value;

pub use control::{Control, Settings, Strategy};
pub use error::{Error, ErrorKind, Result};
pub use shell::{Session, run_program};
