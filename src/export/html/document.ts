// The design document: one page with no script and nothing to fetch.
import type { ELK } from 'elkjs/lib/elk-api';
import { compile, type Compilation } from '../../compile/compile';
import { primitiveCount, type Instance } from '../../compile/network';
import { describePlace, isError } from '../../compile/problems';
import { bindScenario } from '../../compile/scenario';
import { withoutMarks } from '../../elaborate/twins';
import type { RangeStatistics } from '../../sim/statistics/tally';
import type { Model, Scenario } from '../../model/model';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import type { Outcome } from '../../sim/expectations';
import type { WaveTable } from '../../sim/waveTable';
import { Markup, markup } from '../../text/markup';
import { embedModel } from '../../file/embedded';
import { testModel } from '../../services/expectations';
import { assertionCheck, describeScenario, expectationCheck } from './checks';
import { declarationTables } from './declarations';
import { layOutMachines, type StateDiagrams } from './machines';
import { moduleSection } from './modules';
import { statisticsTables, wavesSection } from './run';
import { STYLE } from './style';
import { tableOf, type Table } from './table';

export interface DocumentParts {
  readonly waves?: WaveTable;
  readonly statistics?: RangeStatistics;
  /** What analyses have found. */
  readonly findings?: readonly Table[];
  /** That of the waves and the statistics, if it is not the model's own. */
  readonly scenario?: Scenario;
  /** Of all the model's expectations. */
  readonly outcomes?: readonly Outcome[];
  readonly stateDiagrams?: StateDiagrams;
}

/** Breadth first: the loop also visits what it adds. */
function instancesOf({ network }: Compilation): Instance[] {
  const all = network ? [network.top] : [];
  for (const { parts } of all) {
    for (const part of parts.values()) {
      if (typeof part === 'object') all.push(part);
    }
  }
  return all;
}

/** It runs the analyses that the model's expectations need. Without `elk`, machines get no state diagrams. */
export async function writeCheckedDocument(
  model: Model,
  parts: DocumentParts = {},
  elk?: Pick<ELK, 'layout'>,
): Promise<string> {
  const stateDiagrams = elk && (await layOutMachines(withoutMarks(model), elk));
  return writeDesignDocument(model, { ...parts, stateDiagrams, outcomes: await testModel(model) });
}

export function writeDesignDocument(document: Model, parts: DocumentParts = {}): string {
  const model = withoutMarks(document);
  const { waves, statistics, findings = [], scenario = model.scenario, outcomes } = parts;
  const unit = timeUnit(model);
  const compilation = compile(model);
  const instances = instancesOf(compilation);
  const modules = model.modules.toSorted((a, b) => Number(b.name === model.top) - Number(a.name === model.top));
  const title = model.title || model.top;
  const end = Math.max(statistics?.to ?? 0, waves ? waves.from + waves.cycles : 0);
  const scenarioProblems = compilation.network ? bindScenario(compilation.network, scenario).problems : [];
  const problems = [...compilation.problems, ...scenarioProblems];
  const assertions = assertionCheck(compilation, scenario, end);
  const expectations = expectationCheck(model, outcomes);
  const checks = [assertions, expectations].filter((check) => check !== undefined);
  const faults = [
    { count: problems.filter(isError).length, noun: 'error' },
    { count: assertions?.failures ?? 0, noun: 'failed assertion' },
    { count: expectations?.failures ?? 0, noun: 'failed expectation' },
  ].flatMap(({ count, noun }) => (count > 0 ? plural(count, noun) : []));
  const choices = describeScenario(model, scenario, end);
  const results: Table[] = [
    {
      caption: 'Problems',
      head: ['Severity', 'Place', 'Cause'],
      rows: problems.map(({ severity, place, message }) => [severity, describePlace(place), message]),
    },
    ...checks.map(({ table }) => table),
    ...findings,
    ...(statistics && statistics.to > statistics.from ? statisticsTables(statistics, unit) : []),
  ];
  const showsWaves = waves !== undefined && waves.rows.length > 0;
  const sections = modules.map((module) => {
    const own = instances.filter((instance) => instance.module.name === module.name);
    return moduleSection(model, module, compilation, own, parts.stateDiagrams);
  });
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
<p>${model.description}</p>
${faults.length > 0 && markup`<p class="faults">This design has ${faults.join(', ')}. See the <a href="#results">results</a>.</p>`}
<nav>${modules.map((module) => markup`<a href="#module-${model.modules.indexOf(module)}">${module.name}</a> `)}<a href="#scenario">Scenario</a> ${showsWaves && markup`<a href="#waves">Waves</a> `}<a href="#results">Results</a></nav>
${declarationTables(model).map(tableOf)}${sections}
<h2 id="scenario">Scenario</h2>
<p>${choices.summary}</p>
${tableOf(choices.table)}
${showsWaves && wavesSection(waves, end, unit, model)}
<h2 id="results">Results</h2>
<p>${plural(compilation.network ? primitiveCount(compilation.network) : 0, 'primitive')}, with ${plural(problems.length, 'problem')}. ${checks.map(({ summary }) => summary).join(' ')}</p>
${results.map(tableOf)}
<div hidden>${embedModel(model)}</div>
</body>
</html>
`.text;
}
