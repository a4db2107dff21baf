// The formats that hold one stream of bytes, which is most often a tar archive.
import { RowlensError } from '../../errors';
import { type ByteSource, sliceSource } from '../byte-source';
import { baseName } from '../input-file';
import { HEAD_BYTES, sniff } from '../sniff';
import type { Budget } from './budget';
import { streamOfChunks, streamOfSource } from './byte-stream';
import { inflateGzip, type Inflation, inflateZlib } from './inflate';
import { damagedArchive, type Member } from './member';
import { tarMembers } from './tar';

function* inflatedMembers(
  { chunks, isIntact }: Inflation,
  path: string,
  budget: Budget,
  isTar: boolean,
): Generator<Member> {
  const stream = streamOfChunks(chunks, budget);
  const head = stream.peek(HEAD_BYTES);
  if (isTar || sniff(head, head.length) === 'tar') yield* tarMembers(stream, path, budget);
  else {
    const content = stream.take(Infinity);
    yield {
      path: baseName(path).replace(/\.gz$/i, ''),
      size: content.size,
      head: () => head,
      open: () => content,
      isAlone: true,
    };
  }
  stream.skip(Infinity);
  if (!isIntact()) throw damagedArchive(path, 'it fails its checksum');
}

export function gzipMembers(source: ByteSource, path: string, budget: Budget): Generator<Member> {
  return inflatedMembers(inflateGzip(source, budget), path, budget, false);
}

/** What `adb backup` writes: four lines of text, then a tar archive. */
export function backupMembers(source: ByteSource, path: string, budget: Budget): Generator<Member> {
  const text = new TextDecoder().decode(source.read(0, 64));
  const [header, compressed, encryption] = /^ANDROID BACKUP\n\d+\n([01])\n([\w-]+)\n/.exec(text) ?? [];
  if (header === undefined) throw damagedArchive(path, 'its header is malformed');
  if (encryption !== 'none') {
    const next = 'Make it again and leave the password on the phone empty, or use `rowlens pull`.';
    throw new RowlensError(
      'unsupported-archive',
      `${path} is an encrypted Android backup, which rowlens does not read. ${next}`,
    );
  }
  const content = sliceSource(source, header.length, source.size - header.length);
  if (compressed === '0') return tarMembers(streamOfSource(content), path, budget);
  return inflatedMembers(inflateZlib(content, budget), path, budget, true);
}
