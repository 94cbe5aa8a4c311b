import type { ReactElement } from 'react';
import { applyReworks } from '../../edit/rework';
import { fraction } from '../../graph/ratio';
import { rounded } from '../../model/names';
import type { Retiming, TradeOff } from '../../performance/retiming';
import type { Ask, Entry } from './report';

const PLOT = { left: 34, right: 400, top: 14, bottom: 104 };

/** A line through the origin joins designs with the same time per packet, so the steepest is the best. */
function plotOf({ drawn, options, best }: Retiming): ReactElement {
  const longest = 1.1 * Math.max(drawn.cycleTime, ...options.map(({ cycleTime }) => cycleTime));
  const x = (time: number): number => PLOT.left + ((PLOT.right - PLOT.left) * time) / longest;
  const y = ({ rate }: TradeOff): number => PLOT.bottom - ((PLOT.bottom - PLOT.top) * rate.tokens) / rate.cycles;
  const classOf = (option: TradeOff): string | undefined => {
    if (option === drawn) return 'drawn';
    return option === best ? 'best' : undefined;
  };
  const steps = options
    .toReversed()
    .map((option, k) => (k === 0 ? `M${x(option.cycleTime)} ${y(option)}` : `H${x(option.cycleTime)}V${y(option)}`));
  return (
    <svg
      className="trade-off"
      viewBox="0 0 480 124"
      role="img"
      aria-label="The rate against the cycle time, for each design in the table"
    >
      <path className="axes" d={`M${PLOT.left} ${PLOT.top - 6}V${PLOT.bottom}H${PLOT.right}`} />
      <path className="level" d={`M${PLOT.left} ${PLOT.bottom}L${x(best.cycleTime)} ${y(best)}`} />
      <path className="front" d={steps.join('')} />
      <text x={PLOT.right + 6} y={PLOT.bottom + 4}>
        cycle time
      </text>
      <text x={PLOT.left - 6} y={PLOT.top + 4} textAnchor="end">
        1
      </text>
      <text x={PLOT.left - 6} y={(PLOT.top + PLOT.bottom) / 2 + 4} textAnchor="end">
        rate
      </text>
      <text x={PLOT.left - 6} y={PLOT.bottom + 4} textAnchor="end">
        0
      </text>
      {[drawn, ...options].map((option, k) => (
        <g key={k}>
          <circle className={classOf(option)} cx={x(option.cycleTime)} cy={y(option)} r={option === drawn ? 7 : 3.5} />
          {(option === drawn || option === best) && (
            <text x={x(option.cycleTime)} y={PLOT.bottom + 14} textAnchor="middle">
              {option.cycleTime}
            </text>
          )}
        </g>
      ))}
      <text x={x(drawn.cycleTime) + 11} y={y(drawn) + 4}>
        as drawn
      </text>
    </svg>
  );
}

const methodOf = ({ bubbles }: TradeOff): string => (bubbles > 0 ? 'Recycled' : 'Retimed');

function fixOf({ reworks }: TradeOff, label: string): Entry['fix'] {
  return reworks.length > 0 ? { label, apply: (model) => applyReworks(model, reworks) } : undefined;
}

export const retiming: Ask = async (service, ...args) => {
  const result = await service.retime(...args);
  const { drawn, options, best, exact, text } = result;
  const entries = [drawn, ...options].map((option): Entry => ({
    cells: [
      option === drawn ? 'As drawn' : methodOf(option),
      ...[option.cycleTime, fraction(option.rate), rounded(option.effective), option.buffers, option.bubbles].map(
        String,
      ),
    ],
    tone: option === best ? 'good' : undefined,
    spotlight: () => option.lit,
    fix: fixOf(option, 'Apply'),
  }));
  return {
    verdict: [...new Set([drawn, best])].map(({ effective }) => rounded(effective)).join(' → '),
    lead: {
      cells: [`${text} The longest path is lit.`],
      tone: exact ? undefined : 'unsure',
      spotlight: () => ({ ...drawn.lit, strong: drawn.lit }),
      fix: fixOf(best, 'Apply the best'),
    },
    sections: [{ head: ['Design', 'Cycle time', 'Rate', 'Effective', 'Buffers', 'Empty'], entries }],
    extra: plotOf(result),
  };
};
