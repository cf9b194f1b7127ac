// Checks of `octetra batch --queue` and `octetra worker` against a real Redis.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meshToFile } from '../../dist/src/index.js';
import { BALL } from '../../test/support/meshes.js';
import { listenOnLoopback, SECRET } from './queue-scene.js';

const ballJob = (name, size) => ({
  name,
  inputs: BALL,
  outputs: `out/${name}.vtu`,
  options: { size },
});
const SLOW = ballJob('slow', 0.07);
const QUICK = ballJob('quick', 0.3);

async function expectEnd(run, status, pattern) {
  assert.equal((await run.ended).status, status, run.printed());
  assert.match(run.printed(), pattern);
}

/** The outputs are those of a local run, and nothing else is beside them. */
async function expectLocalBytes({ folder }, jobs) {
  const names = jobs.map(({ name }) => `${name}.vtu`);
  assert.deepEqual(readdirSync(join(folder, 'out')).sort(), names.sort());
  const local = join(folder, 'local.vtu');
  for (const { inputs, outputs, options } of jobs) {
    await meshToFile(inputs, local, options);
    assert.ok(readFileSync(local).equals(readFileSync(join(folder, outputs))), outputs);
  }
}

async function shareJobs(scene) {
  const jobs = [QUICK, ballJob('b', 0.25), ballJob('c', 0.2)];
  scene.writeJobs([{ inputs: 'missing.stl', outputs: 'out/none.vtu' }, ...jobs]);
  const workers = [scene.worker(), scene.worker()];
  await expectEnd(scene.batch(), 1, /missing\.stl[^]*3 done, 0 skipped, 1 failed/);
  await expectEnd(scene.batch(), 1, /0 done, 3 skipped, 1 failed/);
  for (const worker of workers) assert.equal((await worker.kill('SIGINT')).status, 130);
  await expectLocalBytes(scene, jobs);
}

async function stopWorker(scene, signal) {
  scene.writeJobs([SLOW, QUICK]);
  const [batch, first] = [scene.batch(), scene.worker()];
  await first.prints(/Started slow/);
  await first.kill(signal);
  assert.ok(!existsSync(join(scene.folder, SLOW.outputs)));
  scene.worker();
  await expectEnd(batch, 0, /2 done/);
  await expectLocalBytes(scene, [SLOW, QUICK]);
}

async function restartRedis(scene) {
  scene.writeJobs([SLOW, QUICK]);
  const [batch, worker] = [scene.batch(), scene.worker()];
  await worker.prints(/Started slow/);
  await scene.redis.kill();
  await batch.prints(/trying again/);
  await scene.startRedis();
  await expectEnd(batch, 0, /2 done/);
  await expectLocalBytes(scene, [SLOW, QUICK]);
}

async function killBatch(scene) {
  scene.writeJobs([QUICK, SLOW]);
  const [batch, worker] = [scene.batch(), scene.worker()];
  await worker.prints(/Started quick/);
  await batch.kill();
  await worker.prints(/Started slow/);
  const edited = [QUICK, ballJob('slow', 0.25)];
  scene.writeJobs(edited);
  await expectEnd(scene.batch(), 0, /0 failed/);
  assert.equal(worker.printed().match(/Started quick/g).length, 1);
  await expectLocalBytes(scene, edited);
}

async function refuseCode(scene) {
  const { folder, port, password } = scene;
  const [module, marker, outputs] = ['f.mjs', 'ran', 'a.vtu'].map((name) => join(folder, name));
  writeFileSync(module, `import fs from 'node:fs'; fs.writeFileSync('ran', '');`);
  const { Queue } = await import('bullmq');
  const queue = new Queue('octetra', { connection: { host: '127.0.0.1', port, password } });
  const job = { inputs: { ...BALL, implicit: { module } }, outputs };
  await queue.add('mesh', { version: 1, job });
  await queue.add('mesh', { version: 2, job });
  await queue.add('mesh', { version: 1, job: QUICK });
  await queue.close();
  await scene.worker().prints(/cannot name code[^]*newer Octetra[^]*an absolute path/);
  assert.ok(!existsSync(marker));
}

async function failToConnect(scene) {
  scene.writeJobs([QUICK]);
  const expectRefusal = (address, pattern) => {
    const runs = [scene.batch(address), scene.worker(address)];
    return Promise.all(runs.map((run) => expectEnd(run, 1, pattern)));
  };
  const wrong = scene.address({ password: `${SECRET}-wrong` });
  await expectRefusal(wrong, /^octetra: Cannot use Redis.*WRONGPASS.*\n$/);
  await scene.redis.kill();
  await expectRefusal(scene.address(), /^octetra: Cannot use Redis.*ECONNREFUSED.*\n$/);
  const silent = await listenOnLoopback();
  const address = scene.address({ port: silent.address().port });
  silent.on('connection', (socket) => socket.on('error', () => {}).resume());
  await expectRefusal(address, /^octetra: Cannot use Redis.*ETIMEDOUT.*\n$/).finally(() => {
    silent.close();
  });
}

