export default {
  seeds: () => ['seed'],
  run() {
    for (;;);
  },
};
