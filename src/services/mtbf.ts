// The mean time between failures of a design's synchronisers.
import { reliabilityOf, type Reliability } from '../performance/mtbf';
import type { TypedDesign } from './design';

export { describeTechnology, type Reliability } from '../performance/mtbf';

export function estimateMtbf({ network, model }: TypedDesign): Reliability {
  return reliabilityOf(network, model.technology);
}
