-- The workbench's own database, which is a stored format. A commit also syncs the folder.
PRAGMA synchronous = EXTRA;
-- An undone ruling keeps its row. `data` holds the fields of a type in `model.rulings`, as a list in JSON.
CREATE TABLE IF NOT EXISTS ruling (
    number INTEGER PRIMARY KEY, act INT, kind TEXT, data TEXT, who TEXT, made TEXT, undone_by TEXT, undone TEXT,
    question TEXT
);
CREATE UNIQUE INDEX IF NOT EXISTS standing ON ruling (question) WHERE undone = '';
