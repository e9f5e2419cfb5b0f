-- The search index and the lists, and the temporary tables in which their rows wait to be sorted.
-- The Latin spellings of Cyrillic text have their own columns, since different words share them:
-- a search for шум must not find сум.
CREATE TABLE entry (id INTEGER PRIMARY KEY, path TEXT, label TEXT, work TEXT, card BLOB);
CREATE VIRTUAL TABLE entry_text USING fts5 (name, latin_name, other, latin_other, tokenize = 'unicode61 remove_diacritics 0', columnsize = 0);
CREATE TABLE listing (
    role TEXT, owner INT, sort TEXT, entry INT, note TEXT, PRIMARY KEY (role, owner, sort, entry)
) WITHOUT ROWID;
CREATE TEMP TABLE new_entry (id, path, label, work, card, name, latin_name, other, latin_other);
CREATE TEMP TABLE new_listing (role, owner, sort, entry, note);
