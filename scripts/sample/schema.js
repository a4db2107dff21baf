export const TABLES = `
CREATE TABLE hikes (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  status TEXT NOT NULL DEFAULT 'planned',
  trail_id INTEGER REFERENCES trails (id),
  user_id INTEGER NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  started_at INTEGER,
  distance_km REAL,
  is_shared INTEGER NOT NULL DEFAULT 0,
  weather TEXT,
  uuid BLOB NOT NULL UNIQUE,
  updated_at INTEGER NOT NULL
);
CREATE INDEX hikes_by_user ON hikes (user_id, started_at DESC);

CREATE TABLE trails (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  difficulty TEXT NOT NULL,
  length_km REAL NOT NULL CHECK (length_km > 0),
  ascent_m INTEGER NOT NULL,
  trailhead TEXT NOT NULL
);

CREATE TABLE users (
  id INTEGER PRIMARY KEY,
  handle TEXT NOT NULL UNIQUE COLLATE NOCASE,
  email TEXT,
  address TEXT,
  is_pro INTEGER NOT NULL DEFAULT 0,
  joined_at TEXT NOT NULL
);

CREATE TABLE waypoints (
  id INTEGER PRIMARY KEY,
  hike_id INTEGER NOT NULL REFERENCES hikes (id) ON DELETE CASCADE,
  recorded_at INTEGER NOT NULL,
  lat REAL NOT NULL,
  lon REAL NOT NULL,
  elevation_m INTEGER
);
CREATE INDEX waypoints_by_hike ON waypoints (hike_id);

CREATE TABLE photos (
  id INTEGER PRIMARY KEY,
  hike_id INTEGER NOT NULL REFERENCES hikes (id) ON DELETE CASCADE,
  caption TEXT,
  thumbnail BLOB NOT NULL,
  taken_at INTEGER NOT NULL
);

CREATE TABLE saved_trails (
  user_id INTEGER NOT NULL REFERENCES users (id),
  trail_id INTEGER NOT NULL REFERENCES trails (id),
  note TEXT,
  PRIMARY KEY (user_id, trail_id)
) WITHOUT ROWID;

CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE VIEW user_totals AS
  SELECT handle, count(*) AS hikes, round(sum(distance_km), 1) AS distance_km
  FROM users JOIN hikes ON hikes.user_id = users.id
  WHERE status = 'done'
  GROUP BY users.id;

CREATE TRIGGER hikes_keep_uuid BEFORE UPDATE OF uuid ON hikes
BEGIN
  SELECT RAISE(ABORT, 'a hike keeps its uuid');
END;

CREATE TABLE _json_schema (table_name TEXT NOT NULL, schema TEXT NOT NULL, column_name TEXT, row_match TEXT, version);

PRAGMA user_version = 7;
`;

const object = (properties, optional = []) => ({
  type: 'object',
  required: Object.keys(properties).filter((name) => !optional.includes(name)),
  properties,
});
const id = { type: 'integer', minimum: 1 };
const text = { type: 'string', minLength: 1 };
const boolean = { type: 'boolean' };
const milliseconds = { type: 'integer', minimum: 1_500_000_000_000 };
const lat = { type: 'number', minimum: -90, maximum: 90 };
const lon = { type: 'number', minimum: -180, maximum: 180 };

const hike = {
  id,
  title: { ...text, maxLength: 80 },
  status: { enum: ['planned', 'active', 'done', 'archived'] },
  trail_id: id,
  user_id: id,
  started_at: milliseconds,
  distance_km: { type: 'number', minimum: 0, maximum: 200 },
  is_shared: boolean,
  weather: object({ sky: { enum: ['clear', 'cloudy', 'rain', 'fog'] }, temp_c: { type: 'number' } }),
  uuid: { type: 'string', format: 'uuid' },
  updated_at: milliseconds,
};
const address = object({ city: text, zip: { type: 'string', pattern: '^\\d{5}$' } });
const user = {
  id,
  handle: { type: 'string', pattern: '^[a-z0-9_]{3,20}$' },
  email: { type: 'string', format: 'email' },
  address,
  is_pro: boolean,
  joined_at: { type: 'string', format: 'date-time' },
};
const trail = {
  id,
  name: text,
  difficulty: { enum: ['easy', 'moderate', 'hard'] },
  length_km: { type: 'number', exclusiveMinimum: 0 },
  ascent_m: { type: 'integer', minimum: 0 },
  trailhead: object({ lat, lon, parking: boolean }),
};
const waypoint = { id, hike_id: id, recorded_at: milliseconds, lat, lon, elevation_m: { type: ['integer', 'null'] } };
const thumbnail = { type: 'string', contentEncoding: 'base64' };
const setting = (key, schema, version) => ({ table: 'settings', column: 'value', match: { key }, schema, version });

export const SCHEMAS = [
  { table: 'hikes', schema: object(hike, ['trail_id', 'started_at', 'distance_km', 'weather']) },
  { table: 'trails', schema: object(trail) },
  { table: 'users', schema: object(user, ['email', 'address']) },
  { table: 'waypoints', schema: object(waypoint) },
  {
    table: 'photos',
    schema: object({ id, hike_id: id, caption: text, thumbnail, taken_at: milliseconds }, ['caption']),
  },
  { table: 'saved_trails', schema: object({ user_id: id, trail_id: id, note: text }, ['note']) },
  setting('units', object({ metric: boolean }), 1),
  setting('units', object({ distance: { enum: ['km', 'mi'] }, temperature: { enum: ['C', 'F'] } }), 2),
  setting('map', object({ style: { enum: ['topo', 'satellite'] }, offline_regions: { type: 'array', items: text } })),
  setting('sync', object({ cursor: { type: 'integer' }, wifi_only: boolean })),
];
