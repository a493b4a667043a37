-- Detection now takes some sites for Jekyll that it took for plain. Revisions published as plain keep their addresses.
-- A site whose owner has set a dialect is left out: the setting decides, and clearing it asks for detection.
UPDATE revisions SET stays_plain = 1
WHERE dialect = 'plain' AND site IN (SELECT name FROM sites WHERE dialect IS NULL);
