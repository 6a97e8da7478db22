import { useThree } from '@react-three/fiber';
import { memo, useLayoutEffect, useMemo } from 'react';
import { scale, subtract, type Vec3 } from '../../geometry/vector';
import { useScenario } from '../../state/document';
import { useResults } from '../../state/results';
import { useViewOption } from '../../state/view';
import { INK } from '../colours';
import type { Paths } from '../../workers/protocol';
import { useCover } from '../flat/BackdropImage';
import { levelsOf } from '../flat/Contours';
import type { Projection } from '../projection';
import type { Shown } from '../shown';
import { flatSurface, slicePlanes, sliceSurface, wireframe } from '../surfaces';
import { BareRims, Block, Walls } from './Block';
import { FieldMesh } from './FieldMesh';
import { FlatLines } from './FlatLines';
import { Hairlines } from './Lines';
import { TableSheet } from './TableSheet';

/** The scene is in units of the stretched domain's diagonal, around its centre, where single precision is enough. */
function CameraRig({ projection }: { projection: Projection }) {
  const camera = useThree((state) => state.camera);
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => {
    const { frame, focus, toward, up, width, height, diagonal } = projection;
    const [x, y, z] = scale(projection.stretched(subtract(focus, frame.centre)), 1 / diagonal);
    const [halfWidth, halfHeight] = [width, height].map((pixels) => pixels / 2 / projection.scale / diagonal);
    Object.assign(camera, {
      manual: true,
      left: -halfWidth,
      right: halfWidth,
      top: halfHeight,
      bottom: -halfHeight,
      near: 0.2,
      far: 1.8,
    });
    camera.position.set(x + toward[0], y + toward[1], z + toward[2]);
    camera.up.set(...up);
    camera.lookAt(x, y, z);
    camera.updateProjectionMatrix();
    invalidate();
  }, [camera, invalidate, projection]);
  return null;
}

function Rock({ picture, shading }: Shown) {
  const slices = useViewOption('slices');
  const showsMesh = useViewOption('mesh');
  const colours = useViewOption('colours');
  const { rock, size } = picture;
  const pressures = picture.waterTable?.pressure;
  const surface = useMemo(() => {
    if (rock.dimension === 2) return flatSurface(rock, shading.rock, pressures);
    return sliceSurface(rock, shading.rock, slicePlanes(slices, size), pressures);
  }, [rock, shading, slices, size, pressures]);
  const levels = useMemo(
    () => (rock.dimension === 2 ? levelsOf({ picture, shading }) : null),
    [rock, picture, shading],
  );
  const edges = useMemo(() => (showsMesh ? wireframe(surface) : null), [showsMesh, surface]);
  return (
    <>
      <FieldMesh
        surface={surface}
        colours={shading.colours ?? colours}
        contours={useViewOption('contours') ? (levels ? [levels.first, levels.step] : shading.contours) : null}
        inked={levels?.count}
        opacity={useCover(rock.dimension)}
      />
      {edges && <Hairlines segments={edges} colour={colours === 'water' ? INK.barrier : INK.casing} opacity={0.4} />}
    </>
  );
}

/** These do not change as the camera moves. */
const StillRock = memo(Rock);
const StillBlock = memo(Block);

/** Places in the scene what is given relative to an origin. */
const placing = (projection: Projection, origin: Vec3) => ({
  scale: scale(projection.stretch, 1 / projection.diagonal),
  position: scale(projection.stretched(subtract(origin, projection.frame.centre)), 1 / projection.diagonal),
});

function Unsolved({ projection }: { projection: Projection }) {
  const { frame, toward } = projection;
  const scenario = useScenario();
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => invalidate());
  return (
    <group {...placing(projection, frame.min)}>
      <Walls frame={frame} toward={toward} />
      <BareRims scenario={scenario} frame={frame} />
    </group>
  );
}

export function Scene({ projection, shown, paths }: { projection: Projection; shown: Shown | null; paths: Paths }) {
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => invalidate());
  const { frame, toward } = projection;
  const hasFailed = useResults((state) => state.status === 'failed');
  return (
    <>
      <CameraRig projection={projection} />
      {shown && frame.dimension === 2 && <FlatLines projection={projection} shown={shown} paths={paths} />}
      {!shown && hasFailed && frame.dimension === 3 && <Unsolved projection={projection} />}
      {shown && (
        <group {...placing(projection, shown.picture.origin)}>
          <StillRock {...shown} />
          {shown.picture.rock.dimension === 3 && (
            <>
              <Walls frame={frame} toward={toward} />
              <StillBlock {...shown} frame={frame} paths={paths} />
              <TableSheet picture={shown.picture} shading={shown.shading} />
            </>
          )}
        </group>
      )}
    </>
  );
}
