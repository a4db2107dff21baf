import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rowlens } from '../support/cli';
import { makeDatabase, scratchFolder } from '../support/native';

const REPORT_BYTECODE = `
  const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (options.cachedData) console.error(this.cachedDataRejected ? options.filename : 'taken');
    }
  };`;

const ofMegabytes = (size) =>
  makeDatabase(`CREATE TABLE _json_schema (table_name, schema); INSERT INTO _json_schema VALUES ('t', '{}');
    CREATE TABLE t (body); INSERT INTO t VALUES (zeroblob(${size} * 1048576))`);

test.each([[[0]], [[2]], [[17]], [[0, 17, 0]]])(
  "V8's flags for databases of %j MiB raise no complaint, and leave the stored bytecode usable",
  async (sizes) => {
    const hook = join(scratchFolder(), 'hook.cjs');
    writeFileSync(hook, REPORT_BYTECODE);
    const { status, stderr } = await rowlens(['check', ...sizes.map(ofMegabytes)], { nodeFlags: ['--require', hook] });
    expect([status, new Set(stderr.trim().split('\n'))]).toEqual([0, new Set(['taken'])]);
  },
);
