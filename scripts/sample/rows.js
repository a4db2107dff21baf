import { picture } from './picture.js';

let state = 7;
/** Seeded, so that every run writes the same rows. */
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
const between = (low, high, digits = 0) => Number((low + random() * (high - low)).toFixed(digits));
const pick = (choices) => choices[Math.floor(random() * choices.length)];

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const FIRST_DAY = Date.UTC(2025, 2, 1);

const PLACES = ['Eagle', 'Cedar', 'Granite', 'Juniper', 'Mirror', 'Larch', 'Otter', 'Copper'];
const FEATURES = ['Ridge', 'Falls', 'Lake'];
const OUTINGS = ['Sunrise at', 'Loop around', 'Back to', 'Picnic at', 'Trail run to', 'Weekend at', 'Evening walk to'];
const HANDLES = ['switchback', 'scree', 'cairn', 'tarn', 'ridgeline', 'moss', 'summit', 'fern', 'bivvy', 'alpenglow'];
const CITIES = { Portland: '97205', Boulder: '80302', Seattle: '98101', Bend: '97701', Asheville: '28801' };
const CAPTIONS = ['From the top', 'Morning fog', 'Last light', null, 'Worth the climb ⛰️', 'Looking north'];

const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));

export const trails = numbered(24, (id) => ({
  id,
  name: `${PLACES[id % 8]} ${FEATURES[id % 3]}`,
  difficulty: pick(['easy', 'moderate', 'moderate', 'hard']),
  length_km: between(3, 22, 1),
  ascent_m: between(8, 140) * 10,
  trailhead: JSON.stringify({ lat: between(44, 47, 4), lon: between(-123, -120, 4), parking: random() < 0.8 }),
}));

export const users = numbered(30, (id) => {
  const handle = `${HANDLES[id % 10]}_${10 + id * 3}`;
  const [city, zip] = pick(Object.entries(CITIES));
  return {
    id,
    handle,
    email: id % 7 === 0 ? null : `${handle}@example.com`,
    address: id % 5 === 0 ? null : JSON.stringify({ city, zip }),
    is_pro: Number(random() < 0.3),
    joined_at: new Date(FIRST_DAY - between(10, 700) * DAY + between(0, 1400) * MINUTE).toISOString(),
  };
});

function uuid() {
  const bytes = Buffer.from(numbered(16, () => between(0, 255)));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes;
}

export function hike(id, status = pick(['done', 'done', 'done', 'done', 'archived', 'planned'])) {
  const trail = pick(trails);
  const time = FIRST_DAY + id * DAY + between(360, 900) * MINUTE;
  const hasStarted = status !== 'planned';
  const weather = { sky: pick(['clear', 'clear', 'cloudy', 'rain', 'fog']), temp_c: between(4, 26) };
  return {
    id,
    title: `${pick(OUTINGS)} ${trail.name}`,
    status,
    trail_id: trail.id,
    user_id: pick(users).id,
    started_at: hasStarted ? time : null,
    distance_km: hasStarted ? between(trail.length_km * 0.9, trail.length_km * 1.1, 1) : null,
    is_shared: Number(random() < 0.4),
    weather: hasStarted ? JSON.stringify(weather) : null,
    uuid: uuid(),
    updated_at: time + between(120, 420) * MINUTE,
  };
}

export function waypointsOf({ id, trail_id, started_at }, count = 12) {
  if (started_at === null) return [];
  const { lat, lon } = JSON.parse(trails[trail_id - 1].trailhead);
  return numbered(count, (step) => ({
    hike_id: id,
    recorded_at: started_at + step * 15 * MINUTE,
    lat: between(lat + step * 0.002, lat + step * 0.0024, 5),
    lon: between(lon + step * 0.001, lon + step * 0.0014, 5),
    elevation_m: random() < 0.04 ? null : 620 + step * 45 + between(0, 30),
  }));
}

export function photoOf({ id, started_at }) {
  return { hike_id: id, caption: pick(CAPTIONS), thumbnail: picture(id), taken_at: started_at + 95 * MINUTE };
}

export const savedTrails = numbered(40, (number) => ({
  user_id: 1 + (number % 30),
  trail_id: 1 + ((number * 7) % 24),
  note: pick([null, null, 'Go early', 'Best in autumn', 'Needs a permit']),
}));

export const settings = [
  { key: 'units', value: '{"metric":true}' },
  { key: 'map', value: '{"style":"topo","offline_regions":["cascades-north","gorge"]}' },
  { key: 'sync', value: '{"cursor":9007199254740993,"wifi_only":true}' },
];
