#!/usr/bin/env python3
"""Solves a linear system that Darcylab exported, with PETSc and hypre.

    mpirun -n 2 python3 solve_petsc.py system.petsc solution.petsc [PETSc options]

Options such as -ksp_monitor or -pc_type gamg override the defaults below.
"""

import glob
import os
import sys

# Debian's petsc4py finds its library through PETSC_DIR, unless the -dev package links a default.
for build in sorted(glob.glob("/usr/lib/petscdir/petsc*/*-real"))[-1:]:
    if not os.path.exists("/usr/lib/petsc") and "PETSC_DIR" not in os.environ:
        os.environ["PETSC_DIR"] = build
        sys.path.append(os.path.join(build, "lib/python3/dist-packages"))

import petsc4py

petsc4py.init(sys.argv[:1] + sys.argv[3:])
from petsc4py import PETSc

DEFAULTS = {
    "ksp_type": "cg",
    "ksp_norm_type": "unpreconditioned",
    # Darcylab measures the residual against the flow, which can be far smaller than b.
    "ksp_rtol": 1e-13,
    "ksp_atol": 0,
    "ksp_max_it": 1000,
    "pc_type": "hypre",
    "viewer_binary_skip_info": "true",
}


def main(system_file: str, solution_file: str) -> int:
    options = PETSc.Options()
    for name, value in DEFAULTS.items():
        if not options.hasName(name):
            options[name] = value

    viewer = PETSc.Viewer().createBinary(system_file, "r")
    matrix = PETSc.Mat().load(viewer)
    solution, load = matrix.createVecs()
    load.load(viewer)

    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setFromOptions()
    solver.solve(load, solution)

    viewer = PETSc.Viewer().createBinary(solution_file, "w")
    solution.view(viewer)
    viewer.destroy()

    residual = (load - matrix * solution).norm() / (load.norm() or 1)
    converged = solver.getConvergedReason() > 0
    PETSc.Sys.Print(
        f"{'Converged' if converged else 'Not converged'}: {load.getSize()} unknowns, "
        f"{PETSc.COMM_WORLD.size} ranks, {solver.getPC().getType()}, "
        f"{solver.getIterationNumber()} iterations, |b - Ax| / |b| = {residual:.1e}"
    )
    return 0 if converged else 1


if __name__ == "__main__":
    if len(sys.argv) < 3 or not os.path.isfile(sys.argv[1]):
        PETSc.Sys.Print(__doc__ if len(sys.argv) < 3 else f"There is no file {sys.argv[1]}.")
        sys.exit(2)
    sys.exit(main(sys.argv[1], sys.argv[2]))
