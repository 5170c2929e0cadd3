import { afterEach, describe, expect, it, vi } from 'vitest';
import { writeDeck } from '../bench/peer/deck.ts';
import { runOpenRadioss } from '../bench/peer/openradioss.ts';
import { measureCrush, readHistory, readListing } from '../bench/peer/output.ts';
import { buildModel, readDocument } from '../src/index.ts';
import { benchmarkCases, variantsOf } from '../src/report/benchmark.ts';
import { shipped } from './helpers.ts';

const [steadyTube] = variantsOf(benchmarkCases(true)[0], shipped('steel-square-tube').document);
const tube = (...set: string[]) => buildModel(readDocument(steadyTube, { set }));

/** The lines under a keyword. */
function block(deck: string, keyword: string): string[] {
  const lines = deck.split('\n');
  const rest = lines.slice(lines.indexOf(keyword) + 1);
  const end = rest.findIndex((line) => line.startsWith('/'));
  return rest.slice(0, end);
}

/** Reads by column, as Radioss does. */
const columns = (line: string, width: number) => line.match(new RegExp(`.{${width}}`, 'g'))!.map(Number);

describe("the peer's deck", () => {
  const model = tube();
  const { starter, engine } = writeDeck(model);

  it('has the same mesh, numbered from 1, and a node for the wall', () => {
    const nodes = block(starter, '/NODE');
    expect(nodes).toHaveLength(model.nodeCount + 1);
    columns(nodes[7].slice(10), 20).forEach((value, axis) => expect(value).toBeCloseTo(model.positions[21 + axis], 9));
    const shells = block(starter, '/SHELL/1');
    expect(shells).toHaveLength(model.elementCount);
    expect(columns(shells[0], 10)).toEqual([1, ...model.connectivity.slice(0, 4).map((node) => node + 1)]);
  });

  it('turns the tangent modulus into a plastic one', () => {
    const [, , elastic, plastic] = block(starter, '/MAT/LAW2/1');
    expect(columns(elastic, 20)).toEqual([210000, 0.3]);
    expect(columns(plastic, 20)).toEqual([250, expect.closeTo((210000 * 1000) / 209000, 6), 1]);
  });

  it('has the section, the clamp, the wall, the contact and the end time', () => {
    const [, shell, , section] = block(starter, '/PROP/SHELL/1');
    expect(columns(shell, 10)).toEqual([1]);
    expect([0, 7].map((column) => columns(section, 10)[column])).toEqual([5, 1]);
    expect(columns(section, 20)[1]).toBe(1.5);
    expect(block(starter, '/BCS/63')[1]).toBe('   111 111         0        63');
    const [, , friction, motion] = block(starter, '/RWALL/PLANE/1');
    expect(columns(friction, 20)).toEqual([0, 0.2]);
    expect(columns(motion, 20)).toEqual([0, 0, 0, -10]);
    expect(columns(block(starter, '/INTER/TYPE7/1')[4], 20)).toEqual([0, 0.2, 1.5]);
    expect(Number(block(engine, '/RUN/peer/1')[0])).toBe(12);
    expect(engine).not.toMatch(/\/DT|\/ANIM|\/H3D/);
  });

  it.each([
    ['walls.platen.mass=1000', 'a wall with a mass'],
    ['walls.platen.angle=5', 'a tilted wall'],
    ['materials.steel.failureStrain=0.5', 'a material other than'],
    ['parts.tube.section.formulation=fully-integrated', 'fully integrated'],
    ['gravity=[0,0,-0.01]', 'gravity'],
  ])('refuses %s', (change, feature) => expect(() => writeDeck(tube(change))).toThrow(feature));
});

describe("the peer's output", () => {
  const record = (...values: (number | string)[]) => `ZZZZZEOR    ${values.length}R\n  ${values.join('  ')}\n`;
  const history = [
    'peerT01 FORMAT\nZZZZZEOR    3I\n 1 2 3\n',
    record(0) + record(...Array(22).fill(0)) + record(0, 0, 0),
    record('2.0E+00') + record(5e5, 2e4, '1.0-120', 0, 0, 565, 1e-3, 1e4, -1e4, 0, 2e4, 1e4) + record(0, 0, 6e4),
  ].join('');

  it('gives the mean force and the energy error', () => {
    expect(measureCrush(readHistory(history), 10)).toEqual({
      meanForce_kN: 30,
      stroke_mm: 20,
      energyError: 3 / 57,
      hourglass_J: 10,
    });
  });

  it('refuses a history that is cut short', () => {
    expect(() => readHistory(history + record(3))).toThrow('Sample 3');
    expect(() => readHistory('')).toThrow('empty');
  });

  it('gives the time and the steps of a normal end only', () => {
    const listing = ' ELAPSED TIME     =   41.25 s\n  NORMAL TERMINATION\n  TOTAL NUMBER OF CYCLES  :  29928\n';
    expect(readListing(listing)).toEqual({ solveSeconds: 41.25, steps: 29928 });
    expect(() => readListing(listing.replace('NORMAL', 'ERROR'))).toThrow('did not end normally');
  });
});

describe('running the peer', () => {
  afterEach(() => void vi.unstubAllEnvs());

  it('is skipped without OPENRADIOSS_PATH', async () => {
    vi.stubEnv('OPENRADIOSS_PATH', undefined);
    expect(await runOpenRadioss(tube())).toBeUndefined();
  });

  it('says what a folder lacks', async () => {
    vi.stubEnv('OPENRADIOSS_PATH', 'scenes');
    await expect(runOpenRadioss(tube())).rejects.toThrow('lacks exec/starter_linux64_gf');
  });
});
