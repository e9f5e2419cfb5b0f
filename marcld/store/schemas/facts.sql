-- The tables of every store. A member is a record (a positive rid) or a form (a negative ID).

-- What the records say.
CREATE TABLE record (
    rid INTEGER PRIMARY KEY, source TEXT, kind TEXT, base_id TEXT, id TEXT, hash TEXT, state TEXT,
    file TEXT, number INT, title TEXT, system TEXT, system_number TEXT, outline BLOB
);
CREATE TABLE body (rid INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE fault (rid INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE failure (file TEXT, number INT, identifier TEXT, data BLOB);
CREATE TABLE link (rid INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE number (key TEXT, rid INT, rank INT, PRIMARY KEY (key, rid)) WITHOUT ROWID;
CREATE TABLE form (id INTEGER PRIMARY KEY, is_work INT, data BLOB);
CREATE TABLE form_key (key INT, member INT, PRIMARY KEY (key, member)) WITHOUT ROWID;
CREATE TABLE use (form INT, member INT, PRIMARY KEY (form, member)) WITHOUT ROWID;
CREATE TABLE claim (member INTEGER PRIMARY KEY, creator INT, data BLOB);
CREATE TABLE claim_key (key INT, member INT, PRIMARY KEY (key, member)) WITHOUT ROWID;
CREATE TABLE edition_key (key INT, member INT, PRIMARY KEY (key, member)) WITHOUT ROWID;
CREATE TABLE credit (member INT, key INT, rid INT, title TEXT, PRIMARY KEY (member, key, rid, title)) WITHOUT ROWID;

-- What follows from them.
-- Only records that have a sure duplicate. Those of one edition have one number, which means nothing else.
CREATE TABLE edition (rid INTEGER PRIMARY KEY, edition INT);
CREATE INDEX edition_number ON edition (edition);
CREATE TABLE edition_pair (
    member INT, other INT, standing TEXT, score REAL, reasons BLOB, PRIMARY KEY (member, other)
) WITHOUT ROWID;
CREATE INDEX edition_pair_other ON edition_pair (other);
CREATE TABLE outcome (rid INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE watch (key TEXT, rid INT, PRIMARY KEY (key, rid)) WITHOUT ROWID;
CREATE TABLE edge (
    source INT, target INT, relation TEXT, binds INT, PRIMARY KEY (source, target, relation)
) WITHOUT ROWID;
CREATE INDEX edge_target ON edge (target);
CREATE TABLE resolution (form INTEGER PRIMARY KEY, entity TEXT, agent BLOB, alias BLOB, conflict TEXT);
CREATE TABLE entity (path TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID;
CREATE TABLE heading_pair (form INT, other INT, score REAL, reasons BLOB, PRIMARY KEY (form, other)) WITHOUT ROWID;
CREATE TABLE placement (member INTEGER PRIMARY KEY, work TEXT, expression TEXT, reason TEXT, other INT);
CREATE TABLE hub (key TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID;
CREATE TABLE doubt (member INT, other INT, reason TEXT, PRIMARY KEY (member, other)) WITHOUT ROWID;
