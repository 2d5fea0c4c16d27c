import { buildIfStale } from '../../scripts/lib/build';

/** The command line, and a bundle's own process, start from the build. */
export default buildIfStale;
