-- Lets collection find the large blobs without reading every row.
CREATE INDEX blobs_with_parts ON blobs (hash) WHERE parts IS NOT NULL;
