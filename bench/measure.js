import { measureOctetra } from './octetra.js';

function peerEntry(input, { peer, label = peer.name, ...settings }) {
  const entry = { label, threads: settings.threads, ours: false, baseline: true };
  if (!peer.accepts(input)) return { ...entry, skipped: 'it does not take this kind of input' };
  if (!peer.isInstalled()) return { ...entry, skipped: `install ${peer.packages} (Debian names)` };
  return { ...entry, measure: () => peer.measure(input, settings) };
}

function ourEntry(input, variant, scratch) {
  const { label, flags, threads, baseline = false } = variant;
  const measure = () => measureOctetra(input, variant, scratch);
  return { label, flags, threads, ours: true, baseline, measure };
}

/** The run of median time, so that a row's figures belong together. Of two, the slower. */
function medianRun(runs) {
  const sorted = runs.toSorted((a, b) => a.seconds - b.seconds);
  return { ...sorted[runs.length >> 1], allSeconds: runs.map((run) => run.seconds) };
}

/** One row for each variant and peer, with its figures, or why it was `skipped` or `failed`. */
export function measureCase(suite, input, repeat, scratch) {
  const entries = [
    ...suite.variants.map((variant) => ourEntry(input, variant, scratch)),
    ...suite.peers.map((peer) => peerEntry(input, peer)),
  ].map(({ measure, ...row }) => ({ row, measure, runs: [] }));

  // Taking turns spreads any drift in the machine's speed over all rows.
  for (let round = 0; round < repeat; round++) {
    for (const { row, measure, runs } of entries) {
      if (row.skipped || row.failed) continue;
      try {
        runs.push(measure());
      } catch (error) {
        row.failed = error.message;
      }
    }
  }

  const rows = entries.map(({ row, runs }) =>
    row.skipped || row.failed ? row : { ...row, ...medianRun(runs) },
  );
  const baselines = rows.filter((row) => row.baseline && row.seconds);
  for (const row of rows.filter(({ ours, seconds }) => ours && seconds)) {
    const ratios = baselines.map(({ label, seconds }) => [label, seconds / row.seconds]);
    row.speedAgainst = Object.fromEntries(ratios);
  }
  return rows;
}
