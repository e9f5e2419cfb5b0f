-- What a catalogue keeps for its review.

-- The history of findings, which is part of the stored format: the loads with which each key came and went.
CREATE TABLE load (number INTEGER PRIMARY KEY, made TEXT);
CREATE TABLE sighting (
    key TEXT PRIMARY KEY, code TEXT, record TEXT, title TEXT, tag TEXT, came INT, went INT
) WITHOUT ROWID;
CREATE INDEX sighting_came ON sighting (came);
CREATE INDEX sighting_went ON sighting (went) WHERE went IS NOT NULL;

-- Derived: the findings, how many of each cause are in each queue, and what decisions and matches call each form.
CREATE TABLE finding (
    key TEXT, code TEXT, cause TEXT, owner INT, field TEXT, record TEXT, title TEXT, tag TEXT,
    has_fix INT, is_doubtful_link INT, standing TEXT, fault BLOB, place BLOB
);
CREATE INDEX finding_key ON finding (key);
CREATE INDEX finding_cause ON finding (code, cause, length(record), record, key);
CREATE INDEX finding_owner ON finding (owner);
CREATE INDEX finding_record ON finding (record);
CREATE INDEX finding_standing ON finding (standing) WHERE standing != 'open';
CREATE TABLE cause (code TEXT, cause TEXT, findings INT, fixes INT, links INT, PRIMARY KEY (code, cause)) WITHOUT ROWID;
CREATE INDEX cause_findings ON cause (findings DESC) WHERE findings > 0;
CREATE INDEX cause_fixes ON cause (fixes DESC) WHERE fixes > 0;
CREATE INDEX cause_links ON cause (links DESC) WHERE links > 0;
CREATE TABLE form_name (key INT, form INT, PRIMARY KEY (key, form)) WITHOUT ROWID;
CREATE INDEX resolution_conflict ON resolution (form) WHERE conflict IS NOT NULL;

-- The rows of the last matches file that are left for review, which are part of the stored format.
CREATE TABLE candidate (
    heading TEXT, authority TEXT, things TEXT, own_label TEXT, label TEXT, candidate TEXT, score INT, reason TEXT,
    PRIMARY KEY (heading, authority)
) WITHOUT ROWID;

-- Derived: the queues of pairs and of matches. An entry is withdrawn with either of its owners, `own` and `their`.
CREATE TABLE refusal (heading TEXT, authority TEXT, PRIMARY KEY (heading, authority)) WITHOUT ROWID;
CREATE TABLE question (
    queue TEXT, one TEXT, other TEXT, size INT, score REAL, likeness TEXT, member INT, other_member INT, own, their
);
CREATE INDEX question_order ON question (queue, size DESC, score DESC, one, other);
CREATE INDEX question_like ON question (queue, likeness, size DESC, score DESC, one, other);
CREATE INDEX question_key ON question (queue, one, other);
CREATE INDEX question_own ON question (own);
CREATE INDEX question_their ON question (their);
CREATE INDEX heading_pair_other ON heading_pair (other);
CREATE INDEX doubt_other ON doubt (other);
