import { proposeType } from '../edit/declarations/inferredType';
import { serve } from './serve';

serve({ proposeType });
