import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ProgressBar } from '../src/cli/progress-bar.ts';
import { readRunFile } from '../src/index.ts';
import { expectWithin, smallTube } from './helpers.ts';

const folder = mkdtempSync(join(tmpdir(), 'crumple é '));
afterAll(() => rmSync(folder, { recursive: true }));
const tube = join(folder, 'small tube.json');
writeFileSync(tube, JSON.stringify({ units: 'mm-ms-g', ...smallTube() }));

const crumple = (args, env = {}) =>
  spawnSync(process.execPath, ['bin/crumple.js', ...args], { encoding: 'utf8', env: { ...process.env, ...env } });
const read = (out, name) => readFileSync(join(folder, out, name), 'utf8');
const NO_DRIVER = { VK_ICD_FILENAMES: join(folder, 'missing.json') };

/** Windows cannot send a signal to a child, so there a message raises it within the child. */
function start(...args) {
  const hasSignals = process.platform !== 'win32';
  const relay = hasSignals
    ? []
    : ['--import', 'data:text/javascript,process.on("message", (name) => process.emit(name))'];
  const child = spawn(process.execPath, [...relay, 'bin/crumple.js', ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const interrupt = () => (hasSignals ? child.kill('SIGINT') : child.send('SIGINT'));
  return { child, interrupt, exit: once(child, 'exit') };
}

test('check prints the size of a model without an adapter', () => {
  const { status, stdout } = crumple(
    ['check', 'scenes/steel-square-tube.json', '--json', '--set', 'parts.tube.section.thickness=3'],
    NO_DRIVER,
  );
  const report = JSON.parse(stdout);
  expect([status, report]).toMatchObject([0, { nodes: 3060, elements: 3000, warnings: [], errors: [] }]);
  expectWithin(report.mass_g, 240 * 200 * 3 * 7.85e-3, 0.001);
  // A square's highest mode is its dilatation.
  expectWithin(report.timeStep_ms, 0.95 * 4 * Math.sqrt((7.85e-3 * 0.7) / 210000), 0.001);
});

test('check lists errors as JSON and exits with 2', () => {
  const { status, stdout } = crumple(['check', tube, '--json', '--set', 'endtime=1']);
  expect([status, JSON.parse(stdout).errors]).toEqual([2, [expect.stringContaining('Did you mean "endTime"?')]]);
});

test.each([
  [['run', 'nowhere.json'], /nowhere.json: there is no such file/],
  [['run', tube, '--steps', '0'], /whole number above 0/],
  [['run', tube, '--units', 'cubits'], /mm-ms-g/],
  [['run', tube, '--end-time', '5 kg'], /unit of mass/],
  [['run', tube, '--out', tube], /this is a file, not a folder/],
  [['run', tube, '--threads', '0'], /whole number above 0/],
  [['run', tube, '--threads', '1000'], /at most 256/],
  [['run', tube, '--backend', 'cuda'], /auto, gpu, cpu/],
  [['fold'], /unknown command/],
])('%j is bad input', (args, message) => {
  expect(crumple(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('run names its adapter and writes the three files', () => {
  const { status, stdout, stderr } = crumple(['run', tube, '--end-time', '200 us', '--out', join(folder, 'short')]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/SEA .* of the crushed length/);
  const summary = JSON.parse(read('short', 'summary.json'));
  expect(stderr).toContain(summary.adapter);
  expect(stderr).not.toContain('\r');
  const keys = (text) => text.split(' ');
  expect(Object.keys(summary)).toEqual(
    keys(
      'format status outcome adapter backend nodes elements erodedElements steps endTime_ms solveSeconds dispatchesPerStep mass_g addedMass_g warnings crush energy trust parts',
    ),
  );
  expect(Object.keys(summary.crush)).toEqual(
    keys(
      'stroke_mm peakForce_kN rawPeakForce_kN meanForce_kN energy_J efficiency sea_J_per_g seaWholeMass_J_per_g filter initialPeakForce_kN densificationStroke_mm meanLateralForce_kN touch_mm parts',
    ),
  );
  expect(Object.keys(summary.energy)).toEqual(
    keys('kinetic_J internal_J hourglass_J contact_J damping_J eroded_J external_J error'),
  );
  expect(Object.keys(summary.parts[0])).toEqual(
    keys('name mass_g addedMass_g bounds_mm velocity_m_per_s erodedElements erodedMass_g'),
  );

  const rows = read('short', 'history.csv').trim().split('\n');
  expect(rows[0]).toMatch(/^time_ms,displacement_mm,force_kN,filteredForce_kN,energy_J,sea_J_per_g,kinetic_J,/);
  expectWithin(Number(rows.at(-1).split(',')[1]), 30 * 0.2, 0.005);
  expect(readRunFile(readFileSync(join(folder, 'short', 'run.crumple'))).summary).toEqual(summary);
});

test('a run that diverges exits with 3 and keeps its curves', () => {
  const { status, stderr } = crumple(['run', tube, '--set', 'timeStepScale=1.9', '--out', join(folder, 'diverged')]);
  expect(status).toBe(3);
  expect(stderr).toMatch(/error: The run diverged at .* ms: element \d+ of part "tube"/);
  expect(read('diverged', 'history.csv').split('\n').length).toBeGreaterThan(3);
});

test('Ctrl-C exits with 3 and keeps the curves', async () => {
  const endless = ['--set', 'walls.platen.speed=0.01', '--end-time', '1 s'];
  const { child, interrupt, exit } = start('run', tube, ...endless, '--out', join(folder, 'cut'));
  child.stderr.on('data', (text) => String(text).includes('Solving') && setTimeout(interrupt, 2000));
  expect(await exit).toEqual([3, null]);
  expect(JSON.parse(read('cut', 'summary.json')).status).toBe('stopped');
});

test('the processor gives the same history on one thread and on three', () => {
  for (const threads of ['1', '3']) {
    const flags = ['--backend', 'cpu', '--threads', threads, '--end-time', '0.2', '--out', join(folder, threads)];
    expect(crumple(['run', tube, ...flags]).status).toBe(0);
    expect(JSON.parse(read(threads, 'summary.json'))).toMatchObject({ status: 'finished', backend: 'cpu' });
  }
  expect(read('3', 'history.csv')).toBe(read('1', 'history.csv'));
});

/** Elsewhere Dawn uses Direct3D or Metal, whose drivers cannot be hidden. */
const onLinux = test.runIf(process.platform === 'linux');

onLinux('on Linux, with no Vulkan driver, the processor solves', () => {
  expect(crumple(['run', tube, '--steps', '5', '--out', join(folder, 'driverless')], NO_DRIVER).status).toBe(0);
  expect(JSON.parse(read('driverless', 'summary.json'))).toMatchObject({ steps: 5, backend: 'cpu' });
});

onLinux('on Linux, a driver that was asked for and is missing is not replaced', () => {
  expect(crumple(['run', tube, '--backend', 'gpu'], NO_DRIVER)).toMatchObject({
    status: 4,
    stderr: expect.stringMatching(/VK_ICD_FILENAMES/),
  });
});

test('a terminal gets a progress bar', () => {
  let written = '';
  new ProgressBar({ isTTY: true, write: (text) => (written += text) }).update({ fraction: 0.5, secondsLeft: 200 });
  expect(written).toMatch(/^\r█{15}░{15} 50 % {2}3 min left/);
});

test('compare gives a run its own figures beside a test, and writes the plots', () => {
  const [out, csv] = [join(folder, 'compared'), join(folder, 'press.csv')];
  expect(crumple(['run', tube, '--end-time', '0.1', '--out', out]).status).toBe(0);
  writeFileSync(csv, 'Extension (in),Load (lbf)\n0,-1000\n-0.5,-1000\n-1,-1000\n');
  const { status, stdout } = crumple(['compare', out, csv, '--json', '--mass', '0.1 kg', '--out', out], NO_DRIVER);
  const [ours, measured] = JSON.parse(stdout);
  const { crush, outcome, trust } = JSON.parse(read('compared', 'summary.json'));
  expect([status, ours]).toEqual([0, { name: 'small tube', crush, outcome, verdict: trust.verdict }]);
  expect(measured).toMatchObject({ name: 'press', crush: { stroke_mm: 25.4, sea_J_per_g: null } });
  expectWithin(measured.crush.seaWholeMass_J_per_g, (4.44822 * 25.4) / 100, 1e-5);
  expect(read('compared', 'force.svg').match(/<polyline/g)).toHaveLength(2);
  expect(read('compared', 'report.html')).toContain('press');

  expect(crumple(['compare', csv, out, '--to', '2', '--filter', 'none']).stdout).toMatch(
    /press +2\.00 +4\.45 +4\.45 +100 /,
  );
  writeFileSync(csv, 'Extension,Load\n0,0\n1,5\n2,5\n');
  expect(crumple(['compare', csv])).toMatchObject({ status: 2, stderr: expect.stringContaining('--force-unit') });
});

test('view serves the scene that it is given, with its changes, until it is interrupted', async () => {
  const { child, interrupt, exit } = start('view', tube, '--port', '0', '--set', 'endTime=7');
  try {
    const [url] = /http\S+/.exec(await once(child.stdout, 'data'));
    expect(await (await fetch(`${url}opened`)).json()).toMatchObject({ endTime: 7 });
  } finally {
    interrupt();
  }
  expect(await exit).toEqual([0, null]);
});
