import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import splu

from cablefem.sparse import dissection, elimination, threads
from cablefem.sparse.errors import NotPositiveDefiniteError, SingularMatrixError
from cablefem.sparse.pattern import BlockPattern
from cablefem.sparse.threads import one_thread


def lattice(rows, columns):
    number = np.arange(rows * columns).reshape(rows, columns)
    pairs = np.r_[np.c_[number[1:].ravel(), number[:-1].ravel()], np.c_[number[:, 1:].ravel(), number[:, :-1].ravel()]]
    x, y = np.divmod(number.ravel(), columns)
    return pairs, np.c_[x, y, ((x - rows / 2) ** 2 - (y - columns / 2) ** 2) / (5 * rows)]


def wheel(spokes, length):
    """Chains that meet only at a hub, which is the last node."""
    number = np.arange(spokes * length).reshape(spokes, length)
    pairs = np.r_[np.c_[number[:, 1:].ravel(), number[:, :-1].ravel()], np.c_[number[:, 0], [number.size] * spokes]]
    angle, radius = 2 * np.pi * (number.ravel() // length) / spokes, 1 + number.ravel() % length
    return pairs, np.r_[np.c_[radius * np.cos(angle), radius * np.sin(angle), 0 * radius], [[0, 0, 0]]]


def two_layers(size):
    pairs, points = lattice(size, size)
    web = np.r_[np.c_[np.arange(size**2), np.arange(size**2)], pairs] + np.array([0, size**2])
    return np.r_[pairs, pairs + size**2, web], np.r_[points, points + np.array([0.5, 0.5, -1])]


def clique_with_tails(size):
    """Two cliques joined through a third, so that large fronts have borders."""
    i, j = np.triu_indices(3 * size, 1)
    kept = j // size - i // size < 2
    return np.c_[i[kept], j[kept]], np.c_[np.arange(3 * size) // size, np.zeros((3 * size, 2))]


def blocks(n, pairs, seed=0):
    """Unsymmetric blocks off the diagonal, outweighed by those on it."""
    random = np.random.default_rng(seed)
    noise = random.uniform(-0.1, 0.1, (n, 3, 3))
    weight = 1 + 3 * np.bincount(pairs[pairs >= 0], minlength=n)
    diagonal = weight[:, None, None] * np.eye(3) + noise + noise.transpose(0, 2, 1)
    return diagonal, random.uniform(-1, 1, (len(pairs), 3, 3))


def dense(pairs, diagonal, off_diagonal):
    n = len(diagonal)
    A = np.zeros((n, 3, n, 3))
    A[np.arange(n), :, np.arange(n)] = diagonal
    for (i, j), block in zip(pairs, off_diagonal, strict=True):
        if min(i, j) >= 0:
            A[i, :, j] += block
            A[j, :, i] += block.T
    return A.reshape(3 * n, 3 * n)


def system(pairs, points):
    return BlockPattern(len(points), pairs, points), *blocks(len(points), pairs)


@st.composite
def graphs(draw):
    """Any graph: disconnected, with repeated, ignored and self-joined pairs, and coordinates that say nothing."""
    n, density = draw(st.integers(1, 70)), draw(st.sampled_from([0, 0.5, 1, 2, 8]))
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    pairs = random.integers(-1, n, (int(density * n), 2))
    if draw(st.booleans()):
        pairs[::2, 0] = 0
    return pairs, random.normal(size=(n, 3)) * draw(st.sampled_from([0, 1e-9, 1, 1e9]))


@pytest.fixture
def cores(monkeypatch):
    return lambda count: monkeypatch.setattr(threads.os, "sched_getaffinity", lambda _: range(count), raising=False)


@settings(max_examples=100)
@given(graphs(), st.sampled_from([(), (0,), (1,), (2,), (5,), (15,), (40,)]))
def test_any_graph_agrees_with_dense_algebra(graph, columns):
    pattern, D, O = system(*graph)
    A = dense(graph[0], D, O)
    b = np.random.default_rng(1).normal(size=(len(A), *columns))
    np.testing.assert_allclose(pattern.cholesky(D, O).solve(b), np.linalg.solve(A, b), atol=1e-12)
    np.testing.assert_allclose(pattern.matrix(D, O).toarray(), A, atol=1e-13)


@settings(max_examples=60)
@given(graphs(), st.integers(0, 10**6))
def test_a_graph_whose_links_are_chains_agrees_with_dense_algebra(graph, seed):
    (pairs, points), random = graph, np.random.default_rng(seed)
    links, count = [np.empty((0, 2), int)], len(points)
    for start, end in pairs[:40]:  # a negative end leaves the chain hanging, and equal ends make it a loop
        inner = random.integers(8)
        path = np.r_[start, count + np.arange(inner), end]
        links.append(np.c_[path[:-1], path[1:]])
        count += inner
    number = np.append(random.permutation(count), -1)
    pairs = number[np.concatenate(links)]
    pattern, D, O = system(pairs, random.normal(size=(count, 3)))
    shift, b = random.uniform(0, 2, count), random.normal(size=3 * count)
    A = dense(pairs, D, O) + np.diag(shift.repeat(3))
    np.testing.assert_allclose(pattern.cholesky(D, O, shift).solve(b), np.linalg.solve(A, b), atol=1e-12)


@settings(max_examples=60)
@given(graphs(), st.floats(0, 1))
def test_a_shift_into_the_spectrum_is_counted_and_refused(graph, share):
    pattern, D, O = system(*graph)
    A = dense(graph[0], D, O)
    eigenvalues = np.linalg.eigvalsh(A)
    below = 1 + int(share * (len(A) - 2))
    shift = eigenvalues[below - 1 : below + 1].mean()
    D = D - shift * np.eye(3)
    assert pattern.count_negative(D, O) == below
    with pytest.raises(NotPositiveDefiniteError):
        pattern.cholesky(D, O)


@pytest.mark.parametrize(
    "graph", [lattice(45, 60), lattice(3000, 1), wheel(144, 20), two_layers(20), clique_with_tails(110)], ids=range(5)
)
def test_roofs_agree_with_superlu_and_give_the_same_bits_on_any_number_of_threads(graph, cores, monkeypatch):
    monkeypatch.setattr("cablefem.sparse.factor.WORTH_THREADS", 0)
    monkeypatch.setattr("cablefem.sparse.factor.WORTH_ONE_PASS", 0)
    monkeypatch.setattr(dissection, "WORTH_THREADS", 0)
    pattern, D, O = system(*graph)
    b = np.random.default_rng(1).normal(size=(3 * pattern.block_count, 9))

    def answers():
        factor = system(*graph)[0].cholesky(D, O)
        return np.c_[factor.solve(b), factor.solve(b[:, 0])]

    with one_thread():
        alone = answers()
    expected = splu(pattern.matrix(D, O), "MMD_AT_PLUS_A").solve(np.c_[b, b[:, 0]])
    np.testing.assert_allclose(alone, expected, atol=1e-13)
    for count in (2, 7):
        cores(count)
        assert np.array_equal(answers(), alone)


def test_threads_share_a_pattern_and_a_factor():
    pattern, D, O = system(*lattice(40, 40))
    factor, b = pattern.cholesky(D, O), np.ones(4800)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda k: (factor if k % 2 else pattern.cholesky(D, O)).solve(b), range(8)))
    assert all(np.array_equal(x, answers[0]) for x in answers)


