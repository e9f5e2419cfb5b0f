"""Runs the same tasks on a Dask cluster. Its workers must see the input and the output's folder at the same paths."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from copy import copy
from typing import Any, TypeVar
from uuid import uuid4

from marcld.graph.context import Context
from marcld.messages import current_language, say, speaking
from marcld.model.errors import MarcldError, UsageError
from marcld.pipeline.workers import in_order
from marcld.text.words.own import own_words_text

T = TypeVar("T")
R = TypeVar("R")


class ClusterRunner:
    is_remote = True

    def __init__(self, context: Context, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise UsageError(say("workers.needs_dask")) from None
        try:
            self._client: Any = Client(address, timeout=15, set_as_default=False)
        except (OSError, ValueError) as error:
            raise MarcldError(say("workers.no_scheduler", address=address, cause=error)) from None
        # A task, and not scattered data, so that it can be made again when the worker that holds it dies.
        self._context = self._client.submit(copy, context, key=f"marcld-context-{uuid4()}")

    def map(self, function: Callable[[Context, T], R], tasks: Iterable[T]) -> Iterator[R]:
        from distributed import KilledWorker

        window = 2 * max(sum(self._client.nthreads().values()), 1) + 1
        futures = (self._client.submit(_run, function, self._context, _Opaque(task), pure=False) for task in tasks)
        try:
            yield from in_order(futures, window)
        except (KilledWorker, CancelledError) as error:
            raise MarcldError(say("workers.task_lost", cause=type(error).__name__)) from None

    def close(self) -> None:
        self._client.close()


class _Opaque:
    """Keeps Dask from searching a long task for other tasks, and carries the run's language and words with it."""

    def __init__(self, task: Any) -> None:
        self.task, self.language, self.words = task, current_language(), own_words_text()


def _run(function: Callable[[Context, Any], R], shared: Context, opaque: _Opaque) -> R:
    # A worker has several threads, and each needs a connection of its own.
    context = copy(shared)
    context.annotator = shared.annotator
    try:
        with speaking(opaque.language):
            if opaque.words != own_words_text():
                raise UsageError(say("words.other_words"))
            return function(context, opaque.task)
    finally:
        if "store" in vars(context):
            context.store.close()
