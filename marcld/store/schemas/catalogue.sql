-- The tables that make a store a catalogue. All but `journal` are the stored format. Every other table of a store can
-- be made again from them.
CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT);
CREATE TABLE original (
    kind TEXT, base_id TEXT, digest TEXT, source TEXT, state TEXT, oai TEXT, file TEXT, number INT, data TEXT
);
CREATE TABLE retired (path TEXT PRIMARY KEY, successor TEXT) WITHOUT ROWID;
CREATE TABLE undo_original (
    kind TEXT, base_id TEXT, digest TEXT, source TEXT, state TEXT, oai TEXT, file TEXT, number INT, data TEXT
);
CREATE TABLE undo_retired (path TEXT PRIMARY KEY, successor TEXT, was_retired INT) WITHOUT ROWID;
CREATE TABLE journal (load INT, removed BLOB, added BLOB);
CREATE INDEX original_id ON original (base_id, kind, digest, source, state);
CREATE INDEX original_oai ON original (oai) WHERE oai != '';
