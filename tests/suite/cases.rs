//! The scripts in tests/cases, against outputs that come from other systems or from the paper.

use std::fs;
use std::path::Path;

use crate::program::{mgd, project_file};

/// Why a case does not hold, if it does not.
fn fault(case: &Path, options: &[&str]) -> Option<String> {
    let run = mgd(&[options, &["--script", case.to_str().unwrap()]].concat());
    let holds = match fs::read_to_string(case.with_extension("err")) {
        Ok(words) => {
            // A report quotes the source and names the file; neither counts as its message.
            let source = fs::read_to_string(case).unwrap();
            let quoted = source.lines().chain(case.file_name().unwrap().to_str());
            let message = quoted.fold(run.stderr.clone(), |text, line| text.replace(line, ""));
            run.status == 1 && words.split_whitespace().all(|w| message.to_lowercase().contains(w))
        }
        Err(_) => {
            let expected = fs::read_to_string(case.with_extension("out")).unwrap();
            run.status == 0 && run.stdout.lines().eq(expected.lines())
        }
    };
    (!holds).then(|| format!("{}:\n{}{}", case.display(), run.stdout, run.stderr))
}

fn check(folders: &[&str], options: &[&str]) {
    let entries = |folder| fs::read_dir(project_file("tests/cases").join(folder)).unwrap();
    let paths = folders.iter().flat_map(entries).map(|entry| entry.unwrap().path());
    let cases: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "mgd")).collect();
    assert!(cases.len() >= folders.len());
    let faults: Vec<_> = cases.iter().filter_map(|case| fault(case, options)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_language_cases_hold() {
    check(&["language", "macaulay2"], &[]);
}

#[test]
fn the_cases_on_graded_pieces_hold() {
    check(&["paper", "pieces"], &[]);
}

#[test]
fn the_cases_on_whole_ideals_hold() {
    check(&["ideals", "affine", "edges"], &[]);
}

#[test]
fn the_cases_on_whole_ideals_hold_with_proofs_on_one_thread() {
    check(&["ideals", "affine", "edges"], &["--certify", "--threads", "1"]);
}

#[test]
fn the_cases_over_other_fields_hold() {
    check(&["fields"], &[]);
}

#[test]
fn the_cases_on_factors_and_components_hold() {
    check(&["components"], &[]);
}

#[test]
fn the_cases_on_maps_and_quotient_rings_hold() {
    check(&["maps"], &[]);
}

#[test]
fn the_cases_at_points_hold() {
    check(&["local", "numerical"], &[]);
}

#[test]
fn the_files_of_other_programs_are_read() {
    check(&["imports"], &[]);
}

#[test]
fn systems_are_solved_with_their_multiplicities() {
    check(&["solving", "duals"], &[]);
}

#[test]
fn the_scripting_cases_hold() {
    check(&["scripting"], &[]);
}

#[test]
fn the_cases_on_modules_hold() {
    check(&["modules"], &[]);
}

#[test]
fn the_cases_on_sheaves_complexes_and_special_rings_hold() {
    check(&["homological"], &[]);
}
