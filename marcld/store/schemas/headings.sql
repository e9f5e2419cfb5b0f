-- The distinct headings of `reconcile`. A heading's records are those that use it, or use something that it is part of.
CREATE INDEX temp.spelling_key ON spelling (key);
CREATE INDEX temp.person_key ON person (key);
CREATE TEMP TABLE reach AS
    WITH RECURSIVE up (key, member) AS (
        SELECT key, member FROM spelling JOIN use USING (form)
        UNION SELECT key, use.member FROM up JOIN use ON use.form = up.member
    )
    SELECT key, rid FROM up JOIN record ON rid = member;
CREATE INDEX temp.reach_key ON reach (key, rid);
CREATE TEMP TABLE heading AS
    SELECT key, count(*) AS records, rid, title, min((title = '') || id)
    FROM reach JOIN record USING (rid) GROUP BY key;
