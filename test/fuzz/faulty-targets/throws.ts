export default { seeds: () => ['seed'], run: (input) => input.missing.length };
