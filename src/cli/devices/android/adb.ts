import { join } from 'node:path';
import { RowlensError } from '../../../core/errors';
import type { Device } from '../../../core/server-api';
import type { Access } from '../driver';
import { deviceLabel } from '../failures';
import { findTool, runTool, type ToolOptions, type ToolResult } from '../tool';
import { parseDeviceList, stateProblem, TRANSPORT_PREFIX } from './device-list';

function findAdb(env: NodeJS.ProcessEnv): string {
  const sdks = [
    env.ANDROID_HOME,
    env.ANDROID_SDK_ROOT,
    env.HOME && join(env.HOME, 'Library', 'Android', 'sdk'),
    env.HOME && join(env.HOME, 'Android', 'Sdk'),
    env.LOCALAPPDATA && join(env.LOCALAPPDATA, 'Android', 'Sdk'),
  ];
  const folders = sdks.flatMap((sdk) => (sdk ? [join(sdk, 'platform-tools')] : []));
  const adb = findTool('adb', env, folders);
  if (adb) return adb;
  throw new RowlensError(
    'no-tool',
    "adb was not found on PATH, under ANDROID_HOME or in the Android SDK's usual place. " +
      "Install the SDK's Platform-Tools, or set ANDROID_HOME.",
  );
}

export async function listAndroidDevices(access: Access): Promise<Device[]> {
  const result = await runTool(access, findAdb(access.env), ['devices', '-l']);
  if (!result.ok) throw adbFailed(result.complaint);
  return parseDeviceList(result.stdout);
}

/** Throws adb's own failures. What the command did on the device is the caller's to judge. */
export async function adb(access: Access, device: Device, args: string[], options?: ToolOptions): Promise<ToolResult> {
  const selector = device.id.startsWith(TRANSPORT_PREFIX)
    ? ['-t', device.id.slice(TRANSPORT_PREFIX.length)]
    : ['-s', device.id];
  const result = await runTool(access, findAdb(access.env), [...selector, ...args], options);
  if (result.ok) return result;
  const state = /device (unauthorized|offline)/.exec(result.complaint)?.[1];
  if (state) {
    const { code, message } = stateProblem(device, state);
    throw new RowlensError(code, message);
  }
  if (/device '.*' not found|no devices\/emulators|no device with transport|error: closed/.test(result.complaint)) {
    throw deviceLost(device);
  }
  if (/^(adb|error):/.test(result.complaint)) throw adbFailed(result.complaint);
  return result;
}

export function deviceLost(device: Device): RowlensError {
  return new RowlensError(
    'device-lost',
    `${deviceLabel(device)} was disconnected before it had answered in full. Check the cable and try again.`,
  );
}

function adbFailed(complaint: string): RowlensError {
  return new RowlensError('tool-failed', `adb failed: "${complaint}". Run "adb devices" to see whether it works.`);
}
