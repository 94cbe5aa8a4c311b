// The design as hardware needs it: behind a typed port, wires are as wide as the type, whatever reaches them here.
import { uniteTypes } from '../packets/type';
import type { Design } from './compile';
import { inferDeclaredTypes } from './infer';
import { assignDeclaredLayouts, labelCodesOf } from './layouts';
import { lower } from './lower';

/** It runs just as the given design does. Only its types, layouts and netlist differ. */
export function asDeclared(design: Design): Design {
  const { network } = design;
  if (network.typedPorts.length === 0) return design;
  // An expression may make sense only for the packets that really arrive, so those are always included.
  const possible = inferDeclaredTypes(network).map((type, channel) => uniteTypes([type, design.types[channel]]));
  const labelCodes = labelCodesOf(possible);
  const { types, layouts } = assignDeclaredLayouts(network, possible, labelCodes);
  return { ...design, types, labelCodes, layouts, netlist: lower(network, types, layouts) };
}
