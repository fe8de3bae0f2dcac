//! The file that keeps the history from one run to the next.

use std::path::PathBuf;
use std::{env, fs};

use rustyline::history::{FileHistory, History};

/// A longer input is pasted data, which would slow every later start.
const MAX_ENTRY_BYTES: usize = 20_000;

/// The path of the file; `None` once it is known that none can be kept.
pub(super) struct HistoryFile(Option<PathBuf>);

impl HistoryFile {
    /// Finds the file, and loads what it holds.
    pub(super) fn open(history: &mut FileHistory) -> Self {
        let usual = || Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("mgd/history"));
        let path = env::var_os("MGD_HISTORY").map(PathBuf::from).or_else(usual);
        let path = path.filter(|path| !path.as_os_str().is_empty());
        if let Some(path) = &path {
            // On the first run there is nothing to load; `add` reports any real trouble.
            let _ = history.load(path);
        }
        Self(path)
    }

    /// Adds an entry at once. Appending takes a lock, so that two open prompts lose nothing.
    /// Fails only once, with what to tell the user.
    pub(super) fn add(&mut self, history: &mut FileHistory, entry: &str) -> Result<(), String> {
        let is_new = entry.len() <= MAX_ENTRY_BYTES && history.add(entry).unwrap_or(false);
        let Some(path) = self.0.take_if(|_| is_new) else { return Ok(()) };
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        match folder.map_err(Into::into).and_then(|()| history.append(&path)) {
            Ok(()) => {
                self.0 = Some(path);
                Ok(())
            }
            Err(cause) => Err(format!("the history is not saved in {}: {cause}", path.display())),
        }
    }
}
