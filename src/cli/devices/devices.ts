import { RowlensError } from '../../core/errors';
import type { App, Device, DeviceList, Platform, Problem } from '../../core/server-api';
import { android } from './android/android';
import type { Access, Driver } from './driver';
import { deviceLabel, problemOf } from './failures';
import { iphone } from './ios/iphone';
import { simulator } from './ios/simulator';

const DRIVERS: Record<Platform, Driver[]> = { android: [android], ios: [simulator, iphone] };

const NO_DEVICE: Record<Platform, string> = {
  android: 'No Android device is connected. Start an emulator, or plug in a phone with USB debugging on.',
  ios: 'No iOS device was found. Boot a simulator, or plug in an iPhone with Developer Mode on.',
};

export function driverOf({ platform, kind }: Device): Driver {
  return platform === 'android' ? android : kind === 'simulator' ? simulator : iphone;
}

/** Ready devices come first. A tool that is missing or fails hides no other's devices; if all do, this throws. */
export async function listDevices(access: Access, platform?: Platform): Promise<DeviceList> {
  const drivers = platform ? DRIVERS[platform] : Object.values(DRIVERS).flat();
  const results = await Promise.allSettled(drivers.map((driver) => driver.devices(access)));
  const failures = results.flatMap((result) => (result.status === 'rejected' ? [problemOf(result.reason)] : []));
  const problems = [...new Map(failures.map((problem) => [problem.message, problem])).values()];
  if (failures.length === drivers.length) {
    throw new RowlensError(problems[0]!.code, problems.map(({ message }) => message).join('\n'));
  }
  const devices = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  return { devices: [...devices.filter(isReady), ...devices.filter((device) => !isReady(device))], problems };
}

const isReady = (device: Device): boolean => device.problem === undefined;

/** Finds the device with that id or name, or the only one that is ready. `pick` chooses among several. */
export async function chooseDevice(
  access: Access,
  platform: Platform,
  wanted?: string,
  pick?: (devices: Device[]) => Promise<Device>,
): Promise<Device> {
  const { devices, problems } = await listDevices(access, platform);
  const fail = ({ code, message }: Problem): never => {
    throw new RowlensError(code, [message, ...problems.map((problem) => problem.message)].join('\n'));
  };
  const candidates = wanted === undefined ? devices : devices.filter((device) => isCalled(device, wanted));
  const ready = candidates.filter(isReady);
  if (ready.length === 1) return ready[0]!;
  if (ready.length > 1) {
    if (pick) return pick(ready);
    const message = `More than one device is ready: ${ready.map(deviceLabel).join(', ')}. Choose one with --device ID.`;
    return fail({ code: 'several-devices', message });
  }
  // A phone that is plugged in says more about what the user wants than a dozen simulators that are off.
  const nearest = candidates.find(({ state }) => state === 'unauthorized') ?? candidates[0];
  if (nearest?.problem) return fail(nearest.problem);
  if (wanted === undefined) return fail({ code: 'no-device', message: NO_DEVICE[platform] });
  const message = `The device "${wanted}" was not found. Run "rowlens devices" to see those that are connected.`;
  return fail({ code: 'unknown-device', message });
}

function isCalled(device: Device, wanted: string): boolean {
  if (wanted === 'booted') return device.kind === 'simulator';
  return [device.id, device.udid, device.name].some((name) => name?.toLowerCase() === wanted.toLowerCase());
}

/** Those whose files can be read come first. */
export async function listApps(access: Access, device: Device, user?: number): Promise<App[]> {
  const apps = await driverOf(device).apps(access, device, user);
  return apps.sort((a, b) => Number(a.readable === false) - Number(b.readable === false) || (a.id < b.id ? -1 : 1));
}
