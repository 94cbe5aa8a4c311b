import { designFiles, type Hierarchy } from '../modules/hierarchy';

export const coreName = ({ top }: Hierarchy): string => `garland:fabric:${top.module.name}:1.0.0`;

/** A FuseSoC core file. Only identifiers go into it, quoted because YAML reads some words as booleans. */
export function fusesocCore(hierarchy: Hierarchy): string {
  const { checker, hasDomains } = hierarchy;
  const top = `"${hierarchy.top.module.name}"`;
  return `CAPI=2:
name: "${coreName(hierarchy)}"
description: A fabric exported by Garland

filesets:
  rtl:
    file_type: systemVerilogSource
    files:
${designFiles(hierarchy)
  .map(({ name }) => `      - ${name}`)
  .join('\n')}
  tb:
    file_type: systemVerilogSource
    files:
${hasDomains ? '' : `      - ${checker}.sv\n`}      - tb.sv

parameters:
  ASSERTIONS:
    datatype: bool
    paramtype: vlogdefine
    description: Check the assertions during the testbench's run

targets:
  default:
    filesets: [rtl]
    toplevel: ${top}
  lint:
    filesets: [rtl]
    toplevel: ${top}
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall]
  sim:
    filesets: [rtl, tb]
    toplevel: tb
    parameters: [ASSERTIONS=true]
    flow: sim
    flow_options:
      tool: icarus
      iverilog_options: [-g2012]
`;
}
