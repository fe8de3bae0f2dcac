//! Multigraded Macaulay dual spaces: the engine and the interpreter behind the `mgd` program.

mod control;
mod dual;
mod error;
mod field;
mod ideal;
mod linalg;
mod ring;
mod syntax;
