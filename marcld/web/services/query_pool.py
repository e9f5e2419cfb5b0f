"""Hands queries to workers, and ends a worker whose query takes too long or too much, or is no longer wanted."""

import asyncio
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context

import psutil

from marcld.model.limits import MEGABYTE
from marcld.web.services.query_worker import Answer, Job, work

_WATCH_SECONDS, _SECONDS_TO_START = 0.05, 120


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


class _Worker:
    def __init__(self, limits: QueryLimits) -> None:
        # `spawn` works everywhere, and does not copy the server's threads and open databases.
        context = get_context("spawn")
        self._limits = limits
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=work, args=(theirs, limits.result_bytes), daemon=True)
        self._process.start()
        theirs.close()
        self._is_ready = False

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def ask(self, job: Job, is_unwanted: Callable[[], bool]) -> Answer:
        try:
            # The time that a worker takes to start does not count against the query.
            if not self._is_ready:
                if self._wait(_SECONDS_TO_START, is_unwanted):
                    return self._end_with(Answer(503, "query-busy"))
                self._is_ready = self._connection.recv() is None
            self._connection.send(job)
            if limit := self._wait(self._limits.seconds, is_unwanted):
                return self._end_with(Answer(400, limit))
            answer: Answer = self._connection.recv()
            # A process does not give memory back, and the next query must not be charged for it.
            return self._end_with(answer) if self._memory() > self._limits.memory_bytes // 2 else answer
        except (EOFError, OSError, psutil.Error):
            return self._end_with(Answer(400, "query-crash"))

    def _wait(self, seconds: float, is_unwanted: Callable[[], bool]) -> str:
        """Empty once the worker has answered; else the limit that it passed."""
        deadline = time.monotonic() + seconds
        while not self._connection.poll(_WATCH_SECONDS):
            if self._memory() > self._limits.memory_bytes:
                return "query-memory"
            if time.monotonic() > deadline or is_unwanted():
                return "query-time"
        return ""

    def _memory(self) -> int:
        return int(psutil.Process(self._process.pid).memory_info().rss)

    def _end_with(self, answer: Answer) -> Answer:
        self.end()
        return answer

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()


class QueryPool:
    def __init__(self, limits: QueryLimits) -> None:
        self.limits = limits
        # A thread watches each worker, and starts it when it is first needed.
        self._threads = ThreadPoolExecutor(limits.workers)
        self._idle: list[_Worker] = []
        self._pending = 0
        self._closed = threading.Event()

    async def run(self, job: Job, client_has_left: Callable[[], Awaitable[bool]]) -> Answer:
        if self._pending >= self.limits.workers + self.limits.waiting:
            return Answer(503, "query-busy")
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

    def _ask(self, job: Job, unwanted: threading.Event, asked_at: float) -> Answer:
        if unwanted.is_set() or time.monotonic() - asked_at > 2 * self.limits.seconds:
            return Answer(503, "query-busy")
        worker = None
        with suppress(IndexError):
            worker = self._idle.pop()
        if not worker or not worker.is_alive:
            worker = _Worker(self.limits)
        answer = worker.ask(job, lambda: unwanted.is_set() or self._closed.is_set())
        if worker.is_alive:
            self._idle.append(worker)
        return answer

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)
        while self._idle:
            self._idle.pop().end()
