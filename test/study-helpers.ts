import { readParameter } from '../src/index.ts';
import { HistoryRecorder } from '../src/results/history.ts';
import { summarise } from '../src/results/summary.ts';
import { smallTube } from './helpers.ts';

export const THICKNESS = 'parts.tube.section.thickness';
export const YIELD = 'materials.steel.yieldStress';
/** The tiny tube's perimeter, and its mass for each mm of length and of thickness. */
export const PERIMETER = 80;
export const LINE_MASS = PERIMETER * 7.85e-3;

/** 24 elements, and about 200 steps. */
export const tinyTube = (scene = {}) => ({
  units: 'mm-ms-g',
  ...smallTube(
    { shape: { type: 'extrusion', profile: { type: 'rectangle', width: 20, depth: 20 }, length: 30, elementSize: 10 } },
    {
      walls: { platen: { at: 'tube.top', speed: 5 } },
      contact: false,
      crush: { filter: 'none' },
      endTime: 0.3,
      ...scene,
    },
  ),
});

export const studyOf = (...vary) => ({
  title: 'Tube',
  scene: tinyTube(),
  parameters: vary.map((text) => readParameter(text)),
});

/** `respond({ thickness, stress })` gives `force` in kN, or as a function of stroke, and any of a summary's facts. */
export function fakeEngine(respond, { software = true, room = Infinity } = {}) {
  const batches = [];
  const runOf = (model) => {
    const { parts, materials, title, document } = model.scene;
    const { force, outcome, ...facts } = respond({
      thickness: parts.tube.section.thickness,
      stress: materials.steel.yieldStress,
    });
    const { history } = new HistoryRecorder(model);
    for (let row = 1; row <= 100; row++) {
      const force_kN = typeof force === 'function' ? force((row - 0.5) / 10) : force;
      const values = { time_ms: row / 50, displacement_mm: row / 10, force_kN, baseForce_kN: force_kN };
      for (const name in history) history[name].push(values[name] ?? 0);
    }
    const summary = { ...summarise(model, history, { warnings: [], ...facts }), outcome };
    return { title, scene: document, summary, history, specimen: model.gauge.specimen };
  };
  const start = async (models) => {
    if (models.length > room) throw new Error('out of memory');
    batches.push(models.length);
    return { run: async () => models.map(runOf), stop() {}, destroy() {} };
  };
  return { name: 'fake', software, batches, start };
}
