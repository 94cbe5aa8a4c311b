import { timeUnit, type TimeUnit } from '../../model/time';
import { useDocument } from './document';

export function useTimeUnit(): TimeUnit {
  return useDocument((state) => timeUnit(state.model));
}
