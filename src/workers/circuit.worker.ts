import { expose } from 'comlink';
import type { CircuitData } from '../core/linear/circuit';
import { solveCircuit } from '../core/linear/circuitSolver';

const api = { solve: (circuit: CircuitData) => solveCircuit(circuit) };

export type CircuitApi = typeof api;

expose(api);
