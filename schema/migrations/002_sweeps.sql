-- Sweeps: a run request, and lists of values for some of its fields. docs/sweeps.md explains them.

CREATE TABLE sweeps (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    name          TEXT NOT NULL,
    state         TEXT NOT NULL,
    created       TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    total         INTEGER NOT NULL, -- combinations, whether or not this file has a run for each
    fault_code    TEXT,
    fault_message TEXT,
    fingerprint   TEXT, -- the same in every shard of a sweep; NULL for one that a server ran
    run           TEXT NOT NULL, -- JSON, like the column below
    vary          TEXT NOT NULL
);
CREATE INDEX sweeps_by_fingerprint ON sweeps (fingerprint);

-- The run's number among its sweep's combinations, from 0. The last list in `vary` turns fastest.
ALTER TABLE runs ADD COLUMN combination INTEGER;
CREATE INDEX runs_by_combination ON runs (sweep_id, combination, state) WHERE sweep_id IS NOT NULL;

-- A checksum over a run that iadp-worker completed. Only such a run can be imported.
CREATE TABLE seals (
    run_id   INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    checksum INTEGER NOT NULL
);
