export { readBundle, type ReadBundleOptions } from './read.ts';
export { writeBundle, type WriteBundleOptions } from './write.ts';
