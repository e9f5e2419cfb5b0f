"""The matches file across runs, the drafts, and the command. The records are synthetic."""

import csv

import pytest

from marcld.files.matches_file import read_matches
from marcld.model.errors import InputError, OutputError
from marcld.model.record import line_notation
from marcld.records.reading import read_records

RECORDS = "100 1# $a Коваль, Іван\n650 #4 $a Éire\n650 #4 $a Мости"
AUTHORITIES = (
    "100 1# $a Коваль, Іван, $d 1901-\n\n100 1# $a Коваль, Іван, $d 1905-\n\n150 ## $a Éire\n024 7# $a Q27 $2 wikidata"
)
LOCAL = "https://cat.example/authority/"


def edit(path, changes, encoding="utf-8-sig", delimiter=","):
    """Changes the rows of the given authority numbers, and saves as a spreadsheet would."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [row | changes.get(row["authority"].removeprefix(LOCAL), {}) for row in csv.DictReader(file)]
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list({name: "" for row in rows for name in row}), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def decisions(rows):
    return {row.authority.removeprefix(LOCAL): row.decision for row in rows}


def test_what_needs_review_comes_first_and_a_second_run_changes_nothing(reconcile):
    assert [row.decision for row in reconcile(RECORDS, AUTHORITIES)] == ["review", "review", "accepted", "no match"]
    first = reconcile.matches.read_bytes()
    reconcile(RECORDS, AUTHORITIES)
    assert reconcile.matches.read_bytes() == first


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8-sig", ","), ("cp1251", ";"), ("utf-16", "\t")])
def test_decisions_outlive_excel_and_later_runs(reconcile, encoding, delimiter):
    reconcile(RECORDS, AUTHORITIES)
    edit(reconcile.matches, {"2": {"decision": "Так"}, "3": {"decision": "no"}}, encoding, delimiter)
    assert [match.authority for match in read_matches(reconcile.matches)] == [LOCAL + "2"]
    for _ in range(2):
        rows = reconcile(RECORDS, AUTHORITIES)
        assert decisions(rows) == {"1": "rejected", "2": "accepted", "3": "rejected", "": "no match"}
        assert "Éire" in [row.heading for row in rows]


def test_a_typed_uri_is_kept_without_the_old_candidate_s_links(reconcile):
    reconcile(RECORDS, AUTHORITIES)
    edit(reconcile.matches, {"3": {"authority": LOCAL + "8"}, "": {"decision": "accepted", "authority": LOCAL + "9"}})
    for _ in range(2):
        assert {match[1:3] for match in read_matches(reconcile.matches)} == {(LOCAL + "8", ()), (LOCAL + "9", ())}
        assert decisions(reconcile(RECORDS, AUTHORITIES)) == {
            "1": "review",
            "2": "review",
            "8": "accepted",
            "9": "accepted",
        }


def test_notes_and_added_columns_are_kept(reconcile):
    reconcile(RECORDS, AUTHORITIES)
    edit(reconcile.matches, {"1": {"note": "ask the faculty"}, "2": {"Who": "OK"}})
    assert [row.note for row in reconcile(RECORDS, AUTHORITIES)][:2] == ["ask the faculty", "who: OK"]


def test_a_decision_outlasts_an_export_without_its_heading(reconcile):
    reconcile(RECORDS, AUTHORITIES)
    edit(reconcile.matches, {"2": {"decision": "accepted"}})
    assert decisions(reconcile("650 #4 $a Мости", AUTHORITIES)) == {"2": "accepted", "3": "accepted", "": "no match"}


def test_nightly_runs_copy_the_file_only_after_an_edit(reconcile, tmp_path):
    reconcile(RECORDS, AUTHORITIES)
    edit(reconcile.matches, {"1": {"heading": "spelt better"}})
    edited = reconcile.matches.read_bytes()
    for records in (RECORDS, "650 #4 $a Мости", RECORDS):
        reconcile(records, AUTHORITIES)
    assert [file.read_bytes() for file in tmp_path.glob("matches.*.csv")] == [edited]


def test_a_match_stands_on_a_night_without_the_record_that_proved_it(reconcile):
    name, fuller = "100 1# $a Коваль, І.", "100 1# $a Коваль, Іван"
    authority = f"{fuller}, $d 1901-\n670 ## $a Степові криниці Поділля, 1950"
    proof, other = f"{name}\n245 10 $a Степові криниці Поділля", f"{name}\n245 10 $a Мости"
    assert decisions(reconcile(other, authority)) == {"1": "review"}
    assert decisions(reconcile(proof, authority)) == {"1": "accepted"}
    edit(reconcile.matches, {"1": {"records": "1 200"}})
    assert decisions(reconcile(other, authority)) == {"1": "accepted"}
    assert decisions(reconcile(other, f"{authority}\n\n{fuller}, $d 1905-")) == {"1": "review", "2": "review"}


def test_marcld_s_own_match_goes_when_its_authority_does(reconcile):
    reconcile("650 #4 $a Мости", "150 ## $a Мости")
    assert decisions(reconcile("650 #4 $a Мости", "LDR dz-\n150 ## $a Мости")) == {"": "no match"}


def test_kinds_that_were_not_asked_for_keep_their_rows(reconcile):
    assert len(reconcile(RECORDS, AUTHORITIES, kinds=["person"])) == 2
    assert len(reconcile(RECORDS, AUTHORITIES, kinds=["topic"])) == 4


def test_the_cataloguer_s_choice_outranks_marcld_s_but_not_itself(reconcile):
    reconcile("100 1# $a Коваль, Іван, $d 1901-", "100 1# $a Коваль, Іван, $d 1901-\n\n100 1# $a Коваль, Іван")
    edit(reconcile.matches, {"2": {"decision": "accepted"}})
    assert [match.authority for match in read_matches(reconcile.matches)] == [LOCAL + "2"]
    edit(reconcile.matches, {"1": {"suggested": "review"}})
    with pytest.raises(InputError, match="Reject one"):
        read_matches(reconcile.matches)


def test_a_file_that_cannot_be_understood_is_not_overwritten(reconcile):
    reconcile(RECORDS, AUTHORITIES)
    edit(reconcile.matches, {"2": {"decision": "perhaps"}})
    before = reconcile.matches.read_bytes()
    with pytest.raises(InputError, match="row 3: the decision is 'perhaps'"):
        reconcile(RECORDS, AUTHORITIES)
    assert reconcile.matches.read_bytes() == before


def test_an_edit_during_a_run_is_not_overwritten(reconcile, server):
    def edit_meanwhile(request):
        edit(reconcile.matches, {"2": {"decision": "accepted"}})
        return {"totalItems": 0}

    reconcile(RECORDS, AUTHORITIES)
    server.play(edit_meanwhile)
    with pytest.raises(OutputError, match="edited during this run"):
        reconcile("650 #4 $a Мости", resolvers=["gnd"], config=f'[services.gnd]\nurl = "{server.url}"')
    assert LOCAL + "2" in [match.authority for match in read_matches(reconcile.matches)]


def test_a_heading_is_no_formula(reconcile):
    (row,) = reconcile("650 #4 $a =1+1 problem", "150 ## $a Other")
    assert row.heading == "=1+1 problem"
    assert ",'=1+1 problem," in reconcile.matches.read_text(encoding="utf-8")


def test_drafts_are_made_for_what_has_no_match_and_then_match_it(reconcile, tmp_path):
    records = """008 1955 eng
        100 1# $6 880-01 $a Hai, Olena $q (Olena Petrivna), $d 1920-1999, $e author.
        245 10 $a Steppe.
        600 10 $a Hale, John. $t Rivers $x Criticism.
        650 #4 $a Éire.
        650 #4 $a Known $0 (DLC)sh85000001
        710 1# $a Ohio.
        880 1# $6 100-01 $a Гай, Олена, $d 1920-1999"""
    reconcile(records, AUTHORITIES, drafts=str(tmp_path / "drafts.mrc"))
    drafts = list(read_records([str(tmp_path / "drafts.mrc")]))
    assert {" | ".join(line_notation(*field) for field in draft.fields[2:-1]) for draft in drafts} == {
        "100 1# $a Hai, Olena $q (Olena Petrivna), $d 1920-1999 | 400 1# $a Гай, Олена, $d 1920-1999",
        "100 1# $a Hale, John",
        "100 1# $a Hale, John. $t Rivers",
        "150 ## $a Criticism",
        "151 ## $a Ohio",
    }
    for draft in drafts:
        coded = dict(draft.fields)["008"]
        assert (draft.leader[6], len(coded), coded[9], coded[33]) == ("z", 40, "a", "d")
        assert line_notation(*draft.fields[-1]) == "670 ## $a Steppe, 1955"
    rows = reconcile(records, AUTHORITIES, files=[tmp_path / "drafts.mrc"])
    assert sum(row.decision == "accepted" for row in rows) == len(drafts) + 1


def test_the_command_on_the_example(run, example, tmp_path):
    arguments = "reconcile", example, "--cache", tmp_path / "cache", "-o", tmp_path / "m.csv"
    refused = run(*arguments)
    assert (refused.returncode, "--authorities" in refused.stderr) == (2, True)
    result = run(*arguments, "--authorities", example.with_name("authorities.txt"))
    assert (result.returncode, "1 to review" in result.stderr) == (0, True)
    assert len({match.authority for match in read_matches(tmp_path / "m.csv")}) == 9


def test_the_two_sides_of_an_880_share_a_draft(reconcile, tmp_path):
    paired = "100 1# $6 880-01 $a Hai, Olena\n880 1# $6 100-01 $a Гай, Олена"
    reconcile(f"{paired}\n\n100 1# $a Гай, Олена", AUTHORITIES, drafts=str(tmp_path / "drafts.xml"))
    assert len(list(read_records([str(tmp_path / "drafts.xml")]))) == 1
