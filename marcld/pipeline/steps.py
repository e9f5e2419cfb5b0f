"""The steps across records, in order. Each works on everything, or on what an update has touched."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from marcld.graph import blocks
from marcld.graph.authorities.publishing import publish_authorities
from marcld.graph.authorities.tying import tie_members
from marcld.graph.context import Context
from marcld.graph.editions.resolve import resolve_editions
from marcld.graph.entities.resolve import resolve_entities
from marcld.graph.links.edges import resolve_links
from marcld.graph.links.stubs import share_stubs
from marcld.graph.works.place import add_alias_keys, resolve_works
from marcld.messages import say
from marcld.pipeline.options import Progress
from marcld.pipeline.runners import Runner
from marcld.store import authorities, editions, stubs, works
from marcld.store.blocks import EDITIONS, FORMS, MEMBERS
from marcld.store.database import Row, Store
from marcld.store.links import linking_records

T = TypeVar("T")

LINK_TASK_RECORDS = 2000
AUTHORITY_TASK_MEMBERS = 1000


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


def stage_results(
    store: Store, runner: Runner, step: Callable[[Context, T], dict[str, list[Row]]], tasks: Iterable[T]
) -> None:
    for result in runner.map(step, tasks):
        for table, rows in result.items():
            store.stage(table, rows)


def find_links(store: Store, runner: Runner, progress: Progress) -> None:
    progress(say("graph-step.links"), 0, 0)
    stage_results(store, runner, resolve_links, chunks(linking_records(store), LINK_TASK_RECORDS))
    store.merge()
    share_stubs(store, stubs.all_blocks(store))


def find_editions(store: Store, runner: Runner, progress: Progress) -> None:
    progress(say("graph-step.editions"), 0, 0)
    editions.index_keys(store)
    stage_results(store, runner, resolve_editions, blocks.in_tasks(blocks.tied_blocks(store, EDITIONS)))
    store.merge()


def find_authorities(store: Store, runner: Runner, progress: Progress) -> None:
    if not authorities.any_held(store):
        return
    progress(say("authority.progress"), 0, 0)
    tie_to_authorities(store, runner, authorities.seekers(store, with_records=authorities.has_works(store)))
    stage_results(store, runner, publish_authorities, chunks(authorities.publishable(store), AUTHORITY_TASK_MEMBERS))
    store.merge()


def tie_to_authorities(store: Store, runner: Runner, members: Iterable[int]) -> None:
    stage_results(store, runner, tie_members, chunks(members, AUTHORITY_TASK_MEMBERS))
    authorities.make_way_for_ties(store)
    store.merge()


def find_entities(store: Store, runner: Runner, progress: Progress) -> None:
    progress(say("graph-step.headings"), 0, 0)
    stage_results(store, runner, resolve_entities, blocks.in_tasks(blocks.all_blocks(store, FORMS)))
    store.merge()


def find_works(store: Store, runner: Runner, progress: Progress) -> None:
    progress(say("graph-step.works"), 0, 0)
    add_alias_keys(store)
    stage_results(store, runner, resolve_works, blocks.in_tasks(blocks.all_blocks(store, MEMBERS)))
    store.merge()
    works.index_placements(store)
