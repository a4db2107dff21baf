import { AnswerReader } from '../../../src/cli/devices/android/answer-reader';
import { parseDeviceList } from '../../../src/cli/devices/android/device-list';
import { parseListing } from '../../../src/cli/devices/android/file-listing';
import { listedFiles, physicalDevices } from '../../../src/cli/devices/ios/devicectl';
import { parseSimulators } from '../../../src/cli/devices/ios/simulator';
import { parseTextPlist } from '../../../src/cli/devices/ios/text-plist';
import { listAt, parseToolJson } from '../../../src/cli/devices/ios/xcrun';
import assert from 'node:assert/strict';
import { asText, type FuzzTarget } from '../target';

const MARKER = 'rowlens00:';
const entries = (input) => listAt(parseToolJson(asText(input), 'devicectl')) ?? [];

function readAnswers(input, chunkSize) {
  const outputs = [];
  const reader = new AnswerReader(
    MARKER,
    (index, bytes) => (outputs[index] = (outputs[index] ?? '') + bytes.toString('latin1')),
  );
  for (let at = 0; at < input.length; at += chunkSize) reader.push(Buffer.from(input.subarray(at, at + chunkSize)));
  reader.end();
  return { outputs, statuses: reader.statuses };
}

const PARSERS = [
  [
    'List of devices attached\nR58M    device usb:1-1 model:Pixel_8 transport_id:1\r\n(no serial number) no permissions (udev) transport_id:2\n',
    (input) => parseDeviceList(asText(input)),
  ],
  [
    `${MARKER}4096 ./a b\n${MARKER}magic ./a b\n${MARKER}unreadable ./c\nd\n`,
    (input) => parseListing(asText(input), MARKER),
  ],
  [
    `${MARKER}0\nSQLite format 3\0${MARKER}0\nrowlens${MARKER}127\r\n`,
    (input) => assert.deepEqual(readAnswers(input, 1 + (input.length >> 4)), readAnswers(input, input.length)),
  ],
  [
    '{ "com.acme" = { Name = "\\U30e1\\012\\""; Tags = (a, "b",); Data = <00ff>; More = {length = 1, bytes = 0x00}; Groups = { }; }; }',
    (input) => parseTextPlist(asText(input)),
  ],
  [
    '{"devices":{"com.apple.CoreSimulator.SimRuntime.iOS-18-2":[{"udid":"A","name":"iPhone","state":"Booted","isAvailable":true}]}}',
    (input) => parseSimulators(asText(input)),
  ],
  [
    '[{"identifier":"A","deviceProperties":{"name":"B","osVersionNumber":"18"},"connectionProperties":{"pairingState":"paired"}}]',
    (input) => physicalDevices(entries(input)),
  ],
  [
    '[{"relativePath":"a","resources":{"isDirectory":true}},{"relativePath":"a/b.db","metadata":{"size":512}}]',
    (input) => listedFiles(entries(input)),
  ],
];

export default {
  seeds: () => PARSERS.map(([seed]) => seed),
  run: (input, seedIndex) => PARSERS[seedIndex][1](input),
  words: [MARKER, ' device', '\\U', '(', '{a=', '"'],
} satisfies FuzzTarget;
