export { layOutGraph } from '../../src/core/report/graph-layout';
