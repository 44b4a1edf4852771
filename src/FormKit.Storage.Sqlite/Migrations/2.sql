-- Every row gets a tenant. Those that exist belong to the default one, which is 0.
ALTER TABLE formkit_records ADD COLUMN tenant_id INTEGER NOT NULL DEFAULT 0;
DROP INDEX formkit_records_table;
DROP INDEX formkit_records_key;
CREATE INDEX formkit_records_table ON formkit_records (tenant_id, table_name, id, deleted_at);
CREATE UNIQUE INDEX formkit_records_key ON formkit_records (key, tenant_id, table_name) WHERE key IS NOT NULL;

ALTER TABLE formkit_jobs ADD COLUMN tenant_id INTEGER NOT NULL DEFAULT 0;
DROP INDEX formkit_jobs_ready;
DROP INDEX formkit_jobs_held;
DROP INDEX formkit_jobs_subject;
CREATE INDEX formkit_jobs_ready ON formkit_jobs (tenant_id, kind, lane, due_at) WHERE due_at IS NOT NULL AND NOT held;
CREATE INDEX formkit_jobs_held ON formkit_jobs (subject, tenant_id, kind, lane) WHERE held;
CREATE INDEX formkit_jobs_subject ON formkit_jobs (subject, tenant_id, finished_at, kind, lane) WHERE subject IS NOT NULL;

-- These two serve lists. Only a statement that also adds zero to the tenant can use them.
CREATE INDEX formkit_jobs_list ON formkit_jobs (tenant_id + 0, kind, id, lane);
CREATE INDEX formkit_jobs_open ON formkit_jobs (tenant_id + 0, kind, state, id, lane) WHERE state <> 2;

-- Jobs of one commit that have the same payload share it. The id is the first job's, and "uses" counts those left.
ALTER TABLE formkit_jobs ADD COLUMN payload_id INTEGER;
CREATE TABLE formkit_payloads (shared_id INTEGER PRIMARY KEY, uses INTEGER NOT NULL, bytes BLOB NOT NULL);
CREATE TRIGGER formkit_payload_release AFTER DELETE ON formkit_jobs WHEN old.payload_id IS NOT NULL BEGIN
  UPDATE formkit_payloads SET uses = uses - 1 WHERE shared_id = old.payload_id;
  DELETE FROM formkit_payloads WHERE shared_id = old.payload_id AND uses = 0;
END;
