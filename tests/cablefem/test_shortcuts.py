"""What makes large roofs quick must give what the plain way gives."""

from dataclasses import replace

import numpy as np
import pytest
from numba import njit
from numpy.testing import assert_allclose

from cablefem import Kind, Loading, Solver
from cablefem.elements import beam_kernel, moving_axes
from cablefem.elements.beam_kernel import _four
from cablefem.elements.tracing import traced
from cablefem.model.case import MemberChanges
from cablefem.model.ring import Ring
from cablefem.solution import descent, opening
from cablefem.solution.state import rises_along
from cablefem.sparse import threads
from cablefem.sparse.machine import at
from cables import Half, Pressure, Section, SelfWeight
from cables.kernel_stamp import KernelStamp
from nets import Ellipse, Family, Net
from tests.cablefem.meshes import TUBE, build


def formula(source):
    x, y = (next(source).as_variable(place, 2) for place in range(2))
    (f,) = x.rarely_above(1.0, lambda: [(x * y).sin() / y.sqrt()], abs(y - 2) * x.atan())
    root = y.constant.iterated(lambda r: ((r + y.constant / r) / 2, abs(r * r - y.constant) - 1e-14), 50)[0]
    return [f, f.slope(0), f.slope(1), root]


def test_a_traced_formula_has_its_value_and_slopes_in_each_branch():
    compiled = traced(formula)
    run, found = njit(lambda given, found: compiled((at(given, 0),), at(found, 0))), np.empty(4)
    run(np.array([0.5, 1.5]), found)
    assert_allclose(found, [0.5 * np.arctan(0.5), 0.5 / 1.25, -np.arctan(0.5), 1.5**0.5], rtol=1e-14)
    run(np.array([2.0, 4.0]), found)
    assert_allclose(found, [np.sin(8) / 2, 2 * np.cos(8), np.cos(8) - np.sin(8) / 16, 2.0], rtol=1e-14)


def one_slope(source):
    x = next(source).as_variable(0, 1)
    (f,) = x.rarely_above(1.0, lambda: [x.sin() / x.sqrt()], x.atan())
    root = x.constant.iterated(lambda r: ((r + x.constant / r) / 2, abs(r * r / x.constant - 1) - 1e-14), 50)[0]
    return [f, f.slope(0), root]


@pytest.mark.parametrize("x", [[0.5, 0.1, 0.9, 0.3], [0.5, 2.0, 1e6, 0.3]])
def test_cases_side_by_side_each_take_their_own_branch(x):
    compiled, x, found = traced(one_slope), np.array(x), np.empty((4, 3))
    njit(lambda x, found: compiled((_four(x, 0),), _four(found, 0)))(x[:, None], found)
    below, above = (np.arctan(x), 1 / (1 + x * x)), (np.sin(x) / x**0.5, np.cos(x) / x**0.5 - np.sin(x) / 2 / x**1.5)
    assert_allclose(found.T, [*np.where(x > 1, above, below), x**0.5], rtol=1e-13)


def test_the_beams_kernel_is_stale_when_a_formula_changes(monkeypatch):
    before = KernelStamp(beam_kernel.evaluate.py_func).digest
    monkeypatch.setattr(moving_axes, "SERIES_RANGE", 0.3)
    assert KernelStamp(beam_kernel.evaluate.py_func).digest != before


@pytest.mark.parametrize("z", [-9.0, -0.5, 0.0, 9.9, 300.0])
def test_a_beam_s_rises_are_those_of_its_points(z):
    L, section = 5.0, replace(TUBE, EA=1e4 * TUBE.EIy, weight=1e-3 * TUBE.EIy)
    mesh = build([[0, 0, 0], [L, 0, 0]], [[0, 1]], {0: "xyz", 1: "xyz"}, Kind.BEAM, section)
    unstressed = mesh.lengths / (1 + z * 4 * min(section.EIy, section.EIz) / L**2 / section.EA)
    state = Solver(replace(mesh, unstressed=unstressed, held_rotations=np.ones((2, 3), bool))).exact(
        Loading(np.zeros((2, 3)), self_weight=1e-2)
    )
    expected = state.points_along(0, np.linspace(0, 1, 129)[1:-1])[..., 2]
    assert_allclose(rises_along(state)[1], expected, atol=1e-8 * np.abs(expected).max())


def test_a_shared_first_factor_and_straight_steps_change_no_answer(monkeypatch):
    rope, box = Section(1e5), Section(2e7, weight=20.0, EIy=2e6, EIz=8e6, GJ=2e6)
    net = Net(Ellipse(60, 50), Family(rope, 2.0, 3.5, 400), Family(rope, 2.0, -2.5), ring=Ring(box, stiffness=1e5))
    loadings = [net.loading(load + SelfWeight()) for load in (Pressure(1.0), Pressure(2.5, Half("+x")), Pressure(-1.0))]
    solver = Solver(net.mesh)
    assert solver._opening.under(loadings[0]) is not None
    quick = solver.exact_many(loadings)
    monkeypatch.setattr(opening, "_WORTH_KEEPING", range(0))
    monkeypatch.setattr(descent, "_CHEAP", np.inf)
    for state, plain in zip(quick, Solver(net.mesh).exact_many(loadings), strict=True):
        assert_allclose(state.displacements, plain.displacements, atol=1e-7 * np.abs(plain.displacements).max())


def test_members_shared_among_threads_give_the_same_bits(monkeypatch):
    net = Net(Ellipse(60, 50), Family(Section(1e5), 1.2, 3.5, 400), Family(Section(1e5), 1.2, -2.5))
    loading = net.loading(Pressure(2.5, Half("+x")))
    alone = Solver(net.mesh).exact(loading)
    monkeypatch.setattr(threads, "_NODES_WORTH_A_THREAD", 100)
    monkeypatch.setattr(threads.os, "sched_getaffinity", lambda _: range(5), raising=False)
    shared = Solver(net.mesh).exact(loading)
    assert np.array_equal(shared.displacements, alone.displacements)
    assert np.array_equal(shared.end_forces, alone.end_forces)


@pytest.mark.parametrize("lost", [["x0"], ["x+3", "y-2"]], ids=["no node is lost", "a node is"])
def test_a_solver_for_fewer_cables_gives_what_a_new_one_does(lost):
    net = Net(Ellipse(60, 50), Family(Section(1e5), 1.0, 3.5, 400), Family(Section(1e5), 1.0, -2.5))
    solver, absent = Solver(net.mesh), np.zeros(len(net.mesh.ends), dtype=bool)
    absent[np.concatenate([run.members for run in net.mesh.runs if run.name in lost])] = True
    intact, structure = solver.exact(net.loading(Pressure(1.5))), net.structure.changed(MemberChanges(absent))
    assert (solver._assembly.less_cables(structure.mesh) is not None) == (len(lost) == 1)
    loading = structure.loading(Pressure(1.5))
    quick, plain = solver.for_mesh(structure.mesh).exact(loading, intact), Solver(structure.mesh).exact(loading)
    assert_allclose(quick.displacements, plain.displacements, atol=1e-8)
    assert not quick.tension[absent].any()
    assert np.array_equal(solver.exact(net.loading(Pressure(1.5))).tension, intact.tension)
