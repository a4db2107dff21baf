import type { Device, Problem } from '../../../core/server-api';
import { deviceLabel } from '../failures';

/** Starts the id of a device that its serial does not single out. */
export const TRANSPORT_PREFIX = 'transport_id:';

const NO_SERIAL = '(no serial number)';
// The serial of a device found over Wi-Fi can hold spaces, so it is the state that divides the line.
const LINE =
  /^(\S.*?)\s+(device|offline|unauthorized|authorizing|connecting|bootloader|recovery|rescue|sideload|host|unknown|detached|no permissions)(?=\s|$)(.*)$/;

export function stateProblem(device: Pick<Device, 'id' | 'name'>, state: string): Problem {
  const label = deviceLabel(device);
  switch (state) {
    case 'unauthorized':
    case 'authorizing':
      return {
        code: 'device-unauthorized',
        message: `${label} is unauthorized. Unlock it and accept "Allow USB debugging", then try again.`,
      };
    case 'offline':
    case 'connecting':
      return {
        code: 'device-offline',
        message: `${label} is offline. Wait for it to start, or reconnect it (adb reconnect offline).`,
      };
    case 'no permissions':
      return {
        code: 'device-no-permissions',
        message: `adb has no permissions for ${label}. Add a udev rule for it, join the plugdev group and reconnect it.`,
      };
    default:
      return { code: 'device-not-ready', message: `${label} is in the state "${state}". Restart it into Android.` };
  }
}

/** Reads `adb devices -l`. */
export function parseDeviceList(text: string): Device[] {
  const lines = text
    .split(/[\r\n]+/)
    .filter((line) => !/^(\*|adb )/.test(line))
    .flatMap((line) => {
      const [, serial, state, details = ''] = LINE.exec(line) ?? [];
      return serial && state ? [{ serial, state, details }] : [];
    });
  return lines.map(({ serial, state, details }) => {
    const transport = /\btransport_id:\d+/.exec(details)?.[0];
    const ambiguous = serial === NO_SERIAL || lines.filter((line) => line.serial === serial).length > 1;
    const id = ambiguous && transport ? transport : serial;
    const name = /\bmodel:(\S+)/.exec(details)?.[1]?.replaceAll('_', ' ') ?? id;
    const device = { platform: 'android', id, name, kind: /^emulator-/.test(id) ? 'emulator' : 'device' } as const;
    return state === 'device'
      ? { ...device, state: 'ready' }
      : { ...device, state, problem: stateProblem(device, state) };
  });
}
