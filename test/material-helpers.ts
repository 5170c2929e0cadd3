import { driveMaterial } from '../src/index.ts';
import { materialModel } from '../src/materials/registry.ts';
import { declareScene, formsOf } from '../src/scene/declarations.ts';
import { startingMaterial } from '../src/ui/edit/material-types.ts';
import { block, line, plate, sceneOf, useGpu } from './helpers.ts';

export const parseMaterial = (material) =>
  sceneOf({ materials: { material }, parts: {}, endTime: 1 }).materials.material;

/** One of each model, as the page starts it. */
export const SAMPLES = formsOf(declareScene().properties.materials.additionalProperties).map((form) =>
  startingMaterial(form, undefined, 'mm-ms-g'),
);

export const settingsOf = ({ only, solid }) => only ?? ['plane', 'fibre', ...(solid ? ['solid'] : [])];

const SHAPES = {
  solid: { shape: block(2, 2, 2, 1), section: { type: 'solid' } },
  shell: { shape: plate(2, 2, 1), section: { type: 'shell', thickness: '0.2 mm' } },
  membrane: { shape: plate(2, 2, 1), section: { type: 'membrane', thickness: '0.2 mm' } },
  beam: { shape: line([0, 0, 0], [9, 0, 0]), section: { type: 'beam', crossSection: { type: 'circle', diameter: 1 } } },
};

/** A few moving elements of the material. A fabric's shells are membranes. */
export function elementScene(material, use) {
  const { greenStrain, temperatures } = materialModel(parseMaterial(material));
  const { shape, section } = SHAPES[greenStrain ? 'membrane' : use];
  return {
    materials: { material },
    parts: { part: { shape, section: { ...section, material: 'material' }, velocity: [1, 0, 0] } },
    ...(temperatures && { temperatures: [{ base: '20 °C' }] }),
    ...{ contact: false, endTime: 1 },
  };
}

/** Drives a material as a scene writes it, on an adapter that is open for the tests of one file. */
export function useDriver() {
  const { gpu } = useGpu();
  return (material, legs, setting?) => driveMaterial(gpu.device, parseMaterial(material), legs, setting);
}

/** Uniaxial stress, in any setting. */
export const pull = (strain, rest = {}) => ({ strain: [strain, null, 0], through: null, ...rest });

/** The same, at a rate in 1/s. */
export const pullAt = (strain, rate, rest = {}) =>
  pull(strain, { duration: Math.abs((1000 * strain) / rate), ...rest });

/** The work of one normal stress for each first volume, on a path that starts at rest. A shell of plies does not thin. */
export function workOnFirstVolume(path, key: 's11' | 's22') {
  const axis = key === 's11' ? 0 : 1;
  const loadOf = ({ values, strain }) =>
    values[key] * Math.exp(strain[0] + strain[1] + ('s33' in values ? strain[3] : 0));
  return path.reduce((sum, point, i) => {
    const before = path[i - 1] ?? { values: { [key]: 0 }, strain: [0, 0, 0, 0] };
    return sum + 0.5 * (loadOf(point) + loadOf(before)) * (point.strain[axis] - before.strain[axis]);
  }, 0);
}

export const METAL = { type: 'plastic', density: 7.865e-3, youngsModulus: 200000, poissonsRatio: 0.27 };
export const STEEL_1018 = { ...METAL, yieldStress: 310, tangentModulus: 763 };

export const vonMises = ({ s11, s22, s33 = 0, s12, s13, s23 }) =>
  Math.sqrt(((s11 - s22) ** 2 + (s22 - s33) ** 2 + (s33 - s11) ** 2) / 2 + 3 * (s12 ** 2 + s13 ** 2 + s23 ** 2));

export const stressesOf = ({ values }) =>
  Object.keys(values).flatMap((name) => (/^s\d\d$/.test(name) ? Math.abs(values[name]) : []));
