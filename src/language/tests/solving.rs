//! Solutions, roots, eigenvalues and precision. The long decimals are published constants.

use super::Bench;
use crate::base::control::Note;

fn check(cases: &[(&str, &str)]) {
    let mut bench = Bench::default();
    let found = cases.iter().map(|(code, expected)| (code, bench.text(code), expected));
    let faults: Vec<_> = found.filter(|(_, text, expected)| text != *expected).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

fn notes(code: &str) -> String {
    let mut bench = Bench::default();
    assert!(bench.run(code).is_ok(), "{code}");
    let text = |note| match note {
        Note::Remark(text) | Note::Warning(text) => text,
    };
    bench.control.take_notes().into_iter().map(text).collect()
}

#[test]
fn exact_solutions_are_in_order_and_know_their_multiplicities() {
    check(&[
        (
            "R = QQ[x, y]; S = solve ideal(x^2 + y^2 - 1, y - x^2 + 1)",
            "{point {-1, 0}, point {0, -1}, point {1, 0}}",
        ),
        ("apply(S, multiplicity)", "{1, 2, 1}"),
        (
            "basis dualSpace(ideal(x^2, y + 1), S#1)",
            "{partial(point {0, -1}, (0,0)), partial(point {0, -1}, (1,0))}",
        ),
        ("apply(solve ideal(x^3 + x, y), coordinates)", "{{0, 0}, {-ii, 0}, {ii, 0}}"),
        ("apply(solve ideal(x^3 + x, y), p -> class first coordinates p)", "{RR, CC, CC}"),
        ("solve ideal(x^2 - x, y - x/10^200)", "{point {0, 0}, point {1, 1e-200}}"),
        (
            "p = last solve(ideal(x^2 - 2, y), Digits => 40); floor(10^39 * p_0)",
            "1414213562373095048801688724209698078569",
        ),
        ("errorBound p < 1e-40 and abs(p_0 - sqrt 2p300) < 1e-40", "true"),
        ("S = solve ideal((x - 1)*(x - 1 - 1/10^30), y); {S#0 == S#1, #unique S}", "{false, 2}"),
        ("#solve saturate(ideal(x*(x - 1), x*y), x)", "1"),
        ("A = R/(x^2 - 1); #solve ideal(y^2 - x)", "4"),
        ("solve ideal 0_(QQ[])", "{point {}}"),
    ]);
}

#[test]
fn an_algebraic_solution_is_an_exact_point() {
    check(&[
        (
            "R = QQ[x, y]; S = solve ideal(x^4 - 4, y - x^2); apply(S, isReal)",
            "{true, true, false, false}",
        ),
        ("apply(S, p -> multiplicity(ideal((x^2 - 2)^3, y - 2), p))", "{3, 3, 0, 0}"),
        ("apply(S, p -> multiplicity(ideal(x^2 + 2 + 1/10^50, y + 2), p))", "{0, 0, 0, 0}"),
        ("apply(S, p -> localDim(ideal(x^2 + 2), p))", "{-1, -1, 1, 1}"),
        (
            "J = ideal(x^2 - y, (y - 2)^2); all(basis dualSpace(J, S#0), d -> d(x*J_1 + J_0) == 0)",
            "true",
        ),
        ("C = CC[x, y]; multiplicity(ideal((x^2 + 2)^2, y + 2), last S)", "2"),
    ]);
    let written = notes("R = QQ[x]; I = ideal(x^2 - 2); dualSpace(I, first solve I)");
    assert!(written.contains("alpha is the root of alpha^2-2 near -1.414"), "{written}");
}

#[test]
fn projective_and_finite_field_points() {
    check(&[
        (
            "R = QQ[a, b, c]; S = solve(ideal(a*b, (a + b - c)*c^2), Projective => true); apply(S, p -> (coordinates p, multiplicity p))",
            "{({0, 1, 0},2), ({0, 1, 1},1), ({1, 0, 0},2), ({1, 0, 1},1)}",
        ),
        ("solve(ideal(a, b, c^2), Projective => true)", "{}"),
        (
            "R = RR[a, b, c]; apply(solve(ideal(a*b, (a + b - c)*c^2), Projective => true), multiplicity)",
            "{2, 1, 2, 1}",
        ),
        (
            "R = ZZ/2[a, b]; solve(ideal(a*b*(a + b)), Projective => true)",
            "{point {0, 1}, point {1, 0}, point {1, 1}}",
        ),
        ("R = ZZ/7[x, y]; solve ideal((x^2 - 2)^2, y^2 - x)", "{point {-3, -2}, point {-3, 2}}"),
        ("R = (GF 4)[x, y]; #solve ideal(x^3 - 1, y^2 - x)", "3"),
    ]);
    assert!(
        notes("R = ZZ/7[x, y]; solve ideal((x^2 - 2)^2, y^2 - x)").contains("4 more solutions")
    );
}

#[test]
fn floating_systems_keep_their_multiple_zeros() {
    check(&[
        ("R = RR[x, y]; S = solve ideal((x - 0.1)^3, (y - x)^2); apply(S, multiplicity)", "{6}"),
        ("abs((S#0)_1 - 0.1) < 1e-14", "true"),
        (
            "apply(solve ideal(x*y - 1, x^2 - x*y - 3), p -> round(10^9 * p_1))",
            "{-500000000, 500000000}",
        ),
        ("solve ideal(x*y - 1, x)", "{}"),
        ("#solve(ideal((x/1e9)^3 - 1, y*1e9 - x/1e9), Tolerance => 1e-7)", "3"),
        (
            "apply(solve(ideal(x^2 - 1e-7*y - 1e-7*x, y - 1, x^2 + x*(y - 1)), Tolerance => 1e-5), multiplicity)",
            "{2}",
        ),
        (
            "R = RR_150[x]; p = last solve ideal((x^2 - 2)^2); (multiplicity p, floor(10^39 * p_0))",
            "(2,1414213562373095048801688724209698078569)",
        ),
    ]);
}

#[test]
fn floating_dual_spaces_do_not_depend_on_units() {
    check(&[
        (
            "R = RR[x, y]; apply({1e-13, 0.001, 1000.1, 1e13}, c -> multiplicity(ideal(y - c*x^2, x^10), origin R))",
            "{10, 10, 10, 10}",
        ),
        ("apply(6, m -> hilbert(ideal(y - 1000*x, x^5), m))", "{1, 1, 1, 1, 1, 0}"),
        (
            "d = last basis dualSpace(ideal(y - 1e6*x^2, x^3), origin R); round(d y / d(x^2))",
            "1000000",
        ),
        (
            "I = ideal(y - 1e6*x); J = ideal(y - 2e6*x); apply({I + J, intersect(I, J), I*J : J}, K -> hilbert(K, 4))",
            "{0, 2, 1}",
        ),
        ("apply({y^2 - 1e12*x^2, y^2}, f -> isMember(f, I))", "{true, false}"),
        (
            "R = CC_120[x, y]; multiplicity(ideal(x^2 - y, (x - 1)*(x - 1 - 1/10^12)), point {1, 1})",
            "1",
        ),
    ]);
}

#[test]
fn a_large_dense_zero_has_the_same_orders_in_floating_point() {
    // Kobayashi, Suzuki and Sakai's zero has multiplicity 42 in six variables.
    let orders = |field: &str, scale: &str| {
        Bench::default().text(&format!(
            "R = {field}[x_1..x_6]; y = apply(6, i -> R_i * {scale}^i);
             I = ideal apply(y, v -> v^2 + sum y);
             (multiplicity(I, origin R), localHilbert(I, origin R, 0..7))"
        ))
    };
    let exact = orders("QQ", "1");
    assert!(exact.starts_with("(42,"), "{exact}");
    assert_eq!([orders("RR", "1.1"), orders("CC", "(0.6 + 0.8*ii)")], [exact.clone(), exact]);
}

#[test]
fn a_doubtful_rank_is_tried_again_and_a_near_miss_is_named() {
    // The coefficients are short binary fractions, so the faint difference is no rounding error.
    let close = "R = RR[x, y]; f = (x + y)^2; I = ideal(f, f + y^2/2^26); ";
    assert_eq!(Bench::default().text(&format!("{close}hilbert(I, 3)")), "0");
    assert_eq!(notes(&format!("{close}hilbert(I, 3)")), "");
    let system = "R = RR[x, y]; I = ideal(x^2 - 2, y^2 - 3); ";
    assert!(
        notes(&format!("{system}multiplicity(I, point {{1.41421, 1.73205}})"))
            .contains("Tolerance => 1e-4")
    );
    assert_eq!(notes(&format!("{system}multiplicity(I, point {{1, 1}})")), "");
}

#[test]
fn roots_and_eigenvalues() {
    check(&[
        ("R = QQ[x]; roots((x - 1)^3*(x^2 + 1)*x)", "{-ii, 0, ii, 1, 1, 1}"),
        ("roots((x - 1)^3*(x + 3), Unique => true)", "{-3, 1}"),
        ("roots product(1..20, k -> x - k) == toList(1..20)", "true"),
        ("roots((10^150*x - 1)*(x - 10^150))", "{1e-150, 1e150}"),
        ("roots 5_R", "{}"),
        (
            "floor(10^39 * realPart last roots(x^2 - 2, Precision => 140))",
            "1414213562373095048801688724209698078569",
        ),
        ("C = CC[z]; roots((z - ii)^2*(z + 2))", "{-2, ii, ii}"),
        ("eigenvalues matrix {{2, 1, 0}, {0, 2, 5}, {0, 0, -1/2}}", "{-0.5, 2, 2}"),
        ("eigenvalues matrix {{0, 0, 6}, {1, 0, -11}, {0, 1, 6}}", "{1, 2, 3}"),
        ("eigenvalues matrix {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}", "{0, 0, 3}"),
        ("norm(eigenvalues matrix {{0., 1e-200}, {-1e200, 0}} - {-ii, ii}) < 1e-14", "true"),
        (
            "norm(eigenvalues(matrix {{2, ii*1p200}, {-ii*1p200, 2}}, Hermitian => true) - {1, 3}) < 1e-58",
            "true",
        ),
    ]);
}

#[test]
fn precision_is_kept_and_the_default_is_honoured() {
    check(&[
        (
            "apply({1p100/3, 1p100 + 1., 1p100*ii, 1p100*pi, RR_70[x], 1/2}, precision)",
            "{100, 53, 100, 100, 70, infinity}",
        ),
        ("floor(10^40 * numeric(200, pi))", "31415926535897932384626433832795028841971"),
        ("floor(10^40 * exp 1p200)", "27182818284590452353602874713526624977572"),
        ("a = toCC(90, 1/3, -1e-30); value toExternalString a === a", "true"),
        (
            "{sqrt(-4), log(2, 1024), log 0, cos 0, 4 * atan 1 == pi}",
            "{2*ii, 10, -infinity, 1, true}",
        ),
        (
            "defaultPrecision = 200; apply({0.1, sqrt 2, pi, RR, first roots((QQ[t])_0 - 1)}, precision)",
            "{200, 200, 200, 200, 200}",
        ),
        ("QQ[t]; 0.1*t", "(1/10)*t"),
    ]);
}

#[test]
fn what_cannot_be_solved_is_refused_with_the_reason() {
    for (code, reason) in [
        ("R = QQ[x, y, z]; solve ideal(x*y - 1)", "dimension 2"),
        ("R = RR[x, y]; solve ideal(x*y, x^2)", "dimension 1"),
        ("R = QQ[x, y, z]; solve(ideal(x*y), Projective => true)", "dimension 1"),
        ("R = QQ[x, y]; solve(ideal(x - 1), Projective => true)", "homogeneous"),
        (
            "R = QQ[x, y, Degrees => {1, 2}]; solve(ideal x, Projective => true)",
            "product of projective",
        ),
        ("R = RR[x]; solve(ideal x, Digits => 30)", "does not determine"),
        ("R = QQ[x]; solve ideal(x - 10^400)", "range of a double"),
        ("R = QQ[x, y]; roots(x*y)", "one variable"),
        ("R = QQ[x]; roots 0_R", "every number"),
        ("eigenvalues(matrix {{1, 2}, {3, 4}}, Hermitian => true)", "not Hermitian"),
        ("defaultPrecision = 0", "number of bits"),
        ("exp(2p100^40)", "too large"),
    ] {
        let message = Bench::default().text(code);
        assert!(message.starts_with("error") && message.contains(reason), "{code}: {message}");
    }
}
