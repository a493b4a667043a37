-- JSON: what webhooks and fetches have told of a site's repository. It holds {forge, tip, failure}, each optional.
ALTER TABLE sites ADD COLUMN git_state TEXT;
-- For a sync: the revision that was live when it was asked for.
ALTER TABLE deliveries ADD COLUMN replaces TEXT;

-- A site's forge is the one that sent its last webhook.
UPDATE sites SET git_state = (
  SELECT '{"forge":{"name":"' || source || '"}}' FROM deliveries
  WHERE site = sites.name AND source <> 'sync' ORDER BY sequence DESC LIMIT 1
)
WHERE git IS NOT NULL;
