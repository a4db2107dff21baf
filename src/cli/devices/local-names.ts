import { RowlensError } from '../../core/errors';
import { familyOf } from './container';

// eslint-disable-next-line no-control-regex
const CONTROLS = /[\u0000-\u001f\u007f-\u009f]/g;
const NOT_ON_WINDOWS = /[<>:"\\|?*]|[. ]$/g;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

const percent = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function localSegment(segment: string, system: NodeJS.Platform): string {
  // A line break in a name would turn one line of the printed list into two.
  const name = segment.replace(CONTROLS, percent);
  if (system !== 'win32') return name;
  const escaped = name.replace(NOT_ON_WINDOWS, percent);
  return WINDOWS_DEVICE.test(escaped) ? percent(escaped) + escaped.slice(1) : escaped;
}

/** Paths on the device, as this system can hold them: each inside the folder, and no two the same file. */
export function localNames(paths: string[], system = process.platform): string[] {
  const fold = (name: string): string => (system === 'linux' ? name : name.normalize().toLowerCase());
  const taken = new Set<string>();
  return paths.map((path) => {
    const segments = path.split('/');
    if (segments.some((segment) => ['', '.', '..'].includes(segment))) {
      throw new RowlensError(
        'unsafe-path',
        `The device named a file "${path}", which is not inside the app's container. Rename or remove it there.`,
      );
    }
    const wanted = segments.map((segment) => localSegment(segment, system)).join('/');
    let name = wanted;
    for (let copy = 2; familyOf(fold(name)).some((member) => taken.has(member)); copy++) name = `${wanted}~${copy}`;
    for (const member of familyOf(fold(name))) taken.add(member);
    return name;
  });
}
