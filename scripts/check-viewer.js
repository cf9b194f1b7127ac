// Uses the viewer in Chromium, served and from a file. Needs a build.
// Usage: node scripts/check-viewer.js [FOLDER], which keeps the screenshots in FOLDER.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { readMesh } from '../dist/src/io/read.js';

const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';
const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const EXAMPLE = fileURLToPath(new URL('../examples/regions.js', import.meta.url));
const MARKUP = '</script><b>lid</b>';
const SURFACE = `v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\ng ${MARKUP}\nf 2 3 4\n`;

if (!existsSync(CHROMIUM)) {
  console.log(`skipped: there is no ${CHROMIUM}; install Chromium, or set CHROMIUM to its path`);
  process.exit(0);
}

const scratch = mkdtempSync(join(tmpdir(), 'octetra-viewer-'));
const screenshots = process.argv[2] ?? scratch;

/** Runs `check` on a page, which may neither log an error nor ask for anything else. */
async function visit(browser, url, check) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 620 } });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => {
    if (request.url() !== url && !request.url().startsWith('data:')) faults.push(request.url());
  });
  await page.goto(url);
  await page.locator('#status', { hasNotText: 'Loading' }).waitFor();
  assert.deepEqual(faults, []);
  await check(page);
  assert.deepEqual(faults, []);
  await page.close();
}

async function shownCells(page) {
  await page.evaluate('new Promise(requestAnimationFrame)');
  return Number((await page.textContent('#shown')).replace(/\D/g, ''));
}

async function assertRedraws(page, name, act) {
  const clip = { x: 300, y: 0, width: 700, height: 580 };
  const before = await page.screenshot({ clip });
  await act();
  assert.ok(!before.equals(await page.screenshot({ clip })), `${name} left the picture as it was`);
  await page.screenshot({ path: join(screenshots, `${name}.png`) });
}

async function drag(page) {
  await page.mouse.move(600, 300);
  await page.mouse.down();
  await page.mouse.move(640, 310);
  await page.mouse.up();
}

async function checkMesh(page, tets) {
  await page.screenshot({ path: join(screenshots, 'first.png') });
  const half = await shownCells(page);
  assert.ok(Math.abs(half / tets - 0.5) < 0.05, `the first cut keeps ${half} of ${tets} tets`);
  await assertRedraws(page, 'cut', async () => {
    await page.fill('#depth', '0.72');
    await page.locator('#depth').blur();
  });
  await page.fill('#depth', '1');
  assert.equal(await shownCells(page), tets);
  await assertRedraws(page, 'region', () => page.locator('#regions input').first().uncheck());
  assert.ok((await shownCells(page)) < tets / 2);
  await page.locator('#regions input').first().check();
  await assertRedraws(page, 'quality', () => page.click('#by-quality'));
  await assertRedraws(page, 'orbit', () => drag(page));
  await assertRedraws(page, 'worst', () => page.locator('#worst button').first().click());
  assert.match(await page.textContent('#status'), /^tet \d+ at \(/);
}

async function checkServed(browser) {
  execFileSync(process.execPath, [EXAMPLE], { cwd: scratch });
  const file = join(scratch, 'regions.vtu');
  const tets = (await readMesh(file)).regions.length;
  const server = spawn(process.execPath, [COMMAND, 'view', file], { stdio: 'pipe' });
  try {
    const signal = AbortSignal.timeout(60_000);
    const [url] = await once(createInterface(server.stdout), 'line', { signal });
    await visit(browser, url, (page) => checkMesh(page, tets));
  } finally {
    server.kill();
  }
}

async function checkSaved(browser) {
  const [file, saved] = [join(scratch, 'corner.obj'), join(scratch, 'corner.html')];
  writeFileSync(file, SURFACE);
  execFileSync(process.execPath, [COMMAND, 'view', file, '-o', saved], { stdio: 'pipe' });
  await visit(browser, pathToFileURL(saved).href, async (page) => {
    assert.equal(await shownCells(page), 4);
    assert.ok((await page.locator('#regions span').allTextContents()).includes(MARKUP));
    await assertRedraws(page, 'surface', () => drag(page));
  });
}

let browser;
try {
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
  browser = await chromium.launch({ executablePath: CHROMIUM, args });
  await checkServed(browser);
  console.log('ok: a served mesh is cut, coloured, orbited and jumped into');
  await checkSaved(browser);
  console.log('ok: a saved surface needs no network, and its names stay text');
} finally {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
}
