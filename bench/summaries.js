// Each summary turns a suite's cases into the lines that follow its tables.

const measured = ({ rows }) => rows.filter((row) => row.seconds);
const times = (ratio) => `${ratio.toFixed(2)}×`;

/** Our first row against the fastest peer that ran, if both exist. */
function leadOf(benchCase) {
  const ours = benchCase.rows.find((row) => row.ours);
  const peers = measured(benchCase).filter((row) => !row.ours);
  const [peer] = peers.sort((a, b) => a.seconds - b.seconds);
  return ours?.seconds && peer ? { peer, ratio: peer.seconds / ours.seconds } : undefined;
}

export function againstFastestPeer(cases) {
  const leads = cases.map(leadOf);
  const lines = leads.map((lead, i) =>
    lead
      ? `${cases[i].input}: ${times(lead.ratio)} the speed of the fastest peer, ${lead.peer.label}`
      : `${cases[i].input}: nothing to compare`,
  );
  const logs = leads.filter(Boolean).map(({ ratio }) => Math.log(ratio));
  if (logs.length === 0) return lines;
  const mean = Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
  return [...lines, `Geometric mean over ${logs.length} of ${cases.length} cases: ${times(mean)}`];
}

export function medianLead(cases) {
  const leads = cases.map(leadOf);
  const ratios = leads.flatMap((lead) => lead?.ratio ?? []).sort((a, b) => a - b);
  if (ratios.length === 0) return [];
  const better = cases.filter(({ rows }, i) => rows[0].minDihedral > leads[i]?.peer.minDihedral);
  return [
    `Median over ${ratios.length} of ${cases.length} cases: ${times(ratios[(ratios.length - 1) >> 1])} the peer's speed`,
    `A better least angle in ${better.length} of ${ratios.length}`,
  ];
}

/** Words the time of each other row as a multiple of the baseline's. */
function againstBaseline(word) {
  return (cases) =>
    cases.flatMap((benchCase) => {
      const baseline = measured(benchCase).find((row) => row.baseline);
      const others = baseline ? measured(benchCase).filter((row) => row !== baseline) : [];
      return others.map(
        (row) =>
          `${benchCase.input}, ${row.label}: ${word(row.seconds / baseline.seconds, baseline)}`,
      );
    });
}

export const addedTime = againstBaseline((ratio) => `adds ${(100 * (ratio - 1)).toFixed(1)}%`);

export const timesAsLong = againstBaseline(
  (ratio, { label }) => `${times(ratio)} as long as ${label}`,
);

/** The part of the estimate that no number of cores shortens. */
export function serialShare(cases) {
  return cases.flatMap((benchCase) => {
    const baseline = measured(benchCase).find((row) => row.baseline);
    const alone = measured(benchCase).find((row) => row.secondsAlone)?.secondsAlone;
    if (!baseline || !alone) return [];
    const percent = ((100 * alone) / baseline.seconds).toFixed(0);
    return `${benchCase.input}: ${alone.toFixed(2)} s on one thread alone, ${percent}% of ${baseline.label}`;
  });
}

export function costPerTet(cases) {
  const runs = cases.flatMap(measured);
  return runs.map(({ tets, seconds, peakBytes }, i) => {
    const perTet = seconds / tets;
    const growth = perTet / (runs[0].seconds / runs[0].tets);
    const time = `${(1e6 * perTet).toFixed(3)} µs per tet`;
    const against = i === 0 ? '' : ` (${times(growth)} the first)`;
    return `${tets.toLocaleString('en-US')} tets: ${time}${against}, peak ${(peakBytes / 1e9).toFixed(2)} GB`;
  });
}
