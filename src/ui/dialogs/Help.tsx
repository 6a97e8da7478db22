import { SHORTCUTS } from '../shortcuts';
import { publicFile } from '../../state/singleFile';

export function Help() {
  return (
    <>
      <p>
        Water flows from high head to low; the colours show the head. An orange crack swells with the water that it
        carries, and a black, hatched barrier holds water back. The same water flows between each two streamlines. A 2D
        model is 1 m thick unless Domain says otherwise. A pipe is blue where its flow is laminar and pink where it is
        turbulent, and a side is green where springs flow.
      </p>
      <h3>With a mouse or a finger</h3>
      <ul>
        <li>Drag a fracture to move it, an end to stretch it, and the blue knob to turn it. Shift snaps to 15°.</li>
        <li>Drag the small dot on a selected line to bend it; double-click a point to remove it.</li>
        <li>An end settles on a side or a fracture that it comes near. Hold Alt to stop that.</li>
        <li>Shift-click fractures, or in 2D Shift-drag a box over them, to edit them together.</li>
        <li>
          Click a side to fix its head, give it an inflow or close it. To lay a river or recharge on a stretch of it,
          pick that tool and drag along it.
        </li>
        <li>Drag a pipe’s end onto another’s point to join them, or through a side to make it a spring.</li>
        <li>
          In 3D, click a fracture first. Drag the background to orbit, and the squares on the box to move the slices.
        </li>
        <li>Scroll or pinch to zoom. In 3D, Shift-drag pans.</li>
      </ul>
      <h3>With the keyboard</h3>
      <table>
        <tbody>
          {SHORTCUTS.map(([keys, action]) => (
            <tr key={keys}>
              <th scope="row">
                <kbd>{keys}</kbd>
              </th>
              <td>{action}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">
        Fissure is built on{' '}
        <a href={publicFile('notices.txt')} target="_blank" rel="noopener">
          open libraries
        </a>
        .
      </p>
    </>
  );
}
