-- Times are microseconds since 1970, in UTC. The file may also hold a host's own tables.

-- Besides the format, the highest ids that were ever deleted, so that none is given out twice.
CREATE TABLE formkit_meta (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO formkit_meta VALUES ('format', 0), ('formkit_records', 0), ('formkit_jobs', 0);

-- "search" is the document that queries see. "json" is null where it would say the same.
CREATE TABLE formkit_records (
  id INTEGER PRIMARY KEY,
  table_name TEXT NOT NULL,
  key TEXT,
  user_id INTEGER,
  version INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  deleted_at INTEGER,
  search TEXT NOT NULL,
  json BLOB
);
CREATE INDEX formkit_records_table ON formkit_records (table_name, id, deleted_at);
CREATE UNIQUE INDEX formkit_records_key ON formkit_records (key, table_name) WHERE key IS NOT NULL;
CREATE INDEX formkit_records_user ON formkit_records (user_id) WHERE user_id IS NOT NULL;

CREATE TABLE formkit_claims (digest BLOB PRIMARY KEY, record_id INTEGER NOT NULL) WITHOUT ROWID;
CREATE INDEX formkit_claims_record ON formkit_claims (record_id);

CREATE TABLE formkit_jobs (
  id INTEGER PRIMARY KEY,
  state INTEGER NOT NULL DEFAULT 0,
  due_at INTEGER,
  finished_at INTEGER,
  held INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  lost_leases INTEGER NOT NULL DEFAULT 0,
  token INTEGER NOT NULL DEFAULT 0,
  kind TEXT NOT NULL,
  lane TEXT NOT NULL,
  subject TEXT,
  in_order INTEGER NOT NULL,
  type TEXT,
  message_id TEXT,
  content_type TEXT,
  trace_parent TEXT,
  created_at INTEGER NOT NULL,
  payload BLOB NOT NULL
);
CREATE INDEX formkit_jobs_ready ON formkit_jobs (kind, lane, due_at) WHERE due_at IS NOT NULL AND NOT held;
CREATE INDEX formkit_jobs_held ON formkit_jobs (subject, kind, lane) WHERE held;
CREATE INDEX formkit_jobs_subject ON formkit_jobs (subject, finished_at, kind, lane) WHERE subject IS NOT NULL;
CREATE INDEX formkit_jobs_finished ON formkit_jobs (state, finished_at) WHERE finished_at IS NOT NULL;

CREATE TABLE formkit_attempts (
  job_id INTEGER NOT NULL,
  token INTEGER NOT NULL,
  started_at INTEGER NOT NULL,
  duration INTEGER NOT NULL,
  succeeded INTEGER NOT NULL,
  status INTEGER,
  response TEXT,
  error TEXT,
  PRIMARY KEY (job_id, token)
) WITHOUT ROWID;
