// A task has a `kind` (coordinator, job or launch), a `duration`, and in `after` the indices of the
// earlier tasks that it depends on.

/**
 * The time that the tasks take on one coordinator and this many workers, by list scheduling
 * (Graham, 1966). As in the real pool, whatever was ready first starts first.
 */
export function simulate(tasks, workers) {
  const lanes = {
    coordinator: { free: 1, ready: [] },
    job: { free: workers, ready: [] },
    launch: { free: Infinity, ready: [] },
  };
  const waitingFor = tasks.map(({ after }) => after.length);
  const later = tasks.map(() => []);
  tasks.forEach(({ kind, after }, id) => {
    for (const earlier of after) later[earlier].push(id);
    if (after.length === 0) lanes[kind].ready.push(id);
  });

  const running = [];
  for (let time = 0; ;) {
    for (const lane of Object.values(lanes)) {
      for (; lane.free > 0 && lane.ready.length > 0; lane.free--) {
        const id = lane.ready.shift();
        running.push({ id, end: time + tasks[id].duration });
      }
    }
    if (running.length === 0) return time;
    const { id, end } = running.sort((a, b) => a.end - b.end).shift();
    time = end;
    lanes[tasks[id].kind].free++;
    for (const next of later[id]) {
      if (--waitingFor[next] === 0) lanes[tasks[next].kind].ready.push(next);
    }
  }
}

/** The longest chain of tasks that each wait for the one before, in order. */
export function criticalPath(tasks) {
  const ends = [];
  const lastOf = (ids) =>
    ids.reduce((last, id) => (last === undefined || ends[id] > ends[last] ? id : last), undefined);
  const previous = tasks.map(({ after, duration }, id) => {
    const last = lastOf(after);
    ends[id] = (ends[last] ?? 0) + duration;
    return last;
  });
  const path = [];
  for (let id = lastOf([...tasks.keys()]); id !== undefined; id = previous[id]) {
    path.push(tasks[id]);
  }
  return path.reverse();
}

export function workOf(tasks) {
  return tasks.reduce((sum, { duration }) => sum + duration, 0);
}