async function changePassword(scene) {
  scene.writeJobs([SLOW]);
  const batch = scene.batch();
  await batch.prints(/Waiting/);
  const worker = scene.worker();
  await worker.prints(/Started/);
  await scene.redis.kill();
  await scene.startRedis(`${SECRET}-new`);
  for (const run of [batch, worker]) await expectEnd(run, 1, /WRONGPASS/);
}

async function takeLockAway(scene) {
  const [lock] = await scene.command('KEYS', 'bull:octetra:*:lock');
  await scene.command('SET', lock, 'another worker');
}

/** The job would take minutes, so only a failed renewal can end it. */
async function loseLockWhileMeshing(scene) {
  scene.writeJobs([{ ...SLOW, options: { size: 0.006, interior: 'refine' } }, QUICK]);
  scene.batch();
  const worker = scene.worker();
  await worker.prints(/Started slow/);
  await takeLockAway(scene);
  await worker.prints(/lost its hold[^]*Finished quick/);
  assert.doesNotMatch(worker.printed(), /trouble/);
  await expectLocalBytes(scene, [QUICK]);
}

/** No renewal is due for minutes, so only the check before the rename can save the newer file. */
async function loseLockUnnoticed(scene) {
  scene.writeJobs([SLOW]);
  scene.batch();
  const worker = scene.worker(scene.address(), 3600);
  await worker.prints(/Started slow/);
  worker.kill('SIGSTOP');
  await takeLockAway(scene);
  const output = join(scene.folder, SLOW.outputs);
  writeFileSync(output, 'newer');
  worker.kill('SIGCONT');
  await worker.prints(/lost its hold/);
  assert.equal(readFileSync(output, 'utf8'), 'newer');
  assert.deepEqual(readdirSync(join(scene.folder, 'out')), ['slow.vtu']);
}

async function outlivePatientWorker(scene) {
  const patient = scene.worker(scene.address(), 3600);
  await patient.prints(/Waiting/);
  while (!(await scene.command('EXISTS', 'bull:octetra:stalled-check')));
  await patient.kill();
  await stopWorker(scene, 'SIGKILL');
}

async function dropConnections(scene) {
  scene.writeJobs([QUICK]);
  const relay = await scene.startRelay();
  const batch = scene.batch(relay.address);
  await batch.prints(/Waiting/);
  relay.mute();
  const worker = scene.worker(relay.address);
  await worker.prints(/Waiting/);
  relay.mute();
  await expectEnd(batch, 0, /ETIMEDOUT[^]*1 done|1 done[^]*ETIMEDOUT/);
  await expectLocalBytes(scene, [QUICK]);
}

async function adviseOnServer(scene) {
  scene.writeJobs([QUICK]);
  const address = `${scene.address()}/99`;
  for (const run of [scene.batch(address), scene.worker(address)]) {
    await expectEnd(run, 1, /^octetra: Cannot use Redis.*no such database.*lower number.*\n$/);
  }
  assert.deepEqual(await scene.command('KEYS', '*job*'), []);
  await scene.command('CONFIG', 'SET', 'maxmemory', '1');
  await expectEnd(scene.batch(), 1, /Cannot use Redis.*out of memory.*maxmemory/);
}

export const QUEUE_CHECKS = {
  'queue workers write the bytes of a local run, and go on after a failure': shareJobs,
  'the job of a killed queue worker goes to another': (scene) => stopWorker(scene, 'SIGKILL'),
  'an interrupted queue worker hands its job back': (scene) => stopWorker(scene, 'SIGINT'),
  'so does one that gets SIGTERM': (scene) => stopWorker(scene, 'SIGTERM'),
  'a worker that loses its lock stops, and takes the next job': loseLockWhileMeshing,
  'a worker without its lock replaces no file': loseLockUnnoticed,
  "one worker's long --stall-after does not delay the others": outlivePatientWorker,
  'connections that fall silent are made anew': dropConnections,
  'a wrong database and a full Redis each get their own advice': adviseOnServer,
  'a batch outlives a restart of Redis': restartRedis,
  'a killed batch finds its queued jobs, and replaces an edited one': killBatch,
  'a queue worker refuses code, newer versions and relative paths': refuseCode,
  'a wrong password and an absent or silent Redis give one clear line': failToConnect,
  'a password that stops working ends the batch and its worker': changePassword,
};
