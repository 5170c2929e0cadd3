/** `crumple check`: reads and meshes a model. It needs no adapter. */
import { UnsupportedDeckError } from '../formats/dyna/report.ts';
import { whatItLacks } from '../formats/meshes/bare.ts';
import {
  buildModel,
  describeProblem,
  InputError,
  isBareMesh,
  type BareMesh,
  type Model,
  type Scene,
} from '../index.ts';
import { findMeshFaults, surveyMesh } from '../report/mesh-survey.ts';
import { EXIT } from './exit-codes.ts';
import { openPath, type ModelFlags } from './input.ts';
import { figure, printAll, printDeck, printTable } from './print.ts';

const NOTHING = { nodes: 0, elements: 0, mass_g: 0, timeStep_ms: 0, warnings: [] as string[], errors: [] as string[] };

interface Findings {
  /** What `--json` prints. */
  report: Partial<typeof NOTHING>;
  table?: Parameters<typeof printTable>;
}

function checkMesh(bare: BareMesh): Findings {
  const survey = surveyMesh(bare.mesh);
  const describeKinds = (kinds: Record<string, number>) =>
    Object.entries(kinds).map(([kind, count]) => `${kind}: ${count}`);
  return {
    report: {
      ...survey,
      warnings: [whatItLacks(bare), ...bare.warnings].map(describeProblem),
      errors: findMeshFaults(bare.mesh, bare.file).map(describeProblem),
    },
    table: [
      `${bare.file}: a mesh`,
      [
        ['Mesh', `${survey.nodes} nodes, ${survey.elements} elements`],
        ...survey.groups.map(({ name, kinds }): [string, string] => [
          'Group',
          `"${name}" (${describeKinds(kinds).join(', ')})`,
        ]),
        ...survey.sets.map(({ name, nodes }): [string, string] => ['Node set', `"${name}" (${nodes})`]),
      ],
    ],
  };
}

function describeRig({ scene: { rig }, walls, gauge }: Model): string | undefined {
  if (!rig) return undefined;
  const { speed, mass } = walls[gauge.wall!];
  return mass
    ? `${figure(mass / 1000)} kg at ${figure(speed)} m/s`
    : `a slow test, solved at up to ${figure(speed)} m/s`;
}

function checkModel(scene: Scene): Findings {
  const model = buildModel(scene);
  const { nodeCount: nodes, elementCount: elements, mass, timeStep, stepSetBy, warnings } = model;
  const { endTime } = model.scene;
  const steps = `${Math.ceil(endTime / timeStep)} to ${figure(endTime)} ms`;
  return {
    report: { nodes, elements, mass_g: mass, timeStep_ms: timeStep, warnings },
    table: [
      `${scene.title}: ready to run`,
      [
        ['Mesh', `${nodes} nodes, ${elements} elements of about ${figure(model.elementSize)} mm`],
        ['Mass', `${figure(mass)} g`],
        ['Time step', `${figure(timeStep)} ms, set by ${stepSetBy}`],
        [
          'Steps',
          model.platen?.endsAtRebound ? `until the mass rebounds or bottoms out; at most ${steps}` : `about ${steps}`,
        ],
        ['Rig', describeRig(model)],
      ],
    ],
  };
}

export function check(path: string, flags: ModelFlags & { json?: boolean }): number {
  let findings: Findings;
  let deck: Scene['deck'];
  try {
    const opened = openPath(path, flags);
    deck = isBareMesh(opened) ? undefined : opened.deck;
    findings = isBareMesh(opened) ? checkMesh(opened) : checkModel(opened);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof UnsupportedDeckError) deck = error.report;
    findings = { report: { errors: error.problems.map(describeProblem) } };
  }

  const report = { ...NOTHING, ...findings.report, deck };
  if (flags.json) console.log(JSON.stringify(report, null, 2));
  else {
    printAll('warning', report.warnings);
    if (findings.table) printTable(...findings.table);
    printDeck(deck);
    printAll('error', report.errors);
  }
  return report.errors.length ? EXIT.badInput : EXIT.finished;
}
