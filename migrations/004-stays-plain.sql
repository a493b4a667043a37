-- Revisions that were published as plain, before MkDocs, mdBook, Obsidian and Hugo had dialects, keep their addresses.
ALTER TABLE revisions ADD COLUMN stays_plain INTEGER NOT NULL DEFAULT 0;
UPDATE revisions SET stays_plain = 1 WHERE dialect = 'plain';
