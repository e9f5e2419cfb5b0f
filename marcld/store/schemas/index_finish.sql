-- FTS5 is quick only when rows come in the order of their IDs. Once optimised, it looks a word up in one segment.
INSERT INTO entry SELECT id, path, label, work, card FROM new_entry ORDER BY id;
INSERT INTO entry_text (rowid, name, latin_name, other, latin_other) SELECT id, name, latin_name, other, latin_other FROM new_entry ORDER BY id;
INSERT INTO entry_text (entry_text) VALUES ('optimize');
INSERT OR IGNORE INTO listing SELECT * FROM new_listing ORDER BY 1, 2, 3, 4, 5;
DROP TABLE new_entry;
DROP TABLE new_listing;
