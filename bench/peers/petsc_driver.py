"""Times one PETSc solve of the system in a folder, and prints the result as JSON.

Usage: petsc_driver.py FOLDER SOLVER. Reading and building the PETSc matrix are not timed.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from petsc4py import PETSc

BOOMERAMG = {"ksp_type": "cg", "ksp_rtol": 1e-8, "pc_type": "hypre", "pc_hypre_type": "boomeramg"}
SOLVERS = {
    "boomeramg": BOOMERAMG,
    "boomeramg-hmis": {
        **BOOMERAMG,
        "pc_hypre_boomeramg_coarsen_type": "HMIS",
        "pc_hypre_boomeramg_interp_type": "ext+i",
        "pc_hypre_boomeramg_P_max": 4,
    },
    "cholmod": {"ksp_type": "preonly", "pc_type": "cholesky", "pc_factor_mat_solver_type": "cholmod"},
}


def main(folder: Path, solver: str) -> None:
    load = np.fromfile(folder / "load", dtype=np.float64)
    rows = (
        np.fromfile(folder / "rowStart", dtype=np.int32),
        np.fromfile(folder / "columns", dtype=np.int32),
        np.fromfile(folder / "values", dtype=np.float64),
    )
    matrix = PETSc.Mat().createAIJ(size=(load.size, load.size), csr=rows)
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    b = PETSc.Vec().createWithArray(load)
    x, residual = b.duplicate(), b.duplicate()

    options = PETSc.Options()
    for name, value in SOLVERS[solver].items():
        options[name] = value
    ksp = PETSc.KSP().create()
    ksp.setOperators(matrix)
    ksp.setFromOptions()

    wall, cpu = time.perf_counter(), time.process_time()
    ksp.setUp()
    ksp.solve(b, x)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu

    if ksp.getConvergedReason() <= 0:
        sys.exit(f"{solver} did not converge: reason {ksp.getConvergedReason()}")
    matrix.mult(x, residual)
    residual.axpy(-1, b)
    result = {"seconds": wall, "cpuSeconds": cpu, "iterations": ksp.getIterationNumber()}
    print(json.dumps({**result, "residual": residual.norm() / b.norm()}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
