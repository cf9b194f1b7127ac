// `npm start` meshes a built-in example; `npm start -- ARGS` runs `octetra ARGS` instead.

const TANGLECUBE = 'x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 11.8';
const EXAMPLE = [
  ['mesh'],
  ['--implicit', TANGLECUBE],
  ['--bounds=-3,-3,-3,3,3,3'],
  ['--size', '0.12'],
  ['-o', 'example.vtu'],
].flat();

if (process.argv.length === 2) {
  const quoted = EXAMPLE.map((word) => (word.includes(' ') ? `'${word}'` : word));
  console.error(`octetra ${quoted.join(' ')}`);
  process.argv.push(...EXAMPLE);
}

await import('../dist/src/cli/main.js');
