-- JSON: {url, branch, directory, token}.
ALTER TABLE sites ADD COLUMN git TEXT;
ALTER TABLE sites ADD COLUMN webhook_secret TEXT;
ALTER TABLE revisions ADD COLUMN git_commit TEXT;

CREATE TABLE domains (
  domain TEXT NOT NULL PRIMARY KEY,
  site   TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE
) STRICT;

CREATE INDEX domains_by_site ON domains (site);

CREATE TABLE tokens (
  sequence   INTEGER PRIMARY KEY AUTOINCREMENT,
  id         TEXT NOT NULL UNIQUE,
  site       TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE,
  name       TEXT,
  hash       TEXT NOT NULL UNIQUE,
  created_at INTEGER NOT NULL
) STRICT;

-- Both the queue of fetches and their record.
CREATE TABLE deliveries (
  sequence   INTEGER PRIMARY KEY AUTOINCREMENT,
  id         TEXT NOT NULL UNIQUE,
  site       TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE,
  source     TEXT NOT NULL,
  forge_id   TEXT,
  branches   TEXT NOT NULL,
  status     TEXT NOT NULL,
  reason     TEXT,
  revision   TEXT,
  attempts   INTEGER NOT NULL DEFAULT 0,
  due_at     INTEGER, -- null once nothing more will be done
  created_at INTEGER NOT NULL,
  UNIQUE (site, forge_id)
) STRICT;

CREATE INDEX deliveries_by_site ON deliveries (site, sequence);
CREATE INDEX deliveries_due ON deliveries (site, due_at) WHERE due_at IS NOT NULL;

-- Which blob each git object became, so that a push reads only what is new. An LFS pointer has none.
CREATE TABLE git_blobs (
  site TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE,
  oid  TEXT NOT NULL,
  hash TEXT REFERENCES blobs (hash) ON DELETE CASCADE,
  PRIMARY KEY (site, oid)
) STRICT, WITHOUT ROWID;

CREATE INDEX git_blobs_by_hash ON git_blobs (hash);
