//! Remembering an answer together with whether it was proved.

use std::sync::Mutex;

use crate::control::{Control, Note, lock};
use crate::error::Result;

pub(super) struct Memo<T>(Mutex<Option<(T, bool)>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T: Clone> Memo<T> {
    /// The remembered answer, unless it is unproved and a proof is wanted; else a new one.
    pub(super) fn get(&self, control: &Control, compute: impl FnOnce() -> Result<T>) -> Result<T> {
        let known = lock(&self.0)
            .clone()
            .filter(|(_, unproved)| !(*unproved && control.settings().certify));
        let (answer, unproved) = match known {
            Some(known) => known,
            None => {
                let earlier = control.take_notes();
                let outcome = compute();
                let own = control.take_notes();
                let unproved = own.contains(&Note::Unproved);
                earlier.into_iter().chain(own).for_each(|note| control.note(note));
                lock(&self.0).insert((outcome?, unproved)).clone()
            }
        };
        if unproved {
            control.note(Note::Unproved);
        }
        Ok(answer)
    }
}
