/** Decks that other people wrote. */
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDeck, readKeywordMesh } from '../src/formats/dyna/read.ts';
import { solve } from '../src/index.ts';
import { buildModel } from '../src/mesh/build.ts';
import { initialKineticEnergy } from '../src/mesh/launch.ts';
import { includeFromDisk } from '../src/node/include.ts';
import { near } from './deck-helpers.ts';
import { expectWithin, useGpu } from './helpers.ts';

const PUBLIC = '../shared/public';

describe.skipIf(!existsSync(PUBLIC))(`public decks (skipped if ${PUBLIC} is absent)`, () => {
  const open = (name, options = {}) =>
    readDeck(readFileSync(`${PUBLIC}/${name}`), { file: `${PUBLIC}/${name}`, include: includeFromDisk, ...options });

  test('the crash box is struck by 100 kg at 12 m/s', () => {
    const model = buildModel(open('crash-box/crashbox_t2.5_h5_AA6060-T6.k'));
    expect(initialKineticEnergy(model) / 7200e3).toBeCloseTo(1, 3);
    expect([model.scene.crush.impactor, model.gauge.direction]).toEqual(['rigid-impactor', [0, 0, -1]]);
  });

  test("the projectile starts with LS-DYNA's masses and energy", () => {
    const model = buildModel(open('projectile/projectile.k'));
    [33.17, 557.9].forEach((mass, i) => expect(model.parts[i].mass / mass).toBeCloseTo(1, 3));
    expect(initialKineticEnergy(model) / 0.275975e8).toBeCloseTo(1, 3);
    expect(open('projectile/projectile.k', { case: 'LOW_VELOCITY' }).velocities[0].velocity[0]).toEqual(near(623));
  });

  test('the ball and the hat profile have their impactors', () => {
    expect(buildModel(open('ball-plate/ball_plate.k')).scene.crush.impactor).toBe('ball');
    expect(open('hat-profile/Hatprofile.k')).toMatchObject({
      crush: { impactor: 'Impactor' },
      ties: [{ to: ['Sheet'] }],
    });
  }, 30_000);

  const { gpu } = useGpu();

  test('the car runs into the pole for its 200 ms, and its contact makes no energy', { tags: 'slow' }, async () => {
    const { summary, history } = await solve(gpu, buildModel(open('car-pole/main_v223.k', { units: 'mm-s-t' })));
    expect(summary.stop).toBeUndefined();
    expectWithin(summary.endTime_ms, 200, 1e-3);
    expect(Math.min(...history.contact_J)).toBeGreaterThan(-0.01 * history.kinetic_J[0]);
    // The author's LS-DYNA run absorbs 120.4 kJ.
    expectWithin(summary.energy.internal_J + summary.energy.hourglass_J, 120.4e3, 0.03);
  });

  test('what cannot be run is refused by name, and the meshes have their counts', () => {
    expect(() => open('bird-strike-sph/input.k')).toThrow('*ELEMENT_SPH');
    expect(() => open('small-decks/joint_revolute.k')).toThrow('JOINT_STIFFNESS');
    expect(() => open('small-decks/thick.k')).toThrow('names node 10');
    expect(() => open('small-decks/sample.k')).toThrow('given twice');
    const count = (name) =>
      readKeywordMesh(readFileSync(`${PUBLIC}/keyword-meshes/${name}`), name).groups.reduce(
        (sum, { ids }) => sum + ids.length,
        0,
      );
    expect([count('taylor_bar_mesh.k'), count('can_mesh.k')]).toEqual([768, 3320]);
  });
});
