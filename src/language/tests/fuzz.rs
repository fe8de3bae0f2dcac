//! Seeded random input. With `MGD_FUZZ_SECONDS` set, each test goes on for that long.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::Bench;
use crate::base::random::Random;
use crate::language::builtins;
use crate::language::syntax::KEYWORDS;

const PRELUDE: &str = "R = QQ[x, y, z]; f = x^2 - y*z; I = ideal(f, x*y); L = {1, 2, 3}; \
    M = matrix {{x, y}, {z, 1}}; g = n -> n + 1; h = (a, b) -> a; w_1 = y; \
    H = new MutableHashTable from {1 => 2}; H#H = H; U = new MutableList from {1, x}; U#2 = U; \
    N = mutableMatrix {{1, 2}, {3, 4}}; X = new Type of List; m = method(Options => {A => 1}); \
    m Thing := o -> a -> a; X + X := (a, b) -> a; net X := a -> 1";

const ATOMS: &str = "0 1 2 3 (-1) (-2) 7 (2^70) (10^9) (1/2) 0.5 1e300 ii infinity null true x y z f I L M \
    R g h w q q_1 QQ ZZ RR CC (ZZ/5) (3_(ZZ/5)) 0_R 1_R {} () {x,y} {0} {-1,1} {{1,2},{3,4}} {{}} (0,1) \
    (0..2) (1:2) \"\" \"x2\" \"é\" (R/I) (R^1) (R^0) (R^2) (x=>2) {x=>y} (Order=>3) (ideal(0_R)) (ideal(1_R)) \
    (ideal(x-1)) (I:x) (vars(R)) (matrix{{}}) (matrix{{1,2}}) (poincare(I)) (hilbertSeries(I)) (gb(I)) \
    (hilbertPolynomial(I)) (hilbert(I,0..2)) (tally{1}) (degreesRing(2)) (degreesRing(0)) (QQ[]) [s,t] \
    (vars(ZZ/2[s,t,Degrees=>{1,-1}])) (ideal(vars(RR[s]))) (QQ[s,t,DegreeRank=>2]) (point{0,0,0}) \
    H U N X m (X{1,2}) Type List HashTable Thing (set{1,x}) (hashTable{q=>1}) (ideal(4,6)) (ideal()) \
    (monoid[s,t]) (monomialIdeal(x^2,y)) (R/ideal(1_R)) (\"a\"||\"bc\") \"(a|b)*\" \"$1\\\\\" (memoize(g)) (h_1) \
    (first(partitions(3))) (matrix(QQ,{{1,2},{2,4}})) (matrix{{0.5,1},{1,ii}}) (symbol+) [2] \
    (partial(1,0,0)) (dualSpace(I,1))";

/// Modules, complexes, sheaves and the rings of special kinds, which take a longer prelude.
const ALGEBRA_PRELUDE: &str = "E = QQ[a, b, SkewCommutative => true]; Z = ZZ[c, d]; \
    W = QQ[t, dt, WeylAlgebra => {t => dt}]; O = QQ{p, r}; B = R[e]; Q = ZZ[u]/(4, u^2); \
    C = res I; V = Proj R; F = sheaf module I; K = coker M; J = module I";

const ALGEBRA_ATOMS: &str = "0 1 2 (-1) (2^40) infinity null x f I R M (R^1) (R^2) (R^0) (R^{1,-1}) \
    {0} {x} {} (0,1) [0] [1] [] [0,0] E a (a*b+1) (ideal(a*b)) (vars(E)) (E^2) (coker(vars(E))) (E/(a*b)) \
    Z c (2*c+3*d) (ideal(2*c,d)) (ideal(0_Z)) (vars(Z)) (coker(2*vars(Z))) ZZ (ZZ^2) (matrix{{2,4},{6,9}}) \
    (coker(matrix{{2}})) (ideal(4,6)) QQ (QQ^2) (matrix{{1.5,2}}) W dt (t*dt) (ideal(dt)) (matrix{{t,dt}}) \
    (coker(matrix{{dt}})) O p (p+p^2) (ideal(p-r^2)) (vars(O)) (O^1) B e (x*e) (ideal(x*e)) (B^1) Q u \
    (ideal(2*u)) (Q^1) (R/ideal(1_R)) (QQ[]) C (C.dd) (id_C) (C[1]) (C++C) (HH(C)) (x*id_C) (betti(C)) \
    (res(ideal(1_R))) V (Spec(R)) (Proj(R/I)) (Proj(QQ[])) (Proj(R/1)) F (OO_V) (OO_V(2)) (OO_V^0) \
    (F(>=0)) (F(*)) (>=1) K J (K++J) (id_K) (id_J) (J_0) (K_{0}) (Hom(J,J)) ((Hom(J,J))_0) (prune(J)) \
    (gb(M)) (gb(I)) (map(R,R)) (map(Z,Z,{d,c})) (map(E,E,{b,a})) (map(Z,ZZ)) (q=>J) (HH^1) (Ext^1) (Tor_1) \
    (hh^(1,1)) (Degree=>-1) (Variables=>{x}) (LengthLimit=>2) (monomialIdeal(x^2,y))";

