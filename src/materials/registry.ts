/** Every material that a scene can name. */
import { z } from 'zod';
import { arctangentDamage } from './arctangent-damage.ts';
import { changChang } from './chang-chang.ts';
import { cohesive } from './cohesive.ts';
import { dualPurposeDamage } from './dual-purpose-damage.ts';
import { elastic } from './elastic.ts';
import { enhancedComposite } from './enhanced-composite.ts';
import { checkErosion, erosionSchema, withErosion } from './erosion.ts';
import { fourCell } from './four-cell.ts';
import type { MaterialModel } from './material.ts';
import { matzenmiller } from './matzenmiller.ts';
import { cellsWithCurtinFibres } from './method-of-cells.ts';
import { moriTanaka } from './mori-tanaka.ts';
import { orthotropic } from './orthotropic.ts';
import { orthotropicDamage } from './orthotropic-damage.ts';
import { plastic } from './plastic.ts';
import { sift } from './sift.ts';
import { sixVariableDamage } from './six-variable-damage.ts';
import { tabulatedPly } from './tabulated-ply/definition.ts';
import { vogler } from './vogler.ts';
import { HIGH_RATE } from './high-rate/index.ts';
import { SHEET } from './sheet/index.ts';
import { CELLULAR } from './cellular/index.ts';
import { POLYMERS } from './polymers/index.ts';
import { SOILS } from './soils/index.ts';
import { FABRICS } from './fabric/index.ts';
import { THERMAL } from './thermal/index.ts';

const PLIES = {
  orthotropic,
  'chang-chang': changChang,
  'enhanced-composite': enhancedComposite,
  cohesive,
  matzenmiller,
  'tabulated-ply': tabulatedPly,
  'orthotropic-damage': orthotropicDamage,
  vogler,
  'six-variable-damage': sixVariableDamage,
  'dual-purpose-damage': dualPurposeDamage,
  'four-cell': fourCell,
  'arctangent-damage': arctangentDamage,
  sift,
  'method-of-cells': cellsWithCurtinFibres,
  'mori-tanaka': moriTanaka,
};

const MATERIALS = {
  elastic,
  plastic,
  ...PLIES,
  ...HIGH_RATE,
  ...SHEET,
  ...CELLULAR,
  ...POLYMERS,
  ...SOILS,
  ...FABRICS,
  ...THERMAL,
};

/** The types under the headings of a menu. */
export const FAMILIES: Record<string, string[]> = {
  General: ['elastic', 'plastic'],
  'Composites and interfaces': Object.keys(PLIES),
  'Metals at high rates, and fluids': Object.keys(HIGH_RATE),
  'Rolled sheet': Object.keys(SHEET),
  'Foams and honeycomb': Object.keys(CELLULAR),
  'Rubbers and polymers': Object.keys(POLYMERS),
  'Soil and concrete': Object.keys(SOILS),
  Fabric: Object.keys(FABRICS),
  'Materials in a temperature field': Object.keys(THERMAL),
};

export const familyOf = (type: unknown) => Object.keys(FAMILIES).find((name) => FAMILIES[name].includes(String(type)));

export const EXAMPLES = Object.values(MATERIALS).flatMap(({ examples = [] }) => examples);

type Erodible<Own> =
  Own extends z.ZodObject<infer Shape> ? z.ZodObject<Shape & { erosion: typeof erosionSchema }, z.core.$strict> : never;
type Schema = Erodible<(typeof MATERIALS)[keyof typeof MATERIALS]['schema']>;

const soundModel = (material: { type: string }) =>
  (MATERIALS[material.type as keyof typeof MATERIALS].model as (parameters: unknown) => MaterialModel)(material);

const erodible = (schema: z.ZodObject) =>
  (schema.safeExtend({ erosion: erosionSchema }) as Schema)
    .superRefine((material, context) => checkErosion(material, context, () => soundModel(material)))
    .describe(schema.description!);

export const materialSchema = z.discriminatedUnion(
  'type',
  Object.values(MATERIALS).map(({ schema }) => erodible(schema)) as [Schema, ...Schema[]],
);
export type Material = z.output<typeof materialSchema>;

/** Cowper and Symonds's term is a rise over the curve of a slow test, so in such a test it adds nothing. */
export const inSlowTest = (material: Material): Material =>
  'cowperSymonds' in material ? { ...material, cowperSymonds: undefined } : material;

export function materialModel(material: Material): MaterialModel {
  const model = soundModel(material);
  return material.erosion ? withErosion(model, material.erosion) : model;
}
