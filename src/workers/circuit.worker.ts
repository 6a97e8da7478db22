import { expose } from 'comlink';
import type { CircuitData } from '../core/linear/circuit';
import { CircuitSolver } from '../core/linear/circuitSolver';

const api = { solve: (circuit: CircuitData) => new CircuitSolver(circuit).solve() };

export type CircuitApi = typeof api;

expose(api);
