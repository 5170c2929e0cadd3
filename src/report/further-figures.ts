/** The figures that only some runs have, or that only some need. A summary and a row of a comparison both hold them. */
import type { CrushAnalysis, CrushMetrics } from '../results/crush.ts';

export interface Figures extends Pick<CrushAnalysis, 'impact' | 'bending'> {
  crush: Omit<CrushMetrics, 'seaWholeMass_J_per_g'>;
}

export interface FurtherFigure {
  /** Its name in a CSV. */
  key: string;
  label: string;
  unit: string;
  meaning: string;
  value(figures: Figures): number | null;
  /** Whether it adds to the main figures. Default: if it is not 0. */
  tells?(figures: Figures): boolean;
}

/** A lateral force under this share of the mean is only the folds' unevenness. */
const TELLING_LATERAL = 0.03;

export const FURTHER_FIGURES: FurtherFigure[] = [
  {
    key: 'initialPeakForce_kN',
    label: 'First peak',
    unit: 'kN',
    meaning: 'The force at which it first gives way',
    value: ({ crush }) => crush.initialPeakForce_kN ?? null,
    tells: ({ crush }) => crush.initialPeakForce_kN !== crush.peakForce_kN,
  },
  {
    key: 'densificationStroke_mm',
    label: 'Densifies',
    unit: 'mm',
    meaning: 'The stroke at which the force starts its last rise',
    value: ({ crush }) => crush.densificationStroke_mm ?? null,
  },
  {
    key: 'meanLateralForce_kN',
    label: 'Lateral',
    unit: 'kN',
    meaning: 'The mean force across the crush',
    value: ({ crush }) => crush.meanLateralForce_kN ?? null,
    tells: ({ crush }) => crush.meanLateralForce_kN! > TELLING_LATERAL * crush.meanForce_kN,
  },
  {
    key: 'peakDeceleration_g',
    label: 'Peak decel.',
    unit: 'g',
    meaning: "The filtered peak force over the striker's weight",
    value: ({ impact }) => impact?.peakDeceleration_g ?? null,
  },
  {
    key: 'meanDeceleration_g',
    label: 'Mean decel.',
    unit: 'g',
    meaning: "The striker's deceleration, averaged over the time of the stroke",
    value: ({ impact }) => impact?.meanDeceleration_g ?? null,
  },
  {
    key: 'residualSpeed_m_per_s',
    label: 'Speed left',
    unit: 'm/s',
    meaning: 'The speed at the end, if the striker was not stopped',
    value: ({ impact }) => impact?.residualSpeed_m_per_s ?? null,
  },
  {
    key: 'reboundSpeed_m_per_s',
    label: 'Rebound',
    unit: 'm/s',
    meaning: 'The speed at which the striker goes back',
    value: ({ impact }) => impact?.reboundSpeed_m_per_s ?? null,
  },
  {
    key: 'peakMoment_Nm',
    label: 'Moment',
    unit: 'N m',
    meaning: 'The peak bending moment under the punch',
    value: ({ bending }) => bending?.peakMoment_Nm ?? null,
  },
  {
    key: 'stiffness_kN_per_mm',
    label: 'Stiffness',
    unit: 'kN/mm',
    meaning: 'The slope from 10 to 40 % of the first peak',
    value: ({ bending }) => bending?.stiffness_kN_per_mm ?? null,
  },
];

export const isTelling = ({ value, tells }: FurtherFigure, figures: Figures) =>
  Boolean(value(figures)) && (tells?.(figures) ?? true);
