-- Runs with FormKit's schema as the search path. Text is ordered by code point, whatever the database's locale.

CREATE TABLE formkit_format (version integer NOT NULL);
INSERT INTO formkit_format VALUES (0);

-- "search" is the document that queries see. "json" is null where it would say the same.
CREATE SEQUENCE record_ids;
CREATE TABLE records (
  id bigint PRIMARY KEY,
  user_id bigint,
  version bigint NOT NULL,
  created_at timestamptz NOT NULL,
  updated_at timestamptz NOT NULL,
  deleted_at timestamptz,
  table_name text COLLATE "C" NOT NULL,
  key text COLLATE "C",
  search jsonb NOT NULL,
  json bytea
) WITH (autovacuum_analyze_scale_factor = 0.01);
CREATE INDEX records_table ON records (table_name, id) INCLUDE (deleted_at);
CREATE UNIQUE INDEX records_key ON records (key, table_name) WHERE key IS NOT NULL;
CREATE INDEX records_user ON records (user_id) WHERE user_id IS NOT NULL;

CREATE TABLE claims (digest bytea PRIMARY KEY, record_id bigint NOT NULL);
CREATE INDEX claims_record ON claims (record_id);

-- Each claim leaves a dead entry at the head of jobs_ready, so the table is vacuumed by count, however large it is.
CREATE SEQUENCE job_ids;
CREATE TABLE jobs (
  id bigint PRIMARY KEY DEFAULT nextval('job_ids'),
  created_at timestamptz NOT NULL,
  due_at timestamptz,
  finished_at timestamptz,
  state integer NOT NULL DEFAULT 0,
  failures integer NOT NULL DEFAULT 0,
  lost_leases integer NOT NULL DEFAULT 0,
  token integer NOT NULL DEFAULT 0,
  in_order boolean NOT NULL,
  held boolean NOT NULL DEFAULT false,
  kind text COLLATE "C" NOT NULL,
  lane text COLLATE "C" NOT NULL,
  subject text COLLATE "C",
  type text,
  message_id text,
  content_type text,
  trace_parent text,
  payload bytea NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000);
CREATE INDEX jobs_ready ON jobs (kind, lane, due_at, id) WHERE due_at IS NOT NULL AND NOT held;
CREATE INDEX jobs_held ON jobs (subject, kind, lane, id) WHERE held;
CREATE INDEX jobs_subject ON jobs (subject, finished_at, kind, lane, id) WHERE subject IS NOT NULL;
CREATE INDEX jobs_finished ON jobs (state, finished_at) WHERE finished_at IS NOT NULL;

CREATE TABLE attempts (
  job_id bigint NOT NULL REFERENCES jobs ON DELETE CASCADE,
  started_at timestamptz NOT NULL,
  duration bigint NOT NULL,
  token integer NOT NULL,
  status integer,
  succeeded boolean NOT NULL,
  response text,
  error text,
  PRIMARY KEY (job_id, token)
);

-- SphereCap.Touches, step for step. The centre is c, the previous vertex p, the current one v, and n is p cross v.
CREATE FUNCTION touches(shape jsonb, cx float8, cy float8, cz float8, angle float8) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  path jsonb;
  depth integer := 0;
  winding float8; facing float8; along float8; size float8;
  px float8; py float8; pz float8; cp float8;
  vx float8; vy float8; vz float8; cv float8;
  nx float8; ny float8; nz float8; cn float8;
BEGIN
  -- The planner may try this on another table's property of the same name, which need not be a shape.
  IF jsonb_typeof(shape -> 0) IS DISTINCT FROM 'array' THEN
    RETURN false;
  END IF;

  FOR part IN 0 .. jsonb_array_length(shape) - 1 LOOP
    path := shape -> part;
    winding := 0;
    facing := 0;
    FOR i IN 1 .. jsonb_array_length(path) - 1 BY 3 LOOP
      -- Adding and taking 1 turns a component too small to matter into 0, as its square would be an underflow error.
      vx := (path -> i)::float8 + 1 - 1;
      vy := (path -> (i + 1))::float8 + 1 - 1;
      vz := (path -> (i + 2))::float8 + 1 - 1;
      cv := cx * vx + cy * vy + cz * vz;
      IF atan2(sqrt((cy * vz - cz * vy) ^ 2 + (cz * vx - cx * vz) ^ 2 + (cx * vy - cy * vx) ^ 2), cv) <= angle THEN
        RETURN true;
      END IF;

      IF i > 1 THEN
        nx := py * vz - pz * vy;
        ny := pz * vx - px * vz;
        nz := px * vy - py * vx;
        cn := cx * nx + cy * ny + cz * nz;
        size := sqrt(nx * nx + ny * ny + nz * nz);
        along := px * vx + py * vy + pz * vz;
        IF cv > along * cp AND cp > along * cv AND size > 0 AND abs(cn) <= sin(least(angle, pi() / 2)) * size THEN
          RETURN true;
        END IF;

        winding := winding + atan2(cn, along - cp * cv);
        facing := facing + cv;
      END IF;

      px := vx; py := vy; pz := vz; cp := cv;
    END LOOP;

    IF abs(winding) > pi() AND facing > 0 THEN
      depth := depth + (path -> 0)::integer;
    END IF;
  END LOOP;

  RETURN depth > 0;
END
$$;
