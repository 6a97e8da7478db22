"""Solves the matrix on standard input by CG with BoomerAMG, to 1e-8; prints the median run at the better strength threshold."""
import glob
import json
import sys
import time

# Debian keeps petsc4py beside PETSc, and finds it only through a link that the -dev package makes.
sys.path += glob.glob("/usr/lib/petscdir/petsc*/*-real/lib/python3/dist-packages")

import numpy
from petsc4py import PETSc

case = json.load(sys.stdin)
size = len(case["load"])
csr = [numpy.array(case[name], dtype=kind) for name, kind in (("rowStart", PETSc.IntType), ("columns", PETSc.IntType), ("values", float))]
matrix = PETSc.Mat().createAIJ(size=(size, size), csr=csr)
load = PETSc.Vec().createWithArray(numpy.array(case["load"], dtype=float))


def solve(threshold):
    PETSc.Options()["pc_hypre_boomeramg_strong_threshold"] = threshold
    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setType("cg")
    solver.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
    solver.setTolerances(rtol=1e-8)
    solver.getPC().setType("hypre")
    solver.setFromOptions()
    answer = load.duplicate()
    start = time.perf_counter()
    solver.solve(load, answer)
    seconds = time.perf_counter() - start
    assert solver.getConvergedReason() > 0
    return {"seconds": seconds, "iterations": solver.getIterationNumber(), "threshold": threshold}


def median_run(threshold):
    return sorted((solve(threshold) for _ in range(3)), key=lambda run: run["seconds"])[1]


print(json.dumps(min(map(median_run, (0.25, 0.5)), key=lambda run: run["seconds"])))
