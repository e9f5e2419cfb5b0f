"""After any series of rulings, undos and loads, a catalogue equals one that is made afresh from what it exports."""

from contextlib import closing
from random import Random

import pytest

import marcld
from marcld.catalog.reading import Reader
from marcld.catalog.workbench.deciding import Workbench, intended
from marcld.catalog.workbench.remembered_files import export_remembered
from marcld.checks.finding import worded
from marcld.checks.findings import findings_of
from marcld.facts.decisions import match_key
from marcld.model.decisions import ABOUTS, AGENT, LINK, SUBJECT, Decision, Match
from marcld.model.rulings import MatchRuling
from marcld.store import entities, links
from marcld.store.review import findings, questions
from marcld.store.review.findings import Queue
from tests.catalog.test_updates import RECORDS, random_group, random_record, save
from tests.support import BASE, seeds

NAMES = {
    AGENT: ["Гай, Олена", "Гай, Олена, 1901-1988", "Гай, Олена, 1901-1950", "Hai, Olena", "Ліс, Іван", "Лісова, Олена"],
    SUBJECT: ["Степ", "Море", "Україна", "Критика"],
}
ALL = slice(None)


def random_decision(random, store):
    about = random.choice(ABOUTS)
    sides = random.sample(NAMES.get(about) or [str(number + 1) for number in range(RECORDS)], 2)
    doubtful = sorted(
        (place.id, other)
        for place, followed in links.all_followed_links(store)
        for _, outcome in followed
        for other in (outcome.target_id, *outcome.candidates)
        if other not in ("", place.id) and outcome.status != "resolved"
    )
    return Decision(about, random.random() < 0.6, *(random.choice(doubtful) if about == LINK and doubtful else sides))


def random_match(random, store):
    heading = random.choice(sorted(map(match_key, entities.all_forms(store))))
    return Match(heading, f"http://viaf.org/viaf/{random.randint(1, 3)}")


def random_ruling(random, snapshot):
    chance, found = random.random(), sorted(findings_of(snapshot.context, "en"), key=lambda finding: finding.key)
    if chance < 0.1 and found:
        return intended(random.choice(found))
    if chance < 0.3:
        return MatchRuling(random_match(random, snapshot.store), random.random() < 0.7)
    return random_decision(random, snapshot.store)


def random_files(random, store, folder):
    (about, is_same, one, other), match = random_decision(random, store), random_match(random, store)
    verdict = "same" if is_same else "different"
    (folder / "d.csv").write_text(f'about,decision,record,other\n{about},{verdict},"{one}","{other}"', encoding="utf-8")
    (folder / "m.csv").write_text(f"key,decision,authority\n{match.heading},accepted,{match.authority}")
    return {"decisions": folder / "d.csv", "matches": folder / "m.csv"}


def stored_findings(store):
    """Each finding that is not marked as intended. A link's fix may cite a number that has since become ambiguous."""
    found = []
    for code, name, size in findings.causes(store, Queue.FINDINGS, ALL):
        of_cause = findings.of_cause(store, Queue.FINDINGS, code, name, ALL)
        assert len(of_cause) == size
        found += [worded(fault, place, "en") for fault, place, _ in of_cause]
    return found


def asked(store):
    """The queues of pairs in order, without the rows that mean nothing outside one store."""
    return [entry[:6] for queue in questions.PAIRS for entry in questions.page(store, queue, slice(0, 1000), (), None)]


def compared(found):
    return sorted((one.key, one.field, one.group, one.message) for one in found)


@pytest.mark.parametrize("seed", seeds(2))
def test_a_catalogue_equals_a_rebuild_after_every_step(seed, tmp_path):
    random, folder = Random(seed), tmp_path / "catalog"
    held = {
        (kind, number): group
        for number in range(1, RECORDS + 1)
        for kind, group in [random_group(random, number, random_record)]
    }
    catalog, before = marcld.Catalog(folder), None
    catalog.load(save(held.values(), tmp_path / "all.txt"), base=BASE)
    with catalog, closing(Workbench(folder)) as bench, closing(Reader(folder)) as reader:
        for _ in range(16):
            step = random.choice(["rule"] * 4 + ["undo", "undo", "records", "records", "files", "rollback"])
            with reader.snapshot() as snapshot:
                rulings = [random_ruling(random, snapshot) for _ in range(random.randint(1, 3))]
                files = random_files(random, snapshot.store, tmp_path)
            if step == "undo" and (standing := list(bench.answers().values())):
                assert bench.undo([random.choice(standing).number], "ivan").applied.result()
            elif step == "records":
                numbers = random.sample(range(1, RECORDS + 1), 2)
                changes = {
                    (kind, number): group
                    for number in numbers
                    for kind, group in [random_group(random, number, random_record)]
                }
                catalog.load(save(changes.values(), tmp_path / "changes.txt"))
                before, held = held, held | changes
            elif step == "files":
                before = held if catalog.load(**files).reconfigured else before
            elif step == "rollback" and before:
                catalog.rollback()
                before, held = None, before
            else:
                assert bench.decide(rulings, "olena").applied.result()
            assert_equals_a_rebuild(catalog, reader, bench, save(held.values(), tmp_path / "all.txt"))
        with reader.snapshot() as updated:
            exported = {name: tmp_path / f"{name}.csv" for name in ("decisions", "matches")}
            marcld.Catalog(tmp_path / "rebuilt").load(tmp_path / "all.txt", base=BASE, **exported)
            with closing(Reader(tmp_path / "rebuilt")) as second, second.snapshot() as rebuilt:
                assert set(updated.graph) == set(rebuilt.graph)
                assert asked(updated.store) == asked(rebuilt.store)


def assert_equals_a_rebuild(catalog, reader, bench, records):
    exported = {name: records.with_name(f"{name}.csv") for name in ("decisions", "matches")}
    for name, path in exported.items():
        export_remembered(reader, name, str(path))
    ours, fresh = records.with_name("exported.nt"), records.with_name("fresh.nt")
    catalog.export(ours)
    marcld.convert(records, fresh, base=BASE, **exported)
    assert sorted(ours.read_bytes().splitlines()) == sorted(fresh.read_bytes().splitlines())
    with reader.snapshot() as snapshot:
        quiet = bench.answers()
        expected = [one for one in findings_of(snapshot.context, "en") if ("finding", one.key, one.field) not in quiet]
        assert compared(stored_findings(snapshot.store)) == compared(expected)
