// Runs the built command line with these arguments, and stores the bytecode that the run compiled.
const { loadChunk, saveBytecode } = require('../dist/node/chunk-loader.cjs');

process.on('exit', () => {
  saveBytecode();
  // The sample has findings.
  if (process.exitCode === 1) process.exitCode = 0;
});
loadChunk('./main.cjs');
