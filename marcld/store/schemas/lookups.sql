-- What the updates and pages of a catalogue look up, and a conversion does not.
CREATE INDEX lookup_0 ON record (base_id);
CREATE INDEX lookup_1 ON record (id);
CREATE INDEX lookup_2 ON number (rid);
CREATE INDEX lookup_3 ON use (member);
CREATE INDEX lookup_4 ON form_key (member);
CREATE INDEX lookup_5 ON claim_key (member);
CREATE INDEX lookup_6 ON watch (rid);
CREATE INDEX lookup_7 ON resolution (entity);
CREATE INDEX lookup_8 ON placement (expression);
CREATE INDEX lookup_9 ON record (system_number);
CREATE INDEX lookup_10 ON entry (path);
CREATE INDEX credit_key ON credit (key);
CREATE INDEX credit_rid ON credit (rid);
CREATE INDEX authority_key_rid ON authority_key (rid);
CREATE INDEX authority_watch_member ON authority_watch (member);
CREATE INDEX naming_member ON naming (member);
