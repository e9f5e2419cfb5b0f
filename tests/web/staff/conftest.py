"""A small catalogue with something in each queue of the workbench."""

import csv
import shutil
from contextlib import closing

import pytest

import marcld
from marcld.catalog.reading import Reader
from marcld.facts.decisions import match_key
from marcld.store import entities
from tests.support import BASE, spelt_out

RECORDS = """
    001 1
    008 1971 eng
    110 2# $a Geological Survey
    245 10 $a Water resources : $b Adams County

    001 2
    008 1975 eng
    110 2# $a Geological Survey
    245 10 $a Water resources : $b Adams County, north

    001 3
    008 1980 eng
    110 2# $a Geological Survey
    245 10 $a Mineral deposits : $b Brown County

    001 4
    008 1985 eng
    110 2# $a Geological Survey
    245 10 $a Mineral deposits : $b Brown County, south

    001 5
    008 1995 eng
    110 2# $a Geological Survey
    245 10 $a Mineral deposits : $b Brown County

    001 10
    008 1990 ukr
    100 1# $a Гай, Олена
    245 10 $a Степові пісні
    650 #4 $a Народна пісня

    001 11
    008 1990 ukr
    100 1# $a Гай, Олена
    245 10 $a Степові пісні
    650 #4 $a Пісня народна

    001 12
    100 1# $a Ліс, Іван
    245 10 $a Море <script>alert(1)</script>

    001 13
    100 1# $a Ліс, Іван, $d 1901-1988
    245 10 $a Гори

    LDR nas
    001 20
    022 ## $a 0027-2833
    245 00 $a Книга і мережа

    LDR naa
    001 21
    245 00 $a Перша стаття
    773 0# $t Вісник $g С. 1-5 $w 99

    LDR naa
    001 22
    245 00 $a Друга стаття
    773 0# $t Вісник $g С. 6-9 $w 99

    LDR naa
    001 23
    245 00 $a Третя стаття
    773 0# $t Книга і мережа $x 0027-2833

    LDR naa
    001 24
    245 00 $a Четверта стаття
    773 0# $t Книга і мережа $w 98

    001 30
    245 00 $a Прихований запис
    STA ## $a SUPPRESSED
    """
CANDIDATES = {
    "http://viaf.org/viaf/1": ("Гай, Олена, 1901-1988", 70),
    "http://viaf.org/viaf/2": ("Гай, Олена, 1950-", 60),
}


@pytest.fixture(scope="session")
def doubts_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubts") / "catalog"
    folder.with_name("records.txt").write_text(spelt_out(RECORDS), encoding="utf-8")
    with marcld.Catalog(folder) as catalog:
        catalog.load(folder.with_name("records.txt"), base=BASE)
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        key = next(match_key(one) for one in entities.all_forms(snapshot.store) if one.labels[0][0] == "Гай, Олена")
    with folder.with_name("matches.csv").open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["decision", "heading", "candidate", "authority", "score", "key"])
        rows.writerows(["review", "Гай, Олена", name, uri, score, key] for uri, (name, score) in CANDIDATES.items())
    with marcld.Catalog(folder) as catalog:
        catalog.load(matches=folder.with_name("matches.csv"))
    return folder


@pytest.fixture
def desk(doubts_folder, serve, tmp_path):
    """A client of a site with staff pages, on a copy of that catalogue, which `load_lines` updates."""
    return serve(shutil.copytree(doubts_folder, tmp_path / "catalog"), staff=True)
