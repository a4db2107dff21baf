export default {
  seeds: () => ['seed'],
  run() {
    for (const kept = []; ;) kept.push(Buffer.alloc(1 << 24, 1));
  },
};
