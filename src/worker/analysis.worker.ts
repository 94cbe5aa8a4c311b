import { analysis } from './analysis';
import { serve } from './serve';

serve(analysis);
