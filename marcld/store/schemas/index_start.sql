-- The search index and the lists, and the temporary tables in which their rows wait to be sorted.
-- The Latin spellings of Cyrillic text have their own columns, since different words share them:
-- a search for шум must not find сум.
CREATE TABLE entry (id INTEGER PRIMARY KEY, path TEXT, label TEXT, work TEXT, card BLOB);
-- The text comes folded, so the plainest tokenizer will do.
CREATE VIRTUAL TABLE entry_text USING fts5 (
    title, latin_title, name, latin_name, other, latin_other, tokenize = 'ascii', columnsize = 0
);
-- Every term of `entry_text`. Here a thousand guesses at a word's form or spelling are tried in a millisecond.
CREATE TABLE term (term TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE trait (id INTEGER PRIMARY KEY, filing TEXT, data BLOB);
-- The same data, joined for each range of IDs.
CREATE TABLE trait_chunk (number INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE listing (
    role TEXT, owner INT, sort TEXT, entry INT, note TEXT, PRIMARY KEY (role, owner, sort, entry)
) WITHOUT ROWID;
CREATE TEMP TABLE new_entry (id, path, label, work, card, filing, traits, title, latin_title, name, latin_name, other, latin_other);
CREATE TEMP TABLE new_listing (role, owner, sort, entry, note);
