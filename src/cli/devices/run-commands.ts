import { RowlensError } from '../../core/errors';
import { countOf, oneLine } from '../../core/plain-text';
import type { App, Device, Platform } from '../../core/server-api';
import { cleanUpOnSignals } from '../cleanup';
import { canAsk, print, printNote, showProgress } from '../terminal';
import { askFromList } from './ask-from-list';
import { columns } from './columns';
import { chooseDevice, listApps, listDevices } from './devices';
import type { Access } from './driver';
import { deviceLabel } from './failures';
import { pull, type PullOptions } from './pull';

export interface DevicesOptions {
  format: 'text' | 'json';
  /** In seconds. */
  timeout: number;
}

export interface AppsOptions extends DevicesOptions {
  device?: string;
  user?: number;
}

export interface PullCommandOptions extends AppsOptions {
  out: string;
  stop?: boolean;
  group?: string[];
}

function begin({ timeout }: DevicesOptions): Access {
  cleanUpOnSignals();
  return { env: process.env, patience: timeout * 1000, note: printNote };
}

const printJson = (result: object): Promise<void> =>
  print(`${JSON.stringify({ formatVersion: 1, ...result }, null, 2)}\n`);

const deviceRow = ({ id, name, kind, os }: Device): string[] => [id, name, os ? `${kind}, ${os}` : kind];
const appRow = ({ id, name = '', readable }: App): string[] => [id, name, readable === false ? 'release build' : ''];

function onlyFor(platform: Platform, given: Platform, flag: string, value: unknown): void {
  if (value === undefined || given === platform) return;
  throw new RowlensError('bad-argument', `${flag} is for ${platform} only. Leave it out.`);
}

function deviceFor(access: Access, platform: Platform, options: AppsOptions): Promise<Device> {
  onlyFor('android', platform, '--user', options.user);
  const ask = canAsk() ? (devices: Device[]) => askFromList('device', devices, deviceRow) : undefined;
  return chooseDevice(access, platform, options.device, ask);
}

export async function runDevices(options: DevicesOptions): Promise<void> {
  const { devices, problems } = await listDevices(begin(options));
  if (options.format === 'json') await printJson({ devices, problems });
  else await print(columns(devices.map((device) => [device.platform, ...deviceRow(device), device.state])));
  if (devices.length === 0) printNote('No device is connected. Start an emulator or a simulator, or plug in a phone.');
  // A Mac has dozens of simulators that are shut down, and none of them needs a remedy.
  const remedies = devices.flatMap(({ kind, problem }) => (problem && kind !== 'simulator' ? [problem] : []));
  for (const { message } of [...remedies, ...problems]) printNote(message);
}

export async function runApps(platform: Platform, options: AppsOptions): Promise<void> {
  const access = begin(options);
  const device = await deviceFor(access, platform, options);
  const apps = await listApps(access, device, options.user);
  if (options.format === 'json') await printJson({ device, apps });
  else await print(columns(apps.map(appRow)));
  if (apps.length === 0) printNote(noApps(device).message);
}

function noApps(device: Device): RowlensError {
  return new RowlensError('no-apps', `${deviceLabel(device)} has no app that rowlens can read. Install a debug build.`);
}

async function askForApp(access: Access, device: Device, user?: number): Promise<string> {
  const apps = (await listApps(access, device, user)).filter((app) => app.readable !== false);
  if (apps.length === 0) throw noApps(device);
  return (await askFromList('app', apps, appRow)).id;
}

const showCopying: PullOptions['onProgress'] = ({ path, bytes, size, attempt }) => {
  const megabytes = (count: number): string => (count / 1e6).toFixed(1);
  const again = attempt > 1 ? `, attempt ${attempt} as the app is writing` : '';
  showProgress(`${megabytes(bytes)} of ${megabytes(Math.max(bytes, size))} MB${again}: ${path}`);
};

export async function runPull(platform: Platform, id: string | undefined, options: PullCommandOptions): Promise<void> {
  const { out, stop, user, group: groups } = options;
  onlyFor('ios', platform, '--group', groups);
  if (id === undefined && !canAsk()) {
    throw new RowlensError('no-app', `Name the app to pull. Run "rowlens apps ${platform}" to see them.`);
  }
  const access = begin(options);
  const device = await deviceFor(access, platform, options);
  const app = id ?? (await askForApp(access, device, user));
  showProgress(`Searching ${app} for databases`);
  const databases = await pull(access, { device, app, user, groups }, { out, stop, onProgress: showCopying });
  if (options.format === 'json') await printJson({ databases });
  else await print(databases.map(({ path }) => `${oneLine(path)}\n`).join(''));
  if (process.stderr.isTTY) printNote(`Pulled ${countOf(databases.length, 'database')} from ${deviceLabel(device)}.`);
}
