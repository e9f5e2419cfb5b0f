from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent / "notebooks"
# What each notebook's text says will be seen.
SHOWN = {
    "1-publish-as-rdf": ["0 failed", "Українка, Леся", "Violations: 0", "triples under https://creativecommons"],
    "2-query-and-draw": ["1950 Forest song", "Мавка на сцені", "image/png", "— Шекспір", "['33', '34']"],
    "3-find-and-mend": ["880-tag-mismatch", " 0 after", "Перші електронні каталоги |", "Штрихкоди в абонементі |"],
    "4-authorities-and-duplicates": ["Косач, Лариса Петрівна", "OTHER-77", "owl:sameAs: True", "Forest song"],
}


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_is_stored_clean_and_runs(path, tmp_path, monkeypatch):
    notebook = nbformat.read(path, 4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    for name in ("TMPDIR", "IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": FOLDER}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = "".join(output.get("text") or str(output.get("data")) for output in outputs)
    assert [text for text in SHOWN[path.stem] if text not in shown] == []
