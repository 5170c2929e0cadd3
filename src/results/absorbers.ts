/** Tells the parts that absorb from a striker or a fixture that only happens to be deformable, by what they did. */
import type { Model, ModelPart, Specimen } from '../mesh/model.ts';
import { partsNamed, sceneNameOf, weighSpecimen } from '../mesh/specimen.ts';
import { findPieces } from '../mesh/topology.ts';
import { largest } from './series.ts';

/** A part is idle if it takes under this share of the most that any takes for its mass, and little of the whole. */
const IDLE = { specific: 0.02, whole: 0.1 };

/** A part, or the layers of a stack, with its work in mJ and that for each gram. */
interface Candidate {
  name: string;
  parts: ModelPart[];
  work: number;
  specific: number;
}

/** Whether the scene has left a choice to make. */
export const hasOpenChoice = ({ scene, gauge }: Model) => !scene.crush.parts && gauge.specimen.parts!.length > 1;

/** `work` is by part, and `frontWork` is that of a crush front, both in mJ. Returns the names of those that count. */
export function findAbsorbers(model: Model, work: Map<string, number>, frontWork: number): string[] {
  const groups = new Map<string, ModelPart[]>();
  for (const part of model.parts) groups.set(sceneNameOf(part), [...(groups.get(sceneNameOf(part)) ?? []), part]);
  const candidates = model.gauge.specimen.parts!.map((name) => {
    const parts = groups.get(name)!;
    const total = (value: (part: ModelPart) => number) => parts.reduce((sum, part) => sum + value(part), 0);
    const isConsumed = parts.some(({ firstElement }) => model.front?.stress[firstElement]);
    const own = total(({ name }) => work.get(name) ?? 0) + (isConsumed ? frontWork : 0);
    return { name, parts, work: own, specific: own / total(({ mass }) => mass) || 0 };
  });
  const whole = candidates.reduce((sum, { work }) => sum + work, 0);
  // A small clip that is torn apart must not make all else look idle.
  const most = largest(
    candidates.filter(({ work }) => work >= whole / candidates.length).map(({ specific }) => specific),
  );
  const isBusy = ({ work, specific }: Candidate) => specific >= IDLE.specific * most || work >= IDLE.whole * whole;

  // The far end of an absorber is idle too, but it is of a piece with the rest, and of the same material.
  const pieces = findPieces(model);
  const kindsOf = ({ nodes, section }: ModelPart) =>
    section.layers.map(({ material }) => `${pieces[nodes[0]]} ${model.materialNames.get(material)}`);
  const absorbing = new Set(candidates.filter(isBusy).flatMap(({ parts }) => parts.flatMap(kindsOf)));
  const counts = ({ parts }: Candidate) => parts.flatMap(kindsOf).some((kind) => absorbing.has(kind));
  return candidates.filter((one) => !(whole > 0) || isBusy(one) || counts(one)).map(({ name }) => name);
}

/** The model's specimen with only the parts of these names. */
export function specimenOf(model: Model, names: string[]): Specimen {
  const { specimen, inward } = model.gauge;
  if (names.length === specimen.parts!.length) return specimen;
  return { ...specimen, ...weighSpecimen(model, partsNamed(model, names), inward) };
}
