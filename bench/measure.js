import { measureOctetra } from './octetra.js';

function obstacleTo(peer, input) {
  if (!peer.accepts(input) || (input.kind === 'cad' && !peer.readsCad))
    return 'it does not take this kind of input';
  return peer.isInstalled() ? undefined : `install ${peer.packages} (Debian names)`;
}

function peerEntry(input, { peer, label = peer.name, ...settings }, scratch) {
  const entry = { label, threads: settings.threads, ours: false, baseline: true };
  const skipped = obstacleTo(peer, input);
  if (skipped) return { ...entry, skipped };
  return { ...entry, measure: (ours) => peer.measure(input, settings, scratch, ours) };
}

function ourEntry(input, variant, scratch) {
  const { label, flags, threads, baseline = false } = variant;
  const entry = { label, flags, threads, ours: true, baseline };
  const skipped = variant.improves && obstacleTo(variant.improves, input);
  if (skipped) return { ...entry, skipped };
  if (variant.cores && process.platform !== 'linux') return { ...entry, skipped: 'it needs Linux' };
  return { ...entry, measure: () => measureOctetra(input, variant, scratch) };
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
    ...suite.peers.map((peer) => peerEntry(input, peer, scratch)),
  ].map(({ measure, ...row }) => ({ row, measure, runs: [] }));

  // Taking turns spreads any drift in the machine's speed over all rows.
  for (let round = 0; round < repeat; round++) {
    for (const { row, measure, runs } of entries) {
      if (row.skipped || row.failed) continue;
      try {
        runs.push(measure(entries[0].runs[0]));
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
