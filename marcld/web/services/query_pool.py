"""Hands queries to workers, and ends a worker whose query takes too long or too much, or is no longer wanted."""

import asyncio
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import psutil

from marcld.messages import Message, speaking
from marcld.model.limits import MEGABYTE
from marcld.pipeline.workers import Worker, WorkerLost
from marcld.web.services.query_worker import BUSY, Job, QueryAnswer, answer_query, get_ready

_SECONDS_TO_START = 120


@dataclass(frozen=True)
class QueryLimits:
    seconds: float = 30
    memory_bytes: int = 1024 * MEGABYTE
    result_bytes: int = 32 * MEGABYTE
    workers: int = 2
    # Further queries are turned away.
    waiting: int = 32
    # For all the results that clients are still reading; and how long a reader is safe from being broken off.
    download_bytes: int = 128 * MEGABYTE
    download_seconds: float = 10


class _LimitPassed(Exception):
    """A worker is not waited for any longer. The argument is the `Message` that says why."""


class QueryPool:
    def __init__(self, limits: QueryLimits) -> None:
        self.limits = limits
        # A thread watches each worker, and starts it when it is first needed.
        self._threads = ThreadPoolExecutor(limits.workers)
        self._idle: list[Worker[int]] = []
        self._pending = 0
        self._closed = threading.Event()

    async def run(self, job: Job, client_has_left: Callable[[], Awaitable[bool]]) -> QueryAnswer:
        if self._pending >= self.limits.workers + self.limits.waiting:
            return BUSY
        unwanted = threading.Event()
        future = asyncio.wrap_future(self._threads.submit(self._ask, job, unwanted, time.monotonic()))
        self._pending += 1
        try:
            while not (await asyncio.wait([future], timeout=0.25))[0]:
                if await client_has_left():
                    unwanted.set()
            return future.result()
        finally:
            unwanted.set()
            self._pending -= 1

    def _ask(self, job: Job, unwanted: threading.Event, asked_at: float) -> QueryAnswer:
        if unwanted.is_set() or time.monotonic() - asked_at > 2 * self.limits.seconds:
            return BUSY
        worker = self._ready_worker(unwanted)
        if not worker:
            return BUSY
        try:
            with speaking(job.language):
                answer = worker.ask(answer_query, job, self._watch(worker, self.limits.seconds, unwanted))
            # A process does not give memory back, and the next query must not be charged for it.
            if _memory(worker) <= self.limits.memory_bytes // 2:
                self._idle.append(worker)
                return answer
        except _LimitPassed as stop:
            answer = QueryAnswer(400, stop.args[0])
        except Exception:
            # Whatever a query does to its worker, the server goes on.
            answer = QueryAnswer(400, Message("endpoint.crash"))
        worker.end()
        return answer

    def _ready_worker(self, unwanted: threading.Event) -> Worker[int] | None:
        """An idle worker or a new one. The time that it takes to start does not count against the query."""
        with suppress(IndexError):
            if (worker := self._idle.pop()).process.is_alive():
                return worker
        worker = Worker(self.limits.result_bytes)
        with suppress(_LimitPassed, WorkerLost, psutil.Error):
            worker.ask(get_ready, None, self._watch(worker, _SECONDS_TO_START, unwanted))
            return worker
        worker.end()
        return None

    def _watch(self, worker: Worker[int], seconds: float, unwanted: threading.Event) -> Callable[[], None]:
        deadline = time.monotonic() + seconds

        def watch() -> None:
            if _memory(worker) > self.limits.memory_bytes:
                raise _LimitPassed(Message("endpoint.memory", {"memory": self.limits.memory_bytes // MEGABYTE}))
            if time.monotonic() > deadline or unwanted.is_set() or self._closed.is_set():
                raise _LimitPassed(Message("endpoint.time", {"seconds": f"{seconds:g}"}))

        return watch

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)
        while self._idle:
            self._idle.pop().end()


def _memory(worker: Worker[int]) -> int:
    return int(psutil.Process(worker.process.pid).memory_info().rss)
