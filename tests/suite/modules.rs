//! Betti tables in each format, and what modules refuse.

use serde_json::{Value, json};

use crate::program::{Folder, mgd};

const CUBIC: &str = r#"R = QQ[a..d]; I = ideal "ac-b2,bd-c2,ad-bc"; B = minimalBetti I;"#;

/// Two points in the product of two lines.
const POINTS: &str = "R = QQ[a..d, Degrees => {2:{1,0}, 2:{0,1}}];
                      B = minimalBetti intersect(ideal(a, c), ideal(b, d));";

fn output(code: &str) -> String {
    mgd(&["-e", code]).output()
}

#[test]
fn tables_and_complexes_are_drawn_as_macaulay2_has_them() {
    let table = "       0 1 2\ntotal: 1 3 2\n    0: 1 . .\n    1: . 3 2\n";
    assert_eq!(output(&format!("{CUBIC} B")), table);
    assert_eq!(output(&format!("{CUBIC} res I")), "R^1 <-- R^3 <-- R^2\n0       1       2\n");
    let module = "cokernel {-1} | x^2 |\n         {0}  | y   |\n";
    assert_eq!(output("R = QQ[x, y]; coker map(R^{1, 0}, , {{x^2}, {y}})"), module);
}

#[test]
fn a_table_goes_to_every_format() {
    let folder = Folder::new();
    let exports =
        ["csv", "json", "tex", "md", "svg"].map(|end| format!(r#"export("b.{end}", B);"#));
    folder.mgd(&["-e", &(CUBIC.to_owned() + &exports.concat())]).output();
    assert_eq!(folder.read("b.csv"), "level,m,weight,betti\n0,0,0,1\n1,2,2,3\n2,3,3,2\n");
    let data: Value = serde_json::from_str(&folder.read("b.json")).unwrap();
    assert_eq!(data["value"][2], json!({ "level": 2, "degree": [3], "weight": 3, "betti": 2 }));
    assert!(folder.read("b.tex").contains(r"total: & 1 & 3 & 2 \\"));
    assert_eq!(folder.read("b.md").lines().count(), 5);
    assert_eq!(folder.read("b.svg").matches(r#"rx="3""#).count(), 3);

    // Its ideal is (ab, ad, bc, cd), which has three degrees at level 1, two at 2 and one at 3.
    folder.mgd(&["-e", &format!(r#"{POINTS} export("p.svg", B);"#)]).output();
    let picture = folder.read("p.svg");
    assert_eq!(picture.matches(r#"rx="3""#).count(), 7);
    assert!(picture.contains("level 3") && !picture.contains("level 4"));
}

#[test]
fn questions_without_an_answer_say_why() {
    for (code, words) in [
        ("A = QQ[x, y]/ideal(x*y); res coker vars A", "LengthLimit"),
        ("A = QQ[x, y]/ideal(x*y); pdim coker vars A", "infinite"),
        ("R = QQ[x, y]; minimalBetti ideal(x^2 - y)", "not homogeneous"),
        ("R = QQ[x, y]; hilbertFunction(1, coker matrix {{x}, {y^2}})", "not homogeneous"),
        ("R = QQ[x, y, Degrees => {1, -1}]; minimalBetti ideal(x*y)", "degree 0"),
        ("R = ZZ[x]; dim ideal(2*x)", "mgd does not have"),
        ("R = ZZ[x]; radical ideal(4*x)", "mgd does not have"),
        ("R = ZZ[x]; hilbertFunction(1, coker matrix {{2*x}})", "mgd does not have"),
        ("hilbertSeries coker matrix {{2}}", "mgd does not have"),
        ("E = QQ[a, b, SkewCommutative => true]; det matrix {{a, 0}, {0, b}}", "mgd does not have"),
        ("E = QQ[a..d, SkewCommutative => true]; E/(a*b + c)", "mgd does not have"),
        ("W = QQ[x, d, WeylAlgebra => {x => d}]; dim ideal d", "mgd does not have"),
        ("W = QQ[x, d, WeylAlgebra => {x => d}]; W/ideal d", "mgd does not have"),
        ("R = QQ{x, y}; x % ideal(x - y^2)", "mgd does not have"),
        ("R = QQ{x, y}; ideal(x*y) : x", "mgd does not have"),
        ("R = QQ[x, y]; Proj(R/(x^2 - y))", "homogeneous"),
        ("R = QQ[x, y]; HH^1 OO_(Proj R)(*)", "finitely generated"),
        ("R = QQ[x]; extend(res ideal x^2, res ideal x, id_(R^1))", "does not extend"),
        ("R = QQ[x]; homology(vars R, vars R)", "not zero"),
        ("R = QQ[x]; id_(coker vars R) * id_(R^1)", "different modules"),
        ("R = ZZ/2[x]; inverseSystem(x^2)", "DividedPowers"),
        ("R = ZZ[x]; dim(R^2/(2*R^2))", "over ZZ"),
    ] {
        let error = mgd(&["-e", code]).error();
        assert!(error.contains(words), "{code}: {error}");
    }
}

#[test]
fn generators_of_a_kernel_are_found_below_a_degree() {
    // The syzygies of a regular sequence are Koszul's, here in degrees 3, 4 and 5.
    let code = "R = QQ[x, y, z]; K = kernel matrix {{x, y^2, z^3}};
                apply({2, 3, 4, 9}, d -> degree \\ generatorsBelow(K, d))";
    assert_eq!(output(code), "{{}, {{3}}, {{3}, {4}}, {{3}, {4}, {5}}}\n");
}

#[test]
fn a_table_that_outgrows_the_memory_stops_cleanly() {
    let code = "R = ZZ/2[x_0..x_39]; minimalBetti ideal apply(39, i -> x_i*x_(i+1)*x_((7*i+3)%40))";
    assert!(mgd(&["--max-memory", "80M", "-e", code]).error().contains("memory limit"));
}
