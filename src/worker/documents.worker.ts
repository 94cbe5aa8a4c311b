import { documents } from './documents';
import { serve } from './serve';

serve(documents);
