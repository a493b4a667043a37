-- A lookup reads this alone. In the table, each row's body puts the next row on another page.
CREATE INDEX result_summaries ON results (task, id, key, reads, hash, diagnostics);
