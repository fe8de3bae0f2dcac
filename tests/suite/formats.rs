//! Drawn values, `--format` and `export`.

use std::fs;

use serde_json::{Value, json};

use crate::program::{Folder, mgd, project_file};

/// One value of each kind that a format treats in its own way.
const SAMPLER: &str = r#"
R = QQ[x, y, z]; I = ideal(x^2 - y*z/2);
hilbert({I, I + y}, 0..3)
dualSpace(I, 2)
hilbertSeries I
I
matrix {{x, -1/2}, {10, y*z}}
{{"a, \"b\"", 2^70}, {"=1+1 | <i> 5%", -3}}
S = QQ[s, t, u, Degrees => {{1,0}, {1,0}, {0,1}}];
hilbert(ideal(s^2*u), (0,0)..(2,1))
"#;

const CURVE: &str = "R = QQ[x1..x4, Degrees => matrix {{1, 0, 1, 0}, {-2, 1, 0, 1}}];
                     I = ideal(x1^2*x2^6 + x1^2*x2^3*x4^3 - x3^2*x4^2);";

fn objects(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_format_shows_each_kind_of_value() {
    for format in ["text", "json", "csv", "latex", "markdown"] {
        insta::assert_snapshot!(format, mgd(&["--format", format, "-e", SAMPLER]).output());
    }
}

#[test]
fn a_table_in_three_coordinates_has_a_grid_for_each_slice() {
    let code = "R = QQ[a, b, c, d, Degrees => {{1,0,0}, {0,1,0}, 2:{0,0,1}}]; I = ideal(a*b*c);
                hilbert(I, (0,0,0)..(1,1,2))";
    insta::assert_snapshot!(mgd(&["-e", code]).output());
}

#[test]
fn matrices_and_boxes_print_as_in_macaulay2() {
    let code = "print matrix {{1, 0, 10}, {-2, 1, 0}}; print netList {{1, 22}, {333}}";
    let expected = "| 1  0 10 |\n| -2 1 0  |\n+---+--+\n|1  |22|\n+---+--+\n|333|  |\n+---+--+\n";
    assert_eq!(mgd(&["--script", "-e", code]).output(), expected);
}

#[test]
fn a_number_too_wide_for_any_table_is_still_not_split() {
    let digits = format!("1{}", "0".repeat(70_000));
    assert!(mgd(&["-e", "matrix {{10^70000, 1}}"]).output().contains(&digits));
}

#[test]
fn json_is_one_object_a_line_whatever_is_written() {
    let run = mgd(&["--format=json", "-e", "<< \"a\" << 1; print 2^53; time (2^53 - 1)\n\n  1/0"]);
    let (output, errors) = (objects(&run.stdout), objects(&run.stderr));
    assert_eq!(output[0], json!({ "version": 1, "type": "text", "message": "a1" }));
    assert_eq!(output[1]["value"], "9007199254740992");
    assert_eq!(output[2]["value"], 9_007_199_254_740_991_u64);
    assert_eq!((&errors[0]["type"], &errors[1]["type"]), (&json!("time"), &json!("error")));
    assert_eq!((&errors[1]["line"], run.status), (&json!(3), 1));
}

#[test]
fn an_unproved_answer_says_so_but_not_among_the_results() {
    // Eight generic quadrics in seven variables leave (1 + T)^7 (1 - T^2): too large a job to be
    // proved unasked, once one of them is repeated and they are no regular sequence.
    let code = "R = QQ[x1..x7]; I = ideal for i to 7 list random(2, R); I = I + ideal I_0;
                n = hilbert(I, 4); print n";
    let ideal = code.split("n =").next().unwrap();
    for ending in ["exit 0", "1/0"] {
        let run = mgd(&["-e", &format!("{ideal} (print hilbert(I, 4); {ending})")]);
        assert!(run.stdout == "14\n" && run.stderr.contains("not proved"), "{run:?}");
    }
    let written = mgd(&["--format=json", "-e", &format!("{ideal} << hilbert(I, 4); << endl;")]);
    assert_eq!(objects(&written.output())[0]["proved"], false);
    let script = mgd(&["--script", "-e", code]);
    assert!(script.stderr.contains("not proved"));
    assert_eq!(script.output(), "14\n");
    assert_eq!(objects(&mgd(&["--format=json", "-e", code]).output())[0]["proved"], false);
}

#[test]
fn export_writes_what_the_format_shows() {
    let folder = Folder::new();
    let table = "R = QQ[x, y]; I = ideal(x*y); H = hilbert(I, 0..2);";
    for ending in ["csv", "json", "tex", "md"] {
        folder.mgd(&["-e", table, "-e", &format!("export(\"h.{ending}\", H)")]).output();
        let shown = mgd(&["--format", ending, "-e", table, "-e", "H"]).output();
        assert_eq!(folder.read(&format!("h.{ending}")).trim_end(), shown.trim_end());
    }
    assert_eq!(folder.read("h.csv"), "m,I\n0,1\n1,2\n2,2\n");
}

#[test]
fn solutions_are_exported_with_their_multiplicities() {
    // The zeros have x = 1 twice, and x = 2i and -2i.
    let (folder, system) =
        (Folder::new(), "R = QQ[x, y]; S = solve ideal((x-1)^2*(x^2+4), y-x-1/2);");
    let each = r#"for e in {"csv", "json", "tex", "md", "svg"} do export("s." | e, S)"#;
    folder.mgd(&["-e", system, "-e", each]).output();
    let rows = "1,0,1.5,0,true,2\n0,-2,0.5,-2,false,1\n0,2,0.5,2,false,1\n";
    assert_eq!(folder.read("s.csv"), format!("re x,im x,re y,im y,real,multiplicity\n{rows}"));
    let json: serde_json::Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert_eq!(json["value"][0]["multiplicity"], 2);
    assert_eq!(json["value"][2]["coordinates"][1], serde_json::json!({"re": 0.5, "im": 2.0}));
    assert!(folder.read("s.tex").contains(r"$0.5-2\,\mathbf{i}$ & 1"));
    assert!(folder.read("s.md").contains("| 1 | 1.5 | 2 |"));
    // One real point, and three points for each coordinate.
    assert_eq!(folder.read("s.svg").matches("<circle").count(), 7);
}

#[test]
fn a_failed_export_leaves_the_folder_as_it_was() {
    let folder = Folder::new();
    folder.write("old.svg", "old");
    for (name, reason) in [("old.svg", "no picture"), ("a.xls", ".csv"), ("no/a.csv", "folder")] {
        let report = folder.mgd(&["-e", &format!("export(\"{name}\", 5)")]).error();
        assert!(report.contains(reason), "{report}");
    }
    assert_eq!(folder.read("old.svg"), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

fn picture(value: &str) -> String {
    let folder = Folder::new();
    folder.mgd(&["-e", CURVE, "-e", &format!("export(\"p.svg\", {value})")]).output();
    folder.read("p.svg")
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let kept = fs::read_to_string(project_file("docs/hirzebruch.svg")).unwrap();
    assert_eq!(picture("hilbertTable(I, (4,4))"), kept.replace('\r', ""));
}

#[test]
fn plots_and_diagrams_have_a_mark_for_each_value() {
    let diagram = picture("degreesBelow(R, (1,1))");
    assert_eq!(diagram.matches("<circle").count(), 8);
    assert!(diagram.contains(">(1,-2)</text>"));
    let plot = picture("(QQ[x, y]; hilbert({ideal x, if 1<2 then ideal y}, 0..9))");
    assert_eq!(plot.matches("<circle").count(), 2 * (10 + 1));
    assert!(plot.contains("1&lt;2"));
}

#[test]
fn latex_keeps_signs_primes_and_foreign_letters() {
    let code = r#"R = QQ[z_(-1), x'_1, ж]; z_(-1)^2*x'_1^2 - ж/2
                  S = CC[y]; (1 - 2*ii)*y^2 - 1e-10*y + ii
                  T = ZZ/7[y]; 6*y^2 + 3*y
                  "a ≤ b""#;
    let expected = [
        r"$z_{-1}^{2}\,{x'_{1}}^{2}-\frac{1}{2}\,\textit{{[U+0436]}}$",
        r"$(1-2\,\mathbf{i})\,y^{2}-1\cdot 10^{-10}\,y+\mathbf{i}$",
        r"$-y^{2}+3\,y$",
        r"a $\le$ b",
    ];
    assert_eq!(mgd(&["--format=latex", "-e", code]).output().trim_end(), expected.join("\n\n"));
}

#[test]
fn no_value_reaches_a_spreadsheet_as_a_formula() {
    let code = "R = QQ[x1, x2]; {-x1 + x2, -infinity, -3, -1/2}";
    assert_eq!(mgd(&["--format=csv", "-e", code]).output(), "'-x1+x2,'-infinity,-3,-1/2\n");
}

#[test]
fn json_has_no_line_end_inside_an_object() {
    let output = mgd(&["--format=json", "-e", r#"<< "a\u2028\u0085\r\n";"#]).output();
    assert!(output.is_ascii());
    assert_eq!(objects(&output)[0]["message"], "a\u{2028}\u{85}\r");
}

#[cfg(unix)]
#[test]
fn export_writes_through_links() {
    let folder = Folder::new();
    folder.write("first.txt", "a longer old text");
    fs::hard_link(folder.path("first.txt"), folder.path("second.txt")).unwrap();
    std::os::unix::fs::symlink("absent.txt", folder.path("link.txt")).unwrap();
    folder.mgd(&["-e", r#"export("first.txt", 1); export("link.txt", 2)"#]).output();
    assert_eq!(folder.read("second.txt") + &folder.read("absent.txt"), "1\n2\n");
    assert!(folder.path("link.txt").is_symlink());
}