const OPERATORS: &str = "+ - * / // % ^ _ # #? : | || & ^^ ++ ** .. ..< == != === < >= ? => << >> \\ @@ and or ^** <- @";

const PUNCTUATION: &str = "( ) ( ) { } [ ] , , ; = := -> ! _* ^* ~ (*) >= .? .q of \" /// -- -* *- . ' \\ ² ⁻ − – “ ” ∂ \u{feff} \
    \u{301} \0 0x 1e 1. +x+x+x+x+x+x+x+x";

fn pick<'a>(random: &mut Random, words: impl Iterator<Item = &'a str> + Clone) -> &'a str {
    let position = random.below(words.clone().count() as u64);
    words.clone().nth(position as usize).unwrap()
}

fn word(random: &mut Random, words: &'static str) -> &'static str {
    pick(random, words.split(' '))
}

/// Runs `case` once for each seed: `quick` seeds, or as many as the time that is asked for allows.
fn for_each_seed(quick: u64, mut case: impl FnMut(&mut Random)) {
    let seconds = std::env::var("MGD_FUZZ_SECONDS").ok().map(|text| text.parse().unwrap());
    let start = Instant::now();
    let goes_on = |&seed: &u64| seconds.map_or(seed < quick, |s| start.elapsed().as_secs() < s);
    (0..).take_while(goes_on).for_each(|seed| case(&mut Random::new(seed)));
}

/// Runs code that may do anything except panic, fail without a place, or spoil the session.
fn survive(code: &str) {
    survive_after(&[PRELUDE], code);
}

fn survive_after(preludes: &[&str], code: &str) {
    let mut bench = Bench::default();
    preludes.iter().for_each(|prelude| drop(bench.run(prelude).unwrap()));
    let (finished, watch) = mpsc::channel::<()>();
    let control = bench.control.clone();
    let watcher = std::thread::spawn(move || {
        // Random code may well loop for ever.
        watch.recv_timeout(Duration::from_millis(200)).ok();
        control.interrupt();
    });
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        bench.run(code).map(|value| value.text(&bench.control))
    }));
    drop(finished);
    watcher.join().unwrap();
    if let Err(failure) = outcome.unwrap_or_else(|_| panic!("this panics: {code}")) {
        let place = failure.place.unwrap_or_else(|| panic!("the failure has no place: {code}"));
        assert!(place.source.text.get(place.span.range()).is_some(), "{code}");
    }
    bench.control.reset();
    assert_eq!(bench.text("6*7"), "42", "{code}");
}

#[test]
fn any_tokens_are_read_or_refused() {
    for_each_seed(2_000, |random| {
        let mut code = String::new();
        for _ in 0..=random.below(12) {
            code += match random.below(8) {
                0..3 => word(random, ATOMS),
                3 => word(random, OPERATORS),
                4 => pick(random, KEYWORDS.iter().copied()),
                _ => word(random, PUNCTUATION),
            };
            code += ["", "", " ", " ", "\n"][random.below(5) as usize];
        }
        survive(&code);
    });
}

fn expression(random: &mut Random, depth: u32) -> String {
    let inner = |random: &mut Random| {
        let depth = random.below(depth.into()) as u32;
        expression(random, depth)
    };
    let several = |random: &mut Random| {
        let count = [0, 1, 1, 1, 2, 2, 2, 3, 4][random.below(9) as usize];
        (0..count).map(|_| inner(random)).collect::<Vec<_>>().join(", ")
    };
    match if depth == 0 { 0 } else { 1 + random.below(12) } {
        0 => word(random, ATOMS).into(),
        1..4 => format!("({} {} {})", inner(random), word(random, OPERATORS), inner(random)),
        4 if random.below(2) == 0 => format!("{{{}}}", several(random)),
        4 => {
            let form = word(
                random,
                "new~A~from~B new~A~of~B A#B=1 A_B=2 A~B:=g A+B:=h A.q A.?q A.q=B q:=A try~A~else~B",
            );
            let part = |c| match c {
                'A' | 'B' => format!("({})", inner(random)),
                '~' => " ".into(),
                _ => c.to_string(),
            };
            format!("({})", form.chars().map(part).collect::<String>())
        }
        5 => format!("({} ({}))", inner(random), several(random)),
        6 => format!(
            "(QQ[u, v, {} => {}])",
            word(
                random,
                "Degrees Heft DegreeModuli DegreeRank SkewCommutative WeylAlgebra Local Weights"
            ),
            inner(random)
        ),
        _ => {
            let names: Vec<_> = builtins::names().collect();
            format!("({}({}))", pick(random, names.iter().copied()), several(random))
        }
    }
}

