-- FTS5 is quick only when rows come in the order of their IDs. Once optimised, it looks a word up in one segment.
INSERT INTO entry SELECT id, path, label, work, card FROM new_entry ORDER BY id;
INSERT INTO trait SELECT id, filing, traits FROM new_entry ORDER BY id;
CREATE INDEX trait_filing ON trait (filing) WHERE filing IS NOT NULL;
-- With more room, it writes fewer segments that must then be merged.
INSERT INTO entry_text (entry_text, rank) VALUES ('hashsize', 32000000);
INSERT INTO entry_text (rowid, title, latin_title, name, latin_name, other, latin_other)
    SELECT id, title, latin_title, name, latin_name, other, latin_other FROM new_entry ORDER BY id;
INSERT INTO entry_text (entry_text) VALUES ('optimize');
CREATE VIRTUAL TABLE temp.new_term USING fts5vocab (main, entry_text, row);
INSERT INTO term SELECT term FROM new_term;
DROP TABLE new_term;
INSERT OR IGNORE INTO listing SELECT * FROM new_listing ORDER BY 1, 2, 3, 4, 5;
DROP TABLE new_entry;
DROP TABLE new_listing;