@pytest.mark.parametrize("shift", [0.001, 0.03, 0.7])
def test_the_inertia_of_a_membrane_is_that_of_its_known_spectrum(shift, cores):
    cores(3)
    pairs, points = lattice(70, 70)
    line = 2 - 2 * np.cos(np.pi * np.arange(1, 71) / 71)
    D, O = np.tile((4 - shift) * np.eye(3), (4900, 1, 1)), np.tile(-np.eye(3), (len(pairs), 1, 1))
    assert BlockPattern(4900, pairs, points).count_negative(D, O) == 3 * (np.add.outer(line, line) < shift).sum()


def test_a_zero_diagonal_is_no_obstacle_to_the_count():
    pattern = BlockPattern(2, [[0, 1]], np.eye(2, 3))
    assert pattern.count_negative(np.zeros((2, 3, 3)), np.eye(3)[None]) == 3


def test_a_floating_net_is_singular():
    pairs, points = lattice(8, 8)
    pattern = BlockPattern(64, pairs, points)
    D, O = np.bincount(pairs.ravel())[:, None, None] * np.eye(3), np.tile(-np.eye(3), (len(pairs), 1, 1))
    with pytest.raises(SingularMatrixError):
        pattern.count_negative(D, O)


@pytest.mark.parametrize("value", [-1.0, 0.0, np.nan, np.inf])
@pytest.mark.parametrize("graph", [lattice(40, 40), clique_with_tails(110)], ids=["net", "dense"])
def test_a_bad_pivot_names_its_block(graph, value):
    pattern, D, O = system(*graph)
    for block, axis in [(0, 0), (170, 1), (329, 2)]:
        spoilt = D.copy()
        spoilt[block, axis, axis] = value
        with pytest.raises(NotPositiveDefiniteError) as caught:
            pattern.cholesky(spoilt, O)
        assert caught.value.block == block