#[test]
fn any_expression_has_a_value_or_an_error() {
    for_each_seed(4_000, |random| {
        let depth = 1 + random.below(3) as u32;
        survive(&expression(random, depth));
    });
}

#[test]
fn any_call_on_modules_sheaves_and_special_rings_has_a_value_or_an_error() {
    // Most of the table is about lists and strings, which the other tests reach.
    let is_algebra =
        |topic: &&builtins::Topic| topic.builtins.iter().any(|entry| entry.rings.len() < 5);
    let entries = builtins::TOPICS.iter().filter(is_algebra).flat_map(|topic| topic.builtins);
    let names: Vec<_> =
        entries.map(|entry| entry.name()).chain(["ring", "gens", "sub", "lift", "sum"]).collect();
    fn call(random: &mut Random, names: &[&str], depth: u64) -> String {
        let inner = |random: &mut Random| {
            let depth = random.below(depth);
            call(random, names, depth)
        };
        let several = |random: &mut Random| {
            let count = [1, 1, 1, 2, 2, 3][random.below(6) as usize];
            Vec::from_iter((0..count).map(|_| inner(random))).join(", ")
        };
        match if depth == 0 { 0 } else { 1 + random.below(7) } {
            0 => word(random, ALGEBRA_ATOMS).into(),
            1 | 2 => format!(
                "({} {} {})",
                inner(random),
                word(random, "+ - * / // % ^ _ : | || ++ ** == ^**"),
                inner(random)
            ),
            3 => format!("({} {})", inner(random), inner(random)),
            _ => format!("({}({}))", pick(random, names.iter().copied()), several(random)),
        }
    }
    for_each_seed(300, |random| {
        let depth = 1 + random.below(2);
        survive_after(&[PRELUDE, ALGEBRA_PRELUDE], &call(random, &names, depth));
    });
}

#[test]
fn any_compact_string_is_read_or_refused() {
    for_each_seed(1_500, |random| {
        let piece =
            |_| word(random, "x x y z f L q w w[1] [ ] ( ) ( ) + - , ; / 0 2 3 99999999999 ^ é −");
        let text: String = (0..8).map(piece).collect();
        let length = text.floor_char_boundary(random.below(16) as usize);
        survive(&format!("{} \"{}\"", word(random, "ideal poly matrix"), &text[..length]));
    });
}

fn polynomial(random: &mut Random) -> String {
    let term = |_| {
        let [a, b, i, j] = [40, 4, 3, 3].map(|bound| random.below(bound));
        format!("({})/{}*x^{i}*t_(1,2)^{j}", a as i64 - 20, b + 1)
    };
    let mut terms: Vec<_> = (0..12).map(term).collect();
    terms.truncate([1, 1, 2, 12][random.below(4) as usize]);
    terms.join(" + ")
}

fn printable(random: &mut Random, depth: u32) -> String {
    match random.below(if depth == 0 { 7 } else { 11 }) {
        0 => word(random, "0 -3 2^70 -7/4 true -infinity 0.1 1e-9 1e20/3 sqrt(2) 1/3-ii -2.5*ii")
            .into(),
        1 | 2 => polynomial(random),
        3 => format!("ideal({})", polynomial(random)),
        4 => format!("ideal({}, {})", polynomial(random), polynomial(random)),
        5 => format!("matrix {{{{{}, 1}}, {{0, {}}}}}", polynomial(random), polynomial(random)),
        6 => format!("(1 : {})", random.below(9)),
        9 => format!("set {{{}, {}}}", random.below(99), random.below(9)),
        10 => format!("hashTable {{{} => {}}}", random.below(9), random.below(9)),
        7 => format!("{{{}, {}}}", printable(random, depth - 1), printable(random, depth - 1)),
        _ => format!("({}, {})", printable(random, depth - 1), printable(random, depth - 1)),
    }
}

#[test]
fn printed_values_read_back_as_themselves() {
    for_each_seed(600, |random| {
        let mut bench = Bench::default();
        let ring = format!("{}[x, t_(1,2)]", word(random, "QQ QQ ZZ/5 ZZ/(2^61-1) RR CC"));
        let printed = bench.text(&format!("{ring}; v = {}", printable(random, 2)));
        assert_eq!(bench.text(&printed), printed);
        if !ring.starts_with(['R', 'C']) {
            assert_eq!(bench.text(&format!("v == ({printed})")), "true", "{printed}");
        }
    });
}
