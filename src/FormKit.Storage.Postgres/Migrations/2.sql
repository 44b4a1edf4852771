-- Every row gets a tenant. Those that exist belong to the default one, which is 0.
-- An index on "tenant_id + 0" serves only the statements that write it so, which keeps the planner from guessing wrong.
ALTER TABLE records ADD COLUMN tenant_id bigint NOT NULL DEFAULT 0;
DROP INDEX records_table, records_key;
CREATE INDEX records_table ON records (tenant_id, table_name, id) INCLUDE (deleted_at);
CREATE UNIQUE INDEX records_key ON records (key, (tenant_id + 0), table_name) WHERE key IS NOT NULL;

ALTER TABLE jobs ADD COLUMN tenant_id bigint NOT NULL DEFAULT 0;
DROP INDEX jobs_ready, jobs_held, jobs_subject;
CREATE INDEX jobs_ready ON jobs (tenant_id, kind, lane, due_at, id) WHERE due_at IS NOT NULL AND NOT held;
CREATE INDEX jobs_held ON jobs (subject, tenant_id, kind, lane, id) WHERE held;
CREATE INDEX jobs_subject ON jobs (subject, tenant_id, finished_at, kind, lane, id) WHERE subject IS NOT NULL;
CREATE INDEX jobs_list ON jobs ((tenant_id + 0), kind, id) INCLUDE (lane, tenant_id);
CREATE INDEX jobs_open ON jobs ((tenant_id + 0), kind, state, id) INCLUDE (lane, tenant_id) WHERE state <> 2;

-- Jobs of one commit that have the same payload share it. "uses" counts those that are left.
ALTER TABLE jobs ADD COLUMN payload_id uuid;
CREATE TABLE payloads (shared_id uuid PRIMARY KEY, uses integer NOT NULL, bytes bytea NOT NULL);

ANALYZE records, jobs;
