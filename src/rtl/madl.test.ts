// Imported MaDL networks use kinds and ways of sending that few drawn models do.
import { expect } from 'vitest';
import { open } from '../testing/imports';
import { designOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench } from '../testing/rtlTools';
import { exportRtl } from './export';

const PRELUDE = `struct pkt { n : [1:0]; }; struct key { k : [0:0]; };
  pred fits(p : pkt, q : key) { p.n % 2 == q.k };
  pred high(p : pkt, q : key) { p.n > q.k };
  macro Slow(chan i) { Sink(CtrlJoin(Queue(1, i), Source(key))); };`;

const NETWORKS = {
  Match: 'chan t, f := Match(fits, Source(key), Source(pkt)); Slow(t); Slow(f);',
  MultiMatch: `chan o0, o1 := MultiMatch(fits, Source(key), Source(key), Source(pkt), Source(pkt), Source(pkt));
    Slow(o0); Slow(o1);`,
  Joitch: `chan a0, b0, a1, b1 := Joitch(Source(pkt), Source(key), high, otherwise);
    Slow(a0); Slow(b0); Slow(a1); Slow(b1);`,
  process: `function zero() : pkt { n = 0; };
    function next_of(c : pkt) : pkt { n = c.n + 1; };
    process Credit(chan asks, chan acks) => chan out {
      state Start() { trans { next Run(zero()); }; };
      state Run(pkt used) {
        trans { guard used.n < 2; pkt p <- asks; p -> out; next Run(next_of(used)); };
        trans { guard used.n == 2; key a <- acks; next Run(zero()); };
      };
    };
    Slow(Credit(Source(pkt), Source(key)));`,
};

rtlTest.each(Object.entries(NETWORKS))('the RTL of a MaDL %s runs as the simulator does', async (_, text) => {
  const { model } = open({ 'net.madl': `${PRELUDE}\n${text}` });
  const files = exportRtl(designOf(model), { cycles: rtlCycles(300) });
  expect(await runTestbench(files)).toBe('PASS');
  expect(await lint(files)).toBe('');
});
