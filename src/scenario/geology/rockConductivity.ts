// The rock's conductivity at any point, for pictures. It needs no mesh.
import type { Vec3 } from '../../geometry/vector';
import { meanConductivity } from '../defaults';
import type { Scenario, Zone } from '../schema';
import { Host } from '../sets/Host';
import { compileValue } from './stress';
import { randomFactorOf, sharesVariation } from './variation';

/** The function takes the scenario's own coordinates. A tensor counts as the geometric mean of its diagonal. */
export function rockConductivityOf(scenario: Scenario): (point: Vec3) => number {
  const { matrix, zones, domain } = scenario;
  const fieldOf = ({ id, conductivity = matrix.conductivity, variation }: Omit<Zone, 'region'>) => {
    const median = meanConductivity(conductivity);
    const factor = compileValue(variation?.factor ?? 1, '');
    const random = variation && randomFactorOf(variation, id, scenario);
    return ([x, y, z]: Vec3) => median * factor(x, y, z) * (random ? random(x, y, z) : 1);
  };
  const ofMatrix = fieldOf({ ...matrix, id: 'matrix' });
  const ofZones = zones.map((zone) => ({
    host: new Host(domain, zone.region),
    at: sharesVariation(zone) ? ofMatrix : fieldOf(zone),
  }));
  return (point) => (ofZones.findLast(({ host }) => host.contains(point))?.at ?? ofMatrix)(point);
}
