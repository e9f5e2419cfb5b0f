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
CREATE INDEX finding_cause ON finding (code, cause);
CREATE INDEX finding_owner ON finding (owner);
CREATE INDEX finding_record ON finding (record);
CREATE INDEX finding_standing ON finding (standing) WHERE standing != 'open';
CREATE TABLE cause (code TEXT, cause TEXT, findings INT, fixes INT, links INT, PRIMARY KEY (code, cause)) WITHOUT ROWID;
CREATE INDEX cause_findings ON cause (findings DESC) WHERE findings > 0;
CREATE INDEX cause_fixes ON cause (fixes DESC) WHERE fixes > 0;
CREATE INDEX cause_links ON cause (links DESC) WHERE links > 0;
CREATE TABLE form_name (key INT, form INT, PRIMARY KEY (key, form)) WITHOUT ROWID;
CREATE INDEX resolution_conflict ON resolution (form) WHERE conflict IS NOT NULL;
