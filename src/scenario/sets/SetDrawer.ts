// Draws the fractures of one set: places them, keeps them to their zone, and stops them at older sets. Part of the format.
import { boundsOf } from '../../geometry/piece';
import { distance, mean, type Vec3 } from '../../geometry/vector';
import { regionBounds } from '../defaults';
import { refuse } from '../errors';
import { LIMITS } from '../limits';
import type { Fracture, Scenario } from '../schema';
import { OlderFractures } from './abutting';
import { meanOverSizes } from './distributions';
import { type Bounds, drawCentre, drawFracture, measureWithin, outlineOf, volumeOf, withOutline } from './draw';
import { Host } from './Host';
import { DEFAULT_SEED, keyOf, mix } from './portable';
import { regularSites } from './regular';
import type { FractureSet } from './schema';
import { type Site, stationarySites } from './stationary';

/** No more cells or centres than this are tried for one set. */
const MOST_TRIED = 10 * LIMITS.fractures;
/**
 * The share of a set that older sets leave is found from about this many fractures, in a box this many of their sizes wide.
 * Older fractures are drawn for a margin of so many sizes round it, as the longest of the trial's would need a vast network.
 */
const TRIAL = { fractures: 400, sizes: 4, margin: 2 };

export class SetDrawer {
  private readonly set: FractureSet;
  private readonly key: number;
  private readonly host: Host;
  private readonly older: SetDrawer[];
  private readonly box: Bounds;
  /** Each window that younger sets have asked for is kept. */
  private readonly windows = new Map<string, Fracture[]>();

  /** `drawers` holds those of the scenario's sets that have been made. */
  constructor(
    scenario: Scenario,
    private readonly index: number,
    drawers: SetDrawer[] = [],
  ) {
    const { sets, zones, domain, seed = DEFAULT_SEED } = scenario;
    const set = (this.set = sets[index]);
    this.key = keyOf(set.id, seed);
    this.host = new Host(domain, zones.find(({ id }) => id === set.zone)?.region);
    this.box = regionBounds(domain);
    this.older = sets.flatMap(({ id }, other) =>
      other < index && set.abuts?.includes(id) ? (drawers[other] ??= new SetDrawer(scenario, other, drawers)) : [],
    );
  }

  /** Gives the fractures that reach the domain's box, with their ids. */
  draw(): Fracture[] {
    const fractures = this.reaching(this.box);
    if (fractures.length > LIMITS.fractures) this.refuseAsDense();
    for (const [index, fracture] of fractures.entries()) fracture.id = `${this.set.id}.${index + 1}`;
    return fractures;
  }

  /** Gives the length or the area of some fractures, for each area or volume of the host. */
  intensityOf(fractures: Fracture[]): number {
    return fractures.reduce((sum, fracture) => sum + measureWithin(fracture, this.box), 0) / this.host.volume() || 0;
  }

  /** Gives the `count` that would keep the set as dense as it is. */
  count(): number {
    // Of an endless network's fractures, those that only reach in are not counted.
    if (this.set.placement === 'stationary') return Math.round(this.density() * this.host.volume());
    return this.draw().length;
  }

  private refuseAsDense(): never {
    const field = this.set.intensity ? 'intensity' : 'count';
    return refuse(`sets[${this.index}].${field}`, 'setTooDense', { limit: LIMITS.fractures });
  }

  private refuseAsSpread(): never {
    return refuse(`sets[${this.index}].size`, 'sizesTooSpread', { limit: MOST_TRIED });
  }

  /** Only an endless network has more fractures in a wider window. */
  private reaching(window: Bounds): Fracture[] {
    const isEndless = this.set.placement === 'stationary';
    const name = isEndless ? JSON.stringify(window) : '';
    if (!this.windows.has(name)) {
      const isInWindow = (fracture: Fracture) => measureWithin(fracture, isEndless ? window : this.box) > 0;
      const isInside = (this.set.placement ?? 'inside') === 'inside';
      this.windows.set(name, isInside ? this.drawInside() : this.drawAt(this.sites(window), isInWindow));
    }
    return this.windows.get(name)!;
  }

  private olderIn(window: Bounds): OlderFractures | null {
    return this.older.length > 0 ? new OlderFractures(this.older.flatMap((own) => own.reaching(window))) : null;
  }

  /** Gives the parts of a fracture that are within the host, each as far as it grows. The one nearest its centre comes first. */
  private trim(fracture: Fracture, older: OlderFractures | null): Fracture[] {
    if (this.set.zone === undefined && !older) return [fracture];
    const outline = outlineOf(fracture);
    const gapTo = (part: Vec3[]) => distance(mean(part), mean(outline));
    const parts = this.host.partsOf(outline).sort((a, b) => gapTo(a) - gapTo(b));
    return parts.flatMap((part) => {
      const grown = older ? older.stop(part, mean(part)) : part;
      return grown === outline ? fracture : grown ? withOutline(fracture, grown) : [];
    });
  }

