"""A worker may die at any moment. The run then ends with a message, and never hangs."""

import operator
from contextlib import closing

import psutil
import pytest

from marcld import MarcldError
from marcld.messages import speaking
from marcld.pipeline.workers import Workers

# The workers cannot import this file, so they are sent the standard library's functions, and code as text.
HALF_AN_ANSWER = """
import os
from multiprocessing.connection import Connection
def send_half(self, data):
    os.write(self.fileno(), data[:len(data) // 2])
    os._exit(9)
Connection._send = send_half
"""


def running_workers():
    return {child for child in psutil.Process().children() if "spawn_main" in "".join(child.cmdline())}


def test_results_come_in_the_order_of_the_tasks():
    before = running_workers()
    with closing(Workers(3, 2)) as workers:
        assert list(workers.map(operator.mul, range(50))) == list(range(0, 150, 3))
        assert len(running_workers() - before) == 2
    assert running_workers() <= before


def test_workers_speak_the_language_of_the_run():
    with closing(Workers("__import__('marcld.messages').messages.current_language()", 2)) as workers:
        for language in ("uk", "en"):
            with speaking(language):
                assert set(workers.map(eval, [{}] * 4)) == {language}


def test_an_error_in_a_task_is_raised_as_it_is():
    with closing(Workers(1, 2)) as workers, pytest.raises(ZeroDivisionError):
        list(workers.map(operator.truediv, [1, 0, 1]))


@pytest.mark.parametrize("code", ["import os; os._exit(9)", HALF_AN_ANSWER], ids=["working", "answering"])
def test_a_worker_that_dies(code):
    with closing(Workers(code, 2)) as workers, pytest.raises(MarcldError, match="A worker was killed"):
        list(workers.map(exec, [{}] * 6))


def test_a_worker_that_dies_while_the_next_is_starting():
    before = running_workers()

    def tasks():
        yield 0
        for worker in running_workers() - before:
            worker.kill()
        yield from range(10)

    with closing(Workers(b"x" * 2**22, 2)) as workers, pytest.raises(MarcldError, match="A worker was killed"):
        list(workers.map(operator.getitem, tasks()))
