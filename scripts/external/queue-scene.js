// A folder, a Redis on a loopback port, and the commands that one queue check starts.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start, startOctetra } from '../../test/support/command.js';

/** Every password of the checks starts with this. */
export const SECRET = 'hunter2';

export async function listenOnLoopback() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

class Scene {
  folder = mkdtempSync(join(tmpdir(), 'octetra-queue-'));
  password = `${SECRET}@/:`;
  processes = [];

  constructor(port) {
    this.port = port;
  }

  address({ password = this.password, port = this.port } = {}) {
    return `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  }

  /** It saves nothing, so a restart forgets every job. */
  async startRedis(password = this.password) {
    const settings = { port: this.port, bind: '127.0.0.1', save: '', requirepass: password };
    const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
    this.redis = start('redis-server', args, { cwd: this.folder });
    this.processes.push(this.redis);
    await this.redis.prints(/Ready to accept/);
  }

  writeJobs(jobs, name = 'jobs.json') {
    writeFileSync(join(this.folder, name), JSON.stringify({ version: 1, jobs }));
  }

  /** With the client's debug log asked for, which would show the password. */
  octetra(...args) {
    const run = startOctetra(this.folder, args, { DEBUG: 'ioredis:*' });
    this.processes.push(run);
    return run;
  }

  batch(address = this.address()) {
    return this.octetra('batch', 'jobs.json', '--queue', address);
  }

  worker(address = this.address(), stallAfter = 2) {
    return this.octetra(
      'worker',
      '--queue',
      address,
      '--threads',
      '1',
      '--stall-after',
      `${stallAfter}`,
    );
  }

  async command(...words) {
    const { Queue } = await import('bullmq');
    const connection = { host: '127.0.0.1', port: this.port, password: this.password };
    const queue = new Queue('octetra', { connection, skipMetasUpdate: true });
    return (await queue.client).call(...words).finally(() => queue.close());
  }

  /** A way to Redis on which `mute` makes the open connections swallow everything. */
  async startRelay() {
    const server = await listenOnLoopback();
    const sockets = [];
    server.on('connection', (near) => {
      const far = connect(this.port, '127.0.0.1');
      for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
      near.pipe(far).pipe(near);
    });
    const kill = () => {
      server.close();
      for (const socket of sockets) socket.destroy();
    };
    this.processes.push({ kill, printed: () => '' });
    const mute = () => sockets.forEach((socket) => socket.unpipe().resume());
    return { address: this.address({ port: server.address().port }), mute };
  }
}

/** Runs a check, and fails it if any of its processes printed a password. */
export async function inQueueScene(body) {
  const probe = await listenOnLoopback();
  const scene = new Scene(probe.address().port);
  await once(probe.close(), 'close');
  try {
    await scene.startRedis();
    await body(scene);
  } finally {
    await Promise.allSettled(scene.processes.map((run) => run.kill()));
    rmSync(scene.folder, { recursive: true, force: true });
  }
  for (const run of scene.processes) assert.ok(!run.printed().includes(SECRET), run.printed());
}
