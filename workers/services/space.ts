export { measureSpace } from '../../src/core/engine/space';
