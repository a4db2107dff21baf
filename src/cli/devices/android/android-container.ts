import { appendFileSync, rmSync } from 'node:fs';
import { RowlensError } from '../../../core/errors';
import { type Container, familyOf, md5Of, PEEK_BYTES, STAMP_BYTES, WAL_HEADER_BYTES } from '../container';
import { skippedNote, unreadableFile } from '../failures';
import { type Answer, type DeviceShell, newMarker, quote } from './device-shell';
import { listingCommand, parseListing } from './file-listing';

const MISSING = 80;
const UNREADABLE = 81;
const FUNCTIONS = [
  `on() { f=$1; shift; [ -e "$f" ] || return ${MISSING}; [ -r "$f" ] || return ${UNREADABLE}; "$@" <"$f"; }`,
  // Older toyboxes have no `head -c`.
  'start() { head -c "$1" || dd bs="$1" count=1; }',
].join('; ');

/** Runs a command once for each of the script's paths, with that file as its input. */
const onEach = (paths: string[], command: string): string[] => paths.map((_, index) => `on "$${index + 1}" ${command}`);

/** `folder` is absolute, or `.` where the shell starts in it. */
export function androidContainer(shell: DeviceShell, folder: string, note: (message: string) => void): Container {
  // Each path is sent once, as older devices take no more than 4 KiB in one command.
  const setUp = (paths: string[]): string =>
    `cd ${quote(folder)} || exit; ${FUNCTIONS}; set -- ${paths.map((path) => quote(`./${path}`)).join(' ')}`;
  const run = async (commands: string[], paths: string[] = []): Promise<Answer> =>
    (await shell({ setUp: setUp(paths), commands: [commands.join('; ')] }))[0]!;

  return {
    prefix: '',
    async list() {
      const marker = newMarker();
      const { status, output } = await run([listingCommand(marker)]);
      if (status !== 0) {
        throw new RowlensError('device-unsupported', "The app's files could not be listed. Use Android 6 or later.");
      }
      const { files, unreadable } = parseListing(output.toString(), marker);
      for (const path of unreadable) note(skippedNote(path));
      return files;
    },

    peek: async ({ path }) => (await run(onEach([path], `start ${PEEK_BYTES}`), [path])).output,

    // One round trip does it all, which leaves a writer the least time to get in between.
    async copy(transfers, size, onBytes) {
      const paths = transfers.map(({ path }) => path);
      const answers = await shell({
        setUp: setUp(paths),
        commands: ['cat', 'md5sum', `start ${WAL_HEADER_BYTES}`].flatMap((command) => onEach(paths, command)),
        silentBytes: size,
        take(index, bytes) {
          const transfer = transfers[index];
          if (!transfer) return false;
          appendFileSync(transfer.target, bytes);
          onBytes(bytes.length);
          return true;
        },
      });
      return transfers.map(({ path, target }, index) => {
        const [copied, hashed, start] = [0, 1, 2].map((step) => answers[step * transfers.length + index]!);
        if (copied!.status === UNREADABLE) throw unreadableFile(path);
        if (copied!.status === MISSING) rmSync(target, { force: true });
        else appendFileSync(target, '');
        // A read that failed gets a fingerprint that matches nothing.
        if (![0, MISSING].includes(copied!.status)) return { md5: 'failed', header: '' };
        if (hashed!.status === MISSING) return undefined;
        return { md5: hashed!.output.toString('latin1', 0, 32), header: start!.output.toString('hex') };
      });
    },

    async stamp(path) {
      const paths = familyOf(path);
      // The -shm is left out of the times, as readers write to it too.
      const times = `stat -c '%i %s %y' "$1" "$2" "$3"`;
      return md5Of((await run([times, ...onEach(paths, `start ${STAMP_BYTES}`)], paths)).output);
    },
  };
}
