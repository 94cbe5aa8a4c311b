import { network } from './network';
import { serve } from './serve';

serve(network);
