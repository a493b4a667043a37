-- Detection now takes some sites for Jekyll that it took for plain. Revisions published as plain keep their addresses.
-- A site whose owner has set a dialect is left out: the setting decides, and clearing it asks for detection.
-- The rows in `changes` make running replicas reload these sites, so that their next publish passes the mark on.
WITH marked AS (
  UPDATE revisions SET stays_plain = 1
  WHERE stays_plain = 0 AND dialect = 'plain' AND site IN (SELECT name FROM sites WHERE dialect IS NULL)
  RETURNING site
)
INSERT INTO changes (site) SELECT DISTINCT site FROM marked;

-- Replicas of format 1 go on publishing until they are restarted, and the plain revisions that they add need the mark too.
-- Later versions are told apart by the setting `lazypress.format`, which they make in each writing transaction.
CREATE FUNCTION mark_stays_plain() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM sites WHERE name = NEW.site AND dialect IS NULL) THEN
    NEW.stays_plain := 1;
  END IF;
  RETURN NEW;
END
$$;
CREATE TRIGGER stays_plain_from_format_1 BEFORE INSERT ON revisions FOR EACH ROW
WHEN (NEW.dialect = 'plain' AND coalesce(current_setting('lazypress.format', true), '') = '')
EXECUTE FUNCTION mark_stays_plain();
