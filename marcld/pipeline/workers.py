"""Worker processes that can be lost at any moment without the run hanging.

The workers of a `ProcessPoolExecutor` share their pipes and locks, so it waits for ever on one that
is killed while it answers, or while another is starting. Here each has a pipe of its own, which
closes when it dies, and a thread of a `ThreadPoolExecutor` waits at the other end.
"""

import gc
import os
import signal
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from multiprocessing import get_context, parent_process, resource_tracker
from typing import Any, Generic, TypeVar, cast

from marcld.messages import current_language, say, speaking
from marcld.model.errors import MarcldError

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")

_WATCH_SECONDS = 0.05


class WorkerLost(MarcldError):
    """A worker's process ended before it had answered."""


class Worker(Generic[S]):
    """A process that does one task at a time. It is sent `shared` once, and is given it with every task."""

    def __init__(self, shared: S) -> None:
        # `spawn` works everywhere, and does not copy threads or an open database into the worker.
        context = get_context("spawn")
        self._connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with theirs, _interrupts_held():
            self.process.start()
        # Not among the arguments: starting blocks for ever if they are large and the worker dies.
        self._unsent = [shared]

    def ask(self, function: Callable[[S, T], R], task: T, watch: Callable[[], None] | None = None) -> R:
        """The function's result or error, in the asker's language.

        `watch` is called again and again during the wait. If it raises, the worker must be ended.
        """
        try:
            if self._unsent:
                self._connection.send(self._unsent.pop())
            self._connection.send((current_language(), function, task))
            while watch and not self._connection.poll(_WATCH_SECONDS):
                watch()
            result, error = self._connection.recv()
        except (EOFError, OSError):
            raise WorkerLost(say("workers.killed")) from None
        if error:
            raise error
        return cast(R, result)

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self._connection.close()


class Workers(Generic[S]):
    """A runner that shares tasks among several workers, and starts them as they are needed."""

    is_remote = True

    def __init__(self, shared: S, jobs: int) -> None:
        self._shared, self._jobs = shared, jobs
        self._threads = ThreadPoolExecutor(jobs)
        self._started: list[Worker[S]] = []
        self._idle: deque[Worker[S]] = deque()

    def map(self, function: Callable[[S, T], R], tasks: Iterable[T]) -> Iterator[R]:
        return in_order((self._submit(function, task) for task in tasks), 2 * self._jobs + 1)

    def _submit(self, function: Callable[[S, T], R], task: T) -> Any:
        # Held here too, so that `close` knows of every worker and thread that has started.
        with _interrupts_held():
            if len(self._started) < self._jobs:
                self._started.append(Worker(self._shared))
                self._idle.append(self._started[-1])
            return self._threads.submit(copy_context().run, self._ask, function, task)

    def _ask(self, function: Callable[[S, T], R], task: T) -> R:
        worker = self._idle.popleft()
        try:
            return worker.ask(function, task)
        finally:
            self._idle.append(worker)

    def close(self) -> None:
        for worker in self._started:
            worker.process.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._started:
            worker.end()


def _serve(connection: Any) -> None:
    _end_with_parent()
    collect_garbage_rarely()
    with suppress(EOFError, OSError):
        shared = connection.recv()
        while True:
            connection.send(_outcome(shared, *connection.recv()))


def _outcome(shared: S, language: str, function: Callable[[S, T], R], task: T) -> tuple[R | None, Exception | None]:
    try:
        with speaking(language):
            return function(shared, task), None
    except Exception as error:
        error.add_note(f"In the worker:\n{traceback.format_exc()}")
        return None, error


def in_order(futures: Iterable[Any], window: int) -> Iterator[Any]:
    pending: deque[Any] = deque()
    for future in futures:
        pending.append(future)
        if len(pending) >= window:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_garbage_rarely() -> None:
    """The pipeline makes millions of small objects and few cycles, so frequent collection only costs time."""
    gc.set_threshold(1_000_000, 20, 20)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that is started meanwhile inherits this, and so cannot be interrupted before it is ready."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # The first worker would start this helper, and that lets interrupts through again.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end_with_parent() -> None:
    """Ties a worker to its parent, which handles Ctrl-C, and must leave no orphans if it is killed."""

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
