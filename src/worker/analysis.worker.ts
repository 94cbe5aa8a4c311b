import { analysis } from '../services/analyses';
import { serve } from './serve';

serve(analysis);
