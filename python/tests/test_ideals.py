"""Ideals from Python. The expected values are classical, or SymPy's."""

import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import warnings
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
import sympy

import mgd

x, y, s, t = sympy.symbols("x y s t")


def curve(**options):
    degrees = [(1, 0), (1, 0), (0, 1), (0, 1)]
    return mgd.Ideal([x * s - y * t, "x^2*t"], variables=[x, y, s, t], degrees=degrees, **options)


def quadrics(variables, count, repeated=0):
    draw = random.Random(1).randint
    monomials = list(combinations_with_replacement([f"x{k}" for k in range(variables)], 2))
    forms = ["+".join(f"{draw(1, 99)}*{a}*{b}" for a, b in monomials) for _ in range(count)]
    return mgd.Ideal(forms + forms[:repeated])


@pytest.mark.parametrize("options", [{}, {"modulus": 32003}])
def test_three_points_on_a_product_of_lines(options):
    ideal = curve(**options)
    assert ideal.hilbert((2, 2)) == 3
    assert ideal.hilbert_table((1, 1)) == {(0, 0): 1, (0, 1): 2, (1, 0): 2, (1, 1): 3}
    assert (ideal.dim(), x**3 * s in ideal, x * s in ideal) == (2, True, False)
    assert set(ideal.saturate(x).to_sympy()) == {s, t}
    assert ideal.betti() == {(0, (0, 0)): 1, (1, (1, 1)): 1, (1, (2, 1)): 1, (2, (3, 2)): 1}


def test_operations():
    a, b = mgd.Ideal(x, "x y"), mgd.Ideal([x**2, y])
    assert a.intersect(b) == mgd.Ideal([x**2, x * y]) == a * b + x**2
    assert (a * b).quotient(y, certify=True) == a != b
    assert a.intersect(b).saturate() == a
    assert mgd.Ideal([x - t**2, y - t**3]).eliminate(t) == mgd.Ideal(x**3 - y**2)
    assert len(mgd.Ideal([y - x**2, x**3]).dual_space_at([0, 0])) == 3


def test_a_basis_is_sympys():
    system = [x**2 + y / 3 - 1, sympy.Eq(x * y**2, 2**70)]
    expected = sympy.groebner([3 * system[0], x * y**2 - 2**70], x, y, order="grevlex", domain="ZZ")
    assert {sympy.sympify(f) for f in mgd.Ideal(system).groebner_basis()} == set(expected.exprs)


def test_solutions():
    points = mgd.Ideal([(x**2 - 2) * (x**2 + 1), (y - x) ** 3]).solve()
    assert [p.multiplicity for p in points] == [3] * 4
    real = sorted(p.coordinates[1].real for p in points if p.is_real)
    assert real == pytest.approx([-(2**0.5), 2**0.5], abs=1e-14)
    assert all(type(z) is complex for p in points for z in p.coordinates)


def test_the_twisted_cubic():
    a, b, c, d = sympy.symbols("a b c d")
    kernel = mgd.kernel([s**3, s**2 * t, s * t**2, t**3], variables=["a", "b", "c", "d"])
    assert (len(kernel.generators_below(2)), kernel.generators_below(1)) == (3, [])
    assert kernel == mgd.Ideal([a * c - b**2, b * d - c**2, a * d - b * c])
    assert (kernel.degree(), kernel.betti()) == (3, {(0, 0): 1, (1, 2): 3, (2, 3): 2})


def test_a_symbol_may_have_any_name():
    odd = [sympy.Symbol('"); exit 3; ("'), sympy.Symbol("I"), sympy.IndexedBase("p")[1, 2]]
    odd += [sympy.Dummy("u"), sympy.Dummy("u")]
    f = sum((k + 1) * symbol for k, symbol in enumerate(odd))
    assert mgd.Ideal(f).to_sympy() == [f]
    assert mgd.Ideal(["x10 + x2"]).variables == ("x2", "x10")


def test_coefficients():
    assert mgd.Ideal(x - 0.1).generators()[0].terms == {(1,): 1, (0,): Fraction(-1, 10)}
    assert mgd.Ideal(x - sympy.I, field="CC").generators()[0].terms == {(1,): 1, (0,): -1j}
    assert mgd.Ideal(8 * x, modulus=7).generators() == [x]
    assert mgd.Ideal(x ** (10**6)).degree() == 10**6


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda: mgd.Ideal("x +"), "expected a number or a variable"),
        (lambda: mgd.Ideal(1 / x), "not a polynomial"),
        (lambda: mgd.Ideal(sympy.sin(x)), "not a polynomial"),
        (lambda: mgd.Ideal(sympy.sqrt(2) * x), "not rational"),
        (lambda: mgd.Ideal(x + y, [x]), "y is not one of the variables"),
        (lambda: mgd.Ideal(x, modulus=6), "not prime"),
        (lambda: mgd.Ideal(x, degrees=[1, 2]), "cannot take 2 degrees"),
        (lambda: mgd.Ideal(x ** (2**40)), "exponent"),
        (lambda: mgd.Ideal([None]), "expected a polynomial"),
        (lambda: mgd.Ideal(x - 1).hilbert(2), "not homogeneous.*\nhelp: "),
        (lambda: mgd.Ideal(x).hilbert(0.5), "must be an integer"),
        (lambda: mgd.Ideal(x) + mgd.Ideal(x, modulus=7), "different fields"),
        (lambda: mgd.Ideal(x * y).solve(), "dimension"),
    ],
)
def test_a_fault_is_an_error_with_its_report(fault, words):
    with pytest.raises(mgd.Error, match=words):
        fault()


def test_an_unproved_answer_warns_once_and_a_proved_one_never():
    # Eight generic quadrics in seven variables have the series (1 + T)^7 (1 - T^2), cut off.
    # With the first one twice they are no regular sequence, which one prime would prove.
    ideal = quadrics(7, 8, repeated=1)
    with pytest.warns(mgd.UnprovedWarning) as caught:
        assert [ideal.hilbert(4), ideal.hilbert(4)] == [14, 14]
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert quadrics(3, 2).hilbert(4, certify=True) == 4


def test_ideals_pickle_with_a_version_and_draw_themselves():
    ideal = curve(modulus=7).quotient(x)
    copy = pickle.loads(pickle.dumps(ideal))
    assert (copy, copy.degrees, copy.variables) == (ideal, ideal.degrees, (x, y, s, t))
    with pytest.raises(mgd.Error, match="format 2"):
        copy.__setstate__({**ideal.__getstate__(), "version": 2})
    assert (
        mgd.Ideal(x**2 / 2)._repr_latex_() == r"$\displaystyle \langle \frac{1}{2}\,x^{2} \rangle$"
    )


def test_ctrl_c_from_another_thread_stops_the_work_and_keeps_the_ideal():
    ideal = quadrics(24, 24)
    # The timer can only fire if the computation has released the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        ideal.degree()
    assert ideal.hilbert(1) == 24


def test_the_package_has_the_program():
    def run(code):
        command = [os.path.join(os.path.dirname(sys.executable), "mgd"), "-e", code]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        return done.returncode, done.stdout

    assert (run("2^70"), run("1/0")) == ((0, f"{2**70}\n"), (1, ""))
