-- The tables of every store. A member is a record (a positive rid) or a form (a negative ID).

-- What the records say.
CREATE TABLE record (
    rid INTEGER PRIMARY KEY, source TEXT, kind TEXT, base_id TEXT, id TEXT, hash TEXT, state TEXT,
    file TEXT, number INT, title TEXT, system TEXT, system_number TEXT, outline BLOB
);
CREATE TABLE body (rid INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE fault (rid INTEGER PRIMARY KEY, data BLOB);
CREATE TABLE typed_field (rid INTEGER PRIMARY KEY, data BLOB);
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
CREATE TABLE authority (rid INTEGER PRIMARY KEY, kind TEXT, source TEXT, is_reserved INT, data BLOB);
CREATE INDEX authority_kind ON authority (kind, source);
CREATE TABLE authority_key (key INT, rid INT, place INT, PRIMARY KEY (key, rid, place)) WITHOUT ROWID;

-- What follows from them.
-- A tie rewrites its form, and keeps the original.
CREATE TABLE tie (form INTEGER PRIMARY KEY, is_remarkable INT, data BLOB, original BLOB);
CREATE TABLE naming (authority INT, member INT, place INT, PRIMARY KEY (authority, member, place)) WITHOUT ROWID;
CREATE TABLE reference (
    source INT, at INT, target INT, relation TEXT, inverse TEXT, words TEXT, is_public INT, PRIMARY KEY (source, at)
) WITHOUT ROWID;
CREATE INDEX reference_target ON reference (target);
CREATE TABLE authority_watch (key INT, member INT, PRIMARY KEY (key, member)) WITHOUT ROWID;
CREATE TABLE published_authority (rid INTEGER PRIMARY KEY, id TEXT, form INT);
CREATE INDEX published_authority_id ON published_authority (id);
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
-- A citation of a host that was not found, and the record and field whose stub it shares.
CREATE TABLE stub (
    rid INT, position INT, block TEXT, field TEXT, host BLOB, shared_id TEXT, shared_field TEXT, number TEXT,
    PRIMARY KEY (rid, position)
) WITHOUT ROWID;
CREATE INDEX stub_block ON stub (block);
CREATE INDEX stub_number ON stub (number);
CREATE TABLE resolution (form INTEGER PRIMARY KEY, entity TEXT, agent BLOB, alias BLOB, conflict TEXT);
CREATE TABLE entity (path TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID;
CREATE TABLE heading_pair (form INT, other INT, score REAL, reasons BLOB, PRIMARY KEY (form, other)) WITHOUT ROWID;
CREATE TABLE placement (member INTEGER PRIMARY KEY, work TEXT, expression TEXT, reasons BLOB, other INT);
CREATE TABLE hub (key TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID;
-- The relations between works that no field states as a link.
CREATE TABLE hub_link (work TEXT, other TEXT, relation TEXT, PRIMARY KEY (work, other, relation)) WITHOUT ROWID;
CREATE INDEX hub_link_other ON hub_link (other);
CREATE TABLE doubt (member INT, other INT, score REAL, reasons BLOB, PRIMARY KEY (member, other)) WITHOUT ROWID;
