import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { RowlensError } from '../../../core/errors';
import type { Device, Problem } from '../../../core/server-api';
import type { Access, Driver } from '../driver';
import { deviceLabel, strangeAnswer, unknownApp } from '../failures';
import { folderContainer } from '../folder-container';
import { parseTextPlist, type TextPlist } from './text-plist';
import { asGroup, bundleId, listAt, parseToolJson, textAt, valueAt, xcrun, xcrunFailed } from './xcrun';

function notBooted(device: Pick<Device, 'id' | 'name'>): Problem {
  return {
    code: 'simulator-shutdown',
    message: `The simulator ${deviceLabel(device)} is shut down. Boot it with "xcrun simctl boot ${device.id}".`,
  };
}

/** Reads `simctl list devices --json`. */
export function parseSimulators(text: string): Device[] {
  const command = 'xcrun simctl list devices --json';
  const runtimes = valueAt(parseToolJson(text, command), 'devices');
  if (typeof runtimes !== 'object' || runtimes === null) throw strangeAnswer(command, 'it lists no devices');
  return Object.keys(runtimes).flatMap((runtime) =>
    (listAt(runtimes, runtime) ?? []).flatMap((entry): Device[] => {
      const id = textAt(entry, 'udid');
      if (id === undefined || valueAt(entry, 'isAvailable') === false) return [];
      const os = runtime
        .slice(runtime.lastIndexOf('.') + 1)
        .replace('-', ' ')
        .replaceAll('-', '.');
      const device = { platform: 'ios', id, name: textAt(entry, 'name') ?? id, kind: 'simulator', os } as const;
      const state = textAt(entry, 'state')?.toLowerCase() ?? 'unknown';
      return [state === 'booted' ? { ...device, state: 'ready' } : { ...device, state, problem: notBooted(device) }];
    }),
  );
}

async function simctl(access: Access, command: string, device: Device, ...rest: string[]): Promise<string> {
  const args = ['simctl', command, device.id, ...rest];
  const result = await xcrun(access, args);
  if (result.ok || /nothing to terminate/.test(result.complaint)) return result.stdout;
  if (!/current state: Shut/.test(result.complaint)) throw xcrunFailed(args, result);
  const { code, message } = notBooted(device);
  throw new RowlensError(code, message);
}

const entriesOf = (value?: TextPlist): Map<string, TextPlist> => (value instanceof Map ? value : new Map());
const textOf = (value?: TextPlist): string | undefined => (typeof value === 'string' ? value : undefined);
const folderOf = (location: string): string => (location.startsWith('file:') ? fileURLToPath(location) : location);

async function installedApps(access: Access, device: Device): Promise<Map<string, TextPlist>> {
  return entriesOf(parseTextPlist(await simctl(access, 'listapps', device)));
}

export const simulator: Driver = {
  async devices(access) {
    const args = ['simctl', 'list', 'devices', '--json'];
    const result = await xcrun(access, args);
    if (!result.ok) throw xcrunFailed(args, result);
    return parseSimulators(result.stdout);
  },

  async apps(access, device) {
    return [...(await installedApps(access, device))].flatMap(([id, value]) => {
      const app = entriesOf(value);
      const name = textOf(app.get('CFBundleDisplayName') ?? app.get('CFBundleName'));
      return (app.get('ApplicationType') ?? 'User') === 'User' ? [{ id, name, readable: true }] : [];
    });
  },

  async containers(access, target) {
    const id = bundleId(target.app);
    const installed = (await installedApps(access, target.device)).get(id);
    if (!installed) throw unknownApp(target);
    const app = entriesOf(installed);
    const data =
      textOf(app.get('DataContainer')) ?? (await simctl(access, 'get_app_container', target.device, id, 'data')).trim();
    const containerAt = (location = '') =>
      existsSync(folderOf(location)) ? [folderContainer(folderOf(location), access.note)] : [];
    const groups = [...entriesOf(app.get('GroupContainers'))].flatMap(([group, location]) =>
      containerAt(textOf(location)).map((container) => asGroup(container, group)),
    );
    return [...containerAt(data), ...groups];
  },

  async stop(access, { device, app }) {
    await simctl(access, 'terminate', device, bundleId(app));
  },
};
