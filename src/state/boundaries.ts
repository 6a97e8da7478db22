// Adding boundaries, and their order: where two overlap, the later one applies.
import { meanConductivity, sideNames, sidesOf } from '../scenario/defaults';
import { domainFrame, roughly } from '../scenario/pose';
import type { Boundary, Scenario } from '../scenario/schema';
import type { BoundaryKind } from '../scenario/sides';
import type { Stretch } from '../scenario/stretch';
import { edit, patched, select, useDocument } from './document';
import { addItem, headDrop } from './items';

const current = (): Scenario => useDocument.getState().scenario;

/** The entry that decides a side as a whole or, failing that, a patch of it. */
export function boundaryOn({ boundaries, domain }: Scenario, side: string): Boundary | undefined {
  const naming = boundaries.filter(({ on }) => sidesOf(on, domain).includes(side));
  return naming.findLast(({ within }) => !within) ?? naming.at(-1);
}

/** A side with only patches on it is selected as the closed side that it mostly is. */
export function selectSide(side: string): void {
  const boundary = boundaryOn(current(), side);
  select(boundary && !boundary.within ? { kind: 'boundaries', id: boundary.id } : { kind: 'side', id: side });
}

/** Values that matter in this rock, and none of another kind's. A head that it had is kept. */
export function newCondition(kind: BoundaryKind, before?: Boundary): Omit<Boundary, 'id' | 'on'> {
  const { matrix, domain, boundaries } = current();
  const { dimension, diagonal, width } = domainFrame(domain);
  const K = meanConductivity(matrix.conductivity);
  const heads = boundaries.flatMap(({ head }) => (typeof head === 'number' ? head : []));
  const head = before?.head ?? (heads.length > 0 ? (Math.min(...heads) + Math.max(...heads)) / 2 : 0);
  const inflow = roughly((K * headDrop()) / diagonal / 2);
  const ground = dimension === 3 ? 'z' : domain.plane === 'section' ? 'y' : head;
  const own = {
    head: { head },
    inflow: { inflow },
    river: { head, leakance: roughly((20 * K) / width) },
    spring: { head: before?.head ?? ground, drain: true },
    rate: { rate: roughly(inflow * width * (dimension === 3 ? width : (domain.thickness ?? 1))) },
  }[kind];
  return { head: undefined, inflow: undefined, rate: undefined, leakance: undefined, drain: undefined, ...own };
}

export function moveBoundary(id: string, to: number): void {
  const { boundaries } = current();
  const others = boundaries.filter((boundary) => boundary.id !== id);
  edit({ boundaries: others.toSpliced(to, 0, ...boundaries.filter((boundary) => boundary.id === id)) });
}

/** It goes under any patches of that side, which it would otherwise swallow. */
export function addBoundary(kind: BoundaryKind, side?: string): void {
  const { domain, boundaries } = current();
  const sides = sideNames(domain);
  const on = side ?? sides.find((name) => !boundaryOn(current(), name)) ?? sides[0];
  const isOn = (boundary: Boundary) => sidesOf(boundary.on, domain).includes(on);
  const lastWhole = boundaries.findLastIndex((boundary) => isOn(boundary) && !boundary.within);
  const firstPatch = boundaries.findIndex((boundary, index) => index > lastWhole && isOn(boundary));
  addItem(
    'boundaries',
    patched<Omit<Boundary, 'id'>>({ on }, newCondition(kind)),
    undefined,
    firstPatch < 0 ? undefined : firstPatch,
  );
}

export const layStretch = (kind: BoundaryKind, stretch: Stretch): string =>
  addItem(
    'boundaries',
    patched<Omit<Boundary, 'id'>>(stretch, newCondition(kind)),
    kind === 'inflow' ? 'recharge' : kind,
  );
