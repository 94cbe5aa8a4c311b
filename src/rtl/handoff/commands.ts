// How to use the folder in other tools. The README shows these, and the tests run them.
import type { Hierarchy } from '../modules/hierarchy';

const PROOF_CYCLES = 12;
const WITHOUT_ASSERTIONS = ['Lint', 'Simulate', 'Synthesise'];

export function commandsFor({ top: { module }, checker, hasDomains }: Hierarchy): Record<string, string> {
  const top = module.name;
  const elaborate = `hierarchy -check -top ${checker}; proc; memory_collect; memory_map; flatten; async2sync; opt -keepdc -fast`;
  const commands = {
    Lint: `verilator --lint-only -Wall --top-module ${top} -f files.f`,
    Simulate: 'iverilog -g2012 -o sim -f files.f tb.sv && vvp sim',
    'Simulate with the assertions': `iverilog -g2012 -DASSERTIONS -s tb -o sim -f files.f ${checker}.sv tb.sv && vvp sim`,
    'The same in Verilator': `verilator --binary --assert -DASSERTIONS --top-module tb -f files.f ${checker}.sv tb.sv && obj_dir/Vtb`,
    Synthesise: `yosys -p "read_verilog -sv $(xargs < files.f); synth -top ${top}; check -assert"`,
    [`Prove the assertions for ${PROOF_CYCLES} cycles`]: `yosys -p "read_verilog -sv -formal $(xargs < files.f) ${checker}.sv; ${elaborate}; sat -seq ${PROOF_CYCLES} -prove-asserts -set-assumes -verify"`,
  };
  return Object.fromEntries(
    Object.entries(commands).filter(([purpose]) => !hasDomains || WITHOUT_ASSERTIONS.includes(purpose)),
  );
}