def test_the_same_bad_pivot_is_named_on_any_number_of_threads(cores, monkeypatch):
    monkeypatch.setattr(elimination, "BETWEEN_PAUSES", 1e6)
    pattern, D, O = system(*lattice(60, 60))
    D[np.random.default_rng(0).integers(0, 3600, 9)] *= -1
    named = set()
    for count in (1, 2, 8):
        cores(count)
        with pytest.raises(NotPositiveDefiniteError) as caught:
            pattern.cholesky(D, O)
        named.add(caught.value.block)
    assert len(named) == 1


def test_the_least_pivot_points_at_a_near_mechanism():
    D = np.tile(np.eye(3), (20, 1, 1))
    D[13, :2, :2] = [[1, 1], [1, 1 + 1e-10]]
    factor = BlockPattern(20, np.empty((0, 2)), np.zeros((20, 3))).cholesky(D, np.empty((0, 3, 3)))
    assert factor.least_pivot_ratio == pytest.approx(1e-10, rel=1e-4)


def test_the_ordering_is_indifferent_to_numbering_turning_and_stretching():
    pairs, points = lattice(60, 60)
    shuffle = np.random.default_rng(0).permutation(3600)
    moved = np.empty_like(points)
    moved[shuffle] = points * [1.5, 1, 1] @ np.array([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]]) + 1e5
    flops = BlockPattern(3600, pairs, points).flops
    assert BlockPattern(3600, shuffle[pairs], moved).flops == pytest.approx(flops, rel=0.1)
    # George's dissection of a k × k grid by rows and columns takes 829 k³ / 84 multiplications, here of 3 × 3 blocks.
    assert flops < 0.5 * 2 * 27 * 829 / 84 * 60**3


@pytest.mark.parametrize("graph", [lattice(5000, 1), wheel(288, 30), wheel(12, 400)], ids=["chain", "hub", "star"])
def test_chains_and_hubs_hardly_fill_in(graph):
    assert BlockPattern(len(graph[1]), *graph).factor_size < 9 * 5 * len(graph[1])


def test_nothing_to_solve():
    pattern, none = BlockPattern(0, np.empty((0, 2)), np.empty((0, 3))), np.empty((0, 3, 3))
    assert pattern.cholesky(none, none).solve(np.empty(0)).shape == (0,)
    assert pattern.count_negative(none, none) == 0


def test_wrong_shapes_never_reach_the_kernels():
    pattern, D, O = system(*lattice(3, 3))
    for call in (
        lambda: BlockPattern(2, [[0, 2]], np.zeros((2, 3))),
        lambda: BlockPattern(2, [[0, 1]], np.full((2, 3), np.nan)),
        lambda: pattern.cholesky(D, O[1:]),
        lambda: pattern.cholesky(D, O).solve(np.ones(26)),
    ):
        with pytest.raises(ValueError):
            call()


def test_a_factor_can_be_sent_to_another_process():
    pattern, D, O = system(*lattice(9, 9))
    factor, b = pattern.cholesky(D, O), np.ones(243)
    assert np.array_equal(pickle.loads(pickle.dumps(factor)).solve(b), factor.solve(b))


def test_an_interruption_stops_the_other_threads(cores):
    cores(2)
    started, steps = threading.Event(), iter(range(10**8))

    def endless():
        for _ in steps:
            started.set()
            yield

    def interrupted():
        started.wait(10)
        yield
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        threads.share([interrupted(), endless()])
    assert 0 < next(steps) < 10**8


@pytest.mark.parametrize("graph", [lattice(45, 60), clique_with_tails(110)], ids=["net", "dense"])
def test_a_rough_factor_is_a_symmetric_inverse_good_to_single_precision(graph, cores):
    pattern, D, O = system(*graph)
    a, b = np.random.default_rng(1).normal(size=(2, 3 * pattern.block_count))
    with one_thread():
        rough = pattern.cholesky(D, O, rough=True)
    assert 1e-9 < np.abs(pattern.matrix(D, O) @ rough.solve(b) - b).max() < 2e-5
    assert a @ rough.solve(b) == pytest.approx(b @ rough.solve(a), rel=1e-6)
    cores(3)
    assert np.array_equal(pattern.cholesky(D, O, rough=True).solve(b), rough.solve(b))
    with pytest.raises(NotPositiveDefiniteError):
        pattern.cholesky(1e40 * D, O, rough=True)
