//! The example scripts, each against a snapshot of its transcript.

use crate::program::{mgd, project_file};

#[test]
fn every_script_gives_its_transcript() {
    insta::glob!(project_file("scripts"), "*.mgd", |path| {
        insta::assert_snapshot!(mgd(&["--echo", path.to_str().unwrap()]).output());
    });
}
