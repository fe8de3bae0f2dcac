//! `--echo` and `--check`, and with them the sessions in the manual.

use std::fs;

use crate::program::{Folder, mgd, project_file};

const SCRIPT: &str = "-- a plane curve\nR = QQ[x, y, z]; I = ideal(x^3 -\n  y^2*z)\n\n\
                      hilbert(I, 0..3)\nprint \"mgd> 1\"\n<< 4;\ndegree I\n";

#[test]
fn a_transcript_holds_until_an_output_is_changed() {
    let folder = Folder::new();
    folder.write("curve.mgd", SCRIPT);
    let transcript = folder.mgd(&["--echo", "curve.mgd"]).output();
    insta::assert_snapshot!(transcript);
    folder.write("curve.txt", transcript.replace('\n', "\r\n"));
    assert_eq!(folder.mgd(&["--check", "curve.txt"]).output(), "");

    folder.write("curve.txt", transcript.replace("degree I\n3", "degree I\n4"));
    let run = folder.mgd(&["--check", "curve.txt"]);
    assert!(run.stdout.ends_with("the output differs\nmgd> degree I\n- 4\n+ 3\n"), "{run:?}");
    assert!(run.error().contains("1 of 6"));
}

#[test]
fn an_error_is_part_of_a_transcript() {
    let folder = Folder::new();
    for code in ["1/0", "f(1,\n2"] {
        let run = folder.mgd(&["--echo", "-e", code]);
        assert!(run.status == 1 && run.stdout.contains("\nerror: "), "{run:?}");
        folder.write("failed.txt", run.stdout + "mgd> 2\n2\n");
        assert_eq!(folder.mgd(&["--check", "failed.txt"]).output(), "");
    }
    folder.write("failed.txt", "mgd> 1/0\n");
    assert_eq!(folder.mgd(&["--check", "failed.txt"]).status, 1);
}

#[test]
fn a_file_without_prompts_does_not_pass_as_a_transcript() {
    let folder = Folder::new();
    folder.write("curve.mgd", "1 + 1\n");
    assert!(folder.mgd(&["--check", "curve.mgd"]).error().contains("not a transcript"));
}

#[test]
fn the_sessions_in_the_manual_replay() {
    let docs = fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<_> = docs
        .chain([project_file("README.md")])
        .filter(|page| fs::read_to_string(page).is_ok_and(|text| text.contains("```mgd-session")))
        .collect();
    assert!(pages.len() >= 4);
    for page in pages {
        assert_eq!(mgd(&["--check", page.to_str().unwrap()]).output(), "");
    }
}
