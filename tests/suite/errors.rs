//! One small script for each error, against a snapshot of its report.

use std::process::Command;

use crate::program::{MGD, Run, project_file};

#[test]
fn each_error_has_its_report() {
    insta::glob!(project_file("tests/errors"), "*.mgd", |path| {
        let mut command = Command::new(MGD);
        command.args(["--color", "never", "--script"]).arg(path.file_name().unwrap());
        insta::assert_snapshot!(Run::of(command.current_dir(path.parent().unwrap()), b"").error());
    });
}
