//! Multigraded Macaulay dual spaces: the engine and the interpreter behind the `mgd` program.

mod control;
mod error;
mod field;
mod ring;
mod syntax;
