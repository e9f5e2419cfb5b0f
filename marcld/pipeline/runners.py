"""Runs one function over many tasks: in this process. `workers` does it in several, and `cluster` with Dask."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol, TypeVar

from marcld.graph.context import Context

T = TypeVar("T")
R = TypeVar("R")


class Runner(Protocol):
    # Whether tasks run in other processes, so that bulky input and output should go through files.
    is_remote: bool

    def map(self, function: Callable[[Context, T], R], tasks: Iterable[T]) -> Iterator[R]:
        """The results, in the order of the tasks, which are drawn only as fast as they are done."""

    def close(self) -> None: ...


class InlineRunner:
    is_remote = False

    def __init__(self, context: Context) -> None:
        self._context = context

    def map(self, function: Callable[[Context, T], R], tasks: Iterable[T]) -> Iterator[R]:
        return (function(self._context, task) for task in tasks)

    def close(self) -> None:
        """There is nothing to end."""
