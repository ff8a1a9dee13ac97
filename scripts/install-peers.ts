/** Installs the programs that the benchmarks race against and that some tests read our files with. */
import { installDebianPackages } from './tools.ts';

const PEERS = ['python3-petsc4py', 'python3-meshio', 'gmsh', 'openmpi-bin'];

if (!installDebianPackages(PEERS)) {
  console.error(`Could not install Debian's ${PEERS.join(', ')}.`);
  process.exit(1);
}
