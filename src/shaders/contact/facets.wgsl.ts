/** The faces that the contact search works on. A model of shells alone needs no table of them: they are its elements. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';
import { Facet } from './contact-records.ts';

export const facetsWgsl = ({ mixed }: Features) => wgsl`
${Facet.readerWgsl()}

fn ringOf(facet: Facet) -> vec4u { return vec4u(facet.a, facet.b, facet.c, facet.d); }
fn isAlive(element: u32) -> bool { return (elements[element].flags & ALIVE) != 0u; }

#if ${mixed}
fn facetAt(variant: u32, face: u32) -> Facet {
  return loadFacet(settings[variant].faceTable + (face - settings[variant].firstFace) * ${Facet.words}u);
}

fn isExposed(facet: Facet) -> bool { return isAlive(facet.element) && (facet.behind == NONE || !isAlive(facet.behind)); }

// Where \`tables\` holds the number of faces at a node, and then an entry for each.
fn facesAt(variant: u32, node: u32) -> u32 { return tables[settings[variant].nodeFaceTable + node - settings[variant].firstNode]; }
fn faceOf(entry: u32) -> u32 { return entry; }
#else
fn facetAt(variant: u32, face: u32) -> Facet {
  let ring = elements[face].nodes;
  return Facet(ring.x, ring.y, ring.z, ring.w, elements[face].thickness, 0.0, face, NONE, 0u, NONE);
}

fn isExposed(facet: Facet) -> bool { return isAlive(facet.element); }
fn facesAt(variant: u32, node: u32) -> u32 { return nodes[node].adjacency; }
fn faceOf(entry: u32) -> u32 { return entry / 4u; }
#endif
`;
