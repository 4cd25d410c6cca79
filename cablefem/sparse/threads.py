"""The one policy on threads: we divide the work ourselves, and BLAS stays on the thread that calls it.

A threaded BLAS would fight our own threads for the cores, and its last digits depend on how many threads it has.
Its idle threads spin for some time after one large product, so it is held for a whole analysis, reading included.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ContextDecorator, ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache

from threadpoolctl import ThreadpoolController

_NODES_WORTH_A_THREAD = 15_000
_confined = ContextVar("confined", default=False)


def usable_cores() -> int:
    """How many threads the caller may keep busy: the cores given to this process, or 1 inside `one_thread`."""
    if _confined.get():
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep the work of this block on the calling thread. For a worker whose fellows already fill the cores."""
    token = _confined.set(True)
    try:
        with serial_blas:
            yield
    finally:
        _confined.reset(token)


def share(jobs: Sequence[Iterator[None]]) -> None:
    """Run generators to their ends, here and on helper threads. After an error or Ctrl-C, all stop at a yield."""
    if len(jobs) == 1:
        deque(jobs[0], maxlen=0)
        return
    waiting, stop = deque(jobs), threading.Event()

    def work() -> None:
        try:
            while job := _next_job(waiting):
                for _ in job:
                    if stop.is_set():
                        return
        except BaseException:
            stop.set()
            raise

    helpers = [_helpers(os.getpid()).submit(work) for _ in range(min(usable_cores(), len(jobs)) - 1)]
    try:
        work()
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    finally:
        stop.set()
        wait([helper for helper in helpers if not helper.cancel()])


def share_nodes(count: int, kernel: Callable[..., object], *arguments: object) -> None:
    """Run `kernel(low, high, *arguments)` over ranges of so many nodes, on threads if they are very many.

    The kernel writes only to its own range's nodes, and in the same order, so the bits do not depend on the ranges.
    """
    if count < 2 * _NODES_WORTH_A_THREAD:
        kernel(0, count, *arguments)
        return

    def job(low: int, high: int) -> Iterator[None]:
        kernel(low, high, *arguments)
        yield

    parts = min(usable_cores(), count // _NODES_WORTH_A_THREAD)
    share([job(count * part // parts, count * (part + 1) // parts) for part in range(parts)])


def _next_job(waiting: deque[Iterator[None]]) -> Iterator[None] | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


@cache
def _helpers(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(os.cpu_count(), thread_name_prefix="cablefem")


@cache
def _blas_libraries() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  The controller sees only the libraries that are already loaded.

    return ThreadpoolController().select(user_api="blas")


class _SerialBlas(ContextDecorator):
    """Holds BLAS to one thread. The setting belongs to the process, so the last holder to leave restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders = 0
        self._limit = ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if self._holders == 0:
                self._limit.enter_context(_blas_libraries().limit(limits=1))
            self._holders += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._holders -= 1
            if self._holders == 0:
                self._limit.close()


serial_blas = _SerialBlas()
