"""Meshes the box and fractures on standard input with Gmsh, near a node count; prints the nodes and the meshing time."""
import json
import sys
import time

import gmsh

case = json.load(sys.stdin)
size, dimension = case["size"], case["dimension"]
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("General.NumThreads", 1)
occ = gmsh.model.occ


def entity(corners):
    points = [occ.addPoint(*corner) for corner in corners]
    if dimension == 2:
        return 1, occ.addLine(*points)
    lines = [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1])]
    return 2, occ.addPlaneSurface([occ.addCurveLoop(lines)])


box = occ.addBox(0, 0, 0, *size) if dimension == 3 else occ.addRectangle(0, 0, 0, *size[:2])
occ.fragment([(dimension, box)], [entity(corners) for corners in case["pieces"]])
occ.synchronize()

volume = size[0] * size[1] * (size[2] if dimension == 3 else 1)
spacing = (volume / case["nodes"]) ** (1 / dimension)
for _ in range(2):
    gmsh.model.mesh.clear()
    gmsh.option.setNumber("Mesh.MeshSizeMin", spacing)
    gmsh.option.setNumber("Mesh.MeshSizeMax", spacing)
    start = time.perf_counter()
    gmsh.model.mesh.generate(dimension)
    seconds = time.perf_counter() - start
    nodes = len(gmsh.model.mesh.getNodes()[0])
    spacing *= (nodes / case["nodes"]) ** (1 / dimension)
print(json.dumps({"nodes": nodes, "seconds": seconds}))
