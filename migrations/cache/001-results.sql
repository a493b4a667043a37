-- What renders and derivations produced. Any row can be made again from the sources.
CREATE TABLE results (
  id          INTEGER PRIMARY KEY AUTOINCREMENT, -- never used twice, since processes pass ids around
  site        TEXT NOT NULL,
  task        TEXT NOT NULL, -- what was asked for
  key         TEXT NOT NULL, -- hash of everything that it read
  reads       TEXT NOT NULL, -- the names of those reads, without their values
  hash        TEXT NOT NULL, -- SHA-256 of the body
  diagnostics TEXT NOT NULL,
  body        BLOB NOT NULL,
  UNIQUE (task, key)
) STRICT;

CREATE INDEX results_by_site ON results (site);
