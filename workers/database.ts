import { serve } from './serve';

serve(import.meta.glob('./services/*.ts'));
