// Uses the viewer in Chromium, served and from a file. Needs a build.
// Usage: node scripts/check-viewer.js [FOLDER], which keeps the screenshots in FOLDER.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { readMesh } from '../dist/src/io/read.js';

const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';
const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const EXAMPLE = fileURLToPath(new URL('../examples/regions.js', import.meta.url));
const PLATE = 'max(abs(x-30)-30, abs(y-20)-20, abs(z-5)-5, 8-hypot(x-18,y-20))';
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
  const page = await browser.newPage({
    viewport: { width: 1000, height: 620 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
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

/** The card's terms and values, after a click at this place in the page. */
async function cardAt(page, x, y) {
  await page.mouse.click(x, y);
  await page.locator('#card').waitFor();
  const [terms, values] = [
    await page.locator('dt').allTextContents(),
    await page.locator('dd').allTextContents(),
  ];
  return Object.fromEntries(terms.map((term, i) => [term, values[i]]));
}

function octetra(...args) {
  execFileSync(process.execPath, [COMMAND, ...args], { cwd: scratch, stdio: 'pipe' });
}

/** An engineer's round: find a face, copy its option, and mesh again with it. */
async function checkNaming(browser) {
  const plate = ['mesh', '--implicit', PLATE, '--bounds=-1,-1,-1,61,41,11', '--size', '2+x/30'];
  octetra(...plate, '-o', 'plate.msh');
  octetra('view', 'plate.msh', '-o', 'plate.html');
  await visit(browser, pathToFileURL(join(scratch, 'plate.html')).href, async (page) => {
    assert.deepEqual(await page.locator('#lengths span').allTextContents(), ['60', '40', '10']);
    assert.equal(await page.locator('#markers button').count(), 7);
    const card = await cardAt(page, 720, 300);
    assert.equal(card.Facing, '(0, 0, 1)');
    assert.match(card['Clicked at'], /, 10\)$/);
    assert.ok(Math.abs(card.Area / (2400 - 64 * Math.PI) - 1) < 0.01, card.Area);
    await page.fill('#name', "top's side");
    await page.click('#copy');
    await page.screenshot({ path: join(screenshots, 'marker.png') });
    const copied = await page.evaluate('navigator.clipboard.readText()');
    const [, option] = /^--name '(top_s_side=[^']+)'$/.exec(copied);
    octetra(...plate, '--name', option, '--report', 'plate.json');
    const named = JSON.parse(readFileSync(join(scratch, 'plate.json'))).markers.at(-1);
    assert.deepEqual(
      [named.name, Number(named.area.toPrecision(6))],
      ['top_s_side', Number(card.Area)],
    );

    await page.keyboard.press('Escape');
    await page.locator('#card').waitFor({ state: 'hidden' });
    await assertRedraws(page, 'hidden', () =>
      page
        .locator('#markers input')
        .nth(Number(/\d+$/.exec(option)) - 1)
        .uncheck(),
    );
    await assertRedraws(page, 'size', () => page.click('#by-size'));
    await page.click('#axis-x');
    await page.fill('#coordinate', '45');
    await assertRedraws(page, 'typed', () => page.keyboard.press('Enter'));
    assert.equal(await page.textContent('#kept-side'), 'x ≤');
    const inside = await cardAt(page, 740, 355);
    const x = Number(/[\d.]+/.exec(inside['Clicked at']));
    assert.ok(Math.abs(x - 45) < 3.5 && !inside.Area, `the cut is at ${inside['Clicked at']}`);
    const arm = () => page.getAttribute('#arm-x path', 'd');
    const before = await arm();
    await assertRedraws(page, 'axes', () => drag(page));
    assert.notEqual(await arm(), before);
  });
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
  octetra('view', file, '-o', saved);
  await visit(browser, pathToFileURL(saved).href, async (page) => {
    assert.equal(await shownCells(page), 4);
    await page.locator('#markers button', { hasText: MARKUP }).click();
    await page.locator('dd', { hasText: MARKUP }).waitFor();
    assert.match(await page.textContent('#option'), /^--name '\w+=marker==1'$/);
    await assertRedraws(page, 'surface', () => drag(page));
  });
}

let browser;
try {
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
  browser = await chromium.launch({ executablePath: CHROMIUM, args });
  await checkServed(browser);
  console.log('ok: a served mesh is cut, coloured, orbited and jumped into');
  await checkNaming(browser);
  console.log('ok: a clicked face gives the option that names it');
  await checkSaved(browser);
  console.log('ok: a saved surface needs no network, and its names stay text');
} finally {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
}
