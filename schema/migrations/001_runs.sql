-- Runs, what they recorded, and registered plants. docs/database.md explains the formats.

CREATE TABLE runs (
    id                INTEGER PRIMARY KEY AUTOINCREMENT,
    name              TEXT NOT NULL,
    state             TEXT NOT NULL,
    plant             TEXT NOT NULL,
    controller        TEXT NOT NULL,
    origin            TEXT NOT NULL,
    sweep_id          INTEGER,
    created           TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    ended             TEXT,
    version           TEXT NOT NULL, -- of the software that made the run
    steps             INTEGER NOT NULL DEFAULT 0,
    control_energy    REAL DEFAULT 0,
    state_deviation   REAL DEFAULT 0,
    cost              REAL DEFAULT 0,
    fault_code        TEXT,
    fault_message     TEXT,
    stop_acknowledged INTEGER,
    progress          TEXT, -- JSON, like the columns below
    learning          TEXT,
    timing            TEXT,
    spec              TEXT NOT NULL,
    description       TEXT NOT NULL
);
CREATE INDEX runs_by_name ON runs (name COLLATE NOCASE);
CREATE INDEX runs_by_state ON runs (state);
CREATE INDEX runs_by_plant ON runs (plant);
CREATE INDEX runs_by_controller ON runs (controller);
CREATE INDEX runs_by_cost ON runs (cost);
CREATE INDEX runs_by_sweep ON runs (sweep_id);

-- A series is a growing table of doubles whose first column is time.
CREATE TABLE series (
    run_id     INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name       TEXT NOT NULL, -- samples, weights, learning or experience
    width      INTEGER NOT NULL,
    chunk_rows INTEGER NOT NULL,
    levels     INTEGER NOT NULL, -- 1, or more where summaries are kept
    row_count  INTEGER NOT NULL DEFAULT 0,
    columns    TEXT NOT NULL, -- JSON
    PRIMARY KEY (run_id, name)
);

-- Level 0 holds the rows. For each 32 * 4^(k-1) of them, level k holds two rows of extremes in
-- samples, and the last row in other series.
CREATE TABLE chunks (
    run_id INTEGER NOT NULL,
    series TEXT NOT NULL,
    level  INTEGER NOT NULL,
    number INTEGER NOT NULL,
    data   BLOB NOT NULL, -- little-endian IEEE 754 doubles, row after row
    PRIMARY KEY (run_id, series, level, number)
);

-- Deleted runs whose chunks are still being removed, a few at a time.
CREATE TABLE discarded_runs (id INTEGER PRIMARY KEY);

CREATE TABLE events (
    run_id  INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    sample  INTEGER NOT NULL, -- the row of samples that it belongs to
    t       REAL NOT NULL,
    kind    TEXT NOT NULL,
    message TEXT NOT NULL,
    data    TEXT -- JSON
);
CREATE INDEX events_by_run ON events (run_id);

-- What the controller knew, as doubles: 'inherited' through from_run, and 'learned' by now.
CREATE TABLE knowledge (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    kind   TEXT NOT NULL,
    data   BLOB NOT NULL,
    PRIMARY KEY (run_id, kind)
);

CREATE TABLE plants (
    name       TEXT PRIMARY KEY,
    endpoint   TEXT NOT NULL,
    public_key TEXT
);
