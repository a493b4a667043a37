-- Bytes under their SHA-256. A file's contents and a tree's nodes are both blobs.
-- A blob over 1 MiB has no data: it lists the blobs that make it up, so that it can stream.
CREATE TABLE blobs (
  hash  TEXT NOT NULL PRIMARY KEY,
  size  INTEGER NOT NULL,
  parts TEXT,
  data  BLOB,
  CHECK ((parts IS NULL) <> (data IS NULL))
) STRICT;

CREATE TABLE sites (
  name       TEXT NOT NULL PRIMARY KEY,
  dialect    TEXT,
  base_url   TEXT,
  is_default INTEGER NOT NULL DEFAULT 0,
  live       TEXT REFERENCES revisions (id),
  created_at INTEGER NOT NULL
) STRICT;

CREATE UNIQUE INDEX one_default_site ON sites (is_default) WHERE is_default;

CREATE TABLE revisions (
  sequence    INTEGER PRIMARY KEY AUTOINCREMENT,
  id          TEXT NOT NULL UNIQUE,
  site        TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE,
  tree        TEXT NOT NULL REFERENCES blobs (hash),
  dialect     TEXT NOT NULL,
  files       INTEGER NOT NULL,
  diagnostics TEXT NOT NULL,
  created_at  INTEGER NOT NULL
) STRICT;

CREATE INDEX revisions_by_site ON revisions (site, sequence);
CREATE INDEX revisions_by_tree ON revisions (tree);