  /** The centres are uniform in the host, and fractures are added until there are enough. */
  private drawInside(): Fracture[] {
    const { set, host, box } = this;
    const older = this.olderIn(box);
    const fractures: Fracture[] = [];
    let missing = set.intensity ? set.intensity * host.volume() : Infinity;
    if (volumeOf(host.bounds) === 0) return [];
    for (let index = 0; fractures.length !== set.count; index++) {
      if (index > MOST_TRIED) refuse(`sets[${this.index}].zone`, 'zoneTooSlight', { zone: set.zone! });
      const key = mix(this.key, index);
      const centre = drawCentre(key, host.bounds);
      const fracture = host.contains(centre) && this.trim(drawFracture(set, key, centre), older).at(0);
      if (!fracture) continue;
      const measure = set.intensity ? measureWithin(fracture, box) : 0;
      if (measure > 2 * missing) break;
      if (fractures.push(fracture) > LIMITS.fractures) this.refuseAsDense();
      missing -= measure;
    }
    return fractures;
  }

  private drawAt(sites: Site[], isInWindow: (fracture: Fracture) => boolean): Fracture[] {
    const drawn = sites.map(({ key, centre, size }) => drawFracture(this.set, key, centre, size)).filter(isInWindow);
    // A fracture may be stopped outside the window, by one that never enters it.
    const older = drawn.length > 0 && this.older.length > 0 ? this.olderIn(this.boxRound(drawn)) : null;
    return drawn.flatMap((fracture) => this.trim(fracture, older)).filter(isInWindow);
  }

  private boxRound(fractures: Fracture[]): Bounds {
    const corners = fractures.flatMap((fracture) => this.host.partsOf(outlineOf(fracture)).flat());
    return boundsOf([this.box.min, ...corners]);
  }

  private sites(window: Bounds): Site[] {
    const { set, key, host } = this;
    if (set.count === 0 || (volumeOf(host.bounds) === 0 && window === this.box)) return [];
    if (set.placement === 'regular') return regularSites(set, key, host, 2 * LIMITS.fractures) ?? this.refuseAsDense();
    const density = this.density();
    if (density * host.volume() > 1.1 * LIMITS.fractures) this.refuseAsDense();
    const within = window === this.box ? host.bounds : window;
    return stationarySites(set, key, density, within, MOST_TRIED) ?? this.refuseAsSpread();
  }

  /** Gives the centres in a unit of area or volume. A count is the number that the host holds on average. */
  private density(): number {
    const { count, intensity, size } = this.set;
    if (!intensity) return count! / (this.host.volume() || Infinity);
    const measureOf = (own: number) => (this.box.min.length === 2 ? own : (Math.PI * own * own) / 4);
    return intensity / meanOverSizes(size, measureOf) / this.shareLeft();
  }

  /** Whether its network is the same whatever the domain, and fills all space. */
  private get fillsSpace(): boolean {
    const { placement, zone } = this.set;
    return placement === 'stationary' && zone === undefined && this.older.every((own) => own.fillsSpace);
  }

  /** Estimates the share of the fractures' length or area that is left once they are stopped, so that it can be made up. */
  private shareLeft(): number {
    const { set, host, box } = this;
    if (this.older.length === 0) return 1;
    // A trial in the domain would make the network depend on the window.
    const meanSize = meanOverSizes(set.size, (own) => own);
    const [width, margin] = [TRIAL.sizes * meanSize, TRIAL.margin * meanSize];
    const where = this.fillsSpace ? { min: box.min.map(() => 0), max: box.max.map(() => width) } : host.bounds;
    if (volumeOf(where) === 0) return 1;
    // The trial is itself a window on an endless network. Centres within the box alone would slight the long fractures, which lose most.
    const reached = meanOverSizes(set.size, (own) =>
      where.min.reduce((volume, low, axis) => volume * (where.max[axis] - low + own), 1),
    );
    const sites = stationarySites(set, this.key, TRIAL.fractures / reached, where, MOST_TRIED) ?? this.refuseAsSpread();
    const measureOf = (parts: Fracture[]) => parts.reduce((sum, part) => sum + measureWithin(part, where), 0);
    const drawn = sites
      .map(({ key, centre, size }) => drawFracture(set, key, centre, size))
      .filter((fracture) => measureWithin(fracture, where) > 0);
    const older = this.olderIn({ min: where.min.map((x) => x - margin), max: where.max.map((x) => x + margin) });
    const measureLeftBy = (stops: OlderFractures | null) => measureOf(drawn.flatMap((own) => this.trim(own, stops)));
    return measureLeftBy(older) / measureLeftBy(null) || 1;
  }
}
